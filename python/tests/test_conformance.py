"""Cases that are split across the two languages give the results that are recorded for them."""

import json
import os
from collections.abc import Callable
from typing import Any

import cases
import pytest
from cases import Json
from conftest import model
from xdevs.sim import Coordinator

from devs_ms import Model, pydevs, xdevs


def is_nested(name: str) -> bool:
    case = cases.load(name)
    return any("type" in part for part in case["types"][case["top"]]["components"])


CLASSIC, PARALLEL = ([f"{it}-{n:02}" for n in range(1, 25)] for it in ("classic", "parallel"))
ALL = CLASSIC + PARALLEL
COUNT = int(os.environ.get("SPLIT_CASES", "3"))
COMPILED = [*filter(is_nested, CLASSIC)][:COUNT] + [*filter(is_nested, PARALLEL)][:COUNT]
"""Those that `python-tests` holds."""


def summaries_in(watched: dict[str, str], prefix: str = "") -> Json:
    def path(name: str) -> str:
        return f"{prefix}.{name}".removesuffix(".summary").removesuffix(".alone").lstrip(".")

    return {path(name): json.loads(summary) for name, summary in watched.items()}


def assert_recorded(case: Json, outputs: list[list[Any]], summaries: Json) -> None:
    is_parallel = case["formalism"] == "parallel"
    assert (sorted(outputs) if is_parallel else outputs) == case["expected"]["output"]
    assert summaries == case["expected"]["atomics"]


def run_in_python(case: Json, in_rust: Callable[[Json, str], tuple[Model, Json] | None]) -> None:
    """`in_rust` gives the model and the parameters of each component that is not in Python."""
    is_parallel = case["formalism"] == "parallel"
    stubs: dict[str, xdevs.Stub | pydevs.Stub] = {}
    native: Json = {}
    atomic, coupled = cases.classes(case)

    def foreign(spec: Json, path: str) -> Any:
        if chosen := in_rust(spec, path):
            stub = xdevs.Stub if is_parallel else pydevs.Stub
            return stubs.setdefault(path, stub(chosen[0], spec["name"], parameters=chosen[1]))
        if "kind" in spec:
            return native.setdefault(path, cases.build(case, spec, path))
        return None

    top = cases.build(case, {"type": case["top"]}, "", foreign)
    player, listener = cases.Script(case, plays=True), cases.Script(case, plays=False)
    parts = {"player": atomic("player", player), "top": top, "ear": atomic("ear", listener)}
    couplings = [f"player.{port} -> top.{port}" for port in player.outputs]
    couplings += [f"top.{port} -> ear.{port}" for port in listener.inputs]
    root = coupled("root", {"inputs": [], "outputs": [], "couplings": couplings}, parts)
    if is_parallel:
        coordinator = Coordinator(root)
        coordinator.initialize()
        coordinator.simulate_time(case["end"] - coordinator.time_next)
    else:
        pydevs.simulate(root, case["end"])
    summaries = {path: part.machine.summary() for path, part in native.items()}
    for path, stub in stubs.items():
        summaries |= summaries_in(stub.watched(), path)
        stub.finish()
    assert stubs
    assert_recorded(case, listener.heard, summaries)


@pytest.mark.parametrize("name", ALL)
def test_rust_atomic_models_in_a_python_model(name: str) -> None:
    case = cases.load(name)
    formalism = "Parallel" if case["formalism"] == "parallel" else ""
    in_rust = set(sorted(case["expected"]["atomics"])[::2])

    def choose(spec: Json, path: str) -> tuple[Model, Json] | None:
        if path not in in_rust:
            return None
        return model(formalism + spec["kind"].title()), {"params": spec["params"]}

    run_in_python(case, choose)


@pytest.mark.parametrize("name", COMPILED)
def test_rust_coupled_models_in_a_python_model(name: str) -> None:
    def choose(spec: Json, path: str) -> tuple[Model, Json] | None:
        return (model(f"{name}/{spec['type']}"), {}) if path and "type" in spec else None

    run_in_python(cases.load(name), choose)


def run_in_rust(case: Json, top: Model, parameters: Json) -> None:
    with top.start(parameters=parameters) as run:
        for time, port, value in case["input"]:
            run.schedule(f"{time}s", port, value)
        outputs = [[it.seconds, it.port, it.value] for it in run.run_until(f"{case['end']}s")]
        run.finish()
        in_python = dict(map(json.loads, cases.SUMMARIES.read_text().splitlines()))
        assert_recorded(case, outputs, summaries_in(run.watched()) | in_python)


@pytest.mark.parametrize("name", COMPILED)
def test_python_atomic_and_coupled_models_in_a_rust_model(name: str) -> None:
    run_in_rust(cases.load(name), model(name), {})


@pytest.mark.parametrize("name", ALL)
def test_a_whole_python_model_in_a_rust_model(name: str) -> None:
    run_in_rust(cases.load(name), model(f"{name[:-3].title()}Frame"), {"case": name})
