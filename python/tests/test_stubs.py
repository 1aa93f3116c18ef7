"""Compiled models as components of xdevs and PyDEVS."""

from dataclasses import dataclass
from typing import Any

import cases
import pytest
from conftest import example, model
from xdevs.models import Coupled
from xdevs.sim import Coordinator

from devs_ms import Model, ModelError, ProcessError, RequestError, pydevs, xdevs

HOSTS = pytest.mark.parametrize("host", ["parallel", "classic"])


def simulate(
    host: str, guest: Model, inputs: list[tuple[float, str, Any]], **settings: Any
) -> list[list[Any]]:
    """Feeds a stub, inside a coupled model called `site`, and gives what comes out."""
    stub = (xdevs.Stub if host == "parallel" else pydevs.Stub)(guest, "stub", **settings)
    ports = {"inputs": list(stub.input), "outputs": list(stub.output)}
    case = {"formalism": host, "top": "Top", "types": {"Top": ports}, "input": inputs}
    player, listener = cases.Script(case, plays=True), cases.Script(case, plays=False)
    atomic, coupled = cases.classes(case)
    parts = {"player": atomic("player", player), "stub": stub, "ear": atomic("ear", listener)}
    for part in parts.values():
        for port in [*part.input.values(), *part.output.values()]:
            port.p_type = None
    couplings = [f"player.{port} -> stub.{port}" for port in stub.input]
    couplings += [f"stub.{port} -> ear.{port}" for port in stub.output]
    bare: dict[str, list[str]] = {"inputs": [], "outputs": [], "couplings": []}
    root = coupled("root", bare, {"site": coupled("site", bare | {"couplings": couplings}, parts)})
    if host == "parallel":
        coordinator = Coordinator(root)
        coordinator.initialize()
        coordinator.simulate_time()
    else:
        pydevs.simulate(root)
    stub.finish()
    return listener.heard


@dataclass
class Parcel:
    label: str
    sent: str = "0s"
    size: str = "Letter"
    stops: Any = ()


@HOSTS
def test_structs_cross_as_objects_and_many_outputs_all_arrive(host: str) -> None:
    parcels = [(1.0, "parcel", Parcel(label, stops=[])) for label in "abc"]
    heard = simulate(
        host, model("post"), parcels, types={"parcel": Parcel}, unit="1min", delay="30s"
    )
    assert heard == [[1.5, "parcel", parcel] for _, _, parcel in parcels]


@HOSTS
@pytest.mark.parametrize("kind", ["Preempt", "ParallelPreempt"])
def test_an_input_at_the_time_of_an_event(host: str, kind: str) -> None:
    heard = simulate(host, model(kind), [(1, "in", 1), (3, "in", 2)], params={"work": 2})
    # Only a Classic model in a Classic host is interrupted, and so has wasted 2 s on its first job.
    is_interrupted = (host, kind) == ("classic", "Preempt")
    assert heard == ([[5, "out", 8]] if is_interrupted else [[3, "out", 3], [5, "out", 6]])


@HOSTS
def test_float_times_do_not_drift(host: str) -> None:
    params = {"first": 1, "period": 1, "limit": 3000, "base": 0, "elapsed": 0}
    heard = simulate(host, model("Ticker"), [], params=params, unit="10s")
    assert [time for time, _, _ in heard[9::10]] == pytest.approx(range(1, 301), rel=1e-15)


@HOSTS
@pytest.mark.parametrize(
    ("label", "kind", "words"),
    [
        ("panic", ModelError, r"at 1s, in `site\.stub\.depot`: .*a fragile parcel"),
        ("exit", ProcessError, r"in `site\.stub`: .*exited with code 7"),
        ("hang", ProcessError, r"in `site\.stub`: .*did not answer within 3s"),
    ],
)
def test_a_fault_names_the_stub(host: str, label: str, kind: type[Exception], words: str) -> None:
    with pytest.raises(kind, match=words):
        simulate(host, model("post"), [(1, "parcel", Parcel(label))], timeout="3s")


def run_alone(stub: xdevs.Stub, end: float) -> Coordinator:
    root = Coupled()
    root.add_component(stub)
    coordinator = Coordinator(root)
    coordinator.initialize()
    coordinator.simulate_time(end - coordinator.time_next)
    return coordinator


@pytest.mark.filterwarnings("error::UserWarning")
def test_statistics_are_those_of_the_command_line_in_each_simulation() -> None:
    stub = xdevs.Stub(example("mmc"), seed=4, servers=4, warm_up="5s")
    alone = example("mmc").run(seed=4, servers=4, warm_up="5s", end="100s")
    for _ in range(2):
        run_alone(stub, 100)
        assert stub.finish(100) == alone.statistics


@pytest.mark.parametrize(("has_exited", "time"), [(False, 10), (False, 30), (True, 20)])
def test_statistics_up_to_another_time_come_with_a_warning(has_exited: bool, time: int) -> None:
    stub = xdevs.Stub(example("mmc"))
    coordinator = run_alone(stub, 20)
    if has_exited:
        coordinator.exit()
    with pytest.warns(UserWarning, match=f"`mmc` are up to .*, and not {time}"):
        stub.finish(time)


def test_a_class_for_an_unknown_port_is_refused() -> None:
    with pytest.raises(RequestError, match=r"no output `parcels`.*parcel"):
        xdevs.Stub(model("post"), types={"parcels": Parcel})
