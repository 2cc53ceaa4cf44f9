# shellcheck shell=bash
# shellcheck disable=SC2034,SC2154 # The parts of deploy.sh share its variables.
# What the ledger still lacks. Nothing here sends a transaction.

# 30 and 120 days, in ledgers.
LOW_RENT=518400
FULL_RENT=2073600

# The subjects of the steps of one kind: restore-code, extend-code, restore-instance, asset, upload,
# deploy or publish.
planned() { sed -n "s/^$1 //p" "$scratch/plan"; }

is_planned() { grep -qx "$1 $2" "$scratch/plan"; }

plan_step() { is_planned "$1" "$2" || echo "$1 $2" >>"$scratch/plan"; }

# reuse STEP SUBJECT KIND ARGUMENTS... Whether an entry is on the ledger. If it is archived, the step
# that restores it is planned: any transaction that used it would pay for that, unannounced.
reuse() {
  on_ledger "${@:3}" || return
  [[ $(jq '.entries[0].liveUntilLedgerSeq > .latestLedger' <<<"$found") == true ]] || plan_step "$1" "$2"
}

plan_code() {
  if ! reuse restore-code "$1" contract-code --wasm-hash "$(hash_of "$1")"; then
    ! is_current "$1" || plan_step upload "$1"
  elif is_planned deploy "$1" && ! is_planned restore-code "$1"; then
    # A new contract should not start on code that is about to be archived. Streaming's constructor
    # would also pay that rent, unannounced.
    (($(jq '.entries[0].liveUntilLedgerSeq - .latestLedger' <<<"$found") > LOW_RENT)) || plan_step extend-code "$1"
  fi
}

reuse_contract() { reuse restore-instance "$1" contract-data --contract "$1" --instance; }

# Writes the plan, chooses each contract, and sets `xlm`, `tokens` and `first_token`.
plan() {
  local name
  : >"$scratch/plan"
  plan_tokens
  for name in $CONTRACTS; do
    choose_contract "$name"
    reuse_contract "$(id_of "$name")" || plan_step deploy "$name"
  done
  plan_account_code
  for name in $CONTRACTS account; do plan_code "$name"; done
  if is_planned deploy streaming; then
    inherit_tokens
  elif [[ -n $first_token ]]; then
    require_same_tokens
  fi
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

# A streaming contract that replaces another takes the tokens that it took.
inherit_tokens() {
  local former
  former=$(former_ids streaming | sed -n 1p)
  [[ -z $former ]] ||
    tokens=$(view "$former" get_config | jq -c --argjson wanted "$tokens" '$wanted + (.whitelisted_tokens - $wanted)')
}

# A streaming contract that is already there has the tokens that it was deployed with.
require_same_tokens() {
  local missing
  missing=$(view "$(id_of streaming)" get_config | jq -c --argjson wanted "$tokens" '$wanted - .whitelisted_tokens')
  [[ $missing == '[]' ]] ||
    die "the streaming contract was deployed without $missing; its owner can add them with whitelist_tokens"
}

# Chooses the code that the factory gives to new accounts.
plan_account_code() {
  local factory latest admin
  choose account - "$(code_hash account)"
  ! is_planned deploy factory || return 0
  factory=$(id_of factory)
  latest=$(view "$factory" latest_code | jq -r .)
  [[ $latest != "$(code_hash account)" ]] || return 0
  admin=$(view "$factory" get_owner | jq -r .)
  if is_replacing account; then
    [[ $admin == "$deployer" ]] || die "only the factory's owner, $admin, can publish account code"
    plan_step publish account
  elif [[ $passphrase == "$LOCAL" && $admin == "$deployer" ]] && is_merely_older "$factory" "$latest"; then
    plan_step publish account
  else
    choose account - "$latest"
  fi
}

# is_merely_older FACTORY HASH. An owner who chose their own code, or went back to older, meant it.
is_merely_older() {
  local offered
  offered=$(view "$1" is_published --code "$(code_hash account)") || exit 1
  [[ -n $(release_of account "$2") && $offered == false ]]
}
