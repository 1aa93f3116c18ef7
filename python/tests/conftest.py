"""The programs under test. `.ci/checks/python.sh` builds them."""

import os
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path

import pytest

import devs_ms

ROOT = Path(__file__).resolve().parents[2]
BINARIES = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "debug"


@cache
def example(name: str) -> devs_ms.Model:
    return devs_ms.Model(BINARIES / "devs-ms-examples", name)


@cache
def model(name: str) -> devs_ms.Model:
    """One of `python-tests`."""
    return devs_ms.Model(BINARIES / "python-models", name)


def is_running(pid: int) -> bool:
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


def children(pid: int) -> list[int]:
    lists = Path(f"/proc/{pid}/task").glob("*/children")
    return [int(child) for listed in lists for child in listed.read_text().split()]


def eventually(holds: Callable[[], object]) -> bool:
    deadline = time.monotonic() + 60
    while not holds() and time.monotonic() < deadline:
        time.sleep(0.02)
    return bool(holds())


@pytest.fixture(autouse=True)
def _own_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    """An experiment that fails leaves its journal in the current folder."""
    monkeypatch.chdir(tmp_path)
