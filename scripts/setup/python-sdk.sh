# shellcheck shell=bash
# `payrill-python`: a Python with the Stellar SDK, and the example's linter and type checker.
venv=$TOOLS/python
requirements=("$ROOT"/examples/python/requirements{,-lint}.txt)

installed() { cat "${requirements[@]}" | cmp -s - "$venv/installed.txt" && have payrill-python; }

install() {
  python3 -c 'import ensurepip' 2>/dev/null || apt_install python3 python3-venv
  say "Installing the Python SDK, ruff and mypy in $venv"
  python3 -m venv --clear "$venv"
  "$venv/bin/pip" install --quiet --disable-pip-version-check -r "${requirements[0]}" -r "${requirements[1]}"
  printf '#!/bin/sh\nexec "%s" "$@"\n' "$venv/bin/python" >"$TOOLS/bin/payrill-python"
  chmod +x "$TOOLS/bin/payrill-python"
  cat "${requirements[@]}" >"$venv/installed.txt"
}
