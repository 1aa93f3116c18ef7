"""A compiled model as an atomic model of the PyDEVS kernel of DEVSimPy."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from . import _devsimpy
from ._model import Model
from ._stub import Reading, Remote
from ._times import Time

__all__ = ["Stub", "simulate"]

_classes = _devsimpy.classes()
_Atomic: Any = _classes.AtomicDEVS


class Stub(_Atomic, Reading):
    """Has the model's ports, as `stub.input["job"]` and `stub.output["done"]`.

    The arguments are those of `devs_ms.xdevs.Stub`.
    """

    def __init__(
        self,
        model: Model,
        name: str | None = None,
        *,
        unit: Time = "1s",
        timeout: Time | None = "60s",
        types: Mapping[str, type[Any]] | None = None,
        **settings: Any,
    ) -> None:
        super().__init__(name or model.name)
        self._remote = Remote(self, model, unit, timeout, types, settings)
        self.input = {port: self.addInPort() for port in self._remote.inputs}
        self.output = {port: self.addOutPort() for port in self._remote.outputs}
        for label, port in [*self.input.items(), *self.output.items()]:
            port.name = label

    def timeAdvance(self) -> float:
        return self._remote.time_advance()

    def outputFnc(self) -> None:
        messages = self._remote.output()
        for position, (port, value) in enumerate(messages):
            # A port holds one value for each event.
            if self.output[port] in self.myOutput:
                return self._remote.send_later(messages[position:])
            self.poke(self.output[port], value)

    def intTransition(self) -> None:
        self._remote.transition(0.0, [])

    def extTransition(self) -> None:
        inputs = [(port.name, _devsimpy.unwrap(value)) for port, value in self.myInput.items()]
        self._remote.transition(self.elapsed, inputs)


def simulate(root: Any, end: float = math.inf) -> None:
    """Runs the events of a coupled model before `end`, without DEVSimPy's window."""
    kernel = _devsimpy.Kernel(root)
    while kernel.next_time < end:
        kernel.step()
