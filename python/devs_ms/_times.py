"""Exact times, and their rounding to and from the floats of other simulators."""

from __future__ import annotations

import math
import re
from datetime import timedelta
from fractions import Fraction

Time = str | timedelta

_YEAR = 365 * 86_400
_SECONDS = {
    "Myr": Fraction(10**6 * _YEAR),
    "kyr": Fraction(10**3 * _YEAR),
    "yr": Fraction(_YEAR),
    "d": Fraction(86_400),
    "h": Fraction(3600),
    "min": Fraction(60),
    "s": Fraction(1),
} | {f"{prefix}s": Fraction(1, 1000**power) for power, prefix in enumerate("munpfazyrq", 1)}
_WRITTEN = re.compile(r"\s*(\d+\.?\d*(?:e-?\d+)?)\s*([A-Za-z]+)\s*")


def text_of(time: Time) -> str:
    """A time as the model's program reads it, with nothing rounded."""
    if isinstance(time, str):
        return time
    if isinstance(time, timedelta):
        # Only a pandas Timedelta has nanoseconds.
        micros = (time.days * 86_400 + time.seconds) * 10**6 + time.microseconds
        nanos = micros * 1000 + getattr(time, "nanoseconds", 0)
        whole, fraction = divmod(abs(nanos), 10**9)
        digits = f"{whole}.{fraction:09}".rstrip("0").rstrip(".")
        return f"-{digits}s" if nanos < 0 else f"{digits}s"
    if type(time).__name__ == "timedelta64":
        return f"{time.astype('timedelta64[ns]').astype('int64')}ns"
    if time in (0, math.inf):
        return str(time)
    raise TypeError(f"a time is text with a unit, such as '2.5s', or a timedelta, not {time!r}")


def seconds_in(text: str) -> Fraction:
    """Reads a finite time in the form that the program writes."""
    written = _WRITTEN.fullmatch(text)
    if not written or written[2] not in _SECONDS:
        raise ValueError(f"{text!r} is not a number with one of the units {', '.join(_SECONDS)}")
    return Fraction(written[1]) * _SECONDS[written[2]]


class Scale:
    """Converts between a model's ticks and a float clock on which 1.0 is `unit`."""

    def __init__(self, tick: str, unit: Time) -> None:
        self._tick = seconds_in(tick)
        self._ticks_per_unit = seconds_in(text_of(unit)) / self._tick
        if not self._ticks_per_unit:
            raise ValueError("the unit of time cannot be zero")

    def to_float(self, ticks: int) -> float:
        """The nearest float."""
        return float(ticks / self._ticks_per_unit)

    def to_ticks(self, time: float) -> int:
        """The tick nearest to the decimal that the float prints as. A half goes up."""
        return math.floor(Fraction(repr(float(time))) * self._ticks_per_unit + Fraction(1, 2))

    def parse(self, text: str) -> int | None:
        """The ticks in a time that the program wrote, or None for infinity."""
        return None if text == "inf" else int(seconds_in(text) / self._tick)

    def show(self, ticks: int) -> str:
        if self._tick.denominator == 1:
            return f"{ticks * self._tick.numerator}s"
        return f"{ticks}e-{len(str(self._tick.denominator)) - 1}s"
