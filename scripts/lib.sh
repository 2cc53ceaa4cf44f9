# shellcheck shell=bash
# What the scripts share. Source it; do not run it.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# Tools live outside the checkout, so that a fresh clone reuses them.
TOOLS=${PAYRILL_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/payrill}
export ROOT TOOLS PATH="$TOOLS/bin:$PATH"

say() { printf '%s\n' "$*" >&2; }

die() {
  say "error: $*"
  exit 1
}

have() { command -v "$1" >/dev/null 2>&1; }
