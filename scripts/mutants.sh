#!/usr/bin/env bash
# Runs cargo-mutants on the named contracts (default: all five). Arguments after
# `--` go to cargo-mutants: `-- --iterate` retries only what survived last time.
# Results are in target/mutants/<contract>/mutants.out.
set -euo pipefail
# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/lib.sh"
cd "$ROOT"

contracts=()
while (($# > 0)) && [[ $1 != -- ]]; do
  contracts+=("$1")
  shift
done
(($# == 0)) || shift
((${#contracts[@]} > 0)) || contracts=(streaming vault oracle factory account)
scripts/setup.sh cargo-mutants

# Mutants are made in a copy, whose build folder is kept from run to run.
copy=$ROOT/target/mutants/workspace
mkdir -p "$copy"
find "$copy" -mindepth 1 -maxdepth 1 ! -name target -exec rm -rf {} +
git ls-files -z --cached --others --exclude-standard | tar --null -T - -cf - | tar -xmf - -C "$copy"
# A shared library would be linked for every mutant and never used.
sed -i.orig '/^crate-type/d' "$copy"/contracts/*/Cargo.toml

# nextest stops at the first test that fails, which most mutants reach early.
runner=cargo
if have cargo-nextest; then runner=nextest; fi

status=0
for contract in "${contracts[@]}"; do
  mkdir -p "target/mutants/$contract"
  cargo mutants --dir "$copy" --in-place --output "target/mutants/$contract" \
    --package "payrill-$contract" --test-workspace=true --test-tool "$runner" \
    --cargo-arg=--test --cargo-arg="$contract" --baseline skip --timeout 180 "$@" || status=$?
done
exit "$status"
