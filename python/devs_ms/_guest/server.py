"""The guest's process: its streams, its time limit and its loop of requests."""

from __future__ import annotations

import faulthandler
import json
import os
import signal
import sys
import threading
import time
import traceback
from typing import Any, TextIO

from .._values import Struct, to_json
from .component import Component, Refusal

VERSION = 1


def take_streams() -> tuple[TextIO, TextIO]:
    """Keeps the pipes from the model, whose printing goes to standard error."""
    requests, replies = open(os.dup(0), encoding="utf-8"), open(os.dup(1), "w", encoding="utf-8")  # noqa: SIM115
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return requests, replies


def end_with_parent() -> None:
    parent = os.getppid()
    while os.getppid() == parent:
        time.sleep(0.25)
    os._exit(1)


def limit_time(seconds: float) -> None:
    """After that long, or never for 0, the process writes where it stands and ends."""
    if hasattr(signal, "setitimer"):
        signal.setitimer(signal.ITIMER_REAL, min(seconds, 1e8))


class Server:
    def __init__(self) -> None:
        self._component: Component | None = None
        self._timeout = 0.0

    def answer(self, request: Struct) -> Any:
        if request.op == "start":
            return self._start(request)
        limit_time(self._timeout)
        return getattr(self._component, request.op)(request)

    def _start(self, request: Struct) -> Any:
        if request.version != VERSION:
            raise Refusal("the crate devs-python and the package devs_ms are of different releases")
        self._timeout = request.timeout
        limit_time(request.import_timeout)
        make = Component.load(request)
        limit_time(self._timeout)
        self._component = Component(make, request)
        return self._component.plan()


def main() -> None:
    requests, replies = take_streams()
    # The host decides what Ctrl-C ends.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()
    # These write a traceback even from compiled code, and the host takes it for the last words.
    faulthandler.enable(replies, all_threads=False)
    if hasattr(signal, "SIGALRM"):
        faulthandler.register(signal.SIGALRM, replies, all_threads=False, chain=True)
    server = Server()
    for line in requests:
        try:
            reply = {"ok": to_json(server.answer(json.loads(line, object_hook=Struct)))}
        except Refusal as refusal:
            reply = {"error": str(refusal)}
        except BaseException:
            reply = {"error": "the Python model raised an exception\n" + traceback.format_exc()}
        limit_time(0)
        replies.write(json.dumps(reply) + "\n")
        replies.flush()
