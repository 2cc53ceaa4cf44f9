# shellcheck shell=bash
# shellcheck disable=SC2154 # The parts of deploy.sh share its variables.
# The code of this checkout and of earlier releases, and where a signer's contracts of each are.

RELEASED=$ROOT/crates/wasm/releases.txt

wasm() { echo "$ROOT/crates/wasm/contracts/$1.wasm"; }

code_hash() { sha256 <"$(wasm "$1")"; }

# Newest first.
releases() {
  echo checkout
  awk '!seen[$1]++ { found[n++] = $1 } END { while (n--) print found[n] }' "$RELEASED"
}

# hash_in RELEASE NAME. Prints nothing if the release had no such contract.
hash_in() {
  if [[ $1 == checkout ]]; then
    code_hash "$2"
  else
    awk -v release="$1" -v name="$2" '$1 == release && $2 == name { print $3 }' "$RELEASED"
  fi
}

# release_of NAME HASH. Prints nothing for code that was never released.
release_of() { awk -v name="$1" -v hash="$2" '$2 == name && $3 == hash { print $1; exit }' "$RELEASED"; }

# salt RELEASE NAME ORACLE. With the deployer, this fixes the contract's id. So one that was deployed
# is found again even if the run died before recording it. `payrill init` uses the same salts.
salt() {
  local wiring=
  [[ $2 != factory ]] || wiring=" $3 $(hash_in "$1" account)"
  printf %s "payrill $2 $(hash_in "$1" "$2")$wiring" | sha256
}

# address_in RELEASE NAME ORACLE
address_in() { ask contract id wasm --salt "$(salt "$@")" --source-account "$deployer"; }
