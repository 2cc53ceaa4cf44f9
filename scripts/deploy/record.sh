# shellcheck shell=bash
# shellcheck disable=SC2034,SC2154 # The parts of deploy.sh share its variables.
# The file of ids and code hashes that `payrill` reads, one for each network.

# Sets `record`.
open_record() {
  local data=${XDG_DATA_HOME:-$HOME/.local/share}
  [[ $(uname) != Darwin ]] || data="$HOME/Library/Application Support"
  record=${PAYRILL_HOME:-$data/payrill}/deployments/$network.json
  mkdir -p "$(dirname "$record")"
  [[ -w $(dirname "$record") ]] || die "cannot write $record"
  [[ -e $record || $passphrase == "$LOCAL" ]] || find_record
  [[ -e $record ]] || return 0
  jq -e '.format == 1' "$record" &>/dev/null || die "$record is not a deployment record of format 1"
  [[ $(recorded .network_passphrase) == "$passphrase" ]] || die "$record belongs to another network"
}

# A network may go by several names, and `payrill` takes the one file that has its passphrase.
# A second file would hide the contracts of the first.
find_record() {
  local file match=
  for file in "$(dirname "$record")"/*.json; do
    [[ $(jq -r .network_passphrase "$file" 2>/dev/null) == "$passphrase" ]] || continue
    [[ -z $match ]] || die "$match and $file are both of this network: name one of them in NETWORK"
    match=$file
  done
  record=${match:-$record}
}

# Prints the value at a jq path, or nothing.
recorded() { [[ ! -e $record ]] || jq -r "$1 // empty" "$record"; }

# Prints "ID HASH" for a contract's former addresses, newest first.
recorded_former() { recorded "(.contracts.$1.former // [])[] | \"\(.id) \(.wasm_hash)\""; }

# record_contract NAME FILE, whose lines are "ID HASH": the contract in use, and then the former ones.
record_contract() {
  local lines
  lines=$(jq -Rn '[inputs | split(" ") | {id: .[0], wasm_hash: .[1]}]' "$2")
  # shellcheck disable=SC2016 # These variables are jq's.
  update_record --arg name "$1" --argjson all "$lines" \
    '.contracts[$name] |= (. + $all[0] + {former: $all[1:]} | del(.former | select(. == [])))'
}

# record_code NAME HASH, for code that only the factory deploys.
record_code() {
  # shellcheck disable=SC2016
  update_record --arg name "$1" --arg hash "$2" '.contracts[$name].wasm_hash = $hash'
}

record_default_token() {
  # shellcheck disable=SC2016
  update_record --arg token "$1" '.token //= $token'
}

forget_default_token() { [[ ! -e $record ]] || update_record 'del(.token)'; }

# Replaces the file in one step, and keeps whatever else it holds.
update_record() {
  if [[ -e $record ]]; then
    cat "$record"
  else
    jq -n --arg passphrase "$passphrase" '{format: 1, network_passphrase: $passphrase, contracts: {}}'
  fi | jq "$@" >"$record.$$.tmp"
  mv "$record.$$.tmp" "$record"
}
