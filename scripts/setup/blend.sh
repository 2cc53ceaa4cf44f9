# shellcheck shell=bash
# Blend's published contracts, for the tests and costs of savings accounts.
# The tests check each file's hash.
package=blend-contract-sdk
version=2.25.0
folder=$TOOLS/$package-$version

installed() { [[ -f $folder/pool.wasm ]]; }

install() {
  say "Installing Blend's contracts from $package $version in $TOOLS"
  # It needs an older SDK and so cannot be a dependency, but this downloads and unpacks it.
  (cd "$TOOLS" && cargo info --quiet "$package@$version" >/dev/null)
  local unpacked=("${CARGO_HOME:-$HOME/.cargo}"/registry/src/*/"$package-$version"/wasm)
  [[ -d ${unpacked[0]} ]] || die "cargo did not unpack $package $version"
  rm -rf "$folder" "$folder.partial"
  cp -R "${unpacked[0]}" "$folder.partial"
  mv "$folder.partial" "$folder"
}
