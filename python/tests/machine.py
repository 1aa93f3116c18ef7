"""The atomic kinds of `conformance/cases/README.md`, apart from any simulator."""

import math

MODULUS = 1_000_003
PORTS = {
    "ticker": ([], ["out"]),
    "fifo": (["in"], ["out"]),
    "preempt": (["in"], ["out"]),
    "switch": (["in"], ["a", "b"]),
    "accumulator": (["add", "mul"], ["out"]),
    "watchdog": (["kick", "cancel"], ["alarm"]),
    "sink": (["a", "b"], []),
}

Bag = list[tuple[str, int]]


class Machine:
    def __init__(self, kind: str, params: dict[str, int]) -> None:
        self.kind, self.params = kind, params
        self.inputs, self.outputs = PORTS[kind]
        self.sigma: float = params.get("first", params.get("timeout", math.inf))
        # Neither kernel has an initial elapsed time that works, so it is counted here.
        self.head_start = params.get("elapsed", 0)
        self.counts = [0, 0, 0]
        self.checksum = 1
        self.fired = self.register = self.wasted = 0
        self.queue: list[int] = []

    def summary(self) -> list[int]:
        return [*self.counts, self.checksum]

    def time_advance(self) -> float:
        return self.sigma - self.head_start

    def output(self) -> Bag:
        values = []
        match self.kind:
            case "ticker":
                first = self.params["base"] + self.fired
                values = [first + i // 2 for i in range(self.params.get("burst", 1))]
            case "fifo":
                values = [self.queue[0] + 1]
            case "preempt":
                values = [3 * self.register + self.wasted]
            case "switch":
                batch = enumerate(self.queue[: self.params.get("batch", 1)], self.register)
                return [("ab"[side % 2], value) for side, value in batch]
            case "accumulator" if self.register % 5:
                values = [self.register]
            case "watchdog":
                values = [self.register + self.fired]
        return [(self.outputs[0], value % MODULUS) for value in values]

    def internal(self) -> None:
        self.counts[0] += 1
        self._fire()

    def external(self, elapsed: float, bag: Bag) -> None:
        assert elapsed == int(elapsed)
        self.counts[1] += 1
        self._wait(int(elapsed) + self.head_start)
        self._take(bag)

    def confluent(self, bag: Bag) -> None:
        self.counts[2] += 1
        if self.kind == "watchdog":
            self._mix(3)
            self.sigma = self.params["timeout"]
        else:
            self._fire()
            self._wait(0)
        self._take(bag)

    def _fire(self) -> None:
        self._mix(1)
        self.fired += 1
        self.sigma, self.head_start, self.wasted = math.inf, 0, 0
        match self.kind:
            case "ticker" if self.fired < self.params["limit"]:
                self.sigma = self.params["period"]
            case "fifo":
                del self.queue[0]
                self._serve()
            case "switch":
                sent = min(len(self.queue), self.params.get("batch", 1))
                del self.queue[:sent]
                self.register = (self.register + sent) % 2
                self.sigma = 0 if self.queue else math.inf

    def _wait(self, elapsed: int) -> None:
        self._mix(2)
        self._mix(elapsed)
        if self.sigma < math.inf:
            self.wasted += elapsed
        self.sigma -= elapsed

    def _take(self, bag: Bag) -> None:
        self.head_start = 0
        for index, value in sorted((self.inputs.index(port), value) for port, value in bag):
            self._mix(index)
            self._mix(value)
            self._receive(self.inputs[index], value)

    def _receive(self, port: str, value: int) -> None:
        match self.kind:
            case "fifo" if len(self.queue) < self.params["capacity"]:
                self.queue.append(value)
                if len(self.queue) == 1:
                    self._serve()
            case "preempt":
                self.register, self.sigma = value, self.params["work"]
            case "switch":
                self.queue.append(value)
                self.sigma = 0
            case "accumulator":
                total = self.register + value if port == "add" else self.register * (value + 2) + 1
                self.register = total % MODULUS
                self.sigma = self.params["delay"] if self.sigma == math.inf else self.sigma
            case "watchdog" if port == "kick":
                self.register, self.sigma = value, self.params["timeout"] + value % 2
            case "watchdog" if value % 2 == 0:
                self.sigma = math.inf

    def _serve(self) -> None:
        if self.queue:
            self.sigma = self.params["service"] + self.queue[0] % self.params["spread"]

    def _mix(self, value: int) -> None:
        self.checksum = (self.checksum * 131 + value) % MODULUS
