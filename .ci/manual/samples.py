"""Follows each page of the manual from top to bottom in a new folder, as a reader would.

Takes the pages to follow, or none for all. docs/checks.md says what is done with each block.
"""

import io
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import traceback
from concurrent.futures import ProcessPoolExecutor
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

from pages import Block, Failure, blocks_of, require_tests
from session import replay

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
SECONDS_FOR_A_PAGE = 1200

# The beginnings of the commands that are left out, and the check that tries each kind instead.
LEFT_OUT = {
    r"cargo test --workspace|(\w+=\S+ )?bash \.ci/|\.ci/": ".ci/run",
    r"mdbook build": "checks/manual.sh",
    r"cargo install": "packages",
    r"pip install": "checks/python.sh",
    r"devs studio": "checks/studio.sh",
    r"sbatch|.* merge job/": "checks/slurm.sh",
    r"cargo bench|benches/": "no check: it needs an idle machine",
    r"\(cd devs-page/web && npm run format": "no check: it rewrites the sources",
}


def run_script(script: str) -> list[str]:
    """Runs shell commands, and stays in the folder where they end. Gives those left out."""
    kept: list[str] = []
    left_out = []
    for command in script.replace("\\\n", "").splitlines():
        cover = next((by for start, by in LEFT_OUT.items() if re.match(start, command)), None)
        if cover:
            left_out.append(f"`{command.split('  ')[0]}` ({cover})")
        else:
            # `set -e` overlooks a failure before `&&`, unless the line's status is tested again.
            kept += [command, "(exit $?)"] if "&&" in command else [command]
    with tempfile.NamedTemporaryFile("r") as last_folder:
        lines = [f"trap 'pwd > {last_folder.name}' EXIT", *kept]
        done = subprocess.run(
            ["bash", "-eu", "-o", "pipefail", "-c", "\n".join(lines)],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            encoding="utf-8",
        )
        if done.returncode:
            raise Failure(f"these fail with the status {done.returncode}:\n{script}\n{done.stderr}")
        os.chdir(last_folder.read().strip() or ".")
    return left_out


def run_block(block: Block, variables: dict[str, Any]) -> list[str]:
    """Tests one block, and gives what it left out. Python's blocks share their `variables`."""
    if "not run" in block.notes:
        return [f"the block, which is {block.notes['not run']}"]
    if "file" in block.notes:
        # A reader does not see, and so does not copy, the hidden lines of a doctest.
        hidden = r"^ *#( .*)?\n" if block.language == "rust" else "^$"
        Path(block.notes["file"]).write_text(re.sub(hidden, "", block.text, flags=re.M), "utf-8")
    elif "output of" in block.notes:
        replay(block.notes["output of"], block.text.splitlines(), block.notes)
    elif block.language == "console":
        for exchange in re.split(r"^\$ ", block.text.replace("\\\n", ""), flags=re.M)[1:]:
            command, *transcript = exchange.splitlines()
            replay(command, transcript, block.notes)
    elif block.language == "sh":
        return run_script(block.text)
    elif block.language == "python":
        # What it prints is kept for a later `output of: cat printed.txt`.
        with redirect_stdout(io.StringIO()) as printed, redirect_stderr(io.StringIO()):
            exec(compile(block.text, "the sample", "exec"), variables)
        Path("printed.txt").write_text(printed.getvalue(), "utf-8")
    return []


def give_up(*_: object) -> None:
    raise Failure(f"the page is not finished after {SECONDS_FOR_A_PAGE} s")


def follow(page: Path) -> tuple[bool, str]:
    """Gives whether all the samples of a page hold, and a report."""
    name, began = page.relative_to(ROOT), time.monotonic()
    try:
        blocks = blocks_of(page)
        require_tests(blocks)
    except Failure as failure:
        return False, f"FAILED {name}:{failure}"

    signal.signal(signal.SIGALRM, give_up)
    signal.alarm(SECONDS_FOR_A_PAGE)
    variables: dict[str, Any] = {}
    remarks = ""
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.mkdir("target")
        for profile in ("debug", "release"):
            os.symlink(TARGET / "debug", f"target/{profile}")
        for block in blocks:
            try:
                for left_out in run_block(block, variables):
                    remarks += f"\n    line {block.line}: left out {left_out}"
            except Failure as failure:
                return False, f"FAILED {name}:{block.line}: {failure}"
            except (Exception, SystemExit):
                return False, f"FAILED {name}:{block.line}: {traceback.format_exc()}"
    return True, f"ok {name} ({time.monotonic() - began:.0f} s){remarks}"


def main() -> int:
    pages = [Path(name).resolve() for name in sys.argv[1:]]
    pages = pages or [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    os.environ.update(
        DEVS=str(ROOT),
        DEVS_TOOLKIT=str(ROOT),
        REAL_CARGO=shutil.which("cargo") or "cargo",
        CARGO_TARGET_DIR=str(TARGET),
        MPLBACKEND="Agg",
        PATH=os.pathsep.join([str(HERE / "bin"), str(TARGET / "debug"), os.environ["PATH"]]),
    )
    failed = 0
    # A page changes its process's folder and variables, so each gets a new process.
    with tempfile.TemporaryDirectory() as cache, ProcessPoolExecutor(max_tasks_per_child=1) as pool:
        os.environ["DEVS_CACHE"] = cache
        for holds, report in pool.map(follow, pages):
            print(report, flush=True)
            failed += not holds
    print(f"pages: {len(pages) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
