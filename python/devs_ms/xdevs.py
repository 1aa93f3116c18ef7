"""A compiled model as an atomic model of xdevs."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

from xdevs.models import Atomic, Port

from ._model import Model
from ._stub import Message, Reading, Remote
from ._times import Time

__all__ = ["Stub"]


class Stub(Atomic, Reading):
    """Has the model's ports, as `stub.input["job"]` and `stub.output["done"]`.

    `unit` is the length of 1.0 on the xdevs clock, and `timeout` the longest wait for one
    event. `types` gives the class of the messages at an output port. The other keywords are
    those of `Model.start`.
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
        self._start = partial(Remote, self, model, unit, timeout, types, settings)
        self._remote = self._start()
        self._has_begun = self._has_sent = False
        for port in self._remote.inputs:
            self.add_in_port(Port(None, port))
        for port in self._remote.outputs:
            self.add_out_port(Port(None, port))

    def initialize(self) -> None:
        if self._has_begun:
            # A second simulation of the same model must not go on from the first one's state.
            self._remote.close()
            self._remote = self._start()
        self._has_begun, self._has_sent = True, False
        self._plan()

    def exit(self) -> None:
        self.finish()

    def lambdaf(self) -> None:
        self._has_sent = True
        for port, value in self._remote.output():
            self.output[port].add(value)

    def deltint(self) -> None:
        self.deltext(0.0)

    def deltcon(self) -> None:
        # `Coordinator.inject` comes here without asking for the output.
        self.deltext(0.0 if self._has_sent else self._remote.time_advance())

    def deltext(self, e: float) -> None:
        self._has_sent = False
        self._remote.transition(e, self._bag())
        self._plan()

    def _bag(self) -> list[Message]:
        return [(port.name, value) for port in self.in_ports for value in port.values]

    def _plan(self) -> None:
        self.sigma = self._remote.time_advance()
