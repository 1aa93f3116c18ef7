"""Keyword arguments as flags, and tables as files."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._errors import RequestError
from ._values import text_of, to_json

if TYPE_CHECKING:
    import pandas as pd

_NAMED = {"parameters": "--set", "sweep": "--sweep", "precision": "--precision"}
_SYNONYMS = {"inputs": "input", "replication": "only_replication"}
_TABLES = ("inputs", "scenarios")
_REPEATED = ("sample", "statistics", "trace_path")


def flags_for(settings: Mapping[str, Any], folder: Path) -> list[str]:
    """`warm_up="1h"` is `--warm-up=1h`. A DataFrame is written into `folder`."""
    flags = []
    for key, value in settings.items():
        flag = "--" + _SYNONYMS.get(key, key).replace("_", "-")
        if value is None or value is False:
            continue
        if value is True:
            flags.append(flag)
        elif key in _NAMED and isinstance(value, Mapping):
            write = _list if key == "sweep" else text_of
            flags += [f"{_NAMED[key]}={name}={write(item)}" for name, item in value.items()]
        elif hasattr(value, "itertuples") or (key in _TABLES and _is_rows(value)):
            _write_table(value, folder / f"{key}.csv")
            flags.append(f"{flag}={folder / key}.csv")
        elif key in _REPEATED and not isinstance(value, str):
            flags += [f"{flag}={item}" for item in value]
        else:
            flags.append(f"{flag}={_list(value)}")
    return flags


def _list(values: Any) -> str:
    """Values between commas. Text stands as it is, so that it can be a range."""
    plain = to_json(values)
    if not isinstance(plain, list):
        return text_of(plain)
    texts = [text_of(item) for item in plain]
    for text in texts:
        if re.match(r'[^(\[{"]*,', text):
            raise RequestError(f"the comma in {text!r} would split it: give it in `scenarios`")
    return ",".join(texts)


def _is_rows(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(row, Mapping) for row in value)


def _write_table(rows: pd.DataFrame | list[Any], path: Path) -> None:
    import pandas as pd

    table = pd.DataFrame(rows, dtype=object) if isinstance(rows, list) else rows
    if any(table.index.names) or table.index.dtype.kind in "mM":
        table = table.reset_index(names=None if any(table.index.names) else "time")

    # The program would skip it as a blank line, and so leave out a point.
    if path.stem == "scenarios" and len(empty := table.index[table.isna().all(axis=1)]):
        raise RequestError(f"row {empty[0]} of `scenarios` is empty")

    def cell(value: Any) -> str:
        if pd.isna(value) is True:
            return ""
        text = value.isoformat() if hasattr(value, "year") else text_of(value)
        is_plain = re.fullmatch(r"[\w.+:-]+", text)
        return text if is_plain else '"' + text.replace('"', '""') + '"'

    def row(values: Iterable[Any]) -> str:
        return ",".join(map(cell, values)) + "\n"

    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(row(table.columns))
        file.writelines(map(row, table.itertuples(index=False, name=None)))
