#!/usr/bin/env bash
# Runs cell spaces through `devs run`: our own sample, and some published models if they are there.
set -euo pipefail
target=${CARGO_TARGET_DIR:-$PWD/target}
published=$(realpath -m "${CELL_DEVS:-../shared/cell-devs}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export DEVS_CACHE=$target/devs-cache

cargo build --quiet --tests --bin devs
devs=$target/debug/devs
cp -r devs-convert/samples/cells/. "$scratch"
cd "$scratch"
# Under a new name, it is a model that no earlier check has built.
mv features.ma "m$$.ma"
run() { "$devs" run "m$$.ma" "$@" 2>messages || { status=$?; tail -n 5 messages >&2; return $status; }; }
status_of() { "$@" >/dev/null 2>&1 && echo 0 || echo $?; }

run --end 100ms --output - | grep -x '0.05s,heat,23,0.05'
grep -q '^building' messages
run --end 1s --report run.html >/dev/null
if grep '^building' messages; then
    echo "an unchanged model was built again"
    exit 1
fi
echo '0:0:0:7 trouble 3' >trouble.ev
test "$(status_of run --end 1s --input trouble.ev)" = 1
test "$(status_of run --end soon)" = 2

if [[ ! -d $published ]]; then
    echo "skipped the published models: there is no $published"
    exit
fi
# Between them: both delays, 2 to 4 axes, macros, zones, ports, variables, inputs and generators.
sample=(commercial fire-and-rain mks own-two-spaces random-sandpile reaction-diffusion-4d traffic-monitor)
python3 "$published/check" "$devs" "${sample[@]/#/$published/models/}"
