"""Files that the caller names: saved runs, traces and tables."""

from pathlib import Path
from typing import Any

import pandas as pd
import pytest
from conftest import example, model

from devs_ms import ProcessError, RequestError, _work

CALLS = [{"time": f"{hour}h", "handle_time": "90min"} for hour in range(4)]


def test_a_restored_run_needs_its_table_again_and_then_gives_the_whole() -> None:
    desk = model("desk")
    desk.run(input=CALLS, end="2h", save="half.save", sample="agents.waiting", every="1h")
    with pytest.raises(RequestError, match="give that table again"):
        desk.run(restore="half.save", end="7h")
    rest = desk.run(restore="half.save", input=CALLS, end="7h", series=True, records=True)
    # The calls wait 0, 30, 60 and 90 minutes, and the first ended before the run was saved.
    assert rest.statistics["wait"] == 45 * 60
    assert list(rest.records.wait / 60) == [30, 60, 90]
    assert list(rest.series.value) == [0, 1, 1, 1, 1, 0, 0]


def test_a_restored_cell_space_has_the_grids_of_an_unbroken_run() -> None:
    fire = example("fire")
    fire.run(end="30min", save="fire.save")
    (restored,) = fire.run(restore="fire.save", end="1h", grids=True).grids
    (unbroken,) = fire.run(end="1h", grids=True).grids
    assert (restored.values == unbroken.values).all()


def test_a_named_file_is_written_and_still_read() -> None:
    result = model("desk").run(
        input=CALLS, end="7h", records="visits.csv", csv="runs.csv", report="page.html"
    )
    assert len(pd.read_csv("visits.csv")) == len(result.records) == 4
    assert list(pd.read_csv("runs.csv").wait) == list(result.runs.wait) == [45 * 60]
    assert Path("page.html").read_text(encoding="utf-8") == result.report


def test_a_late_report_leaves_the_callers_files_alone() -> None:
    files: dict[str, Any] = {
        "save": Path("run.save"),
        "trace": Path("trace.csv"),
        "records": Path("visits.csv"),
    }
    result = model("desk").run(input=CALLS, end="7h", **files)
    for path in files.values():
        path.write_text("of a later run")
    assert "agents" in result.report
    assert {path.read_text() for path in files.values()} == {"of a later run"}


def test_a_late_report_is_not_of_another_log() -> None:
    pd.DataFrame(CALLS).to_csv("calls.csv", index=False)
    result = model("desk").run(input="calls.csv", end="7h")
    pd.DataFrame(CALLS).assign(handle_time="1min").to_csv("calls.csv", index=False)
    with pytest.raises(RequestError, match="has changed since"):
        _ = result.report


def test_what_gives_no_result_is_refused_with_the_reason() -> None:
    with pytest.raises(RequestError, match="`shard` writes only a journal"):
        example("mmc").run(end="1s", replications=2, shard="1/2")


def test_a_result_of_a_later_version_is_refused() -> None:
    with pytest.raises(ProcessError, match="version 2"):
        _work._result_in('{"format": "devs-result", "version": 2}')
