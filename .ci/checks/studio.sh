#!/usr/bin/env bash
# Lints and type-checks the studio's page, then builds and runs models with it in a real browser.
set -euo pipefail

.ci/browser-tools
(cd devs-studio/web && npm run --silent check)
cargo test --workspace --test convert studio::browser -- --ignored
