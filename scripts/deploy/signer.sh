# shellcheck shell=bash
# shellcheck disable=SC2034,SC2154 # The parts of deploy.sh share its variables.
# Who signs. A secret key reaches stellar-cli through its environment, and nothing else at all.

# Takes the secret out of the environment, so that other programs do not inherit it.
read_signer() {
  secret=${SECRET_KEY:-}
  identity=${SOURCE:-}
  export -n secret
  unset SECRET_KEY
  [[ -z $secret || -z $identity ]] || die "set SOURCE or SECRET_KEY, not both"
  [[ -z $secret || $secret =~ ^S[A-Z2-7]{55}$ ]] || die "SECRET_KEY must be a secret key: 56 characters that start with S"
  [[ $identity =~ ^[A-Za-z0-9_-]{0,50}$ ]] ||
    die "SOURCE must be the name of a stellar-cli identity; a secret key goes in SECRET_KEY"
  [[ ${OWNER:-} =~ ^([GC][A-Z2-7]{55})?$ ]] || die "OWNER must be an address that starts with G or C"
}

# Sets `deployer` and `owner`.
choose_signer() {
  if [[ -z $secret$identity ]]; then
    [[ $passphrase == "$LOCAL" ]] || die "set SOURCE to a stellar-cli identity, or export SECRET_KEY"
    # The test key that `payrill` knows as admin.
    secret=$(printf '{"private_key_ed25519":"%s"}' "$(printf 'payrill local key admin' | sha256)" | ask strkey encode)
  fi
  if [[ -n $identity ]]; then
    deployer=$(ask keys address "$identity")
  else
    deployer=$(address_of_secret) || die "SECRET_KEY is not a valid secret key"
  fi
  owner=${OWNER:-$deployer}

  on_ledger account --account "$deployer" && return
  [[ $passphrase != "$MAINNET" ]] || die "the account $deployer does not exist on $network: fund it first"
  say "Funding $deployer from the network's friendbot"
  ask keys fund "$deployer"
}

# stellar-cli has no other command that names the address of a key in its environment.
# Its messages are dropped, since an error could quote the key.
address_of_secret() {
  STELLAR_SIGN_WITH_KEY=$secret stellar message sign payrill 2>&1 | grep -oE 'Signer: G[A-Z2-7]{55}' | cut -d' ' -f2
}

as_signer() { STELLAR_ACCOUNT=${secret:-$identity} "$@"; }
