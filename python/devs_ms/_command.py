"""Runs a model's command line to its end."""

from __future__ import annotations

import os
import signal
import subprocess
import tempfile
from collections.abc import Callable, Sequence

from ._process import Relay, launch


def execute(
    command: Sequence[str], progress: bool = True, reword: Callable[[str], str] = str
) -> str:
    """Returns what the program wrote to standard output."""
    relay = Relay(progress, reword)
    with (
        tempfile.TemporaryFile() as printed,
        launch(command, stdin=subprocess.DEVNULL, stdout=printed) as process,
    ):
        assert process.stderr
        try:
            relay.follow(process.stderr)
        except BaseException:
            _interrupt(process, relay)
            raise
        if code := process.wait():
            raise relay.explain(command[0], code)
        printed.seek(0)
        return printed.read().decode(errors="replace")


def _interrupt(process: subprocess.Popen[bytes], relay: Relay) -> None:
    """Lets the program keep its finished runs in a journal. A second interrupt does not wait."""
    assert process.stderr
    try:
        process.send_signal(signal.SIGINT if os.name == "posix" else signal.SIGTERM)
        relay.follow(process.stderr)
        process.wait()
    finally:
        process.kill()
        process.wait()
