"""Each simulator's own kernel, running one model inside a root that holds nothing else."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from importlib import import_module
from typing import Any, Protocol

from .. import _devsimpy
from .._values import from_json

Message = tuple[int, Any]


class Kernel(Protocol):
    is_parallel: bool

    @property
    def next_time(self) -> float: ...

    def output(self) -> list[Message]:
        """Begins the step at `next_time`."""

    def transition(self, time: float, inputs: list[Message]) -> None:
        """Ends the step, if one has begun, and takes the inputs."""

    def finish(self) -> None: ...


class Xdevs:
    is_parallel = True

    def __init__(self, model: Any, inputs: Sequence[Any], outputs: Sequence[Any]) -> None:
        self._inputs, self._outputs = inputs, outputs
        root = import_module("xdevs.models").Coupled("root")
        root.add_component(model)
        self._coordinator = import_module("xdevs.sim").Coordinator(root)
        self._coordinator.initialize()
        (self._processor,) = self._coordinator.processors
        _settle(self._processor)

    @property
    def next_time(self) -> float:
        return float(self._processor.time_next)

    def output(self) -> list[Message]:
        self._coordinator.clock.time = self._processor.time_next
        self._coordinator.lambdaf()
        return [(at, value) for at, port in enumerate(self._outputs) for value in port.values]

    def transition(self, time: float, inputs: list[Message]) -> None:
        for number, value in inputs:
            port = self._inputs[number]
            port.add(from_json(value, port.p_type))
        self._coordinator.clock.time = time
        self._coordinator.deltfcn()
        self._coordinator.clear()
        _settle(self._processor)

    def finish(self) -> None:
        self._coordinator.exit()


def _settle(processor: Any) -> Any:
    """Makes a coupled model due exactly when its first component is.

    xdevs adds a difference to the clock, which can be a float off. An input at that time would then
    interrupt a component that should have had its confluent transition.
    """
    if hasattr(processor, "processors"):
        processor.time_next = min(map(_settle, processor.processors), default=math.inf)
    return processor.time_next


class PyDevs:
    is_parallel = False

    def __init__(self, model: Any, inputs: Sequence[Any], outputs: Sequence[Any]) -> None:
        classes = _devsimpy.classes_of(model)
        atomic: Any = classes.AtomicDEVS
        coupled: Any = classes.CoupledDEVS
        sent: list[Message] = []

        class Root(coupled):
            pass

        class Collector(atomic):
            def timeAdvance(self) -> float:
                return math.inf

            def extTransition(self) -> None:
                sent.extend((port.myID, value) for port, value in self.myInput.items())

        root = Root()
        self._model, self._sent = root.addSubModel(model), sent
        collector = root.addSubModel(Collector())
        for port in outputs:
            root.connectPorts(port, collector.addInPort())
        for port in inputs:
            root.connectPorts(root.addInPort(), port)
        self._inputs = root.IPorts
        self._kernel = _devsimpy.Kernel(root)
        modules = [base.__module__ for base in type(model).__mro__]
        self._wants_envelopes = any(module.startswith("DomainInterface") for module in modules)

    @property
    def next_time(self) -> float:
        return self._kernel.next_time

    def output(self) -> list[Message]:
        self._sent.clear()
        self._kernel.step()
        return [(port, _devsimpy.unwrap(value)) for port, value in self._sent]

    def transition(self, time: float, inputs: list[Message]) -> None:
        for port, sent in inputs:
            value = from_json(sent, None)
            if self._wants_envelopes:
                value = import_module("DomainInterface.Object").Message(value, time)
            self._kernel.deliver(time, self._inputs[port], value)

    def finish(self) -> None:
        """Calls each `finish(msg)`, as DEVSimPy does when a simulation ends."""
        for atomic in _atomics(self._model):
            if hasattr(atomic, "finish"):
                atomic.finish(None)


def _atomics(model: Any) -> Iterator[Any]:
    if not hasattr(model, "componentSet"):
        yield model
    for component in getattr(model, "componentSet", ()):
        yield from _atomics(component)
