"""DataFrames to the CSV files that a program reads, and back from those that it writes."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Mapping
from itertools import accumulate
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._errors import RequestError
from ._values import text_of

# pandas is imported where it is used, so that a Python component of a Rust model starts quickly.
if TYPE_CHECKING:
    import pandas as pd

_PLAIN = re.compile(r"[\w.+:-]+")


def is_table(value: Any) -> bool:
    """Whether it is a DataFrame, a Series, or a list of dicts."""
    is_rows = isinstance(value, list) and all(isinstance(row, Mapping) for row in value)
    return is_rows or hasattr(value, "iloc")


class TableFile:
    """The table that was given for the setting `key`, written as a file in `folder`."""

    def __init__(self, key: str, rows: Any, folder: Path) -> None:
        import pandas as pd

        self.path = folder / f"{key}.csv"
        self._key = key
        self.time_column: str | None = None
        """The name of an index of times, which the program would not know for what it is."""
        table = pd.DataFrame(rows, dtype=object if isinstance(rows, list) else None)
        self._labels = table.index
        if key == "scenarios":
            table = _as_scenarios(table)
        elif table.index.dtype.kind in "mM":
            table = _with_index(table, "time")
            if self._labels.name and "time" not in table.columns:
                self.time_column = str(self._labels.name)
        else:
            table = _with_index(table, None)
        columns = [[_cell(name), *_cells(column)] for name, column in table.items()]
        lines = [",".join(cells) + "\n" for cells in zip(*columns, strict=True)]
        self._last_lines = list(accumulate(line.count("\n") for line in lines))
        with self.path.open("w", encoding="utf-8", newline="") as file:
            file.writelines(lines)

    def with_rows(self, message: str) -> str:
        """Makes a message about a line of the file one about a row of the table."""

        def place(found: re.Match[str]) -> str:
            row = bisect_right(self._last_lines, int(found[1] or 1) - 1) - 1
            is_row = 0 <= row < len(self._labels)
            return f"row {self._labels[row]} of `{self._key}`" if is_row else f"`{self._key}`"

        return re.sub(re.escape(str(self.path)) + r"(?::(\d+))?", place, message)


def _with_index(table: pd.DataFrame, default_name: str | None) -> pd.DataFrame:
    """Makes the index a column, if it has a name and no column has that name yet."""
    if not any(table.index.names):
        table = table.rename_axis(default_name) if default_name else table
    new = [name for name in table.index.names if name and name not in table.columns]
    return table.reset_index(new) if new else table


def _as_scenarios(table: pd.DataFrame) -> pd.DataFrame:
    table = _with_index(table, "scenario" if table.index.inferred_type == "string" else None)
    # The program would skip it as a blank line, and so leave out a point.
    if len(empty := table.index[table.isna().all(axis=1)]):
        raise RequestError(f"row {empty[0]} of `scenarios` is empty")
    return table


def _cells(column: pd.Series[Any]) -> list[str]:
    # Pandas writes numbers and dates several times as fast, and none of them needs quotes.
    is_plain = column.dtype.kind in "iufM"
    values = zip(column.astype(str) if is_plain else column, column.isna(), strict=True)
    return ["" if is_missing else it if is_plain else _cell(it) for it, is_missing in values]


def _cell(value: Any) -> str:
    try:
        text = text_of(value)
    except TypeError:
        # Such as a period or an interval, in a column that the model may never read.
        text = str(value)
    return text if _PLAIN.fullmatch(text) else '"' + text.replace('"', '""') + '"'


def read_csv(path: Path) -> pd.DataFrame:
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
