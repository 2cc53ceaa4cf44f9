#!/usr/bin/env bash
# Builds the smart account that tests pay from, with its verifier and policy, into tests/fixtures.
set -euo pipefail
# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/lib.sh"
cd "$ROOT"

scripts/setup.sh stellar-cli wasm-target

# Starting from the workspace's lock file gives it the same dependencies as the contracts.
cp Cargo.lock tests/smart-account/
target_dir=$ROOT/target/contracts
mkdir -p tests/fixtures/smart-account
for contract in account policy verifier; do
  PATH="$TOOLS/wasm-sysroot/bin:$PATH" CARGO_TARGET_DIR=$target_dir \
    CARGO_BUILD_RUSTFLAGS="-Clink-arg=-zstack-size=32768" \
    stellar --quiet contract build --optimize=false --profile contract --features "$contract" \
    --manifest-path tests/smart-account/Cargo.toml --out-dir "$target_dir/built"
  cp "$target_dir/built/smart_account.wasm" "tests/fixtures/smart-account/$contract.wasm"
done
