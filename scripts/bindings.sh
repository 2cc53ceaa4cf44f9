#!/usr/bin/env bash
# Generates and compiles a TypeScript package for each contract in bindings/, unless they are current.
set -euo pipefail
# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/lib.sh"
cd "$ROOT"

contracts=(streaming salary vault oracle factory account)
scripts/setup.sh stellar-cli node-22 jq

inputs=$(cat crates/wasm/contracts/*.wasm package-lock.json scripts/bindings.sh | cksum)
if [[ -d node_modules && $(cat bindings/.inputs 2>/dev/null) == "$inputs" ]]; then
  say "The packages in bindings/ are current."
  exit
fi
rm -f bindings/.inputs

# The generator names an older SDK. With the examples' own, there is one copy of its classes.
sdk=$(jq -r '.dependencies["@stellar/stellar-sdk"]' examples/javascript/package.json)
for contract in "${contracts[@]}"; do
  package=bindings/$contract
  log=$(stellar contract bindings typescript --overwrite --output-dir "$package" \
    --wasm "crates/wasm/contracts/$contract.wasm" 2>&1) || die "$log"
  manifest=$(jq --arg name "@payrill/$contract" --arg sdk "$sdk" \
    '.name = $name | .dependencies["@stellar/stellar-sdk"] = $sdk' "$package/package.json")
  echo "$manifest" >"$package/package.json"
done

say "Installing the JavaScript SDK and its tools in node_modules/"
npm ci --loglevel=error --ignore-scripts --no-audit --no-fund >/dev/null
for contract in "${contracts[@]}"; do
  npm run --silent --workspace "bindings/$contract" build
  say "bindings/$contract: @payrill/$contract"
done
echo "$inputs" >bindings/.inputs
