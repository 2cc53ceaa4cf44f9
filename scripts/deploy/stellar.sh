# shellcheck shell=bash
# shellcheck disable=SC2154 # The parts of deploy.sh share its variables.
# How stellar-cli is run, so that only this script decides its signer, network and fees.

# stellar-cli takes settings from the nearest .env file, and from SOROBAN_X in place of STELLAR_X.
isolate_stellar_cli() {
  local name
  : >"$scratch/.env"
  for name in ${!SOROBAN_@} ${!STELLAR_@}; do
    case $name in
      STELLAR_CONFIG_HOME | STELLAR_DATA_HOME) [[ ${!name} == /* ]] || export "$name=$PWD/${!name}" ;;
      STELLAR_INCLUSION_FEE | STELLAR_RPC_HEADERS | STELLAR_NO_UPDATE_CHECK) ;;
      *) unset "$name" ;;
    esac
  done
  # Its cache would keep the URL. The fee is a ceiling, which is only paid when ledgers are full.
  export STELLAR_NO_CACHE=true STELLAR_INCLUSION_FEE=${STELLAR_INCLUSION_FEE:-10000}
}

stellar() (cd "$scratch" && exec stellar "$@")

# Runs stellar-cli for its output, and shows its messages only if it fails. With `--output json`,
# the reason is part of the output.
ask() {
  local log output
  log=$(mktemp "$scratch/log.XXXXXX")
  output=$(stellar "$@" 2>"$log") ||
    die "stellar $1 $2 failed: $(cat "$log" && jq -r .error.message <<<"$output" 2>/dev/null)"
  [[ -z $output ]] || printf '%s\n' "$output"
}
