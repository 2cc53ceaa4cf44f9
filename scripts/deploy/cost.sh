# shellcheck shell=bash
# shellcheck disable=SC2154 # The parts of deploy.sh share its variables.
# What the plan will cost.

# A deployment cannot be simulated before its code is uploaded, so it is given this many stroops.
DEPLOYMENT_ALLOWANCE=10000000

show_cost() {
  local kind subject fee total=0
  while read -r kind subject; do
    case $kind in
      upload) fee=$(simulated_fee contract upload --optimize=false --wasm "$(wasm "$subject")") ;;
      restore-code) fee=$(simulated_fee contract restore --wasm-hash "$(hash_of "$subject")") ;;
      extend-code) fee=$(simulated_fee contract extend --wasm-hash "$(hash_of "$subject")" --ledgers-to-extend "$FULL_RENT") ;;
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
