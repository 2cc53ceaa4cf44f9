//! The files that one client leaves for the next on the same machine.
//!
//! They add caution and are never needed, so a file that cannot be read or written is passed over.

use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;

/// A JSON file that no other client can open while this is kept.
pub(crate) struct Note {
    path: PathBuf,
    file: File,
}

impl Note {
    /// Waits for its turn, and makes the file if there is none.
    pub(crate) fn open(folder: &Path, name: &str) -> Option<Self> {
        fs::create_dir_all(folder).ok()?;
        let path = folder.join(name);
        let mut options = File::options();
        let file = options.read(true).write(true).create(true).open(&path);
        let file = file.ok().filter(|file| file.lock().is_ok())?;
        Some(Self { path, file })
    }

    /// The notes with this extension that no running client holds.
    pub(crate) fn abandoned(folder: &Path, extension: &str) -> Vec<Self> {
        let claim = |path: PathBuf| {
            let file = File::options().read(true).write(true).open(&path).ok()?;
            file.try_lock().ok()?;
            // Its writer may have removed it just before letting go.
            path.exists().then_some(Self { path, file })
        };
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        entries
            .map(|entry| entry.path())
            .filter(|path| path.extension().is_some_and(|found| found == extension))
            .filter_map(claim)
            .collect()
    }

    pub(crate) fn read<T: DeserializeOwned>(&mut self) -> Option<T> {
        let mut text = String::new();
        self.file.read_to_string(&mut text).ok()?;
        serde_json::from_str(&text).ok()
    }

    pub(crate) fn write(&mut self, value: &impl Serialize) {
        let mut write = || -> io::Result<()> {
            let text = serde_json::to_vec(value)?;
            self.file.rewind()?;
            self.file.write_all(&text)?;
            self.file.set_len(text.len() as u64)
        };
        let _ = write();
    }

    pub(crate) fn remove(self) {
        let _ = fs::remove_file(&self.path);
    }
}
