#!/usr/bin/env bash
# Lints and type-checks the report's script, then opens reports in a real browser.
set -euo pipefail

.ci/browser-tools
(cd devs-page/web && npm run --silent check)
cargo test --workspace --test browser -- --ignored
