#!/usr/bin/env bash
# Runs cargo-mutants on the named contracts (default: all). Arguments after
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
((${#contracts[@]} > 0)) || contracts=(streaming salary vault oracle factory account)
scripts/setup.sh cargo-mutants

# Mutants are made in a copy, whose build folder is kept from run to run.
copy=$ROOT/target/mutants/workspace
mkdir -p "$copy"
find "$copy" -mindepth 1 -maxdepth 1 ! -name target -exec rm -rf {} +
git ls-files -z --cached --others --exclude-standard | tar --null -T - -cf - | tar -xmf - -C "$copy"
# A shared library would be linked for every mutant and never used.
sed -i.orig '/^crate-type/d' "$copy"/contracts/*/Cargo.toml

# Most mutants fail an early test, so stop there. The test harness has the flag
# for that only as an unstable one, which this unlocks for it and not for the compiler.
runner='target."cfg(all())".runner=["env", "RUSTC_BOOTSTRAP=1", "RUST_BACKTRACE=0"]'
fail_fast=(-- -- -Zunstable-options --fail-fast)

status=0
for contract in "${contracts[@]}"; do
  # cargo-mutants' own baseline would build without the workspace's features.
  (cd "$copy" && cargo test --quiet --workspace --test "$contract") || die "$contract's tests fail unmutated"
  mkdir -p "target/mutants/$contract"
  cargo mutants --dir "$copy" --in-place --output "target/mutants/$contract" \
    --package "payrill-$contract" --test-workspace=true --baseline skip --timeout 180 \
    --cargo-arg=--test --cargo-arg="$contract" --cargo-arg=--config --cargo-arg="$runner" \
    "$@" "${fail_fast[@]}" || status=$?
done
exit "$status"
