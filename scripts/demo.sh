#!/usr/bin/env bash
# Runs salaries, a payroll, savings and a campaign on a scratch local ledger.
# Every figure is read back from it.
# Usage: scripts/demo.sh PATH_TO_PAYRILL
set -euo pipefail
# shellcheck source=scripts/lib.sh
source "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

[[ $# -eq 1 && -x $1 ]] || die "usage: scripts/demo.sh PATH_TO_PAYRILL"
BINARY=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
SCRATCH=$(mktemp -d)
trap 'rm -rf "$SCRATCH"' EXIT

# The user's own networks and identities must not reach the demo.
unset "${!STELLAR_@}" "${!PAYRILL_@}"
export PAYRILL_HOME=$SCRATCH STELLAR_CONFIG_HOME=$SCRATCH
cd "$ROOT"

step() { printf '\n# %s\n' "$*"; }

# Runs a command, and shows its progress only if it fails.
payrill() {
  "$BINARY" "$@" 2>"$SCRATCH/progress" || {
    cat "$SCRATCH/progress" >&2
    return 1
  }
}

show() {
  printf '$ payrill %s\n' "$*"
  payrill "$@"
}

payrill init >/dev/null

step "An employer hires a team from a sheet, and funds everyone with one transfer"
payrill sandbox advance --to-next-month >/dev/null
show salary sync examples/payroll.csv --yes
show salary fund 50000 --yes

step "A month on, the sheet has a raise and a leaver"
show sandbox advance --to-next-month
show salary sync examples/payroll-changed.csv --allow-leavers --yes
show sandbox advance --to-next-month
show stream withdraw --source designer
show salary status

step "For a fixed term, the employer turns a sheet into 30-day streams"
show payroll run examples/payroll.csv --run demo --duration 30d --yes

step "Ten days on, the designer withdraws and one stream is cancelled"
show sandbox advance 10d
show stream withdraw --run demo --source designer
show payroll cancel --run demo --id support --yes
show payroll status --run demo

step "The designer saves 20% of each payout, and it earns in the local pool"
savings=$(payrill savings open --source designer --keeper keeper --yes)
payrill stream split --to "$savings" --share 20 --source designer >/dev/null
payrill sandbox advance 10d >/dev/null
show stream withdraw --run demo --source designer
show keeper --once --report
show sandbox advance 10d
show savings show --source designer

step "The designer pledges some pay to a goal: all or nothing"
campaign=$(payrill vault create "Team retreat" --target 500 --deadline 7d --yes)
show vault pledge "$campaign" 200 --source designer --yes
show vault list
