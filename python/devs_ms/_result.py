"""What a whole run or an experiment gave, as DataFrames and arrays."""

from __future__ import annotations

import html
import json
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ._errors import RequestError
from ._tables import read_csv
from ._values import Struct
from ._work import Work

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
        self._work = Work(command, settings, progress)
        self.json: dict[str, Any] = self._work.result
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
        return read_csv(self._file("csv", "csv=True"))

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
        return read_csv(self._file("series", "sample=PATH, every=TIME, or series=True"))

    @cached_property
    def records(self) -> pd.DataFrame:
        """A row for each record that the model made."""
        return read_csv(self._file("records", "records=True"))

    @cached_property
    def outputs(self) -> pd.DataFrame:
        """A row for each output of the top model, in a single run."""
        import pandas as pd

        lines = _read_lines(self._file("output", "output=True"))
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
        work = self._work if "report" in self._work.files else self._work.again(report=True)
        return work.files["report"].read_text(encoding="utf-8")

    def _repr_html_(self) -> str:
        page = html.escape(self.report)
        style = "width:100%;height:40em;border:0"
        return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{page}"></iframe>'

    def __repr__(self) -> str:
        return f"<Result of {self.json['settings']['model']}: {len(self.runs)} run(s)>"

    def _file(self, name: str, argument: str) -> Path:
        if name not in self._work.files:
            raise RequestError(f"this result has no such table: run the model with {argument}")
        return self._work.files[name]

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


def _read_lines(path: Path) -> list[Struct]:
    with path.open(encoding="utf-8") as file:
        return [json.loads(line, object_hook=Struct) for line in file]


def _cells(line: Struct) -> npt.NDArray[Any]:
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
