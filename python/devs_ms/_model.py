"""A compiled model."""

from __future__ import annotations

import os
import re
import shutil
import tempfile
from collections.abc import Mapping
from contextlib import closing
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._channel import Channel
from ._command import execute
from ._errors import ProcessError, RequestError
from ._flags import flags_for
from ._result import Result
from ._run import Run
from ._values import schedule_text

if TYPE_CHECKING:
    import pandas as pd

# These mean the setting even if a parameter has the same name, as in a run file.
_ALWAYS_SETTINGS = ("end", "warm_up", "seed", "replications", "sweep", "parameters")
_SCHEDULE = re.compile(r"(Option<)?(\w+::)*Schedule<")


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
                    raise RequestError(self._explain_unknown(name, str(error))) from None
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
            execute([*self.command, *flags_for(settings)])
            return Path(folder, "model.svg").read_text(encoding="utf-8")

    def _sorted(self, given: dict[str, Any]) -> dict[str, Any]:
        """Moves the keywords that name parameters into `parameters`, and spells schedules."""
        named = [it for it in given if it in self.parameters and it not in _ALWAYS_SETTINGS]
        parameters = dict(given.get("parameters") or {})
        if twice := parameters.keys() & named:
            raise RequestError(f"the parameter `{min(twice)}` is given twice")
        parameters |= {name: given[name] for name in named}
        settings = {it: given[it] for it in given if it not in named} | {"parameters": parameters}
        for name in self._schedules & parameters.keys():
            parameters[name] = schedule_text(parameters[name])
        if isinstance(given.get("sweep"), Mapping):
            sweep = settings["sweep"] = dict(given["sweep"])
            for name in self._schedules & sweep.keys():
                if not isinstance(sweep[name], str):
                    sweep[name] = list(map(schedule_text, sweep[name]))
        return settings

    @cached_property
    def _schedules(self) -> set[str]:
        """The parameters that are a `Schedule` of the queueing blocks."""
        models = self.description["models"]
        (top,) = (it for it in models if it["name"] == self.description["top"])
        return {it["name"] for it in top.get("parameters", []) if _SCHEDULE.match(it["type_name"])}

    def _explain_unknown(self, name: str, refusal: str) -> str:
        flags = re.findall(r"similar argument exists: '--([a-z-]+)'", refusal)
        near = get_close_matches(name, [*self.parameters, *(it.replace("-", "_") for it in flags)])
        guess = f"; did you mean `{near[0]}`?" if near else "."
        known = ", ".join(self.parameters) or "none"
        return f"`{name}` is no setting and no parameter{guess} The parameters are: {known}"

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
