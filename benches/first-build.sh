#!/usr/bin/env bash
# Times a newcomer's builds with this tree and with an earlier commit, and prints their ratios.
# The argument names the commit; the default is the first release.
set -euo pipefail
cd "$(dirname "$0")/.."
commit=$(git rev-parse --short "${1:-4e11f22}^{commit}")
rebuilds=3

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# A cache or a profile from the environment would be measured in place of the projects' own.
unset CARGO_INCREMENTAL "${!CARGO_PROFILE_@}"
export RUSTC_WRAPPER='' CARGO_TARGET_DIR=target LC_ALL=C

mkdir -p "$scratch"/{before,now}/toolkit
git archive "$commit" | tar -x -C "$scratch/before/toolkit"
git ls-files -z --cached --others --exclude-standard |
    tar -c --null --ignore-failed-read -T - | tar -x -C "$scratch/now/toolkit"

# Fills in a toolkit's template as its `devs new` does, which saves building that twice.
new_project() {
    local toolkit=$scratch/$1/toolkit project=$scratch/$1/project dependencies='' crate
    local template=$toolkit/devs-studio/template
    for crate in $(grep -oh '\bdevs_[a-z]*' "$template"/{main.rs.in,model.rs} | tr _ - | sort -u); do
        dependencies+="$crate = { path = '../toolkit/$crate' }\n"
    done
    mkdir -p "$project/src"
    sed "s|@NAME@|shop|; s|@DEPENDENCIES@|$dependencies|" "$template/Cargo.toml.in" > "$project/Cargo.toml"
    cp "$template/main.rs.in" "$project/src/main.rs"
    cp "$template/model.rs" "$project/src"
    cp "$toolkit/Cargo.lock" "$project"
    (cd "$project" && cargo fetch --quiet && cd "$toolkit" && cargo fetch --quiet)
}

# Runs a command in the folder $2 of each side in turn, and logs its times under the name $1.
measure() {
    local name=$1 folder=$2 side
    shift 2
    for side in before now; do
        echo "$name: $side" >&2
        local TIMEFORMAT="$name;$side;%R;%U;%S"
        cd "$scratch/$side/$folder"
        { time "$@" > /dev/null 2>&3; } 3>&2 2>> "$scratch/times"
    done
}

# Changes a default of the model, and builds again.
edit_and_build() {
    local edited
    edited=$(sed -E "s/from_secs\([0-9]+\)/from_secs($1)/" src/model.rs)
    if [ "$edited" = "$(cat src/model.rs)" ]; then
        echo "error: the edit no longer changes the template's model" >&2
        return 1
    fi
    echo "$edited" > src/model.rs
    cargo build --quiet --profile "$2"
}

new_project before
new_project now
measure 'A new project, first debug build' project cargo build --quiet
measure 'A new project, first release build' project cargo build --quiet --release
for round in $(seq "$rebuilds"); do
    measure 'After an edit, debug' project edit_and_build "10$round" dev
    measure 'After an edit, release' project edit_and_build "20$round" release
done
measure "The README's first command" toolkit cargo run --quiet --release -p devs-ms-examples -- dual-cache

echo "| Build | At $commit (s) | Now (s) | Ratio | Ratio of processor time |"
echo '|---|--:|--:|--:|--:|'
awk -F';' '
    !($1 in known) { known[$1]; names[++count] = $1 }
    !(($1, $2) in wall) || $3 < wall[$1, $2] { wall[$1, $2] = $3; processor[$1, $2] = $4 + $5 }
    END {
        for (row = 1; row <= count; row++) {
            name = names[row]; before = wall[name, "before"]; now = wall[name, "now"]
            printf "| %s | %.1f | %.1f | %.2f | %.2f |\n", name, before, now, now / before,
                processor[name, "now"] / processor[name, "before"]
        }
    }' "$scratch/times"
echo
echo "Wall-clock time. One first build each, and the fastest of $rebuilds rebuilds."
