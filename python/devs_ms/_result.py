"""What a whole run or an experiment gave, as DataFrames and arrays."""

from __future__ import annotations

import html
import json
import re
import shutil
import sys
import tempfile
import weakref
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ._command import execute
from ._errors import RequestError
from ._flags import flags_for
from ._values import Record

# pandas is imported where it is used, so that a Python component of a Rust model starts quickly.
if TYPE_CHECKING:
    import numpy.typing as npt
    import pandas as pd


class Grid(NamedTuple):
    """The cells of one space at one time."""

    time: str
    seconds: float
    space: str
    values: npt.NDArray[Any]
    """In the shape of the space. If the states are structs, it has a field for each of theirs."""


class Result:
    """Made by `Model.run`. Each table is read when it is first asked for."""

    def __init__(self, command: Sequence[str], settings: Mapping[str, Any], progress: bool) -> None:
        self._folder = Path(tempfile.mkdtemp(prefix="devs-ms-"))
        weakref.finalize(self, shutil.rmtree, self._folder, ignore_errors=True)
        settings = dict(settings)
        wanted = {
            "csv": True,
            "series": settings.get("sample"),
            "records": settings.pop("records", None),
            "grids": settings.pop("grids", None) or settings.get("grids_at") is not None,
            "output": settings.pop("outputs", None),
            "report": settings.pop("report", None),
        }
        self._files = {name: self._folder / _FILES[name] for name in wanted if wanted[name]}
        files = [f"--{name}={path}" for name, path in self._files.items()]
        self._command = [*command, *flags_for(settings, self._folder), *files, "--json"]
        printed = execute(self._command, progress)
        # The model's own printing comes before the result.
        start = printed.rindex("{", 0, printed.rindex('"devs-result"'))
        sys.stdout.write(printed[:start])
        self.json: dict[str, Any] = json.JSONDecoder().raw_decode(printed, start)[0]
        """The result as `--json` prints it."""

    @property
    def statistics(self) -> dict[str, Any]:
        """By name: the values of one run, or the estimates from replications."""
        if "statistics" not in self.json:
            raise RequestError("each point has its own statistics: see `intervals` or `runs`")
        return dict(self.json["statistics"])

    @cached_property
    def runs(self) -> pd.DataFrame:
        """A row for each run, with its parameters and statistics."""
        return _read_csv(self._files["csv"])

    @cached_property
    def intervals(self) -> pd.DataFrame:
        """A row for each point and statistic, with the mean and its 95% interval."""
        return self._estimates("statistics", "replications=N")

    @cached_property
    def differences(self) -> pd.DataFrame:
        """Like `intervals`, for each later point's paired difference from the first."""
        return self._estimates("differences", "compare=True")

    @cached_property
    def series(self) -> pd.DataFrame:
        """A row for each run, sampling time and watched variable."""
        return _read_csv(self._file("series", "sample=PATH, every=TIME"))

    @cached_property
    def records(self) -> pd.DataFrame:
        """A row for each record that the model made."""
        return _read_csv(self._file("records", "records=True"))

    @cached_property
    def outputs(self) -> pd.DataFrame:
        """A row for each output of the top model, in a single run."""
        import pandas as pd

        lines = _read_lines(self._file("output", "outputs=True"))
        rows = [(it.time, it.seconds, it.port, it.get("data", it.value)) for it in lines]
        return pd.DataFrame(rows, columns=["time", "seconds", "port", "value"])

    @cached_property
    def grids(self) -> list[Grid]:
        """Each cell space at each time that was asked for, in order of time."""
        lines = _read_lines(self._file("grids", "grids=True or grids_at=[TIMES]"))
        return [Grid(it.time, it.seconds, it.space, _cells(it)) for it in lines[1:]]

    @cached_property
    def report(self) -> str:
        """The page of `--report`. Without `report=True`, making it repeats the work."""
        path = self._folder / _FILES["report"]
        if "report" not in self._files:
            execute([*self._command, f"--report={path}", "--force"])
        return path.read_text(encoding="utf-8")

    def _repr_html_(self) -> str:
        page = html.escape(self.report)
        style = "width:100%;height:40em;border:0"
        return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{page}"></iframe>'

    def __repr__(self) -> str:
        return f"<Result of {self.json['settings']['model']}: {len(self.runs)} run(s)>"

    def _file(self, name: str, argument: str) -> Path:
        if name not in self._files:
            raise RequestError(f"that was not recorded: run the model with {argument}")
        return self._files[name]

    def _estimates(self, key: str, argument: str) -> pd.DataFrame:
        import pandas as pd

        rows = []
        for point in self.json.get("points", [self.json]):
            parameters = point.get("parameters", {})
            for name, estimate in (point.get(key) or {}).items():
                if isinstance(estimate, dict) and "mean" in estimate:
                    low, high = estimate["ci95"] or (None, None)
                    row = {"statistic": name, "mean": estimate["mean"], "low": low, "high": high}
                    row |= {part: estimate[part] for part in estimate if part != "ci95"}
                    named = {
                        f"parameter.{it}" if it in row else it: parameters[it] for it in parameters
                    }
                    rows.append(named | row)
        if not rows:
            raise RequestError(f"there are none: run the model with {argument}")
        table = pd.DataFrame(rows)
        reals = table.columns.intersection(["mean", "low", "high", "std_dev", "min", "max"])
        return table.astype(dict.fromkeys(reals, float))


_FILES = {
    "csv": "runs.csv",
    "series": "series.csv",
    "records": "records.csv",
    "grids": "grids.jsonl",
    "output": "outputs.jsonl",
    "report": "report.html",
}


def _read_csv(path: Path) -> pd.DataFrame:
    import pandas as pd

    if not path.stat().st_size:
        return pd.DataFrame()
    rounds_floats = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
    exactly: dict[str, Any] = {"float_precision": "round_trip"} if rounds_floats else {}
    # Only an empty cell is missing: `None` and `NA` may be a model's own words.
    table: pd.DataFrame = pd.read_csv(
        path, keep_default_na=False, na_values=[""], dtype=_codes(path), **exactly
    )
    # The program puts an apostrophe before text that a spreadsheet would take for a formula.
    for name in table.select_dtypes(exclude=["number", "bool"]):
        table[name] = table[name].replace(r"^'(?='*[=+\-@\t\r])", "", regex=True)
    return table


def _codes(path: Path) -> dict[str, Any]:
    """The columns with text such as `007`, which pandas would make a number."""
    import pandas as pd

    if not re.search(rb"[,\n]0\d", path.read_bytes()):
        return {}
    texts = pd.read_csv(path, dtype=str, keep_default_na=False)
    return {name: str for name in texts.columns if texts[name].str.match(r"0\d").any()}


def _read_lines(path: Path) -> list[Record]:
    with path.open(encoding="utf-8") as file:
        return [json.loads(line, object_hook=Record) for line in file]


def _cells(line: Record) -> npt.NDArray[Any]:
    import numpy as np

    def array(values: list[Any]) -> npt.NDArray[Any]:
        # JSON has no infinity and no NaN, so among numbers they are null or text.
        odd = {value for value in values if value is None or isinstance(value, str)}
        is_real = odd and odd <= {None, "inf", "-inf", "NaN"}
        return np.array(values, dtype=float if is_real else None).reshape(line.shape)

    if isinstance(line["values"], list):
        return array(line["values"])
    fields = {name: array(values) for name, values in line["values"].items()}
    cells = np.empty(line.shape, dtype=[(name, field.dtype) for name, field in fields.items()])
    for name, field in fields.items():
        cells[name] = field
    return cells
