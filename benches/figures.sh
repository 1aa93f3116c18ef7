#!/usr/bin/env bash
# Measures again, and rewrites the tables of docs/performance.md and its chart.
# Arguments choose among the tables (speed, cells, queueing, scale, python, first_build, compile); by default, all.
# `queueing` needs `pip install -r benches/python/requirements.txt`.
set -euo pipefail
cd "$(dirname "$0")/.."
page=docs/performance.md
summary=$(mktemp)
trap 'rm -f "$summary"' EXIT

speed() {
    cargo bench -p benches --features peers --bench compare -- \
        --summary "$summary" --chart docs/performance.svg
}
cells() { cargo bench -p benches --no-default-features --features life-cdpp --bench cells; }
queueing() { cargo bench -p benches --no-default-features --features queueing --bench queueing; }
scale() { cargo bench -p benches --features peers --bench scale; }
python() (
    venv=$(mktemp -d)
    trap 'rm -rf "$venv"' EXIT
    python3 -m venv "$venv" && "$venv/bin/pip" install --quiet ./python >&2 &&
        "$venv/bin/python" python/benchmark.py
)
first_build() { benches/first-build.sh; }
compile() { cargo bench -p benches --features peers --bench compile; }

machine() {
    local processor
    processor=$(sed -n 's/^model name[^:]*: //p' /proc/cpuinfo 2>/dev/null | sort -u || true)
    echo "${processor:-$(uname -m)}, $(getconf _NPROCESSORS_ONLN) cores, $(uname -s)," \
        "$(rustc --version | cut -d' ' -f1,2)."
}

# Puts the text $2 between the page's comments `<!-- $1 -->` and `<!-- end -->`.
splice() {
    local spliced
    spliced=$(TEXT=$2 awk -v start="<!-- $1 -->" '
        $0 == "<!-- end -->" { inside = 0 }
        !inside { print }
        $0 == start { inside = 1; print ENVIRON["TEXT"] }' "$page")
    printf '%s\n' "$spliced" > "$page"
}

[ $# -gt 0 ] || set -- speed cells queueing scale python first_build compile
for table in "$@"; do
    case $table in
        speed | cells | queueing | scale | python | first_build | compile) figures=$("$table") ;;
        *) echo "error: no table is called '$table': choose speed, cells, queueing, scale, python, first_build or compile" >&2; exit 2 ;;
    esac
    splice "$table" "${figures#$'\n'}"$'\n'"$(machine)"
    if [ "$table" = speed ]; then splice summary "$(cat "$summary")"; fi
done
