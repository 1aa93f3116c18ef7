#!/usr/bin/env bash
# Compiles what the editor's edits write: the tutorial's car wash, and the examples after random edits.
set -euo pipefail
cargo test --workspace --test edit -- --ignored
