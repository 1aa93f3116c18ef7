"""The conformance cases as ordinary models: Parallel ones of xdevs, Classic ones of PyDEVS."""

import json
import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

from devsimpy.DEVSKernel.PyDEVS.DEVS import AtomicDEVS, CoupledDEVS
from machine import Bag, Machine
from xdevs.models import Atomic, Coupled, Port

FOLDER = Path(__file__).resolve().parents[2] / "conformance" / "cases"
SUMMARIES = Path("summaries.jsonl")
"""In the current folder. Each atomic model adds its path and summary when its run ends."""

Json = dict[str, Any]


def load(name: str) -> Json:
    return dict(json.loads((FOLDER / f"{name}.json").read_text()))


def report(path: str, machine: Machine) -> None:
    with SUMMARIES.open("a") as file:
        file.write(json.dumps([path, machine.summary()]) + "\n")


class Script(Machine):
    """Plays a case's inputs, all of one time together or else one by one, and keeps its outputs."""

    def __init__(self, case: Json, plays: bool) -> None:
        top = case["types"][case["top"]]
        self.inputs, self.outputs = ([], top["inputs"]) if plays else (top["outputs"], [])
        self.left = list(case["input"]) if plays else []
        self.is_parallel = case["formalism"] == "parallel"
        self.now = 0.0
        self.heard: list[list[Any]] = []

    def time_advance(self) -> float:
        return float(self.left[0][0] - self.now) if self.left else math.inf

    def output(self) -> Bag:
        due = [(port, value) for time, port, value in self.left if time == self.left[0][0]]
        return due if self.is_parallel else due[:1]

    def internal(self) -> None:
        self.now, self.left = self.left[0][0], self.left[len(self.output()) :]

    def external(self, elapsed: float, bag: Bag) -> None:
        self.now += elapsed
        self.heard += [[self.now, port, value] for port, value in bag]


class XdevsAtomic(Atomic):
    def __init__(self, path: str, machine: Machine) -> None:
        super().__init__(path.rpartition(".")[2])
        self.path, self.machine = path, machine
        add_xdevs_ports(self, machine.inputs, machine.outputs)

    def initialize(self) -> None:
        pass

    def exit(self) -> None:
        report(self.path, self.machine)

    def ta(self) -> float:
        return self.machine.time_advance()

    def lambdaf(self) -> None:
        for port, value in self.machine.output():
            self.output[port].add(value)

    def deltint(self) -> None:
        self.machine.internal()

    def deltext(self, e: float) -> None:
        self.machine.external(e, self.bag())

    def deltcon(self) -> None:
        self.machine.confluent(self.bag())

    def bag(self) -> Bag:
        return [(port.name, value) for port in self.in_ports for value in port.values]


class XdevsCoupled(Coupled):
    def __init__(self, name: str, structure: Json, parts: dict[str, Any]) -> None:
        super().__init__(name)
        add_xdevs_ports(self, structure["inputs"], structure["outputs"])
        for part in parts.values():
            self.add_component(part)
        couple(self, structure, parts, self.add_coupling)


def add_xdevs_ports(model: Any, inputs: list[str], outputs: list[str]) -> None:
    for name in inputs:
        model.add_in_port(Port(int, name))
    for name in outputs:
        model.add_out_port(Port(int, name))


class PydevsAtomic(AtomicDEVS):
    def __init__(self, path: str, machine: Machine) -> None:
        super().__init__(path.rpartition(".")[2])
        self.path, self.machine = path, machine
        add_pydevs_ports(self, machine.inputs, machine.outputs)

    def finish(self, _: None) -> None:
        report(self.path, self.machine)

    def timeAdvance(self) -> float:
        return self.machine.time_advance()

    def outputFnc(self) -> None:
        for port, value in self.machine.output():
            self.poke(self.output[port], value)

    def intTransition(self) -> None:
        self.machine.internal()

    def extTransition(self) -> None:
        self.machine.external(self.elapsed, [(it.name, value) for it, value in self.peek_all()])


class PydevsCoupled(CoupledDEVS):
    def __init__(self, name: str, structure: Json, parts: dict[str, Any]) -> None:
        super().__init__(name)
        add_pydevs_ports(self, structure["inputs"], structure["outputs"])
        for part in parts.values():
            self.addSubModel(part)
        couple(self, structure, parts, self.connectPorts)
        self.rules = [[parts[name] for name in rule] for rule in structure.get("select", [])]

    def select(self, imminent: list[Any]) -> Any:
        matching = (rule[0] for rule in self.rules if all(part in imminent for part in rule))
        return next(matching, super().select(imminent))


def add_pydevs_ports(model: Any, inputs: list[str], outputs: list[str]) -> None:
    model.input = {name: model.addInPort() for name in inputs}
    model.output = {name: model.addOutPort() for name in outputs}
    for name, port in [*model.input.items(), *model.output.items()]:
        port.name = name


def couple(model: Any, structure: Json, parts: dict[str, Any], join: Callable[..., None]) -> None:
    for line in structure["couplings"]:
        (sender, port), (receiver, to) = (end.split(".") for end in line.split(" -> "))
        join(
            model.input[port] if sender == "self" else parts[sender].output[port],
            model.output[to] if receiver == "self" else parts[receiver].input[to],
        )


def classes(case: Json) -> tuple[Any, Any]:
    is_parallel = case["formalism"] == "parallel"
    return (XdevsAtomic, XdevsCoupled) if is_parallel else (PydevsAtomic, PydevsCoupled)


def build(
    case: Json, spec: Json, path: str, foreign: Callable[[Json, str], Any] = lambda *_: None
) -> Any:
    """The model of a component, unless `foreign` gives one for it."""
    atomic, coupled = classes(case)
    if (model := foreign(spec, path)) is not None:
        return model
    if "kind" in spec:
        return atomic(path, Machine(spec["kind"], spec["params"]))
    structure = case["types"][spec["type"]]
    parts = {
        part["name"]: build(case, part, f"{path}.{part['name']}".lstrip("."), foreign)
        for part in structure["components"]
    }
    return coupled(path.rpartition(".")[2] or "top", structure, parts)


def component(case: str, name: str) -> Any:
    """For `python-tests`: one component of a case's top model."""
    loaded = load(case)
    parts = loaded["types"][loaded["top"]]["components"]
    return build(loaded, next(part for part in parts if part["name"] == name), name)


def whole(case: str) -> Any:
    """For `python-tests`: a case's top model, with every port that any case has."""
    loaded = load(case)
    loaded["types"][loaded["top"]] |= {"inputs": ["i0", "i1", "i2"], "outputs": ["o0", "o1", "o2"]}
    return build(loaded, {"type": loaded["top"]}, "")
