//! `payrill savings`.

mod context;
mod money;
mod open;
mod pools;
mod settings;
mod show;

use anyhow::Result;

use crate::session::{Globals, Session};
use context::{Context, Flags};

#[derive(clap::Args)]
pub struct SavingsArgs {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    flags: Flags,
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
    TakeOver {
        /// Show what you would be taking, and take nothing
        #[arg(long)]
        dry_run: bool,
    },
    /// Adopt account code that the factory has published
    Upgrade(open::Code),
}

pub fn run(args: SavingsArgs, globals: &Globals) -> Result<()> {
    let session = &Session::open(globals)?;
    match args.command {
        Command::Open(args) => open::run(session, &args),
        Command::List { json } => show::list(session, json),
        Command::Use(command) => use_account(&Context::new(session, &args.flags)?, command),
    }
}

fn use_account(context: &Context, command: Use) -> Result<()> {
    match command {
        Use::Show { json } => show::account(context, json),
        Use::Pool(pools::Command::List) => pools::list(context),
        Use::Rebalance { dry_run: true } => money::preview(context),
        Use::Rebalance { .. } => money::rebalance(context),
        Use::TakeOver { dry_run } => settings::take_over(context, dry_run),
        Use::Deposit { amount } => money::deposit(context.as_owner()?, &amount),
        Use::Distribute(ratios) => pools::distribute(context.as_owner()?, &ratios),
        Use::Withdraw(withdrawal) => money::withdraw(context.as_owner()?, &withdrawal),
        Use::Claim(receiver) => money::claim(context.as_owner()?, &receiver),
        Use::Close(receiver) => money::close(context.as_owner()?, &receiver),
        Use::Pool(pools::Command::Change(change)) => pools::change(context.as_owner()?, &change),
        Use::ForgetToken => pools::forget_token(context.as_owner()?),
        Use::Set(changes) => settings::change(context.as_owner()?, &changes),
        Use::Offer(offer) => settings::offer(context.as_owner()?, &offer),
        Use::Upgrade(code) => settings::upgrade(context.as_owner()?, code.hash()?),
    }
}
