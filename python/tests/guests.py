"""Small Python models for `python-tests`. Each holds one job for `delay`; a new one replaces it."""

import math
import os
import random
import time
from typing import Any

from devsimpy.DEVSKernel.PyDEVS.DEVS import AtomicDEVS
from xdevs.models import Atomic, Coupled, Port

RAISES, HANGS, DIES, SENDS_TEXT, DRAWS, HASHES = range(101, 107)


def work_on(job: int) -> Any:
    print("working on", job)
    if job == RAISES:
        raise LookupError("no such job")
    if job == HANGS:
        time.sleep(600)
    if job == DIES:
        os.abort()
    if job == HASHES:
        return hash("job") % 10**9
    return {SENDS_TEXT: "many", DRAWS: random.randrange(10**9)}.get(job, job)


class XdevsWorker(Atomic):
    def __init__(self, delay: float, job: Any, *more: Any) -> None:
        super().__init__("worker")
        self.delay, self.job, self.taken = delay, None, 0
        self.done = [Port(None, "even"), Port(None, "odd")]
        for port in (job, *more):
            self.add_in_port(port)
        for port in self.done:
            self.add_out_port(port)

    def initialize(self) -> None:
        pass

    def exit(self) -> None:
        pass

    def lambdaf(self) -> None:
        self.done[self.taken % 2].add(self.job)

    def deltint(self) -> None:
        self.passivate()

    def deltext(self, e: float) -> None:
        self.job = work_on(self.in_ports[0].get())
        self.taken += 1
        self.hold_in("busy", self.delay)


class XdevsTeam(Coupled):
    """A worker, and another whose only effect is an event after 0.3."""

    def __init__(self, delay: float) -> None:
        super().__init__("team")
        self.worker = XdevsWorker(delay, Port(int, "job"))
        self.done = [Port(None, "even"), Port(None, "odd")]
        self.add_in_port(Port(int, "job"))
        for member in (self.worker, XdevsWorker(0.3, Port(int, "job"))):
            self.add_component(member)
            self.add_coupling(self.in_ports[0], member.in_ports[0])
        for inner, outer in zip(self.worker.done, self.done, strict=True):
            self.add_out_port(outer)
            self.add_coupling(inner, outer)

    def taken(self) -> int:
        return self.worker.taken


class PydevsWorker(AtomicDEVS):
    def __init__(self, delay: float) -> None:
        super().__init__()
        self.delay, self.sigma, self.held, self.taken = delay, math.inf, None, 0
        self.job = self.addInPort()
        self.done_0, self.done_1 = self.addOutPort(), self.addOutPort()

    def timeAdvance(self) -> float:
        return self.sigma

    def outputFnc(self) -> None:
        self.poke(self.OPorts[self.taken % 2], self.held)

    def intTransition(self) -> None:
        self.sigma = math.inf

    def extTransition(self) -> None:
        self.held, self.sigma = work_on(self.peek(self.job)), self.delay
        self.taken += 1


def library_worker(delay: float) -> Any:
    """As the models in DEVSimPy's libraries are written."""
    from DomainInterface import DomainBehavior, Message

    class Worker(DomainBehavior):
        def __init__(self) -> None:
            super().__init__()
            self.initPhase("idle", math.inf)
            self.job, self.done = self.addInPort(), [self.addOutPort(), self.addOutPort()]
            self.held, self.taken = None, 0

        def timeAdvance(self) -> Any:
            return self.getSigma()

        def outputFnc(self) -> None:
            self.poke(self.done[0], Message(self.held, self.timeNext))

        def intTransition(self) -> None:
            self.passivate()

        def extTransition(self) -> None:
            self.held = self.getMsgValue(self.peek(self.job))
            self.taken += 1
            self.holdIn("busy", delay)

    return Worker()


def make(kind: str, delay: float) -> Any:
    makers = {
        "xdevs": lambda: XdevsWorker(delay, Port(int, "job")),
        "team": lambda: XdevsTeam(delay),
        "pydevs": lambda: PydevsWorker(delay),
        "library": lambda: library_worker(delay),
        "misnamed": lambda: XdevsWorker(delay, Port(int, "task")),
        "mistyped": lambda: XdevsWorker(delay, Port(str, "job")),
        "wider": lambda: XdevsWorker(delay, Port(int, "job"), Port(bool, "stop")),
        "no model": lambda: 3,
    }
    return makers[kind]()  # type: ignore[no-untyped-call]
