"""A compiled model behind the functions of an atomic model, on a float clock."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from ._channel import Channel
from ._errors import Error, ModelError, RequestError
from ._model import Model
from ._times import Scale, Time, seconds_in, text_of
from ._values import Struct, from_json, to_json

Message = tuple[str, Any]


class Remote:
    """What the stubs of all simulators share. `host` is the stub, whose path errors give."""

    def __init__(
        self,
        host: Any,
        model: Model,
        unit: Time,
        timeout: Time | None,
        types: Mapping[str, type[Any]] | None,
        settings: dict[str, Any],
    ) -> None:
        self._host, self._types = host, types or {}
        patience = None if timeout is None else float(seconds_in(text_of(timeout)))
        self._channel = Channel(model.command, patience)
        started = self._call({"op": "start", "stepwise": True, **to_json(model._sorted(settings))})
        self._scale = Scale(started["settings"]["tick"], unit)
        self.inputs: list[str] = started["ports"]["inputs"]
        self.outputs: list[str] = started["ports"]["outputs"]
        known = dict.fromkeys(port.partition("[")[0] for port in self.outputs)
        if unknown := self._types.keys() - known:
            self.close()
            raise RequestError(
                f"the model has no output `{min(unknown)}`; it has: {', '.join(known) or 'none'}"
            )
        self._statistics: dict[str, Any] | None = None
        """Once the run has finished."""
        self._now = 0
        self._next = self._scale.parse(started["next_time"])
        self._clock = 0.0
        """The host's time at the last transition."""
        self._waiting: list[Message] = []
        """Outputs that leave in an event of their own, without delay."""
        self._is_stepping = False

    def time_advance(self) -> float:
        if self._waiting or self._next == self._now:
            return 0.0
        if self._next is None:
            return math.inf
        # From the host's own clock, so that roundings do not add up.
        return max(self._scale.to_float(self._next) - self._clock, 0.0)

    def output(self) -> list[Message]:
        self._clock += self.time_advance()
        if not self._waiting:
            self._is_stepping = True
            self._take(self._call({"op": "outputs"}))
        sent, self._waiting = self._waiting, []
        return sent

    def send_later(self, messages: list[Message]) -> None:
        """Takes back outputs that the host cannot carry in this event."""
        self._waiting = messages

    def transition(self, elapsed: float, inputs: Iterable[Message]) -> None:
        """Ends the event that `output` began, or after `elapsed` takes inputs alone."""
        request: dict[str, Any] = {"op": "transition"}
        request["inputs"] = [{"port": port, "value": to_json(value)} for port, value in inputs]
        if elapsed:
            is_tie = elapsed >= self.time_advance()
            self._clock += elapsed
            now = max(self._scale.to_ticks(self._clock), self._now)
            if self._next is not None and not self._waiting and (is_tie or now > self._next):
                now = self._next
            request["time"] = self._scale.show(now)
        if self._is_stepping or request["inputs"]:
            self._is_stepping = False
            reply = self._call(request)
            self._take(reply)
            self._now = self._scale.parse(reply["time"]) or 0
            self._next = self._scale.parse(reply["next_time"])

    def watched(self) -> dict[str, Any]:
        return dict(self._call({"op": "watched"})["watched"])

    def finish(self, time: float | None) -> dict[str, Any]:
        """Ends the run, and with it the process."""
        time = None if time == math.inf else time
        if self._statistics is None:
            end = self._scale.to_ticks(time or 0.0)
            end = end if self._next is None else min(end, self._next)
            if end > self._now:
                self._call({"op": "run_until", "time": self._scale.show(end)})
                self._now = end
            self._statistics = dict(self._call({"op": "finish"})["statistics"])
            self.close()
        reached = self._scale.to_float(self._now)
        if time is not None and abs(self._scale.to_ticks(time) - self._now) > self._now * 1e-12:
            message = f"the statistics of `{self._path()}` are up to {reached}, and not {time}"
            warnings.warn(message, stacklevel=3)
        return self._statistics

    def close(self) -> None:
        self._channel.close()

    def _take(self, reply: Struct) -> None:
        for output in reply["outputs"]:
            wanted = self._types.get(output["port"].partition("[")[0])
            self._waiting.append((output["port"], from_json(output["value"], wanted)))

    def _call(self, request: dict[str, Any]) -> Struct:
        try:
            return self._channel.call(request)
        except ModelError as error:
            self._channel.close()
            path = ".".join(filter(None, [self._path(), error.path]))
            raise ModelError(error.message, error.time, path) from None
        except Error as error:
            self._channel.close()
            raise type(error)(f"in `{self._path()}`: {error}") from None

    def _path(self) -> str:
        """The names from below the host's top model down to the stub."""
        names, component = [self._host.name], self._host.parent
        while component is not None and component.parent is not None:
            names.append(component.name)
            component = component.parent
        return ".".join(reversed(names))


class Reading:
    """What a stub offers beside its simulator's functions."""

    _remote: Remote

    def watched(self) -> dict[str, Any]:
        """Every `#[watch]` variable of the model, by its path."""
        return self._remote.watched()

    def finish(self, time: float | None = None) -> dict[str, Any]:
        """Ends the model's run at `time`, or else at its last event, and gives its statistics."""
        return self._remote.finish(time)
