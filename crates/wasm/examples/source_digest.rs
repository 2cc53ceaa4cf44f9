//! The digest that ties a shipped WASM to the sources it was built from.
//!
//! `make build` records it, and the test below fails once the sources move on.

use std::{
    collections::BTreeSet,
    error::Error,
    fs,
    path::{Path, PathBuf},
};

use sha2::{Digest, Sha256};
use toml::{Table, Value};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let contract = std::env::args().nth(1).ok_or("name a contract")?;
    println!("{}", source_digest(&contract)?);
    Ok(())
}

fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn read_toml(path: &str) -> Result<Table> {
    Ok(fs::read_to_string(workspace().join(path))?.parse()?)
}

fn source_digest(contract: &str) -> Result<String> {
    let mut hasher = Sha256::new();
    let mut dependencies = Vec::new();
    for package in [&format!("contracts/{contract}"), "crates/common"] {
        hash_tree(&workspace().join(package).join("src"), &mut hasher)?;
        let manifest = read_toml(&format!("{package}/Cargo.toml"))?;
        let direct = manifest["dependencies"].as_table().ok_or("bad manifest")?;
        dependencies.extend(direct.keys().cloned());
    }
    for package in locked_closure(dependencies)? {
        hasher.update(package);
    }
    Ok(hex::encode(hasher.finalize()))
}

fn hash_tree(folder: &Path, hasher: &mut Sha256) -> Result<()> {
    let mut entries = fs::read_dir(folder)?.collect::<std::io::Result<Vec<_>>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        let path = entry.path();
        if path.is_dir() {
            hash_tree(&path, hasher)?;
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            hasher.update(entry.file_name().as_encoded_bytes());
            hasher.update(Sha256::digest(fs::read(path)?));
        }
    }
    Ok(())
}

/// The name and version of every locked package that `wanted` leads to.
fn locked_closure(mut wanted: Vec<String>) -> Result<BTreeSet<String>> {
    let lock = read_toml("Cargo.lock")?;
    let packages = lock["package"].as_array().ok_or("bad lock file")?;
    let label = |package: &Value| {
        let field = |name: &str| package[name].as_str().unwrap_or_default().to_owned();
        format!("{} {}", field("name"), field("version"))
    };
    let mut found = BTreeSet::new();
    while let Some(dependency) = wanted.pop() {
        // The lock file adds a version only where the name alone is ambiguous.
        let package = packages
            .iter()
            .find(|p| p["name"].as_str() == Some(&dependency) || label(p) == dependency)
            .ok_or_else(|| format!("{dependency} is not in Cargo.lock"))?;
        if found.insert(label(package)) {
            let next = package.get("dependencies").and_then(Value::as_array);
            wanted.extend(
                next.into_iter()
                    .flatten()
                    .filter_map(Value::as_str)
                    .map(String::from),
            );
        }
    }
    Ok(found)
}

#[test]
fn every_shipped_wasm_was_built_from_the_current_sources() {
    for entry in fs::read_dir(workspace().join("contracts")).unwrap() {
        let contract = entry.unwrap().file_name().into_string().unwrap();
        let recorded = workspace().join(format!("crates/wasm/contracts/{contract}.digest"));
        assert_eq!(
            fs::read_to_string(recorded).unwrap_or_default().trim(),
            source_digest(&contract).unwrap(),
            "{contract}.wasm is older than its sources: run `make build`"
        );
    }
}
