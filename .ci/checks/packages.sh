#!/usr/bin/env bash
# Packages the published crates, then installs `devs` from the packages and from a git URL, and
# uses each as an outsider would. Publishes nothing.
set -euo pipefail
root=$PWD
scratch=$(mktemp -d)
studio=
trap 'kill $studio 2>/dev/null || true; rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}
mkdir -p "$CARGO_TARGET_DIR"
version=$(cargo pkgid devs-core | sed 's/.*[#@]//')
mapfile -t crates < <(grep -L '^publish = false' -- */Cargo.toml | cut -d/ -f1)

# Cargo verifies the packages through a registry in the target folder, and keeps what it unpacks
# from there under that folder's path. A new path stops it from taking an earlier run's crates.
ln -s "$CARGO_TARGET_DIR" "$scratch/target"
cargo package --quiet --allow-dirty --target-dir "$scratch/target" "${crates[@]/#/--package=}"

mkdir "$scratch/unpacked"
patches=()
for crate in "${crates[@]}"; do
    tar -xzf "$CARGO_TARGET_DIR/package/$crate-$version.crate" -C "$scratch/unpacked"
    folder=$scratch/unpacked/$crate-$version
    test -s "$folder/LICENSE-MIT"
    test -s "$folder/LICENSE-APACHE"
    patches+=(--config "patch.crates-io.$crate.path='$folder'")
done

# Asks the studio of the current folder for a run, which must end with a report.
run_in_studio() {
    local address page phase
    exec 3< <(exec "$1" studio --no-open --port 0)
    studio=$!
    read -r address <&3
    ask() { curl --silent --show-error --fail --noproxy '*' "${address/\/\?//$1?}" "${@:2}"; }
    page=$(ask '')
    grep -q '<script' <<< "$page"
    ask command --data '{"command": "run", "file": ".devs/run.toml", "program": 0}' > /dev/null
    for _ in $(seq 600); do
        phase=$(ask news | grep -oE '"phase":"[a-z]+"' || true)
        [[ $phase =~ building|running|^$ ]] || break
        sleep 1
    done
    [[ $phase == *done* ]] || { ask news; return 1; }
    page=$(ask report)
    grep -q mean_stay <<< "$page"
    kill $studio
}

# Uses the `devs` that is installed in the folder $1. The other arguments are for `devs new`.
use() {
    local devs=$1/bin/devs
    "$devs" new "$1/shop" "${@:2}" 2> /dev/null
    cd "$1/shop"
    cp "$root/Cargo.lock" .
    run_in_studio "$devs"
    cargo run --quiet -- --describe shop.json
    "$devs" check shop.json

    # Both front-door programs assert their results.
    mkdir src/bin
    cp "$root"/devs-core/tests/front_door/*.rs src/bin
    cargo run --quiet --bin classic
    cargo run --quiet --bin parallel

    # Optimising would prove nothing more here. cell-devs.sh leaves it on.
    DEVS_CACHE=$scratch/cache CARGO_PROFILE_RELEASE_OPT_LEVEL=0 \
        "$devs" run "$root/devs-convert/samples/cells/features.ma" --end 100ms --output - |
        grep -x '0.05s,heat,23,0.05'
}

install=(cargo install --quiet --debug --force)
"${install[@]}" --root "$scratch/packaged" --path "$scratch/unpacked/devs-studio-$version" "${patches[@]}"
use "$scratch/packaged"
"${install[@]}" --root "$scratch/git" --locked --git "file://$root" devs-studio
use "$scratch/git" --git "file://$root"

# A new project links no converter, and its profile names only crates that it does link.
linked=$(cargo tree --quiet --prefix none --format '{p}')
if grep -E '^devs-(convert|studio) ' <<< "$linked"; then
    exit 1
fi
for crate in $(sed -nE 's/^([a-z0-9_-]+)\.(opt-level|codegen-units) .*/\1/p' Cargo.toml); do
    grep -q "^$crate " <<< "$linked" || { echo "the template's profile names $crate in vain"; exit 1; }
done
