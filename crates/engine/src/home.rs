//! Where Payrill keeps its own files.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

/// A folder for the local ledger, deployment files and notes.
#[derive(Clone, Debug)]
pub struct Home(pub PathBuf);

impl Home {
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
        lock().map_err(|cause| Error::file("lock", &path, cause))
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
    write().map_err(|cause| Error::file("write", path, cause))
}

/// The same, for a value as JSON.
pub(crate) fn write_json(path: &Path, value: &impl serde::Serialize) -> Result<()> {
    let text = serde_json::to_string_pretty(value);
    write_atomically(
        path,
        &(text.map_err(|cause| Error::file("write", path, cause))? + "\n"),
    )
}
