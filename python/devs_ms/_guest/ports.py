"""Matches the ports that Rust declares with those of a Python model."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

# For each plain Python type, the plain Rust types that it can stand for.
_INTEGER = r"[iu](\d+|size)"
_FITS = {int: _INTEGER, float: rf"{_INTEGER}|f32|f64", bool: "bool", str: "String|char"}


class Refusal(Exception):
    """An error that a traceback would not explain."""


def match_ports(
    model: Any, direction: str, declared: Sequence[Sequence[str]], ports: Sequence[Any]
) -> list[Any]:
    """The model's port for each declared name and Rust type."""
    names = _names(model, ports)
    shown = {port: name for name, port in reversed(names)}
    exact, alike = dict(reversed(names)), {_plain(name): port for name, port in reversed(names)}
    matched: list[Any] = []
    for name, rust_type in declared:
        port = exact.get(name, alike.get(_plain(name)))
        if port is None:
            known = ", ".join(shown[it] for it in ports) or "none"
            raise Refusal(f"the Python model has no {direction} `{name}`; it has: {known}")
        if any(port is other for other in matched):
            raise Refusal(f"the Python model's {direction} `{shown[port]}` is declared twice")
        _check_type(f"the {direction} `{name}`", rust_type, getattr(port, "p_type", None))
        matched.append(port)
    for port in ports:
        if not any(port is other for other in matched):
            raise Refusal(f"the Python model's {direction} `{shown[port]}` is not declared in Rust")
    return matched


def _names(model: Any, ports: Sequence[Any]) -> list[tuple[str, Any]]:
    """A port goes by the attribute that holds it, and by its own name."""
    held = []
    for name, value in vars(model).items():
        if name in ("IPorts", "OPorts", "in_ports", "out_ports"):
            continue
        if isinstance(value, list | tuple):
            held += [(f"{name}[{lane}]", item) for lane, item in enumerate(value)]
        else:
            held.append((name, value))
    ids = set(map(id, ports))
    own = [(port.name, port) for port in ports]
    held = [(name, port) for name, port in held if id(port) in ids]
    # PyDEVS numbers its ports, whatever name they are given.
    return held + own if hasattr(model, "IPorts") else own + held


def _plain(name: str) -> str:
    """`lane[2]`, `lane_2` and `Lane2` are alike."""
    return re.sub(r"[\W_]", "", name).lower()


def _check_type(what: str, rust_type: str, python_type: Any) -> None:
    fits = _FITS.get(python_type)
    is_plain = re.fullmatch("|".join(_FITS.values()), rust_type)
    if fits and is_plain and not re.fullmatch(fits, rust_type):
        raise Refusal(f"{what} is {rust_type} in Rust, and {python_type.__name__} in Python")
