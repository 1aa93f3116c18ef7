"""Python models as components of a Rust model."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

import guests
import pytest
from conftest import children, eventually, is_running, model

from devs_ms import ModelError, RequestError

Done = list[tuple[str, int]]


def work(shop: str, jobs: Done, **settings: Any) -> Done:
    with model(shop).start(**settings) as run:
        for time, job in jobs:
            run.schedule(time, "job", job)
        done = [(output.time, output.value) for output in run.run_until("inf")]
        assert run.finish() == {"taken": len(jobs)}
        return done


def test_a_model_from_the_examples_of_xdevs_runs_on_its_own_classes_and_unit() -> None:
    with model("Processor").start() as run:
        run.schedule("30s", "i_in", {"name": "first", "time": 0})
        run.schedule("1min", "i_in", {"name": "lost, as it is busy", "time": 0})
        (output,) = run.run_until("1h")
    assert (output.time, output.value.name) == ("120s", "first")


@pytest.mark.parametrize(
    ("shop", "kind", "done"),
    [
        # The input comes first, and only a Classic model can be interrupted when it is due.
        ("ClassicShop", "pydevs", [("3s", 2)]),
        ("ClassicShop", "library", [("3s", 2)]),
        ("ClassicShop", "xdevs", [("2s", 1), ("3s", 2)]),
        ("ParallelShop", "pydevs", [("2s", 1), ("3s", 2)]),
        ("ParallelShop", "xdevs", [("2s", 1), ("3s", 2)]),
    ],
)
def test_an_input_at_the_time_of_an_event(shop: str, kind: str, done: Done) -> None:
    assert work(shop, [("1s", 1), ("2s", 2)], kind=kind) == done


@pytest.mark.parametrize(("delay", "time"), [(0, "1s"), (0.0004, "1s"), (0.0005, "1.001s")])
def test_a_float_time_goes_to_the_nearest_tick(delay: float, time: str) -> None:
    assert work("ClassicShop", [("1s", 1)], delay=delay) == [(time, 1)]


def test_times_that_round_to_one_tick_are_a_tie() -> None:
    assert 0.1 + 0.2 > 0.3
    assert work("ClassicShop", [("0.1s", 1), ("0.3s", 2)], delay=0.2) == [("0.3s", 1), ("0.5s", 2)]


def test_a_tie_inside_a_coupled_model_is_not_missed_by_a_float() -> None:
    assert 0.3 + (0.9 - 0.3) > 0.9, "which is how xdevs finds a coupled model's next time"
    done = work("ParallelShop", [("0s", 1), ("0.9s", 2)], kind="team", delay=0.9)
    assert done == [("0.9s", 1), ("1.8s", 2)]


def test_a_set_of_strings_has_one_order_in_every_run(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.delenv("PYTHONHASHSEED", raising=False)
    first, again = (work("ClassicShop", [("1s", guests.HASHES)]) for _ in range(2))
    assert first == again


def test_a_file_may_have_the_name_of_a_standard_module(tmp_path: Path) -> None:
    (tmp_path / "random.py").write_text("def make():\n    return 'mine'\n")
    load = "Component.load(Struct(model='random.py:make', folder='..', seed=0))()"
    script = f"from devs_ms._guest.component import *; from devs_ms._values import *; print({load})"
    (tmp_path / "elsewhere").mkdir()
    printed = subprocess.check_output([sys.executable, "-c", script], cwd="elsewhere", text=True)
    assert printed == "mine\n"


def test_python_draws_follow_the_seed_and_the_replication() -> None:
    jobs = [("1s", guests.DRAWS)]
    first, again, second = (work("ClassicShop", jobs, seed=3, replication=k) for k in (0, 0, 1))
    assert first == again != second


@pytest.mark.parametrize(
    ("kind", "words"),
    [
        ("misnamed", "has no input `job`; it has: task"),
        ("mistyped", "the input `job` is u32 in Rust, and str in Python"),
        ("wider", "input `stop` is not declared in Rust"),
        ("no model", "no model of xdevs or PyDEVS"),
    ],
)
def test_ports_are_checked_at_the_start(kind: str, words: str) -> None:
    with pytest.raises(ModelError, match=words) as raised:
        model("ClassicShop").start(kind=kind)
    assert (raised.value.time, raised.value.path) == ("0s", "worker")


@pytest.mark.parametrize(
    ("job", "time", "words"),
    [
        (guests.RAISES, "1s", r"(?s)Traceback.*guests.py.*in work_on.*LookupError: no such job"),
        (guests.HANGS, "1s", r"(?s)did not answer within.*guests.py.*in work_on"),
        (guests.DIES, "1s", r"(?s)process ended.*SIGABRT.*guests.py.*in work_on"),
        (guests.SENDS_TEXT, "2s", r"sent no `u32` on `done\[1\]`.*`many`"),
    ],
)
def test_a_fault_ends_the_run_with_the_path_and_the_traceback(
    job: int, time: str, words: str, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setenv("DEVS_PYTHON_TIMEOUT", "3s")
    with pytest.raises(ModelError, match=words) as raised:
        work("ParallelShop", [("1s", job)])
    assert (raised.value.time, raised.value.path) == (time, "worker")


def test_a_missing_interpreter_is_named(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("DEVS_PYTHON", "/no/python")
    with pytest.raises(ModelError, match=r"cannot start `/no/python`.*DEVS_PYTHON"):
        model("ClassicShop").run(end="1s")


def test_the_python_process_ends_with_the_run() -> None:
    with model("ClassicShop").start() as run:
        (guest,) = children(run.pid)
    assert eventually(lambda: not is_running(guest))


JOBS = [{"time": "1s", "job": 1}, {"time": "5s", "job": 2}]


def test_a_trace_and_a_report_show_a_guest() -> None:
    result = model("ClassicShop").run(input=JOBS, end="9s", trace="trace.jsonl", report=True)
    lines = map(json.loads, Path("trace.jsonl").read_text().splitlines())
    own = [(it["time"], it["event"]) for it in lines if it.get("path") == "worker"]
    assert [time for time, event in own if event == "external"] == ["1s", "5s"]
    assert [time for time, event in own if event == "output"] == ["2s", "6s"]
    assert result.statistics == {"taken": 2}
    assert "worker" in result.report


def test_a_sweep_reaches_the_arguments_of_a_guest() -> None:
    runs = model("ClassicShop").experiment(input=JOBS, end="inf", sweep={"delay": [1, 3]})
    assert list(runs.seconds) == [6, 8]


def test_a_run_with_a_guest_is_not_saved() -> None:
    with pytest.raises(RequestError, match=r"`worker`.*lives in a Python process"):
        model("ClassicShop").run(end="1s", save="run.save")


def test_guests_come_and_go_in_a_pool() -> None:
    job = {"name": "job", "time": 0}
    with model("Farm").start() as run:
        run.schedule("0s", "hire", "1min")
        run.schedule("30s", "hire", "2min")
        run.schedule("1min", "job", job)
        run.schedule("5min", "dismiss", 0)
        run.schedule("6min", "job", job)
        done = [(output.seconds, str(output.value)) for output in run.run_until("1h")]
        assert done == [(120, "0"), (180, "1"), (480, "1")]
        assert len(children(run.pid)) == 1
