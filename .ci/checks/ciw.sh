#!/usr/bin/env bash
# Compares random queueing networks with Ciw, and checks the Python that runs Ciw and SimPy.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

python3 -m venv "$scratch/venv"
export PATH="$scratch/venv/bin:$PATH"
pip install --quiet --disable-pip-version-check ruff mypy --requirement benches/python/requirements.txt

sources=(devs-core/tests/blocks/queueing/run_ciw.py benches/python/*.py)
ruff check --quiet --no-cache --select E4,E7,E9,F,B "${sources[@]}"
mypy --cache-dir "$scratch/mypy" --disallow-untyped-defs --ignore-missing-imports "${sources[@]}"

cargo test --workspace --test blocks -- --ignored ciw
