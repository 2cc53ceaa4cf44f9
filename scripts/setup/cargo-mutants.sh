# shellcheck shell=bash
version=27.1.0

installed() { have cargo-mutants; }

install() {
  say "Installing cargo-mutants $version in $TOOLS"
  CARGO_PROFILE_RELEASE_OPT_LEVEL=0 cargo install --locked --root "$TOOLS" "cargo-mutants@$version"
}
