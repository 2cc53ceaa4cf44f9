//! The `payrill` command.

mod account;
mod advice;
mod init;
mod keeper;
mod oracle;
mod output;
mod payouts;
mod payroll;
mod proposal;
mod salary;
mod sandbox;
mod savings;
mod session;
mod sheet;
mod signals;
mod stream;
mod totals;
mod vault;
mod verify;

use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

use crate::session::{Globals, conclude_proposing, refuse_proposing};

/// Salaries, payroll streams, goal vaults and savings on Stellar.
///
/// Commands use a local ledger unless --network or --rpc-url names another.
/// Start with `payrill init`.
#[derive(Parser)]
#[command(name = "payrill", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    globals: Globals,
}

#[derive(Subcommand)]
enum Command {
    /// Set up the local ledger: contracts, a test USDC and people to try it with
    Init(init::InitArgs),
    /// Pay a spreadsheet as streams, and manage the run
    #[command(subcommand)]
    Payroll(payroll::Command),
    /// Pay a team open-ended salaries, with raises, hires and leavers
    Salary(salary::SalaryArgs),
    /// See, withdraw and split your pay, from streams and salaries
    #[command(subcommand)]
    Stream(stream::Command),
    /// Send automatic pay, trigger top-ups, extend TTLs and rebalance savings
    Keeper(keeper::KeeperArgs),
    /// Pool money towards a goal, all or nothing
    Vault(vault::VaultArgs),
    /// Open and manage a savings account
    Savings(savings::SavingsArgs),
    /// List pools, and show or report their metrics
    Oracle(oracle::OracleArgs),
    /// Show, sign and send what --propose wrote, for an account with several or offline keys
    #[command(subcommand)]
    Proposal(proposal::Command),
    /// Check the ledger against stellar-core nodes
    Verify(verify::VerifyArgs),
    /// Show an account, or create a test account on the local ledger
    #[command(subcommand)]
    Account(account::Command),
    /// Serve the local ledger, or move its clock
    Sandbox(sandbox::SandboxArgs),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

impl Command {
    fn why_not_proposed(&self) -> Option<&'static str> {
        match self {
            Self::Init(_) | Self::Account(account::Command::Create { .. }) | Self::Sandbox(_) => {
                Some("it only sets up the local ledger")
            }
            Self::Keeper(_) => Some("a keeper decides as it goes, and any account can run one"),
            Self::Proposal(_) => Some("it works on a proposal that exists"),
            Self::Verify(_) => Some("it sends nothing"),
            _ => None,
        }
    }
}

fn main() -> ExitCode {
    let Cli { command, globals } = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) => return output::usage(&error),
    };
    if let Err(error) = refuse_proposing(&globals, command.why_not_proposed()) {
        output::report(&error);
        return ExitCode::from(2);
    }
    let result = match command {
        Command::Init(args) => init::run(&args, &globals),
        Command::Payroll(command) => payroll::run(command, &globals),
        Command::Salary(args) => salary::run(args, &globals),
        Command::Stream(command) => stream::run(command, &globals),
        Command::Keeper(args) => keeper::run(&args, &globals),
        Command::Vault(args) => vault::run(args, &globals),
        Command::Savings(args) => savings::run(args, &globals),
        Command::Oracle(args) => oracle::run(args, &globals),
        Command::Proposal(command) => proposal::run(command, &globals),
        Command::Verify(args) => return verify::run(args, &globals),
        Command::Account(command) => account::run(command, &globals),
        Command::Sandbox(args) => sandbox::run(args, &globals),
        Command::Completions { shell } => completions(shell),
    };
    match conclude_proposing(&globals, result) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            output::report(&error);
            ExitCode::FAILURE
        }
    }
}

fn completions(shell: clap_complete::Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "payrill", &mut script);
    output::data(String::from_utf8(script)?)
}
