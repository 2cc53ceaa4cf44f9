//! Blend's contracts as Blend published them. scripts/setup/blend.sh fetches them.

use std::{env, fs, path::PathBuf};

use sha2::{Digest, Sha256};

const FOLDER: &str = "blend-contract-sdk-2.25.0";

const HASHES: [(&str, &str); 5] = [
    (
        "pool",
        "a41fc53d6753b6c04eb15b021c55052366a4c8e0e21bc72700f461264ec1350e",
    ),
    (
        "backstop",
        "c1f4502a757e25c611f5a159bc1ab0eef64085adac6c68123dca66e87faffbc2",
    ),
    (
        "pool_factory",
        "31328050548831f63d2b72e37bcfd0bb7371b7907135755dbe09ed434d755ca9",
    ),
    (
        "emitter",
        "438a5528cff17ede6fe515f095c43c5f15727af17d006971485e52462e7e7b89",
    ),
    (
        "comet",
        "5d721fa580714291f6846fc01738e86d70acb47e449ea75312e272a0f7436dd8",
    ),
];

pub fn wasm(name: &str) -> Vec<u8> {
    let path = tools().join(FOLDER).join(format!("{name}.wasm"));
    let bytes = fs::read(&path).unwrap_or_else(|error| {
        panic!("{}: {error}; run `scripts/setup.sh blend`", path.display())
    });
    let hash = hex::encode(Sha256::digest(&bytes));
    assert!(
        HASHES.contains(&(name, &hash)),
        "{} is not what Blend published",
        path.display()
    );
    bytes
}

/// The same folder as in scripts/lib.sh.
fn tools() -> PathBuf {
    let named = |variable| {
        env::var_os(variable)
            .filter(|value| !value.is_empty())
            .map(PathBuf::from)
    };
    named("PAYRILL_TOOLS").unwrap_or_else(|| {
        let cache = named("XDG_CACHE_HOME").or_else(|| Some(named("HOME")?.join(".cache")));
        cache.expect("HOME is set").join("payrill")
    })
}
