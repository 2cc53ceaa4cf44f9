#!/usr/bin/env bash
# Installs the named tools where they are missing, and says what it installs.
# Each tool is a file in scripts/setup/ that defines `installed` and `install`.
set -euo pipefail
# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/lib.sh"

apt_install() {
  have apt-get || die "install these with your package manager, then run this again: $*"
  local as_root=()
  [[ $(id -u) == 0 ]] || as_root=(sudo)
  say "Installing Debian packages: $*"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@" >/dev/null
}

# A subshell, so that one tool's functions do not replace another's.
need() (
  recipe=$ROOT/scripts/setup/$1.sh
  [[ -f $recipe ]] || die "no such tool: $1 (see scripts/setup/)"
  # shellcheck source=/dev/null
  source "$recipe"
  if ! installed; then
    install
    installed || die "$1 is still missing after its installation"
  fi
)

(($# > 0)) || set -- stellar-cli wasm-target wasm-opt
mkdir -p "$TOOLS/bin"
for tool in "$@"; do need "$tool"; done
