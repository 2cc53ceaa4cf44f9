# shellcheck shell=bash
# shellcheck disable=SC2034,SC2154 # The parts of deploy.sh share its variables.
# What the ledger still lacks, and what it will cost. Nothing here sends a transaction.

CONTRACTS='streaming vault oracle factory'
# A deployment cannot be simulated before its code is uploaded, so it is given this many stroops.
DEPLOYMENT_ALLOWANCE=10000000

wasm() { echo "$ROOT/crates/wasm/contracts/$1.wasm"; }

code_hash() { sha256 <"$(wasm "$1")"; }

# With the deployer, this fixes the contract's id. So one that was deployed is found again even
# if the run died before recording it.
salt() {
  local wiring=
  [[ $1 != factory ]] || wiring=" $(id_of oracle) $(code_hash account)"
  printf %s "payrill $1 $(code_hash "$1")$wiring" | sha256
}

id_of() { cat "$scratch/$1.id"; }

# The subjects of the plan's steps of one kind: asset, upload or deploy.
planned() { sed -n "s/^$1 //p" "$scratch/plan"; }

# on_ledger KIND ARGUMENTS... A server that does not answer ends the run: it is not a "no".
on_ledger() {
  local found
  found=$(ask ledger entry fetch "$@") || exit 1
  [[ $(jq '.entries | length' <<<"$found") != 0 ]]
}

is_deployed() { on_ledger contract-data --contract "$1" --instance; }

# Writes the plan and each contract's id, and sets `xlm`, `tokens` and `first_token`.
plan() {
  local name
  : >"$scratch/plan"
  plan_tokens
  for name in $CONTRACTS; do plan_contract "$name"; done
  for name in $CONTRACTS account; do
    on_ledger contract-code --wasm-hash "$(code_hash "$name")" || echo "upload $name" >>"$scratch/plan"
  done
}

plan_tokens() {
  local wanted token id
  xlm=$(plan_asset native)
  tokens="[\"$xlm\"]"
  first_token=
  IFS=', ' read -r -a wanted <<<"${TOKENS:-}"
  for token in ${wanted[@]+"${wanted[@]}"}; do
    if [[ $token =~ ^C[A-Z2-7]{55}$ ]]; then
      is_deployed "$token" || die "the token $token is not on $network"
      id=$token
    else
      [[ $token =~ ^(native|[A-Za-z0-9]{1,12}:G[A-Z2-7]{55})$ ]] ||
        die "each of TOKENS must be a contract's address, or an asset as CODE:ISSUER"
      id=$(plan_asset "$token")
    fi
    tokens=$(jq -c --arg id "$id" '. - [$id] + [$id]' <<<"$tokens")
    first_token=${first_token:-$id}
  done
}

# Prints the id of a classic asset's contract, which anyone may deploy if nobody has.
plan_asset() {
  local id
  id=$(ask contract id asset --asset "$1") || exit 1
  grep -qx "asset $1" "$scratch/plan" || is_deployed "$id" || echo "asset $1" >>"$scratch/plan"
  echo "$id"
}

plan_contract() {
  local name=$1 id
  id=$(recorded ".contracts.$name.id")
  if [[ -n $id ]] && is_deployed "$id"; then
    require_same_code "$name"
    [[ $name != factory ]] || require_same_code account
  else
    id=$(ask contract id wasm --salt "$(salt "$name")" --source-account "$deployer")
    is_deployed "$id" || echo "deploy $name" >>"$scratch/plan"
  fi
  echo "$id" >"$scratch/$name.id"
}

# The recorded contract may hold money, and the record is how its users find it.
require_same_code() {
  [[ $(recorded ".contracts.$1.wasm_hash") == "$(code_hash "$1")" ]] ||
    die "$record has other $1 code than this checkout; to deploy anew, move that file somewhere safe first"
}

show_cost() {
  local kind subject fee total=0
  while read -r kind subject; do
    fee=$DEPLOYMENT_ALLOWANCE
    if [[ $kind == upload ]]; then fee=$(upload_fee "$subject"); fi
    fee=$((fee + STELLAR_INCLUSION_FEE))
    total=$((total + fee))
    say "$(in_xlm "$fee")  $kind $subject"
  done <"$scratch/plan"
  say "$(in_xlm "$total")  in all, at most"
}

upload_fee() {
  ask contract upload --optimize=false --wasm "$(wasm "$1")" --build-only --source-account "$deployer" |
    ask tx simulate --source-account "$deployer" | ask tx decode |
    jq -er 'first(.. | .resource_fee? // empty)'
}

# Stroops, rounded up to a hundredth of an XLM.
in_xlm() {
  local hundredths=$((($1 + 99999) / 100000))
  printf '%6d.%02d XLM' $((hundredths / 100)) $((hundredths % 100))
}
