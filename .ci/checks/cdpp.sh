#!/usr/bin/env bash
# Builds what `devs` writes: a new project, and in it the Rust for the real CD++ files.
set -euo pipefail
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target}
real=$(realpath -m "${CDPP_FILES:-../shared/cdpp}")
tests=$PWD/devs-studio/tests/convert
samples=$PWD/devs-convert/samples
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cargo build --quiet --tests --bin devs
PATH="$CARGO_TARGET_DIR/debug:$PATH"
devs new "$scratch/shop" 2>/dev/null
# With the workspace's versions and profile, the dependencies are already built.
cp Cargo.lock "$scratch/shop/"
export CARGO_PROFILE_DEV_DEBUG=false
cd "$scratch/shop"
cargo fmt --check
cargo test --quiet
cargo run --quiet -- --report run.html | grep mean_stay

command -v g++ >/dev/null || { apt-get update -qq && apt-get install -y -qq g++; }
devs convert "$samples/everything.json" --to cdpp --output classes 2>/dev/null
g++ -std=c++98 -Wall -Wextra -Werror -fsyntax-only -I"$tests/cdpp-mock" classes/*.cpp

if [[ ! -d $real ]]; then
    echo "skipped the real CD++ files: there is no $real"
    exit
fi

echo '#![deny(warnings)]' >src/lib.rs
for file in "$real"/*.[mM][aA]; do
    name=$(basename "${file,,}" .ma | tr -c 'a-z0-9\n' _)
    if [[ $name == expdecay ]]; then
        if devs convert "$file" --to rust >/dev/null 2>refusal; then exit 1; fi
        grep 'is coupled to itself' refusal
        grep -q 'expDecay.ma:7:' refusal
    else
        devs convert "$file" --to rust --output "src/$name.rs" 2>notes || { cat notes; exit 1; }
        echo "pub mod $name;" >>src/lib.rs
        rustfmt --check --edition 2024 "src/$name.rs"
    fi
done
cargo build --quiet --lib
echo "converted and compiled $(grep -c mod src/lib.rs) CD++ models"

# One model takes the ports of every event file. Its trace must show the times that awk works out.
events() { awk 'NF >= 3 { split($1, t, ":"); print ((t[1] * 60 + t[2]) * 60 + t[3]) * 1000 + t[4], $2 }' "$@"; }
events "$real"/*.[eE][vV] | awk '!seen[$2]++ { print "[top] in :", $2, "link :", $2, $2 "@sink" }' >ports.ma
echo 'components : sink@Sink' >>ports.ma
devs convert ports.ma --to rust --output src/model.rs --force 2>/dev/null
sed -i 's/model::Shop/model::Top/' src/main.rs
rm src/lib.rs
cargo build --quiet
for file in "$real"/*.[eE][vV]; do
    shop --input "$file" --end inf --trace trace.csv --force >/dev/null
    awk -F, '$5 == "input" && $6 == "" { printf "%.0f %s\n", $2 * 1000, $7 }' trace.csv >got
    events "$file" | sort --stable --numeric-sort --key 1,1 | diff - got
    echo "$(basename "$file"): $(grep -c . got) events at the right times"
done
