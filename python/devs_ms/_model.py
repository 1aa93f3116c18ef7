"""A compiled model."""

from __future__ import annotations

import os
import shutil
import tempfile
from contextlib import closing
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._channel import Channel
from ._command import execute
from ._errors import ProcessError, RequestError
from ._flags import flags_for
from ._result import Result
from ._run import Run

if TYPE_CHECKING:
    import pandas as pd

# These mean the setting even if a parameter has the same name, as in a run file.
_ALWAYS_SETTINGS = ("end", "warm_up", "seed", "replications", "sweep", "parameters")


class Model:
    """The model in the program `binary`, or the one called `name` if it holds several.

    The methods take settings by keyword: `warm_up="1h"` for `--warm-up 1h`. A parameter of the
    model is given the same way, or in `parameters={...}`.
    """

    def __init__(self, binary: str | os.PathLike[str], name: str | None = None) -> None:
        found = binary if os.path.isfile(binary) else shutil.which(binary)
        if found is None:
            raise ProcessError(f"there is no program {os.fspath(binary)!r}: is it built?")
        self.command = [os.path.abspath(found), *([name] if name else [])]
        """The words that start the model's command line."""
        try:
            with closing(Channel(self.command)) as channel:
                described = channel.call({"op": "describe"})
        except RequestError as error:
            if name is None and "unknown model `serve`" in str(error):
                models = str(error).partition("The models are")[2]
                raise RequestError(f"this program holds several models; name one{models}") from None
            raise
        self.name: str = described["model"]
        self.description: dict[str, Any] = described["description"]
        """The model's structure, as a pivot file has it."""
        self.parameters: dict[str, Any] = dict(described["parameters"])
        """The default of each parameter."""

    def run(self, *, progress: bool = True, **settings: Any) -> Result:
        """Carries out one run, or with `replications`, `sweep` or `scenarios` an experiment."""
        try:
            return Result(self.command, self._sorted(settings), progress)
        except RequestError as error:
            for name in settings:
                if f"unexpected argument '--{name.replace('_', '-')}'" in str(error):
                    known = ", ".join(self.parameters) or "none"
                    message = (
                        f"`{name}` is no setting and no parameter. The parameters are: {known}"
                    )
                    raise RequestError(message) from None
            raise

    def experiment(self, *, progress: bool = True, **settings: Any) -> pd.DataFrame:
        """Like `run`, and gives the table with a row for each run."""
        return self.run(progress=progress, **settings).runs

    def start(self, *, progress: bool = True, **settings: Any) -> Run:
        """Begins a run that waits for calls.

        The settings are `seed`, `replication`, `warm_up`, `livelock_limit` and the parameters.
        """
        return Run(self.command, self._sorted(settings), progress)

    def diagram(self, **parameters: Any) -> str:
        """The model, drawn as SVG."""
        with tempfile.TemporaryDirectory() as folder:
            settings = {"parameters": parameters, "diagram": Path(folder, "model.svg")}
            execute([*self.command, *flags_for(settings, Path(folder))])
            return Path(folder, "model.svg").read_text(encoding="utf-8")

    def _sorted(self, given: dict[str, Any]) -> dict[str, Any]:
        """Moves the keywords that name parameters into `parameters`."""
        named = [it for it in given if it in self.parameters and it not in _ALWAYS_SETTINGS]
        parameters = dict(given.get("parameters") or {})
        if twice := parameters.keys() & named:
            raise RequestError(f"the parameter `{min(twice)}` is given twice")
        parameters |= {name: given[name] for name in named}
        return {it: given[it] for it in given if it not in named} | {"parameters": parameters}

    @cached_property
    def _default_diagram(self) -> str | None:
        try:
            return self.diagram()
        except RequestError:  # A parameter has no default.
            return None

    def _repr_svg_(self) -> str | None:
        return self._default_diagram

    def __repr__(self) -> str:
        return f"<Model {self.name}>"
