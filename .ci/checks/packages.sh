#!/usr/bin/env bash
# Packages the published crates, then uses them as an outsider would. Publishes nothing.
set -euo pipefail
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR=$root/target
crates=(devs-{rules,syntax,macros,core,files,page,cdpp,ode,engine,run,python-macros,python,convert,edit,studio})

cargo package --quiet --allow-dirty "${crates[@]/#/--package=}"
version=$(cargo pkgid devs-core | sed 's/.*[#@]//')
mkdir "$scratch/.cargo"
echo '[patch.crates-io]' > "$scratch/.cargo/config.toml"
for crate in "${crates[@]}"; do
    tar -xzf "target/package/$crate-$version.crate" -C "$scratch"
    test -s "$scratch/$crate-$version/LICENSE-MIT"
    test -s "$scratch/$crate-$version/LICENSE-APACHE"
    echo "$crate = { path = '$scratch/$crate-$version' }" >> "$scratch/.cargo/config.toml"
done

# Runs both front-door programs, which assert their results, in a crate with one dependency.
front_door() {
    local project=$scratch/$1
    mkdir -p "$project/src/bin"
    cp devs-core/tests/front_door/*.rs "$project/src/bin"
    cp Cargo.lock "$project"
    printf '[package]\nname = "%s"\nedition = "2024"\n[dependencies]\ndevs-core = %s\n[profile.dev]\ndebug = false\n' \
        "$1" "$2" > "$project/Cargo.toml"
    (cd "$project" && cargo run --quiet --bin classic && cargo run --quiet --bin parallel)
}
front_door on-packages "\"$version\""
front_door on-git "{ git = 'file://$root' }"

cargo install --quiet --debug --locked --path devs-studio --root "$scratch/installed"
cargo run --quiet -p devs-ms-examples -- net-switch --describe > "$scratch/net-switch.json"
"$scratch/installed/bin/devs" check "$scratch/net-switch.json"

# A new project links no converter, and its profile names only crates that it does link.
"$scratch/installed/bin/devs" new "$scratch/shop"
cp Cargo.lock "$scratch/shop"
linked=$(cargo tree --quiet --manifest-path "$scratch/shop/Cargo.toml" --prefix none --format '{p}')
if grep -E '^devs-(convert|studio) ' <<< "$linked"; then
    exit 1
fi
for crate in $(sed -nE 's/^([a-z_-]+)\.(opt-level|codegen-units) .*/\1/p' "$scratch/shop/Cargo.toml"); do
    grep -q "^$crate " <<< "$linked" || { echo "the template's profile names $crate in vain"; exit 1; }
done
