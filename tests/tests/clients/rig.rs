//! A served ledger, and programs that see only it and a scratch home folder.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::{Command, Output, Stdio},
    time::Duration,
};

use payrill_sandbox::{Ledger, PASSPHRASE, Server};
use serde_json::Value;
use tempfile::TempDir;

pub const MAINNET: &str = "Public Global Stellar Network ; September 2015";
pub const XLM: i64 = 10_000_000;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

pub fn wasm(contract: &str) -> PathBuf {
    root().join(format!("crates/wasm/contracts/{contract}.wasm"))
}

pub struct Rig {
    pub server: Server,
    pub ledger: Ledger,
    pub home: TempDir,
}

impl Rig {
    pub fn start() -> Self {
        let home = TempDir::new().unwrap();
        let ledger = Ledger::open(home.path().join("sandbox")).unwrap();
        Self {
            server: ledger.serve(0).unwrap(),
            ledger,
            home,
        }
    }

    pub fn advance_days(&self, days: u64) {
        self.ledger
            .advance(Duration::from_secs(days * 24 * 60 * 60))
            .unwrap();
    }

    pub fn sequence(&self) -> u32 {
        self.ledger.clock().unwrap().sequence
    }

    /// With nothing of the user's environment but the way to the tools.
    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command
            .env_clear()
            .envs(env::vars_os().filter(|(name, _)| name == "PATH"))
            .env("HOME", self.home.path())
            .env("PAYRILL_HOME", self.home.path())
            .env("RPC_URL", self.server.url())
            .current_dir(self.home.path())
            .stdin(Stdio::null());
        command
    }

    /// Runs stellar-cli with these words, which are split at spaces.
    pub fn try_stellar(&self, words: &str) -> Ran {
        run(self.stellar_command().args(words.split_whitespace()))
    }

    #[track_caller]
    pub fn stellar(&self, words: &str) -> String {
        self.try_stellar(words).succeeded()
    }

    #[track_caller]
    pub fn stellar_json(&self, words: &str) -> Value {
        self.stellar(words).parse().unwrap()
    }

    pub fn stellar_command(&self) -> Command {
        let mut command = self.command("stellar");
        command
            .env("STELLAR_RPC_URL", self.server.url())
            .env("STELLAR_NETWORK_PASSPHRASE", PASSPHRASE);
        command
    }

    /// Makes and funds an identity, and returns its address.
    pub fn identity(&self, name: &str) -> String {
        self.stellar(&format!("keys generate {name} --fund"));
        self.stellar(&format!("keys address {name}"))
    }

    pub fn lumens(&self, account: &str) -> i64 {
        let fetched = self.stellar_json(&format!("ledger entry fetch account --account {account}"));
        fetched["entries"][0]["val"]["account"]["balance"]
            .as_str()
            .unwrap()
            .parse()
            .unwrap()
    }

    pub fn deploy_script(&self) -> Command {
        let mut command = self.command(root().join("scripts/deploy.sh"));
        command.env("NETWORK", "sandbox");
        command
    }

    pub fn record_path(&self, network: &str) -> PathBuf {
        self.home.path().join(format!("deployments/{network}.json"))
    }

    pub fn record(&self) -> Value {
        fs::read_to_string(self.record_path("sandbox"))
            .unwrap()
            .parse()
            .unwrap()
    }
}

pub struct Ran {
    success: bool,
    pub stdout: String,
    pub stderr: String,
}

pub fn run(command: &mut Command) -> Ran {
    let output = command.output();
    let missing = |error| {
        panic!(
            "cannot run {:?}, which `make test` installs: {error}",
            command.get_program()
        )
    };
    let Output {
        status,
        stdout,
        stderr,
    } = output.unwrap_or_else(missing);
    let text = |bytes| String::from_utf8(bytes).unwrap().trim().to_owned();
    Ran {
        success: status.success(),
        stdout: text(stdout),
        stderr: text(stderr),
    }
}

impl Ran {
    /// Its standard output.
    #[track_caller]
    pub fn succeeded(&self) -> String {
        assert!(self.success, "{}\n{}", self.stdout, self.stderr);
        self.stdout.clone()
    }

    #[track_caller]
    pub fn failed(&self, reason: &str) {
        assert!(
            !self.success && self.stderr.contains(reason),
            "wanted {reason:?} in:\n{}",
            self.stderr
        );
    }
}
