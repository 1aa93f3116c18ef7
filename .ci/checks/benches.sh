#!/usr/bin/env bash
# Lints the benchmarks that the workspace's own checks leave out: the peers' models, Criterion, and
# those that run only by name.
set -euo pipefail
cargo clippy -p benches --features peers,criterion,queueing,life-cdpp --lib \
    --bench criterion --bench scale --bench compile --bench queueing --bench cells -- -D warnings
