#!/usr/bin/env bash
# What a thousand samples add to a run of `mmc`, the file of series included. Times are the least of
# 15 alternating rounds. With --instructions, valgrind counts instructions in their place.
# PROGRAM may name a catalogue with `mmc` that is built already.
set -euo pipefail
cd "$(dirname "$0")/.."

if [[ -z ${PROGRAM:-} ]]; then
    cargo build --quiet --release -p devs-ms-examples
    PROGRAM=${CARGO_TARGET_DIR:-target}/release/devs-ms-examples
fi
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
plain=("$PROGRAM" mmc --end 1000000s)
sampled=("${plain[@]}" --sample queue.busy --every 1000s --series -)

microseconds() {
    local began=${EPOCHREALTIME/[.,]/}
    "$@" &> "$scratch/output"
    echo $((${EPOCHREALTIME/[.,]/} - began))
}

instructions() {
    valgrind --tool=callgrind --callgrind-out-file="$scratch/counts" "$@" &> "$scratch/output"
    sed -n 's/^summary: //p' "$scratch/counts"
}

measure=microseconds rounds=15
if [[ ${1:-} == --instructions ]]; then measure=instructions rounds=1; fi
for ((round = 0; round < rounds; round++)); do
    "$measure" "${plain[@]}" >> "$scratch/plain"
    "$measure" "${sampled[@]}" >> "$scratch/sampled"
done
least() { sort -n "$scratch/$1" | sed -n 1p; }
awk -v plain="$(least plain)" -v sampled="$(least sampled)" -v unit="$measure" \
    'BEGIN { printf "%s: plain %s, sampled %s, ratio %.4f\n", unit, plain, sampled, sampled / plain }'
