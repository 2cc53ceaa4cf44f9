//! An empty `PAYRILL_HOME` in which commands are timed.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};
use sha2::{Digest, Sha256};
use stellar_strkey::ed25519::PublicKey;
use tempfile::TempDir;

pub struct Scratch(TempDir);

pub struct Timed {
    pub seconds: f64,
    pub stdout: String,
}

impl Scratch {
    pub fn new() -> Result<Self> {
        Ok(Self(TempDir::new()?))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// Writes `payroll.csv`, in which everyone has their own address and amount.
    pub fn write_sheet(&self, people: usize) -> Result<()> {
        let mut sheet = String::from("id,receiver,amount\n");
        for person in 0..people {
            let receiver = PublicKey(Sha256::digest(person.to_string()).into());
            writeln!(
                sheet,
                "E-{person:06},{receiver},{}.{:02}",
                2_000 + person % 6_000,
                person % 100
            )?;
        }
        Ok(fs::write(self.path().join("payroll.csv"), sheet)?)
    }

    /// Runs `payrill` here, with none of the user's settings. It must succeed.
    pub fn time(&self, words: &str) -> Result<Timed> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_payrill"));
        command
            .args(words.split_whitespace())
            .current_dir(self.path());
        command
            .env_clear()
            .env("PAYRILL_HOME", self.path())
            .env("STELLAR_CONFIG_HOME", self.path());
        let started = Instant::now();
        let output = command.output()?;
        let seconds = started.elapsed().as_secs_f64();
        ensure!(
            output.status.success(),
            "payrill {words}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        let stdout = String::from_utf8(output.stdout)?;
        Ok(Timed { seconds, stdout })
    }
}

/// The most memory, in MB, that any command so far has held.
#[cfg(unix)]
pub fn peak_megabytes() -> Result<f64> {
    use nix::sys::resource::{UsageWho, getrusage};
    let bytes_per_unit = if cfg!(target_vendor = "apple") {
        1.0
    } else {
        1024.0
    };
    Ok(getrusage(UsageWho::RUSAGE_CHILDREN)?.max_rss() as f64 * bytes_per_unit / 1e6)
}

#[cfg(not(unix))]
pub fn peak_megabytes() -> Result<f64> {
    anyhow::bail!("peak memory can be measured only on Unix")
}
