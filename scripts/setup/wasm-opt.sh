# shellcheck shell=bash
version=132

installed() { [[ $(wasm-opt --version 2>/dev/null) == "wasm-opt version $version"* ]]; }

install() {
  need node
  say "Installing wasm-opt $version in $TOOLS"
  npm install --silent --no-audit --no-fund --prefix "$TOOLS/binaryen" "binaryen@$version.0.0"
  ln -sf "$TOOLS/binaryen/node_modules/.bin/wasm-opt" "$TOOLS/bin/wasm-opt"
  hash -r
}
