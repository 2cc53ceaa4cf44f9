# shellcheck shell=bash
# The goal vault's part of scripts/demo.sh.

step "The designer pledges some pay to a goal: all or nothing"
campaign=$(payrill vault create "Team retreat" --target 500 --deadline 7d --yes)
show vault pledge "$campaign" 200 --source designer --yes
show vault list
