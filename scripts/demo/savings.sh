# shellcheck shell=bash
# The savings part of scripts/demo.sh.

step "The designer saves 20% of each payout, and it earns in the local pool"
savings=$(payrill savings open --source designer --keeper keeper --yes)
payrill stream split --to "$savings" --share 20 --source designer >/dev/null
payrill sandbox advance 10d >/dev/null
show stream withdraw --run demo --source designer
show keeper --once --report
show sandbox advance 10d
show savings show --source designer
