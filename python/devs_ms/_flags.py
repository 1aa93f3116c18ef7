"""Keyword arguments as flags, and the flags in a program's messages as keywords."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from ._errors import RequestError
from ._values import text_of, to_json

_NAMED = {"parameters": "--set", "sweep": "--sweep", "precision": "--precision"}
_REPEATED = ("sample", "statistics", "trace_path")
# The words of a `Result` and of `Model.start`, for what a flag calls otherwise.
_SYNONYMS = {"inputs": "input", "outputs": "output", "replication": "only_replication"}
_FLAG = re.compile(r"`--([a-z-]+) ([^` ]+)`|`--([a-z-]+)`|(?<![^\s(])--([a-z][a-z-]*)")


def in_flags_words(settings: Mapping[str, Any]) -> dict[str, Any]:
    """The settings under the names of their flags, without those that are `None` or `False`."""
    renamed = {}
    for key, value in settings.items():
        if value is None or value is False:
            continue
        if (name := _SYNONYMS.get(key, key)) in renamed:
            raise RequestError(f"the setting `{name}` is given twice")
        renamed[name] = value
    return renamed


def flags_for(settings: Mapping[str, Any]) -> list[str]:
    """`warm_up="1h"` is `--warm-up=1h`."""
    flags = []
    for key, value in settings.items():
        flag = "--" + key.replace("_", "-")
        if value is True:
            flags.append(flag)
        elif key in _NAMED and isinstance(value, Mapping):
            write = _list if key == "sweep" else text_of
            flags += [f"{_NAMED[key]}={name}={write(item)}" for name, item in value.items()]
        elif key in _REPEATED and not isinstance(value, str):
            flags += [f"{flag}={item}" for item in value]
        else:
            flags.append(f"{flag}={_list(value)}")
    return flags


def with_keywords(message: str) -> str:
    """Makes the advice "name it with --time-zone" one that can be followed in Python."""

    def keyword(found: re.Match[str]) -> str:
        flag = found[1] or found[3] or found[4]
        name = "parameters" if flag == "set" else flag.replace("-", "_")
        return f'`{name}="{found[2]}"`' if found[2] else f"`{name}`"

    return _FLAG.sub(keyword, message)


def _list(values: Any) -> str:
    """Values between commas. Text stands as it is, so that it can be a range."""
    plain = to_json(values)
    if not isinstance(plain, list):
        return text_of(plain)
    texts = [text_of(item) for item in plain]
    for text in texts:
        if re.match(r'[^(\[{"]*,', text):
            raise RequestError(f"the comma in {text!r} would split it: give it in `scenarios`")
    return ",".join(texts)
