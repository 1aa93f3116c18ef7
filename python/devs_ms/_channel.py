"""Requests to a program that serves a run, and its replies."""

from __future__ import annotations

import json
import os
import select
import subprocess
import threading
import weakref
from collections.abc import Sequence
from typing import Any

from ._errors import ModelError, ProcessError, RequestError
from ._process import Relay, launch
from ._values import Struct

VERSION = 1

_encode = json.JSONEncoder(separators=(",", ":")).encode
_decode = json.JSONDecoder(object_hook=Struct).decode


class Channel:
    """One serving process, which ends with this object at the latest."""

    def __init__(
        self, command: Sequence[str], timeout: float | None = None, progress: bool = True
    ) -> None:
        self._name = " ".join(command)
        self._timeout: float | None = None
        self._unread = bytearray()
        # In a session of its own, an idle run outlives a Ctrl-C that was meant for other work.
        pipe = subprocess.PIPE
        process = launch([*command, "serve"], stdin=pipe, stdout=pipe, start_new_session=True)
        assert process.stdin and process.stdout and process.stderr
        self._process, self._requests, self._replies = process, process.stdin, process.stdout
        self._relay = Relay(progress)
        relay = threading.Thread(target=self._relay.follow, args=[process.stderr], daemon=True)
        relay.start()
        self._end = weakref.finalize(self, _end, process, relay, os.getpid())
        self._check_greeting(self._exchange(b""))
        self._timeout = timeout

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def is_open(self) -> bool:
        return self._end.alive

    def close(self) -> None:
        self._end()

    def call(self, request: dict[str, Any]) -> Struct:
        reply: Struct = _decode(self._exchange(_encode(request).encode() + b"\n"))
        if reply["ok"]:
            return reply
        error = reply["error"]
        if error["kind"] != "model":
            raise RequestError(error["message"])
        location = f"\n  --> {error['location']}" if error["location"] else ""
        raise ModelError(error["message"] + location, error["time"], error["path"])

    def _check_greeting(self, line: str) -> None:
        # What a program's `main` prints before it serves cannot be kept from the stream.
        while '{"format":"devs-serve"' not in line:
            line = self._exchange(b"")
        version = _decode(line[line.index('{"format":"devs-serve"') :])["version"]
        if version != VERSION:
            self.close()
            raise ProcessError(f"{self._name} speaks protocol {version}, and devs_ms {VERSION}")

    def _exchange(self, request: bytes) -> str:
        if not self._end.alive:
            raise ProcessError("this run is closed")
        try:
            self._requests.write(request)
            self._requests.flush()
            return self._read_line()
        except (BrokenPipeError, EOFError):
            self.close()
            raise self._relay.explain(self._name, self._process.returncode) from None
        except BaseException:
            # After an interrupt or a timeout, the next reply would answer the wrong request.
            self._process.kill()
            self.close()
            raise

    def _read_line(self) -> str:
        unread, searched = self._unread, 0
        while (end := unread.find(b"\n", searched)) < 0:
            if self._timeout and not select.select([self._replies], [], [], self._timeout)[0]:
                raise ProcessError(f"{self._name} did not answer within {self._timeout:g}s")
            searched = len(unread)
            unread += os.read(self._replies.fileno(), 1 << 16)
            if len(unread) == searched:
                raise EOFError
        line = unread[:end].decode(errors="replace")
        del unread[: end + 1]
        return line


def _end(process: subprocess.Popen[bytes], relay: threading.Thread, owner: int) -> None:
    """The end of its input tells the program to leave."""
    if os.getpid() != owner:
        return
    assert process.stdin and process.stdout and process.stderr
    try:
        process.stdin.close()
        process.wait(timeout=2)
    except (OSError, subprocess.TimeoutExpired):
        pass
    finally:
        process.kill()
        process.wait()
        process.stdout.close()
    if relay is not threading.current_thread():
        relay.join(timeout=2)
    if not relay.is_alive():
        process.stderr.close()
