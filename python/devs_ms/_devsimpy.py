"""Finds the PyDEVS kernel of DEVSimPy, and lets it run without DEVSimPy's window."""

from __future__ import annotations

import builtins
import math
import os
import sys
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType, SimpleNamespace
from typing import Any


def prepare() -> None:
    """Gives models what DEVSimPy's own start would: `DomainInterface` and a kernel to build on."""
    installed = find_spec("devsimpy")
    if installed is None or installed.origin is None or "PluginManager" in sys.modules:
        return
    # The kernel tells the window's plugins about each event, and importing them needs a display.
    plugins: Any = ModuleType("PluginManager")
    plugins.PluginManager = SimpleNamespace(trigger_event=lambda *_args, **_keywords: None)
    sys.modules["PluginManager"] = plugins
    folder = os.path.dirname(installed.origin)
    sys.path.append(folder)
    names = vars(builtins)
    names.setdefault("DEFAULT_DEVS_DIRNAME", "PyDEVS")
    names.setdefault("DEVS_DIR_PATH_DICT", {"PyDEVS": os.path.join(folder, "DEVSKernel", "PyDEVS")})


def classes() -> Any:
    """The module of `AtomicDEVS`. It has two names, and only the classes of one fit together."""
    prepare()
    inner = "DEVSKernel.PyDEVS.DEVS"
    return sys.modules.get(inner) or import_module(f"devsimpy.{inner}")


def classes_of(model: Any) -> Any:
    """The module whose `BaseDEVS` the model is made from, or None."""
    bases = (base for base in type(model).__mro__ if base.__name__ == "BaseDEVS")
    return next((sys.modules[base.__module__] for base in bases), None)


def unwrap(value: Any) -> Any:
    """The content of a DEVSimPy `Message`, or any other value as it is."""
    return value.value if type(value).__module__ == "DomainInterface.Object" else value


class Kernel:
    """The real simulator, started on a coupled model at time 0."""

    def __init__(self, root: Any) -> None:
        prepare()
        self._root = root
        self._simulator = import_module(".simulator", classes_of(root).__package__).Simulator(root)
        self._simulator.send(root, (0, [], 0))

    @property
    def next_time(self) -> float:
        return float(self._root.myTimeAdvance)

    def step(self) -> None:
        self._send(1, self._root.myTimeAdvance)

    def deliver(self, time: float, port: Any, value: Any) -> None:
        self._send({port: value}, time)

    def _send(self, content: Any, time: float) -> None:
        self._simulator.send(self._root, (content, self._root.immChildren, time))
        if _is_stale(self._root):
            _replan(self._root)


def _is_stale(model: Any) -> bool:
    """Whether a coupled model is due although none of its components is.

    The kernel leaves it so, and then crashes, if one output first leaves the coupled model and
    then puts off the component that was next.
    """
    if not hasattr(model, "componentSet") or model.myTimeAdvance == math.inf:
        return False
    return not model.immChildren or any(map(_is_stale, model.immChildren))


def _replan(model: Any) -> float:
    if hasattr(model, "componentSet"):
        model.myTimeAdvance = due = min(map(_replan, model.componentSet), default=math.inf)
        model.immChildren = [part for part in model.componentSet if part.myTimeAdvance == due]
    return float(model.myTimeAdvance)
