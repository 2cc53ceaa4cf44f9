#!/usr/bin/env bash
# Builds and optimises the named contracts (default: all) into crates/wasm.
set -euo pipefail
# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/lib.sh"
cd "$ROOT"

(($# > 0)) || set -- streaming salary vault oracle factory account demo-pool
scripts/setup.sh stellar-cli wasm-target wasm-opt

# A folder of its own, since the compiler may not be the one that builds the rest.
target_dir=$ROOT/target/contracts
# Every call pays to zero the contract's memory, which is 1 MiB of stack by default.
# The stack lies first in memory, so an overflow traps and corrupts nothing.
stack_bytes=32768
soroban_features=(--mvp-features --enable-mutable-globals --enable-sign-ext --enable-bulk-memory)

mkdir -p crates/wasm/contracts
for contract in "$@"; do
  shipped=crates/wasm/contracts/$contract
  PATH="$TOOLS/wasm-sysroot/bin:$PATH" CARGO_TARGET_DIR=$target_dir \
    CARGO_BUILD_RUSTFLAGS="-Clink-arg=-zstack-size=$stack_bytes" \
    stellar --quiet contract build --locked --optimize=false --profile contract \
    --package "payrill-$contract" --out-dir "$target_dir/built"
  built=$target_dir/built/payrill_${contract//-/_}.wasm
  # The SDK marks each type in use with a read whose result it drops. The spec is
  # trimmed by now, so a first pass that only deletes dead code removes those reads.
  wasm-opt "${soroban_features[@]}" --ignore-implicit-traps --vacuum "$built" -o "$built"
  wasm-opt "${soroban_features[@]}" --low-memory-unused -Oz --flatten --rereloop -Oz --converge --reorder-functions \
    "$built" -o "$shipped.wasm"
  digest=$(cargo run --quiet --package payrill-wasm --no-default-features --example source_digest -- "$contract")
  echo "$digest" >"$shipped.digest"
  say "$shipped.wasm: $(($(wc -c <"$shipped.wasm"))) bytes"
done
