//! The flags that every command takes. Names and variables are stellar-cli's where it has them.

use payrill_engine::time::{parse_duration, parse_term};

use std::path::PathBuf;

const NETWORK: &str = "Network";
const SIGNING: &str = "Signing";

// Values that may hold a secret are plain strings here, so that no parser quotes them.
#[derive(clap::Args, Clone)]
pub struct Globals {
    /// testnet, mainnet, or a network named in stellar-cli [default: the local ledger, `sandbox`]
    #[arg(long, short, global = true, env = "STELLAR_NETWORK", help_heading = NETWORK)]
    pub network: Option<String>,

    /// RPC server; needs --network-passphrase or --network
    #[arg(long, global = true, env = "STELLAR_RPC_URL", hide_env_values = true)]
    #[arg(value_name = "URL", help_heading = NETWORK)]
    pub rpc_url: Option<String>,

    /// Passphrase that the server must have
    #[arg(long, global = true, env = "STELLAR_NETWORK_PASSPHRASE")]
    #[arg(value_name = "TEXT", help_heading = NETWORK)]
    pub network_passphrase: Option<String>,

    /// Header for the RPC server, as "Name: value"; repeatable
    #[arg(
        long,
        global = true,
        env = "STELLAR_RPC_HEADERS",
        hide_env_values = true
    )]
    #[arg(value_name = "HEADER", value_delimiter = '\n', help_heading = NETWORK)]
    pub rpc_header: Vec<String>,

    /// Wait for one reply; a request or transaction is retried for ten times as long
    #[arg(
        long,
        global = true,
        env = "PAYRILL_RPC_TIMEOUT",
        default_value = "30s"
    )]
    #[arg(value_name = "DURATION", value_parser = parse_duration, help_heading = NETWORK)]
    pub rpc_timeout: u64,

    /// A contract to use in place of the deployment file's, as streaming=C…; repeatable
    #[arg(long = "contract", global = true, env = "PAYRILL_CONTRACTS")]
    #[arg(value_name = "NAME=ID", value_delimiter = ',', help_heading = NETWORK)]
    pub contract_overrides: Vec<String>,

    /// C…, CODE:ISSUER or `native` [default: the deployment's; test USDC on the local ledger]
    #[arg(long, global = true, env = "PAYRILL_TOKEN", help_heading = NETWORK)]
    pub token: Option<String>,

    /// Identity, secret key or seed phrase; an address will do for reading and proposing [local default: employer]
    #[arg(long, short, global = true, visible_alias = "source-account")]
    #[arg(env = "STELLAR_ACCOUNT", hide_env_values = true, value_name = "ACCOUNT", help_heading = SIGNING)]
    pub source: Option<String>,

    /// A key of the --source account's signers; repeatable
    #[arg(long, global = true, value_name = "KEY", help_heading = SIGNING)]
    pub sign_with: Vec<String>,

    /// Send nothing, and write what would be sent to a file for `payrill proposal`
    #[arg(long, global = true, value_name = "FILE", help_heading = SIGNING)]
    pub propose: Option<PathBuf>,

    /// How long the proposal can be sent for [default: 7d]
    #[arg(long, global = true, value_name = "DURATION", value_parser = parse_term)]
    #[arg(help_heading = SIGNING)]
    pub expires: Option<u64>,

    /// Make the proposal of plain envelopes, which hardware wallets and other tools can sign
    #[arg(long, global = true, help_heading = SIGNING)]
    pub envelopes: bool,

    /// Account number within a seed phrase [default: 0]
    #[arg(long, global = true, value_name = "N", help_heading = SIGNING)]
    pub hd_path: Option<u32>,

    /// stellar-cli's configuration folder [default: ~/.config/stellar]
    #[arg(long, global = true, env = "STELLAR_CONFIG_HOME")]
    #[arg(value_name = "FOLDER", help_heading = SIGNING)]
    pub config_dir: Option<PathBuf>,

    /// First bid for a place in a ledger [default: by the going rate, and at least 100]
    #[arg(long, global = true, env = "STELLAR_INCLUSION_FEE")]
    #[arg(value_name = "STROOPS", help_heading = SIGNING)]
    pub inclusion_fee: Option<u32>,

    /// Highest bid when fees rise [default: 100000, or the first bid if that is more]
    #[arg(long, global = true, env = "PAYRILL_MAX_INCLUSION_FEE")]
    #[arg(value_name = "STROOPS", help_heading = SIGNING)]
    pub max_inclusion_fee: Option<u32>,

    /// Do not ask before sending
    #[arg(long, short, global = true, help_heading = SIGNING)]
    pub yes: bool,
}
