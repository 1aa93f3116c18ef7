"""A Python model on the host's ticks, behind the functions of an atomic model."""

from __future__ import annotations

import math
import os
import random
import sys
from collections.abc import Callable
from functools import reduce
from importlib import import_module
from importlib.util import module_from_spec, spec_from_file_location
from types import ModuleType
from typing import Any

from .. import _devsimpy
from .._times import Scale
from .._values import Struct, to_json
from .kernels import Kernel, Message, PyDevs, Xdevs
from .ports import Refusal, match_ports

__all__ = ["Component", "Refusal"]


class Component:
    """Each request calls the method of its name. Ports are numbered as the host lists them."""

    @staticmethod
    def load(request: Struct) -> Callable[..., Any]:
        """The class or function that `module:name` or `folder/file.py:name` names."""
        module, _, name = request.model.rpartition(":")
        folders = [request.folder, os.getcwd()]
        if module.endswith(".py"):
            paths = [os.path.join(folder, module) for folder in folders]
            path = next(filter(os.path.isfile, paths), None)
            if path is None:
                raise Refusal(f"there is no file {' or '.join(dict.fromkeys(paths))}")
            folders.insert(0, os.path.dirname(path))
            module = os.path.basename(path).removesuffix(".py")
        sys.path[:0] = folders
        _devsimpy.prepare()
        random.seed(request.seed)
        make: Any = reduce(getattr, name.split("."), _import(module, folders))
        return make  # type: ignore[no-any-return]

    def __init__(self, make: Callable[..., Any], request: Struct) -> None:
        self._scale = Scale(request.tick, request.unit)
        self._start = self._now = int(request.now)
        # Again, since a module may seed itself as it is imported, and replications must differ.
        random.seed(request.seed)
        if "numpy" in sys.modules:
            import_module("numpy.random").seed(divmod(request.seed, 2**32))
        times = {name: self._float(ticks) for name, ticks in request.times.items()}
        self._model = make(**request.arguments, **times)
        self._kernel = _kernel_for(self._model, request)
        self._clock = 0.0
        """The model's own time at its last event."""
        self._is_stepping = False
        self._waiting: list[Message] = []
        """Outputs that leave in an event of their own, without delay."""

    def plan(self) -> str | None:
        """The tick of the next event, as text since it may have 128 bits."""
        due = self._now if self._waiting else self._due()
        return None if due is None else str(due)

    def output(self, _: Struct) -> list[Message]:
        if not self._waiting:
            self._begin_step()
        sent, self._waiting = self._waiting, []
        return sent

    def transition(self, request: Struct) -> str | None:
        due, self._now = self._due(), int(request.now)
        inputs = [(port, value) for port, value in request.inputs]
        if inputs and not self._is_stepping:
            time = max(self._scale.to_float(self._now - self._start), self._clock)
            self._clock = self._kernel.next_time if due == self._now else time
            if self._clock >= self._kernel.next_time:
                self._clock = self._kernel.next_time
                if self._kernel.is_parallel:
                    self._begin_step()
        if inputs or self._is_stepping:
            self._kernel.transition(self._clock, inputs)
        self._is_stepping = False
        return self.plan()

    def statistic(self, request: Struct) -> Any:
        value = getattr(self._model, request.name)
        return value() if callable(value) else value

    def finish(self, _: Struct) -> None:
        self._kernel.finish()

    def _begin_step(self) -> None:
        self._clock, self._is_stepping = self._kernel.next_time, True
        # Copied at once, since the model may change what it has sent.
        self._waiting += [(port, to_json(value)) for port, value in self._kernel.output()]

    def _due(self) -> int | None:
        time = self._kernel.next_time
        if time == math.inf:
            return None
        # A model that subtracts its elapsed time can plan a zero delay a few floats too early.
        if not time >= self._clock - 4 * math.ulp(self._clock):
            raise Refusal(f"at {self._clock}, the Python model planned an event for {time}")
        if time <= self._clock:
            return self._now
        return max(self._start + self._scale.to_ticks(time), self._now)

    def _float(self, time: str) -> float:
        ticks = self._scale.parse(time)
        return math.inf if ticks is None else self._scale.to_float(ticks)


def _import(name: str, folders: list[str]) -> ModuleType:
    """Prefers the user's file even to a module that Python has loaded, such as `select`."""
    paths = (os.path.join(folder, f"{name}.py") for folder in folders)
    path = next(filter(os.path.isfile, paths), None)
    is_taken = name in sys.modules or name in sys.builtin_module_names
    spec = spec_from_file_location(f"_guest_{name}", path) if path and is_taken else None
    if spec is None or spec.loader is None:
        return import_module(name)
    module = sys.modules[spec.name] = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _kernel_for(model: Any, request: Struct) -> Kernel:
    kind: type[Xdevs | PyDevs]
    if _devsimpy.classes_of(model):
        kind, ports = PyDevs, (model.IPorts, model.OPorts)
    elif any(base.__module__ == "xdevs.models" for base in type(model).__mro__):
        kind, ports = Xdevs, (model.in_ports, model.out_ports)
    else:
        raise Refusal(f"`{request.model}` gave {model!r}, which is no model of xdevs or PyDEVS")
    inputs = match_ports(model, "input", request.inputs, ports[0])
    outputs = match_ports(model, "output", request.outputs, ports[1])
    return kind(model, inputs, outputs)
