//! `payrill savings`.

mod keeper;
mod money;
mod open;
mod pools;
mod saver;
mod settings;
mod show;

use anyhow::Result;

use crate::session::{Globals, Session};
pub use keeper::{KeeperArgs, keep};
use saver::Saver;

#[derive(clap::Args)]
pub struct SavingsArgs {
    #[command(subcommand)]
    command: Command,
    /// The savings account [default: the only open one that --source owns]
    #[arg(long, global = true, value_name = "CONTRACT")]
    account: Option<String>,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Open an account, and print its address
    Open(open::Args),
    /// List the accounts that --source owns
    List {
        #[arg(long)]
        json: bool,
    },
    #[command(flatten)]
    Use(Use),
}

#[derive(clap::Subcommand)]
enum Use {
    /// Show where the money is and what it has earned
    Show {
        #[arg(long)]
        json: bool,
    },
    /// Pay in, and invest by the risk profile
    Deposit { amount: String },
    /// Move every asset, or just --token, towards its allocation
    Rebalance {
        /// Show the allocation, and move nothing
        #[arg(long)]
        dry_run: bool,
    },
    /// Set your own ratios in place of the risk profile, and rebalance
    Distribute(pools::Ratios),
    /// Take money out: idle funds first, then the pools
    Withdraw(money::Withdrawal),
    /// Take out the yield above the principal, and any pool rewards
    Claim(money::Receiver),
    /// Take everything out and close the account for good
    Close(money::Receiver),
    /// List, accept, leave out or remove the account's pools
    #[command(subcommand)]
    Pool(pools::Command),
    /// Stop keeping a book on --token, which is dead or worthless and has no pools
    ForgetToken,
    /// Change the risk profile or the keeper
    Set(settings::Changes),
    /// Offer the account to a new owner for a week
    Offer(settings::Offer),
    /// Take the account, named by --account, that was offered to you
    TakeOver,
    /// Adopt account code that the factory has published
    Upgrade(open::Code),
}

pub fn run(args: SavingsArgs, globals: &Globals) -> Result<()> {
    let session = &Session::open(globals)?;
    match args.command {
        Command::Open(args) => open::run(session, &args),
        Command::List { json } => show::list(session, json),
        Command::Use(command) => {
            use_account(&Saver::find(session, args.account.as_deref())?, command)
        }
    }
}

fn use_account(saver: &Saver, command: Use) -> Result<()> {
    match command {
        Use::Show { json } => show::account(saver, json),
        Use::Deposit { amount } => money::deposit(saver, &amount),
        Use::Rebalance { dry_run } => money::rebalance(saver, dry_run),
        Use::Distribute(ratios) => pools::distribute(saver, &ratios),
        Use::Withdraw(withdrawal) => money::withdraw(saver, &withdrawal),
        Use::Claim(receiver) => money::claim(saver, &receiver),
        Use::Close(receiver) => money::close(saver, &receiver),
        Use::Pool(command) => pools::run(saver, &command),
        Use::ForgetToken => pools::forget_token(saver),
        Use::Set(changes) => settings::change(saver, &changes),
        Use::Offer(offer) => settings::offer(saver, &offer),
        Use::TakeOver => settings::take_over(saver),
        Use::Upgrade(code) => settings::upgrade(saver, &code),
    }
}
