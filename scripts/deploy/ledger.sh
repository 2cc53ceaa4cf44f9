# shellcheck shell=bash
# shellcheck disable=SC2034,SC2154 # The parts of deploy.sh share its variables.
# Questions to the ledger. A server that does not answer ends the run: it is not a "no".

# on_ledger KIND ARGUMENTS... Sets `found`.
on_ledger() {
  found=$(ask ledger entry fetch "$@") || exit 1
  [[ $(jq '.entries | length' <<<"$found") != 0 ]]
}

is_deployed() { on_ledger contract-data --contract "$1" --instance; }

# view ID FUNCTION ARGUMENTS... Prints what a call returns, as JSON, and sends nothing.
view() { ask contract invoke --send=no --source-account "$deployer" --id "$1" -- "${@:2}"; }
