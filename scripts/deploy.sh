#!/usr/bin/env bash
# Puts the contracts on a network, wired together. It looks at the ledger before each step, so
# running it again adds what is missing and keeps the rest. docs/deploying.md has the inputs.
set +x # A trace would print the secret key.
set -euo pipefail
# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/lib.sh"
# shellcheck source=scripts/deploy/stellar.sh
source "$ROOT/scripts/deploy/stellar.sh"
# shellcheck source=scripts/deploy/network.sh
source "$ROOT/scripts/deploy/network.sh"
# shellcheck source=scripts/deploy/signer.sh
source "$ROOT/scripts/deploy/signer.sh"
# shellcheck source=scripts/deploy/record.sh
source "$ROOT/scripts/deploy/record.sh"
# shellcheck source=scripts/deploy/ledger.sh
source "$ROOT/scripts/deploy/ledger.sh"
# shellcheck source=scripts/deploy/code.sh
source "$ROOT/scripts/deploy/code.sh"
# shellcheck source=scripts/deploy/choose.sh
source "$ROOT/scripts/deploy/choose.sh"
# shellcheck source=scripts/deploy/plan.sh
source "$ROOT/scripts/deploy/plan.sh"
# shellcheck source=scripts/deploy/cost.sh
source "$ROOT/scripts/deploy/cost.sh"

main() {
  (($# == 0)) || die "settings come from the environment, as in: NETWORK=testnet SOURCE=deployer $0"
  read_signer
  read_replacements
  "$ROOT/scripts/setup.sh" stellar-cli jq
  scratch=$(mktemp -d)
  trap 'stop_sandbox; rm -rf "$scratch"' EXIT
  isolate_stellar_cli
  connect
  choose_signer
  open_record
  plan

  say "Deploying to $network as $deployer"
  [[ -z $(planned deploy) ]] || say "The new contracts' owner is $owner"
  if [[ $passphrase == "$MAINNET" && -s $scratch/plan ]]; then confirm_cost; fi
  carry_out
  summarise
}

confirm_cost() {
  local answer=${CONFIRM:-}
  show_cost
  if [[ -z $answer && -t 0 ]]; then
    read -r -p 'This spends real XLM, on contracts that cannot be upgraded. Type "mainnet" to go on: ' answer || true
  fi
  [[ $answer == mainnet ]] || die "nothing was sent; to deploy to mainnet, type mainnet when asked or set CONFIRM=mainnet"
}

carry_out() {
  local asset id name
  # A recorded default token belongs to an earlier streaming contract, lost in a reset.
  if is_planned deploy streaming && [[ -z $(former_ids streaming) ]]; then forget_default_token; fi
  for name in $(planned restore-code); do
    send "Restoring the $name code" contract restore --wasm-hash "$(hash_of "$name")"
  done
  for name in $(planned extend-code); do
    send "Extending the $name code" contract extend --wasm-hash "$(hash_of "$name")" --ledgers-to-extend "$FULL_RENT"
  done
  for id in $(planned restore-instance); do
    send "Restoring the contract $id" contract restore --id "$id"
  done
  for asset in $(planned asset); do
    send "Deploying the contract of the asset $asset" contract asset deploy --asset "$asset"
  done
  for name in $(planned upload); do
    send "Uploading the $name code" contract upload --optimize=false --wasm "$(wasm "$name")"
  done
  is_planned publish account || record_code account "$(hash_of account)"
  deploy streaming --owner "$owner" --xlm_token "$xlm" --tokens "$tokens"
  deploy vault
  deploy oracle --admin "$owner" --reporters "[\"$owner\"]" --quorum 1 --pools '[]'
  deploy factory --admin "$owner" --oracle "$(id_of oracle)" --account_code "$(code_hash account)"
  deploy salary
  if is_planned publish account; then
    send "Publishing the account code" contract invoke --id "$(id_of factory)" -- publish_code --code "$(code_hash account)"
    record_code account "$(hash_of account)"
  fi
  [[ -z $first_token ]] || record_default_token "$first_token"
}

# deploy NAME CONSTRUCTOR_ARGUMENTS...
deploy() {
  local name=$1 id salt
  shift
  id=$(id_of "$name")
  if is_planned deploy "$name"; then
    salt=$(salt checkout "$name" "$(id_of oracle)")
    send "Deploying $name" contract deploy --wasm-hash "$(code_hash "$name")" --salt "$salt" -- "$@"
    is_deployed "$id" || die "$name was sent, but the server has no contract at $id; run this again"
  fi
  record_contract "$name" "$scratch/$name.chosen"
  ask contract alias add --overwrite --id "$id" "payrill-$name"
}

# send DESCRIPTION STELLAR_ARGUMENTS...
send() {
  say "$1"
  shift
  as_signer stellar "$@" >/dev/null 2>"$scratch/log" || {
    cat "$scratch/log" >&2
    die "the deployment is not finished; run this again to go on from here"
  }
}

summarise() {
  local name id older=
  [[ -s $scratch/plan ]] || say "Everything was already deployed."
  for name in $CONTRACTS; do printf '%-10s %s\n' "$name" "$(id_of "$name")"; done
  printf '%-10s %s\n' account "code $(hash_of account)"
  say "Recorded in $record, and as the stellar-cli aliases payrill-<contract>."
  for name in $CONTRACTS account; do
    for id in $(former_ids "$name"); do say "The former $name contract $id stays on record."; done
    is_current "$name" || older=$older${older:+,}$name
  done
  [[ -z $older ]] ||
    say "Kept on other code than this checkout's: $older. docs/deploying.md says what REPLACE=$older would do."
}

main "$@"
