# shellcheck shell=bash
target=wasm32v1-none
sysroot=$TOOLS/wasm-sysroot

installed() {
  [[ -x $sysroot/bin/rustc || -d $(rustc --print target-libdir --target "$target") ]]
}

install() {
  local limit=()
  # Where rustup cannot reach its server it waits instead of failing.
  if have timeout; then limit=(timeout 60); fi
  say "Installing the $target target with rustup"
  if have rustup && ${limit[@]+"${limit[@]}"} rustup target add "$target"; then return; fi
  say "rustup could not; building $target from Debian's Rust sources in $sysroot"
  build_from_debian_sources
}

build_from_debian_sources() {
  dpkg -s rustc-web cargo-web rust-web-src &>/dev/null || apt_install rustc-web cargo-web rust-web-src
  local host scratch
  host=$(/usr/bin/rustc -vV | sed -n 's/^host: //p')
  scratch=$(mktemp -d)
  mkdir "$scratch/src"
  printf '[package]\nname = "empty"\nedition = "2021"\n' >"$scratch/Cargo.toml"
  echo '#![no_std]' >"$scratch/src/lib.rs"
  RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes" \
    /usr/bin/cargo build --quiet --manifest-path "$scratch/Cargo.toml" --target-dir "$scratch/target" \
    --release --target "$target" -Zbuild-std=core,alloc

  local libs=$sysroot/lib/rustlib
  rm -rf "$sysroot"
  mkdir -p "$libs/$target/lib" "$libs/$host/bin" "$sysroot/bin"
  cp "$scratch/target/$target/release/deps/"lib{core,alloc,compiler_builtins}-*.{rlib,rmeta} "$libs/$target/lib/"
  rm -rf "$scratch"
  ln -s "$(/usr/bin/rustc --print target-libdir)" "$libs/$host/lib"
  ln -s "$(rustc --print sysroot)/lib/rustlib/$host/bin/rust-lld" "$libs/$host/bin/rust-lld"
  ln -s /usr/bin/cargo "$sysroot/bin/cargo"
  # Written last: its presence marks the sysroot as complete.
  printf '#!/bin/sh\nexec /usr/bin/rustc --sysroot "%s" "$@"\n' "$sysroot" >"$sysroot/bin/rustc"
  chmod +x "$sysroot/bin/rustc"
}
