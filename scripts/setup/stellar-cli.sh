# shellcheck shell=bash
version=28.1.0

installed() { [[ $(stellar --version 2>/dev/null) == "stellar $version"* ]]; }

install() {
  if [[ $(uname) == Linux ]] && ! pkg-config --exists dbus-1 libudev 2>/dev/null; then
    apt_install pkg-config libdbus-1-dev libudev-dev
  fi
  say "Installing stellar-cli $version in $TOOLS (about ten minutes)"
  # Unoptimised, it builds several times sooner and is still quick enough.
  CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=false \
    CARGO_PROFILE_RELEASE_CODEGEN_UNITS=256 \
    cargo install --locked --no-default-features --root "$TOOLS/stellar-cli-$version" \
    "stellar-cli@$version"
  ln -sf "$TOOLS/stellar-cli-$version/bin/stellar" "$TOOLS/bin/stellar"
  hash -r
}
