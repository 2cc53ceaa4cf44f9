# shellcheck shell=bash
# shellcheck disable=SC2034,SC2154 # The parts of deploy.sh share its variables.
# Which contract each name stands for. One that exists may hold money, so it is kept unless REPLACE
# names it, and stays on record even then.
#
# $scratch/NAME.chosen has a line "ID HASH" for the contract to use, and then one for each former.

# A factory is wired to an oracle, so it comes after it.
CONTRACTS='streaming vault oracle factory salary'

read_replacements() {
  local name
  IFS=', ' read -r -a replacements <<<"${REPLACE:-}"
  for name in ${replacements[@]+"${replacements[@]}"}; do
    [[ " $CONTRACTS account " == *" $name "* ]] || die "REPLACE takes some of: $CONTRACTS account"
  done
  ! is_replacing oracle || is_replacing factory || die "a factory is tied to its oracle: add factory to REPLACE"
}

is_replacing() { [[ " ${replacements[*]-} " == *" $1 "* ]]; }

id_of() { awk 'NR == 1 { print $1 }' "$scratch/$1.chosen"; }

hash_of() { awk 'NR == 1 { print $2 }' "$scratch/$1.chosen"; }

former_ids() { awk 'NR > 1 { print $1 }' "$scratch/$1.chosen"; }

is_current() { [[ $(hash_of "$1") == "$(code_hash "$1")" ]]; }

# choose NAME ID HASH. What was chosen before becomes a former contract.
choose() {
  local file=$scratch/$1.chosen
  touch "$file"
  { echo "$2 $3" && cat "$file"; } | awk '!seen[$1]++' >"$file.new"
  mv "$file.new" "$file"
}

choose_contract() {
  local name=$1 id oracle=
  id=$(recorded ".contracts.$name.id")
  if [[ -n $id ]] && is_deployed "$id"; then
    recorded_former "$name" >"$scratch/$name.chosen"
    choose "$name" "$id" "$(recorded ".contracts.$name.wasm_hash")"
  else
    search_ledger "$name"
  fi
  [[ -s $scratch/$name.chosen ]] || ! is_replacing "$name" ||
    die "there is no $name contract to replace: $record names none on the ledger, and this signer deployed none"
  if [[ ! -s $scratch/$name.chosen ]] || { is_replacing "$name" && is_outdated "$name"; }; then
    [[ $name != factory ]] || oracle=$(id_of oracle)
    id=$(address_in checkout "$name" "$oracle")
    choose "$name" "$id" "$(code_hash "$name")"
  fi
  is_current "$name" || [[ -n $(release_of "$name" "$(hash_of "$name")") ]] ||
    die "$record has other $name code than this checkout or any earlier release; use a newer checkout, or set REPLACE=$name"
}

# Finds what this signer deployed from any release, and the former contracts that still exist.
search_ledger() {
  local name=$1 release hash id oracle oracles=-
  [[ $name != factory ]] || oracles="$(id_of oracle) $(former_ids oracle)"
  for release in $(releases); do
    hash=$(hash_in "$release" "$name")
    [[ -n $hash ]] || continue
    for oracle in $oracles; do
      id=$(address_in "$release" "$name" "$oracle")
      echo "$id $hash"
    done
  done >"$scratch/candidates"
  recorded_former "$name" >>"$scratch/candidates"
  while read -r -u 3 id hash; do
    if is_deployed "$id"; then echo "$id $hash"; fi
  done 3< <(awk '!seen[$1]++' "$scratch/candidates") >"$scratch/$name.chosen"
}

is_outdated() {
  local oracle
  is_current "$1" || return 0
  [[ $1 == factory ]] || return 1
  oracle=$(view "$(id_of factory)" get_oracle | jq -r .) || exit 1
  [[ $oracle != "$(id_of oracle)" ]]
}
