#!/usr/bin/env bash
# Builds the Python package's wheel, installs that, and tests it on the real xdevs and PyDEVS kernels.
# The tests also run the example notebook and the Optuna script.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cargo build --quiet --tests --bin devs-ms-examples --bin python-models &
building=$!

python3 -m venv "$scratch/venv"
export PATH="$scratch/venv/bin:$PATH"
install() { pip install --quiet --disable-pip-version-check --no-compile "$@"; }
pip wheel --quiet --disable-pip-version-check --no-deps --wheel-dir "$scratch/dist" ./python
install "$scratch"/dist/devs_ms-*-py3-none-any.whl pytest ruff mypy pandas-stubs optuna matplotlib nbclient ipykernel
# The kernels need none of their packages' dependencies, which are for windows and databases.
install --no-deps xdevs==3.0.0 devsimpy==5.1.1
wait $building

ruff check --quiet --no-cache python
ruff format --quiet --no-cache --check python
(cd python && mypy --cache-dir "$scratch/mypy")
env -u PYTHONDONTWRITEBYTECODE PYTHONPYCACHEPREFIX="$scratch/bytecode" \
    pytest --quiet -p no:cacheprovider python
