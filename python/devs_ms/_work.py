"""One call of a model's command line, with the files that go in and come out."""

from __future__ import annotations

import json
import re
import shutil
import sys
import tempfile
import weakref
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ._command import execute
from ._errors import ProcessError, RequestError
from ._flags import flags_for, in_flags_words, with_keywords
from ._tables import TableFile, is_table

RESULT_VERSION = 1

# The files that a `Result` reads, each in the one format that it knows.
_FILES = {
    "csv": "runs.csv",
    "series": "series.csv",
    "records": "records.csv",
    "grids": "grids.jsonl",
    "output": "outputs.jsonl",
    "report": "report.html",
}
_WITHOUT_RESULT = {
    "shard": "writes only a journal, which `merge` reads; run both on the command line",
    "check_ties": "gives a verdict in place of a result; run it on the command line",
    "describe": "runs nothing; see `Model.description`",
    "diagram": "runs nothing; see `Model.diagram`",
}
_EARLIER_TABLE = re.compile(r"\S*devs-ms-\w+[/\\]input\.csv: .*")


class Work:
    """Runs the program. Its own files last as long as this object."""

    def __init__(self, command: Sequence[str], settings: Mapping[str, Any], progress: bool) -> None:
        self._command, self._progress = command, progress
        self._folder = Path(tempfile.mkdtemp(prefix="devs-ms-"))
        weakref.finalize(self, shutil.rmtree, self._folder, ignore_errors=True)
        self._settings = in_flags_words(settings)
        for key in self._settings.keys() & _WITHOUT_RESULT:
            raise RequestError(f"`{key}` {_WITHOUT_RESULT[key]}")
        self._tables: list[TableFile] = []
        for key in ("input", "scenarios"):
            if is_table(self._settings.get(key)):
                table = TableFile(key, self._settings[key], self._folder)
                self._tables.append(table)
                self._settings[key] = table.path
                if table.time_column:
                    self._settings.setdefault("time_column", table.time_column)

        asked = dict.fromkeys(_implied_files(self._settings), True) | self._settings
        own = {key: self._folder / name for key, name in _FILES.items() if key in asked}
        flags = flags_for(asked | {key: own[key] for key in own if asked[key] is True})
        self.result = _result_in(execute([*command, *flags, "--json"], progress, self._reword))
        """As `--json` prints it."""
        for key, path in own.items():
            # A later run may replace a file that the caller has named.
            named = Path(str(asked[key]))
            if asked[key] is not True and named.suffix == path.suffix and named.is_file():
                shutil.copyfile(named, path)
        self.files = {key: path for key, path in own.items() if path.exists()}
        """Those that a `Result` can read, by their settings."""

    def again(self, **more: Any) -> Work:
        """Repeats the work with `more` settings, and leaves the caller's files as they are."""
        settings: dict[str, Any] = {
            key: True if key in _FILES else it for key, it in self._settings.items()
        }
        with tempfile.TemporaryDirectory() as folder:
            for key in settings.keys() & {"save", "trace"}:
                settings[key] = Path(folder, key + Path(settings[key]).suffix)
            repeated = Work(self._command, settings | more, self._progress)
        if any(repeated.result.get(it) != self.result.get(it) for it in ("settings", "events")):
            raise RequestError(
                "the work was repeated and came out otherwise, so the program or one of its files "
                "has changed since: run the model with report=True"
            )
        return repeated

    def _reword(self, message: str) -> str:
        for table in self._tables:
            message = table.with_rows(message)
        if message.startswith("error: "):
            advice = "the earlier run read its `input` from a table; give that table again"
            message = _EARLIER_TABLE.sub(advice, message)
        return with_keywords(message)


def _implied_files(settings: Mapping[str, Any]) -> list[str]:
    implied = {"sample": "series", "grids_at": "grids"}
    return ["csv", *(implied[key] for key in implied if key in settings)]


def _result_in(printed: str) -> dict[str, Any]:
    """Passes on the model's own printing, which comes before the result."""
    start = printed.rfind("{", 0, max(printed.rfind('"devs-result"'), 0))
    if start < 0:
        raise ProcessError(f"the program printed no result, but {printed[:200]!r}")
    sys.stdout.write(printed[:start])
    result: dict[str, Any] = json.JSONDecoder().raw_decode(printed, start)[0]
    if result["version"] != RESULT_VERSION:
        raise ProcessError(
            f"the program's results have version {result['version']}, and devs_ms reads "
            f"version {RESULT_VERSION}: upgrade devs_ms"
        )
    return result
