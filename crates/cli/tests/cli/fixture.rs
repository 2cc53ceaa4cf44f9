//! A scratch `PAYRILL_HOME`, and the real binary run inside it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::LazyLock;

use payrill_client::token::Token;
use payrill_client::xdr::Asset;
use payrill_client::{Address, Client, Options, Signer, asset, asset_address};
use payrill_sandbox::{Ledger, PASSPHRASE, Server};
use payrill_testkit::files::copy_folder;
pub use payrill_testkit::files::files_under;
use sha2::{Digest, Sha256};
use tempfile::TempDir;

/// One USDC in its smallest unit.
pub const USDC: i128 = 10_000_000;

/// The files of a home after `payrill init`, which is run once for all tests.
static READY: LazyLock<Vec<(PathBuf, Vec<u8>)>> = LazyLock::new(|| {
    let home = Home::empty();
    home.ok("init");
    let read = |file: PathBuf| {
        (
            file.strip_prefix(home.path()).unwrap().into(),
            fs::read(&file).unwrap(),
        )
    };
    files_under(home.path()).into_iter().map(read).collect()
});

/// The local test key that a name stands for.
pub fn signer(name: &str) -> Signer {
    Signer::from_seed(Sha256::digest(format!("payrill local key {name}")).into())
}

pub fn address(name: &str) -> Address {
    signer(name).address()
}

pub fn usdc_asset() -> Asset {
    asset(&format!("USDC:{}", address("issuer"))).unwrap()
}

pub fn usdc() -> Token {
    Token(asset_address(PASSPHRASE, &usdc_asset()).unwrap())
}

pub fn text(bytes: &[u8]) -> String {
    String::from_utf8(bytes.into()).unwrap()
}

/// Standard output of a command that must have succeeded.
#[track_caller]
pub fn success(output: Output) -> String {
    assert!(
        output.status.success(),
        "{}{}",
        text(&output.stdout),
        text(&output.stderr)
    );
    text(&output.stdout)
}

/// Standard error of a command that must have failed, without a panic.
#[track_caller]
pub fn failure(output: Output) -> String {
    let stderr = text(&output.stderr);
    assert!(
        matches!(output.status.code(), Some(1 | 2)),
        "{}: {}{stderr}",
        output.status,
        text(&output.stdout)
    );
    stderr
}

pub struct Home(TempDir);

impl Home {
    pub fn empty() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// As `payrill init` leaves it.
    pub fn ready() -> Self {
        let home = Self::empty();
        for (file, bytes) in READY.iter() {
            home.write(file, bytes);
        }
        home
    }

    /// As release 0.1.0 left it, with its contracts, a payroll, a campaign and a savings account.
    pub fn released() -> Self {
        let (home, manifest) = (Self::empty(), Path::new(env!("CARGO_MANIFEST_DIR")));
        copy_folder(
            &manifest.join("../../tests/fixtures/homes/format-1"),
            home.path(),
        );
        home
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, file: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path().join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, contents).unwrap();
        path
    }

    /// `payrill` with these words, in this folder, with stellar-cli's configuration in `stellar/`.
    pub fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_payrill"));
        for (name, _) in std::env::vars_os() {
            if ["STELLAR_", "PAYRILL_"]
                .iter()
                .any(|prefix| name.to_string_lossy().starts_with(prefix))
            {
                command.env_remove(name);
            }
        }
        command
            .args(words.split_whitespace())
            .current_dir(self.path())
            .env("PAYRILL_HOME", self.path())
            .env("STELLAR_CONFIG_HOME", self.path().join("stellar"))
            .stdin(Stdio::null());
        command
    }

    #[track_caller]
    pub fn ok(&self, words: &str) -> String {
        success(self.command(words).output().unwrap())
    }

    #[track_caller]
    pub fn fails(&self, words: &str) -> String {
        failure(self.command(words).output().unwrap())
    }

    /// Adds `--json` unless it is there.
    #[track_caller]
    pub fn json(&self, words: &str) -> serde_json::Value {
        let flag = if words.contains("--json") {
            ""
        } else {
            "--json"
        };
        serde_json::from_str(&self.ok(&format!("{words} {flag}"))).unwrap()
    }

    pub fn ledger(&self) -> Ledger {
        Ledger::open(self.path().join("sandbox")).unwrap()
    }

    /// Serves this home's ledger for as long as the server is kept.
    pub fn serve(&self) -> (Server, Client) {
        let server = self.ledger().serve(0).unwrap();
        let client = Client::connect(server.url(), PASSPHRASE, Options::default()).unwrap();
        (server, client)
    }

    #[track_caller]
    pub fn advance(&self, duration: &str) {
        self.ok(&format!("sandbox advance {duration}"));
    }

    /// The test USDC that a name or an address holds.
    pub fn balance(&self, holder: &str) -> i128 {
        let (_server, client) = self.serve();
        client
            .read(usdc().balance(&holder.parse().unwrap_or_else(|_| address(holder))))
            .unwrap()
    }

    /// The address that `init` recorded for a contract.
    pub fn contract(&self, name: &str) -> Address {
        let file = fs::read(self.path().join("deployments/sandbox.json")).unwrap();
        let deployment: serde_json::Value = serde_json::from_slice(&file).unwrap();
        deployment["contracts"][name]["id"]
            .as_str()
            .unwrap()
            .parse()
            .unwrap()
    }
}
