#!/usr/bin/env bash
# Lints and type-checks the report's script, then opens reports in a real browser.
set -euo pipefail

missing=()
command -v chromium > /dev/null || missing+=(chromium fonts-dejavu-core)
command -v npm > /dev/null || missing+=(nodejs npm)
if ((${#missing[@]})); then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}" > /dev/null
fi

(cd devs-page/web && npm ci --no-audit --no-fund && npm run --silent check)
cargo test -p devs-ms-examples -p cli-tests --test browser -- --ignored
