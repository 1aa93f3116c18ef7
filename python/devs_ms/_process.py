"""Starting a model's program, passing on what it says, and making sure that it ends."""

from __future__ import annotations

import os
import re
import signal
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Sequence
from typing import IO, Any

from ._errors import Error, ModelError, ProcessError, RequestError

_PROGRESS = "devs-progress: "
_FAILURE = re.compile(
    r"^error: (?:replication \d+ failed )?(?:at (?P<time>\S+?)|before the run)"
    r"(?:, in `(?P<path>[^`]*)`)?: (?P<message>.*)",
    re.DOTALL | re.MULTILINE,
)


def launch(command: Sequence[str], **streams: Any) -> subprocess.Popen[bytes]:
    """Starts a program. Any Python components of its model use this interpreter."""
    environment = {"DEVS_PYTHON": sys.executable, **os.environ}
    environment |= {"DEVS_PROGRESS": "lines", "DEVS_PARENT": str(os.getpid())}
    try:
        return subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, **streams)
    except OSError as error:
        raise ProcessError(f"cannot start {command[0]}: {error.strerror}") from error


def _ending(code: int) -> str:
    """How a process ended, in words."""
    if code < 0:
        return f"was ended by signal {-code} ({signal.strsignal(-code)})"
    return f"exited with code {code}"


class Relay:
    """Shows a program's standard error as ours, which in a notebook is the cell's output.

    The program's notes, warnings and errors go through `reword` first.
    """

    def __init__(self, shows_progress: bool, reword: Callable[[str], str] = str) -> None:
        self._reword = reword
        self._latest: deque[str] = deque(maxlen=1000)
        self._shows_progress = shows_progress
        self._bar_width = 0

    def follow(self, stream: IO[bytes]) -> None:
        """Returns when the program has closed the stream."""
        for raw in stream:
            line = raw.decode(errors="replace").rstrip("\r\n")
            if line.startswith(_PROGRESS):
                self._draw(line.removeprefix(_PROGRESS) if self._shows_progress else "")
            else:
                self._draw("")
                if line.startswith(("note: ", "warning: ", "error: ")):
                    line = self._reword(line)
                self._latest.append(line)
                print(line, file=sys.stderr, flush=True)

    def explain(self, program: str, code: int) -> Error:
        """The exception for a program that has ended with this code, from its last words."""
        said = "\n".join(self._latest)
        if code == 1 and (failure := _FAILURE.search(said)):
            return ModelError(failure["message"], failure["time"], failure["path"] or "")
        if code == 2 and "error: " in said:
            return RequestError(said.partition("error: ")[2])
        return ProcessError("\n".join([f"{program} {_ending(code)}", *list(self._latest)[-20:]]))

    def _draw(self, bar: str) -> None:
        if bar or self._bar_width:
            end = "" if bar else "\r"
            print(f"\r{bar:{self._bar_width}}", end=end, file=sys.stderr, flush=True)
            self._bar_width = len(bar)
