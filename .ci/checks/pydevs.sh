#!/usr/bin/env bash
# Runs exported models on the PyDEVS kernel, and checks the Python and the pivot's schema.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

python3 -m venv "$scratch/venv"
export PATH="$scratch/venv/bin:$PATH"
# The kernel needs none of DEVSimPy's dependencies, which are for its window.
pip install --quiet --disable-pip-version-check --no-deps devsimpy==5.1.1
pip install --quiet --disable-pip-version-check ruff mypy jsonschema

cargo build --quiet --tests --bin devs --bin devs-ms-examples
bin=${CARGO_TARGET_DIR:-target}/debug
samples=devs-convert/samples
"$bin/devs" convert $samples/everything.json --to pydevs --output "$scratch/everything.py" 2>/dev/null
"$bin/devs" convert $samples/quirks.ma --to pydevs --output "$scratch/quirks.py" 2>/dev/null
sources=(devs-ms-examples/tests/convert/run_pydevs.py "$scratch"/*.py)
ruff check --quiet --no-cache --select E4,E7,E9,F,B "${sources[@]}"
mypy --cache-dir "$scratch/mypy" --disallow-untyped-defs --ignore-missing-imports "${sources[@]}"
(cd "$scratch" && python -c 'import everything, quirks; everything.Depot(); quirks.Top()')

"$bin/devs" convert $samples/quirks.ma --to json --output "$scratch/quirks.json" 2>/dev/null
"$bin/devs-ms-examples" net-switch --describe "$scratch/net-switch.json"
python - devs-files/schema/pivot.schema.json $samples/everything.json "$scratch"/*.json <<'PYTHON'
import json, sys, jsonschema
schema, *files = (json.load(open(path)) for path in sys.argv[1:])
for file in files:
    jsonschema.validate(file, schema)
PYTHON

cargo test --workspace --test convert -- --ignored pydevs::
