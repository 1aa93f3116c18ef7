#!/usr/bin/env bash
# Compiles what the editor's edits write: the tutorial's car wash, and the examples after random edits.
set -euo pipefail
# The other random edits go further here than in `cargo test`.
EDITS=12 cargo test --workspace --test edit -- --include-ignored compiled random
