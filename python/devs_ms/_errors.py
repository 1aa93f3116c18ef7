"""What can go wrong, by whose fault it is."""

from __future__ import annotations


class Error(Exception):
    """Any error of this package."""


class RequestError(Error, ValueError):
    """A setting or an input was refused. A run that was going on is as it was."""


class ProcessError(Error):
    """The model's program could not be built or started, or it died or hung."""


class ModelError(Error):
    """The model failed: by a panic, `cx.fail`, a livelock or a bad structure."""

    def __init__(self, message: str, time: str | None = None, path: str = "") -> None:
        super().__init__(message, time, path)
        self.message = message
        self.time = time
        """The simulated time, such as `2.5s`, or None if the run had not begun."""
        self.path = path
        """The component at fault, such as `clients[3].queue`. Empty for the top model."""

    def __str__(self) -> str:
        when = f"at {self.time}" if self.time else "before the run"
        where = f", in `{self.path}`" if self.path else ""
        return f"{when}{where}: {self.message}"
