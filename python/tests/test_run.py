"""Runs that Python drives."""

import gc
import math
from datetime import timedelta

import numpy as np
import pandas as pd
import pytest
from conftest import BINARIES, eventually, example, is_running, model

import devs_ms
from devs_ms import ModelError, Output, ProcessError, RequestError

PARCEL = {
    "label": 'né "a, b": {c}\n\x07',
    "sent": "0.000000001s",
    "size": {"Crate": {"kilos": 0.1}},
    "stops": [[1, None], [2, "inf"]],
}


def test_a_job_goes_through_the_switch_network() -> None:
    with example("net-switch").start(seed=1) as run:
        run.schedule("1s", "job", np.int64(7))
        assert (run.time, run.next_time()) == ("0s", "1s")
        assert run.step() == []
        assert run.run_until("1min") == [Output("4s", 4.0, "done", 7)]
        assert (run.seconds, run.next_time()) == (60, "inf")


def test_payloads_and_times_are_exact_whatever_the_model_prints(
    capsys: pytest.CaptureFixture[str],
) -> None:
    with model("post").start(delay=timedelta(days=200, microseconds=1)) as run:
        run.schedule(pd.Timedelta(nanoseconds=1), "parcel", PARCEL)
        (output,) = run.run_until("inf")
        assert run.watched() == {"depot.count": 1}
    assert output.time == "17280000.000001001s"
    assert output.value == PARCEL | {"sent": "1ns"}
    assert output.value.size.Crate.kilos == 0.1
    assert "a parcel" in capsys.readouterr().err


def test_the_description_has_the_fields_of_messages() -> None:
    parcel, size = model("post").description["messages"]
    assert parcel["fields"][3] == {"name": "stops", "type_name": "Vec<(u8, Option<f64>)>"}
    assert [variant["name"] for variant in size["variants"]] == ["Letter", "Crate"]


def test_a_bad_request_leaves_the_run_whole() -> None:
    with example("net-switch").start() as run:
        run.schedule("1s", "job", 7)
        with pytest.raises(RequestError, match="did you mean `job`"):
            run.schedule("1s", "jbo", 7)
        with pytest.raises(RequestError, match="whole number"):
            run.schedule("1s", "job", math.nan)
        with pytest.raises(TypeError, match="text with a unit"):
            run.run_until(60)  # type: ignore[arg-type]
        assert [output.value for output in run.run_until("inf")] == [7]


def test_a_failure_has_its_time_and_path() -> None:
    with model("post").start() as run:
        run.schedule("2.5s", "parcel", PARCEL | {"label": "panic"})
        with pytest.raises(ModelError, match=r"(?s)a fragile parcel.*plain\.rs") as raised:
            run.run_until("inf")
    assert (raised.value.time, raised.value.path) == ("2.5s", "depot")


def test_a_run_in_parts_gives_what_the_command_line_does() -> None:
    settings = {"seed": 3, "replication": 1, "warm_up": "10s", "servers": 4}
    with example("mmc").start(parameters={}, progress=False, **settings) as run:
        for seconds in (3, 50, 200):
            run.run_until(timedelta(seconds=seconds))
        assert run.statistics() == run.replay().statistics
        assert run.finish() == example("mmc").run(end="200s", progress=False, **settings).statistics


def test_a_run_shows_the_report_of_its_inputs() -> None:
    with example("net-switch").start() as run:
        run.schedule("1s", "job", 7)
        while not run.step():
            pass
        assert run.replay(outputs=True).outputs["value"].tolist() == [7]
        assert run._repr_html_().startswith("<iframe")


def test_the_process_ends_with_its_run() -> None:
    with example("mmc").start() as run:
        closed = run.pid
    with pytest.raises(ProcessError, match="closed"):
        run.step()
    forgotten = example("mmc").start().pid
    gc.collect()
    assert eventually(lambda: not is_running(closed) and not is_running(forgotten))


def test_a_wrong_program_or_name_is_explained() -> None:
    with pytest.raises(ProcessError, match="no program 'nowhere'"):
        devs_ms.Model("nowhere")
    with pytest.raises(RequestError, match=r"several models.*mmc"):
        devs_ms.Model(BINARIES / "devs-ms-examples")
    with pytest.raises(RequestError, match="did you mean `mmc`"):
        devs_ms.Model(BINARIES / "devs-ms-examples", "mmcc")


def test_the_description_has_the_fields_of_a_queueing_job() -> None:
    messages = example("emergency").description["messages"]
    job = next(it for it in messages if it["name"].startswith("Job"))
    assert [field["name"] for field in job["fields"]] == ["id", "class", "created", "data"]
