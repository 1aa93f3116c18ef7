#!/usr/bin/env bash
# Reads VCD traces with pyvcd.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

python3 -m venv "$scratch/venv"
export PATH="$scratch/venv/bin:$PATH"
pip install --quiet --disable-pip-version-check pyvcd
cargo test --workspace --test cli -- --ignored pyvcd
