"""Runs one command, and holds what it prints against the transcript on a page."""

import contextlib
import os
import re
import signal
import subprocess
import time

from pages import Failure

# Time for a program to begin its work, before it is interrupted.
SECONDS_BEFORE_INTERRUPT = 3


def replay(command: str, transcript: list[str], notes: dict[str, str]) -> None:
    """Each line must be printed, in order. Other lines may come between them."""
    printed: list[str] = []
    process = subprocess.Popen(
        ["bash", "-c", command],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        start_new_session=True,
        # A shell makes its background jobs ignore the interrupt, and their children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert process.stdin and process.stdout
    keyboard, screen = process.stdin, process.stdout

    def is_typed(line: str) -> bool:
        return "typed" in notes and re.match(notes["typed"], line) is not None

    def masked(line: str) -> str:
        return re.sub(notes["varies"], "#", line.strip()) if "varies" in notes else line.strip()

    def wait_for(line: str) -> None:
        pattern = ".*".join(map(re.escape, re.split(r"\.\.+", masked(line))))
        for real in screen:
            printed.append(real)
            if re.fullmatch(pattern, masked(real)):
                return
        raise Failure(f"`{command}` does not print\n{line}\nIt prints:\n{''.join(printed[-60:])}")

    try:
        for index, line in enumerate(transcript):
            if is_typed(line):
                print(line, file=keyboard, flush=True)
                continue
            if not any(map(is_typed, transcript[index:])):
                keyboard.close()
            if line.startswith("^C"):
                time.sleep(SECONDS_BEFORE_INTERRUPT)
                os.killpg(process.pid, signal.SIGINT)
            if line.strip():
                wait_for(line.removeprefix("^C"))
        keyboard.close()
        printed += screen
        status, expected = process.wait(), int(notes.get("status", 0))
        if status != expected:
            ending = "".join(printed[-60:])
            raise Failure(f"`{command}` has the status {status}, not {expected}:\n{ending}")
    finally:
        if process.poll() is None:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
