"""A run that Python drives step by step."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ._channel import Channel
from ._flags import in_flags_words
from ._result import Result
from ._times import Scale, Time, text_of
from ._values import Struct, to_json


class Output(NamedTuple):
    """A message from the top model."""

    time: str
    """Exact, such as `2.5s`."""
    seconds: float
    port: str
    value: Any


def outputs_in(reply: Struct) -> list[Output]:
    return [Output(it["time"], it["seconds"], it["port"], it["value"]) for it in reply["outputs"]]


class Run:
    """Made by `Model.start`. Its process ends with `close`, a `with` block, or this object."""

    def __init__(self, command: Sequence[str], settings: Mapping[str, Any], progress: bool) -> None:
        self._command = command
        self._channel = Channel(command, progress=progress)
        self._inputs: list[tuple[str, str, Any]] = []
        try:
            self._clock = self._channel.call({"op": "start", **to_json(settings)})
        except BaseException:
            self.close()
            raise
        self._settings = self._clock["settings"]
        self._is_mid_time = False

    def __enter__(self) -> Run:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Ends the process, without calling any `finalize`."""
        self._channel.close()

    @property
    def pid(self) -> int:
        """The id of the model's process."""
        return self._channel.pid

    @property
    def time(self) -> str:
        """The simulated time, exactly."""
        return str(self._clock["time"])

    @property
    def seconds(self) -> float:
        """The simulated time, to the nearest float."""
        return float(self._clock["seconds"])

    @property
    def stop_requested(self) -> bool:
        """Whether a model called `cx.stop()` in the last `step` or `run_until`."""
        return bool(self._clock.get("stop") == "requested")

    def next_time(self) -> str:
        """The time of the next event or input, or `inf`."""
        return str(self._channel.call({"op": "next_time"})["next_time"])

    def schedule(self, time: Time, port: str, value: Any = None) -> None:
        """Gives the model an input at a time that is not in the past."""
        at, payload = text_of(time), to_json(value)
        self._channel.call({"op": "schedule", "time": at, "port": port, "value": payload})
        self._inputs.append((at, port, payload))

    def step(self) -> list[Output]:
        """Takes one input, Classic step or Parallel round, if any is left."""
        self._clock = self._channel.call({"op": "step"})
        self._is_mid_time = True
        return outputs_in(self._clock)

    def run_until(self, time: Time) -> list[Output]:
        """Runs the events before `time`. A model that calls `cx.stop()` ends this early."""
        self._clock = self._channel.call({"op": "run_until", "time": text_of(time)})
        self._is_mid_time = self.stop_requested or self.time != self._clock["until"]
        return outputs_in(self._clock)

    def watched(self) -> dict[str, Any]:
        """Every `#[watch]` variable, by its path."""
        return dict(self._channel.call({"op": "watched"})["watched"])

    def statistics(self) -> dict[str, Any]:
        """The top model's statistics as they stand."""
        return dict(self._channel.call({"op": "statistics"})["statistics"])

    def finish(self) -> dict[str, Any]:
        """Ends the run for good, calls every `finalize`, and gives the statistics."""
        return dict(self._channel.call({"op": "finish"})["statistics"])

    def replay(self, **settings: Any) -> Result:
        """Repeats the run so far with the same inputs, as `Model.run` would with `settings`."""
        import pandas as pd

        own = self._settings
        scale = Scale(own["tick"], "1s")
        end = (scale.parse(self.time) or 0) + self._is_mid_time
        inputs = pd.DataFrame(self._inputs, columns=["time", "port", "value"], dtype=object)
        repeated = {
            "end": scale.show(end),
            "warm_up": own["warm_up"] if (scale.parse(own["warm_up"]) or 0) < end else "0",
            "seed": own["seed"],
            "only_replication": own.get("only_replication"),
            "livelock_limit": own.get("livelock_limit"),
            "parameters": own["parameters"],
            "input": inputs if self._inputs else None,
        }
        return Result(self._command, repeated | in_flags_words(settings), progress=True)

    def _repr_html_(self) -> str:
        return self.replay(report=True)._repr_html_()

    def __repr__(self) -> str:
        return f"<Run of {self._settings['model']} at {self.time}>"
