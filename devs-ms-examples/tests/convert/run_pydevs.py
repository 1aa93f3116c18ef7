"""Fills in the behaviour of an exported switch network, and runs it on PyDEVS.

Usage: run_pydevs.py MODULE_FILE TOP_CLASS, with lines of `seconds job` on standard input.
It prints a line of `seconds job` for each output.
"""

import math
import runpy
import sys
from importlib import import_module
from types import ModuleType, SimpleNamespace
from typing import Any

# The kernel tells DEVSimPy's window about each event, and importing that would need a display.
plugins: Any = ModuleType("PluginManager")
plugins.PluginManager = SimpleNamespace(trigger_event=lambda *_args, **_keywords: None)
sys.modules["PluginManager"] = plugins

devs: Any = import_module("devsimpy.DEVSKernel.PyDEVS.DEVS")
simulator: Any = import_module("devsimpy.DEVSKernel.PyDEVS.simulator")


class Switch:
    def timeAdvance(self: Any) -> float:
        return 0.0 if self.state["waiting"] else math.inf

    def outputFnc(self: Any) -> None:
        self.poke(self.right if self.state["go_right"] else self.left, self.state["waiting"][0])

    def intTransition(self: Any) -> None:
        self.state["waiting"].pop(0)
        self.state["go_right"] = not self.state["go_right"]

    def extTransition(self: Any) -> None:
        self.state["waiting"].append(self.peek(self.job))


class Processor:
    def timeAdvance(self: Any) -> float:
        return float(self.state["left"]) if self.state["jobs"] else math.inf

    def outputFnc(self: Any) -> None:
        self.poke(self.done, self.state["jobs"][0])

    def intTransition(self: Any) -> None:
        self.state["jobs"].pop(0)
        self.state["left"] = self.service

    def extTransition(self: Any) -> None:
        if self.state["jobs"]:
            self.state["left"] -= self.elapsed
        self.state["jobs"].append(self.peek(self.job))


class Feeder(devs.AtomicDEVS):
    def __init__(self, inputs: list[tuple[int, int]]) -> None:
        super().__init__("feeder")
        self.inputs = inputs
        self.now = 0
        self.job = self.addOutPort("job")

    def timeAdvance(self) -> float:
        return self.inputs[0][0] - self.now if self.inputs else math.inf

    def outputFnc(self) -> None:
        self.poke(self.job, self.inputs[0][1])

    def intTransition(self) -> None:
        self.now = self.inputs.pop(0)[0]


class Printer(devs.AtomicDEVS):
    def __init__(self) -> None:
        super().__init__("printer")
        self.done = self.addInPort("done")

    def timeAdvance(self) -> float:
        return math.inf

    def extTransition(self) -> None:
        print(round(self.timeLast + self.elapsed), self.peek(self.done))


class Experiment(devs.CoupledDEVS):
    """The feeder is the first component, so inputs come before the events of their time."""

    def __init__(self, model: Any, inputs: list[tuple[int, int]]) -> None:
        super().__init__("experiment")
        feeder, model, printer = map(self.addSubModel, [Feeder(inputs), model, Printer()])
        self.connectPorts(feeder.job, model.job)
        self.connectPorts(model.done, printer.done)


def main(module_file: str, top_class: str) -> None:
    exported = runpy.run_path(module_file)
    for behaviour in (Switch, Processor):
        for method in ("timeAdvance", "outputFnc", "intTransition", "extTransition"):
            setattr(exported[behaviour.__name__], method, getattr(behaviour, method))

    inputs = [(int(seconds), int(job)) for seconds, job in map(str.split, sys.stdin)]
    root = Experiment(exported[top_class](), inputs)
    kernel = simulator.Simulator(root)
    kernel.send(root, (0, [], 0))
    while root.myTimeAdvance < math.inf:
        kernel.send(root, (1, root.immChildren, root.myTimeAdvance))


if __name__ == "__main__":
    main(*sys.argv[1:])
