//! `payrill verify`. Everything here is read from stellar-core, and nothing from RPC.

mod deployment;
mod entries;
mod outcome;
mod payroll;

use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use payrill_engine::time::parse_duration;
use payrill_verifier::{Limits, Node, Panel, Verdict};

use crate::output;
use crate::session::{Globals, Setup};
use outcome::Outcome;

const NODES: &str = "Nodes";

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 when verified, 1 when a check fails, 2 when it could not tell."
)]
pub struct VerifyArgs {
    #[command(subcommand)]
    command: Command,

    /// Print the result as JSON
    #[arg(long, global = true)]
    json: bool,

    #[command(flatten)]
    nodes: NodeArgs,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Show each key's state, TTL and entry
    Entries(entries::Args),
    /// Check that each contract is live and runs the code of a Payrill release, and name it
    Deployment,
    /// Check that a run's streams match a sheet, and that the contract holds their money
    Payroll(Box<payroll::Args>),
}

#[derive(clap::Args)]
struct NodeArgs {
    /// A node's query port, and after a comma its admin port; repeatable [default: the local ledger]
    #[arg(long, global = true, value_name = "URL[,ADMIN_URL]", help_heading = NODES)]
    core: Vec<String>,

    /// Wait for one reply from a node
    #[arg(long, global = true, default_value = "10s", value_parser = parse_duration)]
    #[arg(value_name = "DURATION", help_heading = NODES)]
    core_timeout: u64,

    /// A node whose newest ledger is older than this lags
    #[arg(long, global = true, default_value = "1m", value_parser = parse_duration)]
    #[arg(value_name = "DURATION", help_heading = NODES)]
    max_age: u64,
}

pub fn run(args: VerifyArgs, globals: &Globals) -> ExitCode {
    let printed = verify(&args, globals).and_then(|outcome| outcome.print(args.json));
    ExitCode::from(match printed.inspect_err(output::report) {
        Ok(Verdict::Verified) => 0,
        Ok(Verdict::Failed) => 1,
        Ok(Verdict::Inconclusive) | Err(_) => 2,
    })
}

fn verify(VerifyArgs { command, nodes, .. }: &VerifyArgs, globals: &Globals) -> Result<Outcome> {
    let names_a_network = globals.network.is_some() || globals.network_passphrase.is_some();
    // A key means the same on every network, so the nodes need only share one.
    if let Command::Entries(args) = command
        && !nodes.core.is_empty()
        && !names_a_network
    {
        return entries::verify(args, &nodes.panel(&nodes.core)?);
    }
    let setup = Setup::load(globals)?;
    let panel = nodes
        .panel(nodes.urls(&setup)?)?
        .on_network(&setup.passphrase);
    match command {
        Command::Entries(args) => entries::verify(args, &panel),
        Command::Deployment => deployment::verify(&setup, &panel),
        Command::Payroll(args) => payroll::verify(args, &setup, &panel),
    }
}

impl NodeArgs {
    fn urls<'a>(&'a self, setup: &'a Setup) -> Result<&'a [String]> {
        if !self.core.is_empty() {
            return Ok(&self.core);
        }
        ensure!(
            setup.is_local() && setup.url.is_some(),
            "name a stellar-core node on this network with --core, such as \
             --core http://127.0.0.1:11628,http://127.0.0.1:11626"
        );
        Ok(setup.url.as_slice())
    }

    fn panel(&self, urls: &[String]) -> Result<Panel> {
        let mut limits = Limits::default();
        limits.timeout = Duration::from_secs(self.core_timeout);
        let node = |urls: &String| match urls.split_once(',') {
            Some((query, admin)) => Node::new(query)?.with_admin(admin),
            None => Node::new(urls),
        };
        let nodes: Vec<_> = urls
            .iter()
            .map(node)
            .collect::<Result<_, _>>()
            .context("--core")?;
        let panel = Panel::new(nodes.into_iter().map(|node| node.with_limits(limits)));
        Ok(panel.with_max_age(Duration::from_secs(self.max_age)))
    }
}
