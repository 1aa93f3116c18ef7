"""Measures what Python adds: to one call, and to a whole experiment. Prints a Markdown table."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import devs_ms

CALLS = 20_000
ROUNDS = 7


def seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def round_trip(model: devs_ms.Model) -> float:
    """Of `step`, which takes one event, in microseconds."""
    with model.start() as run:
        batches = [seconds(lambda: [run.step() for _ in range(CALLS)]) for _ in range(ROUNDS)]
    return statistics.median(batches) / CALLS * 1e6


def experiment(model: devs_ms.Model) -> tuple[float, float]:
    """The command line's seconds, and the ratio of Python's to them, in alternating runs."""
    flags = ["--end=100h", "--replications=20", "--sweep=servers=3,4", "--csv=-"]

    def in_shell() -> object:
        return subprocess.run([*model.command, *flags], capture_output=True, check=True)

    def in_python() -> object:
        sweep = {"servers": [3, 4]}
        return model.experiment(end="100h", replications=20, sweep=sweep, progress=False)

    model.experiment(end="1s")  # Imports pandas, which a notebook does once.
    pairs = [(seconds(in_shell), seconds(in_python)) for _ in range(ROUNDS)]
    ratios = (python / shell for shell, python in pairs)
    return statistics.median(shell for shell, _ in pairs), statistics.median(ratios)


def main() -> None:
    crate = Path(__file__).parents[1] / "devs-ms-examples"
    model = devs_ms.Model(sys.argv[1], "mmc") if sys.argv[1:] else devs_ms.build(crate, "mmc")
    call = round_trip(model)
    shell, ratio = experiment(model)
    print("| From Python | Measured | Target |\n|---|---|---|")
    print(f"| one `step` of `mmc`, there and back | {call:.0f} µs | under 100 µs |")
    print(f"| 40 runs that take the command line {shell:.1f} s | {ratio:.3f} times that | 1.05 |")


if __name__ == "__main__":
    main()
