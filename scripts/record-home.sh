#!/usr/bin/env bash
# Records a small PAYRILL_HOME as a fixture, with the answers that it gives today.
# Usage: scripts/record-home.sh PATH_TO_PAYRILL NAME
set -euo pipefail
# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/lib.sh"

[[ $# -eq 2 && -x $1 ]] || die "usage: scripts/record-home.sh PATH_TO_PAYRILL NAME"
binary=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
home=$ROOT/tests/fixtures/homes/$2
[[ ! -e $home ]] || die "$home is a record of a release, and is never rewritten"
"$ROOT/scripts/setup.sh" jq
mkdir -p "$home"

payrill() { env -i PAYRILL_HOME="$home" STELLAR_CONFIG_HOME="$home" "$binary" "$@"; }

payrill init | awk '
  BEGIN { print "id,receiver,amount" }
  $1 ~ /^(analyst|designer|support)$/ { print $1 "," $2 ",3000" }' >"$home/payroll.csv"
payrill payroll run "$home/payroll.csv" --run june --duration 30d --yes
payrill sandbox advance 10d
payrill stream withdraw --source designer
payrill payroll cancel --run june --id support --yes
payrill oracle report
payrill savings open --source designer --deposit 500 --yes
campaign=$(payrill vault create "A roof" --target 800 --deadline 30d --yes)
payrill vault pledge "$campaign" 200 --source designer --yes
payrill sandbox advance 1d

commands=(
  "payroll check payroll.csv"
  "payroll status --run june"
  "stream show --source designer"
  "vault show $campaign"
  "vault history $campaign"
  "savings show --source designer"
  "oracle pools"
)
cd "$home"
for command in "${commands[@]}"; do
  read -ra words <<<"$command"
  payrill "${words[@]}" --json | jq --arg command "$command" '{($command): .}'
done | jq --slurp add >answers.json
rm -f ./*.lock
