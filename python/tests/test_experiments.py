"""Whole runs and experiments, as tables and arrays."""

import json
import os
import signal
import subprocess
import sys
from datetime import timedelta

import pandas as pd
import pytest
from conftest import ROOT, children, eventually, example, is_running, model

import devs_ms
from devs_ms import ModelError, RequestError

# By Erlang's C formula, for 2 jobs a second at servers that each do 1.
WAITS = {3: 4 / 9, 4: 2 / 23}


def test_an_experiment_has_a_row_for_each_run_with_the_command_lines_numbers() -> None:
    mmc = example("mmc")
    runs = mmc.experiment(end=timedelta(minutes=2), replications=3, sweep={"servers": [3, 4]})
    assert list(zip(runs.servers, runs.replication, strict=True)) == [
        (servers, replication) for servers in (3, 4) for replication in range(3)
    ]
    flags = ["--end=120s", "--set=servers=4", "--only-replication=2", "--json"]
    alone = json.loads(subprocess.check_output([*mmc.command, *flags]))
    assert runs.mean_wait.iloc[-1] == alone["statistics"]["mean_wait"]


def test_intervals_and_differences_cover_the_theory() -> None:
    scenarios = pd.DataFrame({"servers": [3, 4]})
    result = example("mmc").run(
        end="2000s", warm_up="100s", replications=10, scenarios=scenarios, compare=True
    )
    for _, row in result.intervals.query("statistic == 'mean_wait'").iterrows():
        assert row["low"] < WAITS[row["servers"]] < row["high"]
    (difference,) = result.differences.query("statistic == 'mean_wait'").to_dict("records")
    assert difference["low"] < WAITS[4] - WAITS[3] < difference["high"] < 0


def test_series_are_tidy() -> None:
    result = example("mmc").run(end="1h", replications=2, sample="queue.busy", every="15min")
    series = result.series
    assert list(series.columns) == ["replication", "seconds", "name", "value"]
    assert {900, 1800, 2700} <= set(series.seconds)
    assert series.value.between(0, 3).all()


def test_records_have_a_column_for_each_field() -> None:
    letter = {"sent": timedelta(seconds=1.5), "size": "Letter", "stops": []}
    parcels = [letter | {"label": label} for label in ("=1+1", "NA")]
    inputs = pd.DataFrame({"time": ["2s", "3s"], "port": "parcel", "value": parcels})
    records = model("post").run(inputs=inputs, records=True).records
    assert records[["seconds", "path", "label", "sent"]].to_numpy().tolist() == [
        [2, "depot", "=1+1", 1.5],
        [3, "depot", "NA", 1.5],
    ]


@pytest.mark.parametrize(
    "inputs",
    [
        pd.DataFrame({"time": pd.to_timedelta([1, 2.5], "s"), "port": "job", "value": [7, 8]}),
        pd.DataFrame({"time": ["1s", "2500 ms"], "port": "job", "value": [7.0, 8.0]}),
        pd.DataFrame({"seconds": [1, 2.5], "port": "job", "value": [7, 8]}),
        pd.DataFrame({"job": [7, 8]}, index=pd.to_timedelta([1, 2.5], "s")),
    ],
)
def test_inputs_go_in_as_a_table(inputs: pd.DataFrame) -> None:
    outputs = example("net-switch").run(inputs=inputs, outputs=True).outputs
    assert outputs[["seconds", "value"]].to_numpy().tolist() == [[4, 7], [5.5, 8]]


def test_grids_are_arrays() -> None:
    first, second = example("fire").run(end="2h", grids_at=["0s", timedelta(hours=1)]).grids
    assert (first.seconds, second.seconds) == (0, 3600)
    assert first.values.ndim == 2
    assert 0 < (first.values != second.values).mean() < 0.5


def test_a_failure_has_its_time_and_path() -> None:
    parcel = {"label": "panic", "sent": "0s", "size": "Letter", "stops": []}
    inputs = pd.DataFrame({"time": ["2s"], "port": ["parcel"], "value": [parcel]})
    for replications in (None, 2):
        with pytest.raises(ModelError, match="a fragile parcel") as raised:
            model("post").run(inputs=inputs, replications=replications)
        assert (raised.value.time, raised.value.path) == ("2s", "depot")


def test_a_bad_setting_is_explained() -> None:
    with pytest.raises(RequestError, match="did you mean `servers`"):
        example("mmc").experiment(sweep={"sevrers": [1, 2]})
    with pytest.raises(RequestError, match="records=True"):
        _ = example("mmc").run(end="1s").records


def test_a_notebook_shows_a_diagram_and_a_report() -> None:
    assert "queue" in (example("mmc")._repr_svg_() or "")
    assert "mean_wait" in example("mmc").run(end="10s")._repr_html_()


def test_a_crate_is_built() -> None:
    built = devs_ms.build(ROOT, "post", bin="python-models", release=False)
    assert built.command == model("post").command


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGKILL])
@pytest.mark.parametrize(
    "work", ["experiment(end='9yr', replications=4)", "start().run_until('9yr')"]
)
def test_long_work_shows_progress_and_leaves_no_process(work: str, sent: int) -> None:
    script = f"import devs_ms; devs_ms.Model(*{example('mmc').command}).{work}"
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE) as python:
        assert python.stderr
        assert b"%" in python.stderr.read(50)
        (program,) = children(python.pid)
        os.kill(python.pid, sent)
        said = python.stderr.read()
    assert (b"KeyboardInterrupt" in said) == (sent == signal.SIGINT)
    assert eventually(lambda: not is_running(program))


def test_a_misspelt_or_repeated_parameter_is_named() -> None:
    with pytest.raises(RequestError, match=r"`server` is no setting.*service_rate, servers"):
        example("mmc").run(end="1s", server=3)
    with pytest.raises(RequestError, match="did you mean `warm_up`"):
        example("mmc").run(end="1s", warmup="0s")
    with pytest.raises(RequestError, match="`servers` is given twice"):
        example("mmc").run(end="1s", servers=3, parameters={"servers": 4})


def test_a_scenario_with_a_missing_value_is_not_dropped() -> None:
    scenarios = pd.DataFrame({"servers": [4, None]})
    with pytest.raises(RequestError, match="row 1 of `scenarios` is empty"):
        example("mmc").run(end="1s", scenarios=scenarios)


def test_an_index_of_text_names_the_scenarios() -> None:
    scenarios = pd.DataFrame({"servers": [3, 4]}, index=["today", "one more"])
    runs = example("mmc").experiment(end="1s", scenarios=scenarios)
    assert list(runs.scenario) == ["today", "one more"]


def test_a_list_of_dicts_is_a_table_and_a_code_keeps_its_zeros() -> None:
    parcel = {"label": "007", "sent": "1s", "size": "Letter", "stops": []}
    inputs = [{"time": "1s", "port": "parcel", "value": parcel}]
    records = model("post").run(inputs=inputs, records=True).records
    assert (records.label[0], records.seconds[0]) == ("007", 1.0)
