# shellcheck shell=bash
installed() { cargo fmt --version &>/dev/null && cargo clippy --version &>/dev/null; }

install() {
  say "Installing rustfmt and clippy with rustup"
  rustup component add rustfmt clippy
}
