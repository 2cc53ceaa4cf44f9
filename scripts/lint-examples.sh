#!/usr/bin/env bash
# Checks the formatting, lints and types of the JavaScript and Python examples.
set -euo pipefail
# shellcheck source=scripts/lib.sh
source "$(dirname "$0")/lib.sh"

"$ROOT/scripts/bindings.sh"
"$ROOT/scripts/setup.sh" python-sdk

cd "$ROOT/examples/javascript"
npm run --silent lint

cd "$ROOT/examples/python"
payrill-python -m ruff format --check --no-cache
payrill-python -m ruff check --no-cache
payrill-python -m mypy --strict --cache-dir "$ROOT/target/mypy" .
