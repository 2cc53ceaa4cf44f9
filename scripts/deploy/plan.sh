# shellcheck shell=bash
# shellcheck disable=SC2034,SC2154 # The parts of deploy.sh share its variables.
# What the ledger still lacks, and what it will cost. Nothing here sends a transaction.

CONTRACTS='streaming vault oracle factory'
# A deployment cannot be simulated before its code is uploaded, so it is given this many stroops.
DEPLOYMENT_ALLOWANCE=10000000

wasm() { echo "$ROOT/crates/wasm/contracts/$1.wasm"; }

code_hash() { sha256 <"$(wasm "$1")"; }

# With the deployer, this fixes the contract's id. So one that was deployed is found again even
# if the run died before recording it. `payrill init` uses the same salts.
salt() {
  local wiring=
  [[ $1 != factory ]] || wiring=" $(id_of oracle) $(code_hash account)"
  printf %s "payrill $1 $(code_hash "$1")$wiring" | sha256
}

id_of() { cat "$scratch/$1.id"; }

# The subjects of the plan's steps of one kind: restore-code, restore-instance, asset, upload or deploy.
planned() { sed -n "s/^$1 //p" "$scratch/plan"; }

is_planned() { grep -qx "$1 $2" "$scratch/plan"; }

plan_step() { is_planned "$1" "$2" || echo "$1 $2" >>"$scratch/plan"; }

# on_ledger KIND ARGUMENTS... Sets `found`. A server that does not answer ends the run: it is not a "no".
on_ledger() {
  found=$(ask ledger entry fetch "$@") || exit 1
  [[ $(jq '.entries | length' <<<"$found") != 0 ]]
}

# reuse STEP SUBJECT KIND ARGUMENTS... Whether an entry is on the ledger. If it is archived, the step
# that restores it is planned: any transaction that used it would pay for that, unannounced.
reuse() {
  on_ledger "${@:3}" || return
  [[ $(jq '.entries[0].liveUntilLedgerSeq > .latestLedger' <<<"$found") == true ]] || plan_step "$1" "$2"
}

reuse_code() { reuse restore-code "$1" contract-code --wasm-hash "$(code_hash "$1")"; }

reuse_contract() { reuse restore-instance "$1" contract-data --contract "$1" --instance; }

is_deployed() { on_ledger contract-data --contract "$1" --instance; }

# Writes the plan and each contract's id, and sets `xlm`, `tokens` and `first_token`.
plan() {
  local name
  : >"$scratch/plan"
  plan_tokens
  for name in $CONTRACTS; do plan_contract "$name"; done
  for name in $CONTRACTS account; do reuse_code "$name" || plan_step upload "$name"; done
  if [[ -n $first_token ]] && ! is_planned deploy streaming; then require_same_tokens; fi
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
  reuse_contract "$id" || plan_step asset "$1"
  echo "$id"
}

plan_contract() {
  local name=$1 id
  id=$(recorded ".contracts.$name.id")
  if [[ -n $id ]] && reuse_contract "$id"; then
    require_same_code "$name"
    [[ $name != factory ]] || require_same_code account
  else
    id=$(ask contract id wasm --salt "$(salt "$name")" --source-account "$deployer")
    reuse_contract "$id" || plan_step deploy "$name"
  fi
  echo "$id" >"$scratch/$name.id"
}

# The recorded contract may hold money, and the record is how its users find it.
require_same_code() {
  [[ $(recorded ".contracts.$1.wasm_hash") == "$(code_hash "$1")" ]] ||
    die "$record has other $1 code than this checkout; to deploy anew, move that file somewhere safe first"
}

# A streaming contract that is already there has the tokens that it was deployed with.
require_same_tokens() {
  local missing
  missing=$(ask contract invoke --send=no --source-account "$deployer" --id "$(id_of streaming)" -- get_config |
    jq -c --argjson wanted "$tokens" '$wanted - .whitelisted_tokens')
  [[ $missing == '[]' ]] ||
    die "the streaming contract was deployed without $missing; its owner can add them with whitelist_tokens"
}

show_cost() {
  local kind subject fee total=0
  while read -r kind subject; do
    case $kind in
      upload) fee=$(simulated_fee contract upload --optimize=false --wasm "$(wasm "$subject")") ;;
      restore-code) fee=$(simulated_fee contract restore --wasm-hash "$(code_hash "$subject")") ;;
      restore-instance) fee=$(simulated_fee contract restore --id "$subject") ;;
      *) fee=$DEPLOYMENT_ALLOWANCE ;;
    esac
    fee=$((fee + STELLAR_INCLUSION_FEE))
    total=$((total + fee))
    say "$(in_xlm "$fee")  $kind $subject"
  done <"$scratch/plan"
  say "$(in_xlm "$total")  in all, at most"
}

simulated_fee() {
  ask "$@" --build-only --source-account "$deployer" |
    ask tx simulate --source-account "$deployer" | ask tx decode |
    jq -er 'first(.. | .resource_fee? // empty)'
}

# Stroops, rounded up to a hundredth of an XLM.
in_xlm() {
  local hundredths=$((($1 + 99999) / 100000))
  printf '%6d.%02d XLM' $((hundredths / 100)) $((hundredths % 100))
}
