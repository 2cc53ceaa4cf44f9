# shellcheck shell=bash
# The JavaScript SDK needs a newer Node than most distributions ship.
installed() { have npm && node -e 'process.exit(parseInt(process.versions.node) < 22 ? 1 : 0)' 2>/dev/null; }

install() {
  need node
  say "Installing Node 22 in $TOOLS"
  npm install --silent --no-audit --no-fund --prefix "$TOOLS/node-22" node@22
  ln -sf "$TOOLS/node-22/node_modules/.bin/node" "$TOOLS/bin/node"
  hash -r
}
