#!/usr/bin/env bash
# Installs payrill as a user would, from the last commit or from the packages, and
# runs a payroll with it in an empty folder, with nothing else on the PATH.
set -euo pipefail
# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/lib.sh"
cd "$ROOT"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# Unoptimised and in the usual build folder, so that dependencies are not built again.
install=(cargo install --locked --debug --root "$scratch" --target-dir "${CARGO_TARGET_DIR:-$ROOT/target}")

install_from_git() {
  "${install[@]}" --git "file://$ROOT" --rev "$(git rev-parse HEAD)" payrill
}

install_from_packages() {
  local package manifest patches=()
  # Verifying would build the Soroban host again for each package. Installing builds them once.
  cargo package --locked --workspace --no-verify --target-dir "$ROOT/target/packaging"
  for package in payrill payrill-{client,engine,sandbox,sheet,verifier,wasm}; do
    mkdir "$scratch/$package"
    tar -xzf "target/packaging/package/$package"-[0-9]*.crate -C "$scratch/$package" --strip-components 1
    # Stands in for the registry that they would be published to.
    [[ $package == payrill ]] || patches+=(--config "patch.crates-io.$package.path='$scratch/$package'")
  done
  manifest=$scratch/payrill/Cargo.toml
  cargo metadata --format-version 1 --manifest-path "$manifest" "${patches[@]}" >/dev/null
  "${install[@]}" --path "$scratch/payrill" "${patches[@]}"
}

case ${1:-} in
  git) install_from_git ;;
  packages) install_from_packages ;;
  *) die "usage: scripts/test-install.sh git|packages" ;;
esac

mkdir "$scratch/empty"
cd "$scratch/empty"
payrill() { env -i HOME="$scratch/home" PATH="$scratch/bin" payrill "$@"; }

designer=$(payrill init | awk '$1 == "designer" { print $2 }')
printf 'id,receiver,amount\ndesigner,%s,3000\n' "$designer" >payroll.csv
payrill payroll run payroll.csv --run first --duration 30d --yes
payrill sandbox advance 10d
payrill stream withdraw --source designer
status=$(payrill payroll status --run first --json)
[[ $status =~ \"withdrawn\":\ *\"1000(\.0+)?\" ]] || die "a third of 3000 was not paid: $status"
say "The installed payrill ran a payroll."
