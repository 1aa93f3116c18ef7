"""Python values as payloads and parameters."""

from __future__ import annotations

import dataclasses
import enum
import json
import math
import os
from collections import deque
from collections.abc import Hashable, Iterator, Mapping, Set, ValuesView
from datetime import date, time, timedelta, tzinfo
from decimal import Decimal
from fractions import Fraction
from functools import cache
from types import UnionType
from typing import Any, Union, cast, get_args, get_origin, get_type_hints

from . import _times


class Struct(dict[str, Any]):
    """A struct from a compiled model. Its fields are both items and attributes."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"this message has no field {name!r}") from None

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = value


class _Object(Struct):
    """For a model that expects an object: a field such as `items` hides the dict's method."""

    def __getattribute__(self, name: str) -> Any:
        return self[name] if name in self else super().__getattribute__(name)


def to_json(value: Any) -> Any:
    """The JSON value that stands for a Python one. Any other object is its attributes."""
    if isinstance(value, enum.Enum):
        return value.name
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, int):
        # A reader of JSON would round a larger one to a float.
        return value if -(2**63) <= value < 2**64 else str(value)
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    if isinstance(value, Fraction | Decimal):
        return to_json(float(value))
    if isinstance(value, timedelta):
        return _times.text_of(value)
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, tzinfo):
        # A fixed offset prints as `UTC+01:00`.
        return str(value).replace("UTC+", "+").replace("UTC-", "-")
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return {str(to_json(key)): to_json(value[key]) for key in value}
    if hasattr(value, "_asdict"):
        return to_json(value._asdict())
    if isinstance(value, list | tuple | Set | deque | range | ValuesView | Iterator):
        return [to_json(item) for item in value]
    if hasattr(value, "tolist"):
        return _numpy_to_json(value)
    if dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value)]
    else:
        names = list(getattr(value, "__dict__", None) or getattr(value, "__slots__", ()))
    if not names:
        raise TypeError(f"a {type(value).__name__} cannot be written as JSON: {value!r}")
    return {name: to_json(getattr(value, name)) for name in names if not name.startswith("_")}


def _numpy_to_json(value: Any) -> Any:
    if type(value).__name__ == "timedelta64":
        # `tolist` would drop the unit of a time in nanoseconds.
        return _times.text_of(value)
    if type(value).__name__ == "datetime64":
        # And would make a date in nanoseconds a number.
        return str(value)
    if type(value).__name__ == "float32":
        # 0.1, and not 0.10000000149.
        return to_json(float(str(value)))
    is_times = getattr(getattr(value, "dtype", None), "kind", "") in ("m", "M")
    return to_json(list(value) if is_times else value.tolist())


def from_json(value: Any, wanted: type[Any] | None) -> Any:
    """Makes a payload an instance of `wanted`, where it has that shape."""
    if wanted is None or isinstance(value, wanted):
        return value if wanted is dict else _as_objects(value)
    if issubclass(wanted, enum.Enum):
        return wanted[value]
    if wanted is float or (isinstance(value, list) and issubclass(wanted, tuple | set | deque)):
        return wanted(*value) if hasattr(wanted, "_fields") else wanted(value)
    if not isinstance(value, dict) or wanted in (int, str, bool, list):
        raise TypeError(f"{value!r} cannot be made a {wanted.__name__}")
    hints = _hints(cast(Hashable, wanted))
    fields = {name: _field(field, hints.get(name)) for name, field in value.items()}
    if dataclasses.is_dataclass(wanted) or hasattr(wanted, "_fields"):
        return wanted(**fields)
    # A constructor need not take every attribute, so this does as pickle does.
    instance = object.__new__(wanted)
    for name, field in fields.items():
        setattr(instance, name, field)
    return instance


def _as_objects(value: Any) -> Any:
    if isinstance(value, list):
        return [_as_objects(item) for item in value]
    if isinstance(value, dict):
        return _Object({name: _as_objects(field) for name, field in value.items()})
    return value


@cache
def _hints(owner: Any) -> dict[str, Any]:
    try:
        return get_type_hints(owner)
    except (NameError, TypeError):  # They are written for a type checker alone.
        return {}


def _field(value: Any, hint: Any) -> Any:
    """Follows an annotation that names a dataclass, an enum or `float`, also in a list."""
    inner = [it for it in get_args(hint) if it is not type(None)]
    if len(inner) == 1 and get_origin(hint) in (Union, UnionType):
        return _field(value, inner[0])
    if inner and get_origin(hint) is list and isinstance(value, list):
        return [_field(item, inner[0]) for item in value]
    is_known = hint is float or isinstance(hint, enum.EnumMeta) or dataclasses.is_dataclass(hint)
    return from_json(value, hint if is_known and value is not None else None)


def text_of(value: Any) -> str:
    """A value as a flag or a cell of a table gives it."""
    plain = to_json(value)
    return plain if isinstance(plain, str) else json.dumps(plain, ensure_ascii=False)


def schedule_text(steps: Any) -> Any:
    """`[(2, "8h"), (4, "16h")]` is `[2 for 8h, 4 for 16h]`. A sweep needs those brackets."""
    plain = to_json(steps)
    if isinstance(plain, str) and " for " in plain and not plain.lstrip().startswith("["):
        return f"[{plain}]"
    if not isinstance(plain, list):
        return plain
    parts = (step if isinstance(step, list) else [step] for step in plain)
    return "[" + ", ".join(" for ".join(map(text_of, part)) for part in parts) + "]"
