//! The table of released hashes, against the released WASM itself.

use std::{collections::BTreeSet, fs, path::Path};

use payrill_client::wasm_hash;
use payrill_testkit::files::files_under;
use payrill_wasm::releases;

#[test]
fn the_table_lists_the_released_wasm_and_nothing_else() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/releases");
    let files = files_under(&folder);
    let kept = files.iter().map(|file| {
        let version = file.parent().unwrap().file_name().unwrap();
        let contract = file.file_stem().unwrap();
        let hash = wasm_hash(&fs::read(file).unwrap());
        (version.to_str().unwrap(), contract.to_str().unwrap(), hash)
    });
    let listed = releases::all().map(|code| (code.version, code.contract, code.hash));
    assert_eq!(BTreeSet::from_iter(listed), BTreeSet::from_iter(kept));
}

#[test]
fn a_hash_is_known_only_as_the_contract_that_it_was_released_as() {
    let vault = wasm_hash(include_bytes!("../../fixtures/releases/0.1.0/vault.wasm"));
    assert_eq!(releases::version_of("vault", &vault), Some("0.1.0"));
    assert_eq!(releases::version_of("streaming", &vault), None);
    assert_eq!(releases::version_of("vault", &[0; 32]), None);
}
