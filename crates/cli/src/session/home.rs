//! Where Payrill keeps its own files.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};

/// `PAYRILL_HOME`, by default `payrill` in the user's data folder.
#[derive(Clone, Debug)]
pub struct Home(PathBuf);

impl Home {
    pub fn find() -> Result<Self> {
        let chosen = env::var_os("PAYRILL_HOME").filter(|folder| !folder.is_empty());
        let folder = chosen
            .map(PathBuf::from)
            .or_else(|| Some(dirs::data_dir()?.join("payrill")));
        Ok(Self(folder.context(
            "this user has no data folder: set PAYRILL_HOME",
        )?))
    }

    /// The local ledger's folder.
    pub fn ledger(&self) -> PathBuf {
        self.0.join("sandbox")
    }

    pub fn deployments(&self) -> PathBuf {
        self.0.join("deployments")
    }

    pub fn networks(&self) -> PathBuf {
        self.0.join("networks")
    }

    /// Waits until no other process holds this lock, and holds it until the file is dropped.
    pub fn lock(&self, name: &str) -> Result<fs::File> {
        let path = self.0.join(format!("{name}.lock"));
        let lock = || -> std::io::Result<fs::File> {
            fs::create_dir_all(&self.0)?;
            let file = fs::File::create(&path)?;
            file.lock()?;
            Ok(file)
        };
        lock().with_context(|| format!("cannot lock {}", path.display()))
    }
}

/// Replaces a file in one step, so that neither a crash nor a second writer leaves half of it.
pub fn write_atomically(path: &Path, text: &str) -> Result<()> {
    let write = || -> std::io::Result<()> {
        fs::create_dir_all(path.parent().unwrap_or(Path::new("")))?;
        let draft = path.with_extension(format!("{}.tmp", std::process::id()));
        let mut file = fs::File::create(&draft)?;
        file.write_all(text.as_bytes())?;
        file.sync_all()?;
        fs::rename(draft, path)
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}
