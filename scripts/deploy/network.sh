# shellcheck shell=bash
# shellcheck disable=SC2034,SC2154 # The parts of deploy.sh share its variables.
# Which network to deploy to. stellar-cli is told through its environment, since a provider's URL
# often holds an API key.

LOCAL='Standalone Network ; February 2017'
TESTNET='Test SDF Network ; September 2015'
MAINNET='Public Global Stellar Network ; September 2015'

# Sets `network`, which names the record, and `passphrase`.
connect() {
  local expected info
  network=${NETWORK:-}
  [[ $network =~ ^[A-Za-z0-9_-]*$ ]] || die "NETWORK must be a name, such as sandbox, testnet or mainnet"
  [[ -n $network || -n ${RPC_URL:-}${NETWORK_PASSPHRASE:-} ]] || network=sandbox
  expected=$(passphrase_of "$network")
  [[ -z $expected || $expected == "${NETWORK_PASSPHRASE:-$expected}" ]] ||
    die "NETWORK_PASSPHRASE is not the passphrase of $network"
  expected=${NETWORK_PASSPHRASE:-$expected}

  aim_stellar_cli "$expected"
  info=$(ask network info --output json) ||
    die "no RPC server answered; name one in RPC_URL, or save the network with \`stellar network add\`"
  passphrase=$(jq -r .passphrase <<<"$info")
  [[ $passphrase == "${expected:-$passphrase}" ]] ||
    die "the RPC server is on another network: its passphrase is $(jq .passphrase <<<"$info")"
  [[ -n $network ]] || network=$(name_network "$(jq -r .version <<<"$info")")
}

passphrase_of() {
  case $1 in
    sandbox) echo "$LOCAL" ;;
    testnet) echo "$TESTNET" ;;
    mainnet) echo "$MAINNET" ;;
  esac
}

aim_stellar_cli() {
  local url=${RPC_URL:-}
  if [[ -z $url && $network == sandbox ]]; then
    start_sandbox
    url=$sandbox_url
  fi
  if [[ -n $url ]]; then
    [[ -n $1 ]] || die "RPC_URL needs NETWORK_PASSPHRASE, or NETWORK=sandbox, testnet or mainnet"
    export STELLAR_RPC_URL=$url STELLAR_NETWORK_PASSPHRASE=$1
  else
    [[ -n $network ]] || die "NETWORK_PASSPHRASE needs RPC_URL"
    export STELLAR_NETWORK=$network
  fi
}

# For a server given only by its URL. The argument is its version.
name_network() {
  case $passphrase in
    "$MAINNET") echo mainnet ;;
    "$TESTNET") echo testnet ;;
    "$LOCAL") if [[ $1 == payrill-sandbox* ]]; then echo sandbox; else echo local; fi ;;
    *) echo "network-$(printf %s "$passphrase" | sha256 | cut -c1-8)" ;;
  esac
}

start_sandbox() {
  local payrill=${PAYRILL:-}
  if [[ -z $payrill ]]; then
    cargo build --locked --manifest-path "$ROOT/Cargo.toml" --package payrill
    payrill=${CARGO_TARGET_DIR:-$ROOT/target}/debug/payrill
  fi
  mkfifo "$scratch/url"
  "$payrill" sandbox serve --port 0 >"$scratch/url" 2>"$scratch/sandbox.log" &
  sandbox_pid=$!
  read -r sandbox_url <"$scratch/url" || die "the local ledger did not start: $(cat "$scratch/sandbox.log")"
}

stop_sandbox() {
  if [[ -n ${sandbox_pid:-} ]] && kill "$sandbox_pid" 2>/dev/null; then wait "$sandbox_pid" || true; fi
}

sha256() {
  if have sha256sum; then sha256sum; else shasum -a 256; fi | cut -c1-64
}
