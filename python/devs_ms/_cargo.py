"""Builds a model's crate."""

from __future__ import annotations

import json
import os
from pathlib import Path

from ._command import execute
from ._errors import RequestError
from ._model import Model


def build(
    crate: str | os.PathLike[str] = ".",
    name: str | None = None,
    *,
    bin: str | None = None,
    release: bool = True,
) -> Model:
    """Builds a crate with Cargo, and gives its model, or the one called `name`.

    `crate` is its folder or manifest, or a package of the workspace around the current folder.
    `bin` chooses among several binaries.
    """
    manifest = Path(crate, "Cargo.toml") if Path(crate).is_dir() else Path(crate)
    command = ["cargo", "build", "--message-format=json-render-diagnostics"]
    command += [f"--manifest-path={manifest}" if manifest.is_file() else f"--package={crate}"]
    command += ["--release"] * release + ([f"--bin={bin}"] if bin else [])
    artifacts = [json.loads(line) for line in execute(command).split("\n") if line.startswith("{")]
    programs = [
        artifact["executable"]
        for artifact in artifacts
        if artifact.get("executable") and artifact["target"]["kind"] == ["bin"]
    ]
    if len(programs) != 1:
        names = ", ".join(sorted(Path(program).stem for program in programs))
        advice = f"several binaries; choose with bin=: {names}" if programs else "no binary"
        raise RequestError(f"{os.fspath(crate)} has {advice}")
    return Model(programs[0], name)
