#!/usr/bin/env bash
# Lints the benchmarks that the workspace's own checks leave out: the peers' models, Criterion, and
# the two that run only by name.
set -euo pipefail
cargo clippy -p benches --features peers,criterion --lib \
    --bench criterion --bench scale --bench compile -- -D warnings
