//! `payrill stream`: pay as its receiver sees it.

mod choice;
mod show;

use anyhow::{Context, Result, bail, ensure};
use payrill_client::streaming::{NOTHING_DUE, Split, Stream, Streaming};
use payrill_client::{Address, Signer};

use crate::amount::{Currency, parse_percent, show_percent};
use crate::output;
use crate::session::{Globals, Session};
use choice::{Choice, is_receiver, run_names};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Show your streams
    Show {
        #[command(flatten)]
        choice: Choice,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Take the pay that you have earned
    Withdraw {
        #[command(flatten)]
        choice: Choice,
        /// Take only this much, from one stream [default: all]
        #[arg(long)]
        amount: Option<String>,
    },
    /// Send a share of every payout in a token to another address; alone, show the split
    Split(SplitArgs),
    /// Name a new receiver, if the stream's terms let you
    Transfer {
        #[command(flatten)]
        choice: Choice,
        /// The new receiver
        #[arg(long, value_name = "ADDRESS")]
        to: String,
    },
    /// End a stream, if its terms let you
    Cancel {
        #[command(flatten)]
        choice: Choice,
    },
}

#[derive(clap::Args)]
pub struct SplitArgs {
    /// Where the share goes, such as a savings account
    #[arg(long, value_name = "ADDRESS", requires = "share")]
    to: Option<String>,
    /// How much of each payout, such as 20
    #[arg(long, value_name = "PERCENT", value_parser = parse_percent, requires = "to")]
    share: Option<u32>,
    /// Stop splitting
    #[arg(long, conflicts_with = "to")]
    clear: bool,
}

pub fn run(command: Command, globals: &Globals) -> Result<()> {
    let session = &Session::open(globals)?;
    let contract = &Streaming(session.contract("streaming")?);
    match command {
        Command::Show { choice, json } => {
            show::show(session, &choice.streams(session, contract)?, json)
        }
        Command::Withdraw {
            choice,
            amount: None,
        } => withdraw_all(session, contract, &choice),
        Command::Withdraw { choice, amount } => {
            let stream = choice.stream(session, contract)?;
            withdraw(
                session,
                contract,
                &session.signer()?,
                &stream,
                amount.as_deref(),
            )
            .map(drop)
        }
        Command::Split(args) => split(session, contract, &args),
        Command::Transfer { choice, to } => {
            transfer(session, contract, &choice.stream(session, contract)?, &to)
        }
        Command::Cancel { choice } => cancel(session, contract, &choice.stream(session, contract)?),
    }
}

pub fn title(stream: &Stream) -> String {
    output::safe(&format!(
        "{} in `{}`",
        stream.payee.receiver_id, stream.terms.payroll_run_id
    ))
}

/// Anyone can open a stream to anyone, so one that fails must not hold up the others.
fn withdraw_all(session: &Session, contract: &Streaming, choice: &Choice) -> Result<()> {
    let signer = session.signer()?;
    let (mut has_paid, mut errors) = (false, Vec::new());
    let streams = choice.streams(session, contract)?;
    for stream in streams.iter().filter(|stream| !stream.is_settled()) {
        match withdraw(session, contract, &signer, stream, None) {
            Ok(paid) => has_paid |= paid,
            Err(error) => errors.push(error),
        }
    }
    if let Some(last) = errors.pop() {
        errors.iter().for_each(output::report);
        return Err(last);
    }
    if !has_paid {
        let runs = run_names(&streams);
        output::data(format_args!("There is nothing to withdraw from {runs}."))?;
    }
    Ok(())
}

/// Says whether anything was due.
fn withdraw(
    session: &Session,
    contract: &Streaming,
    signer: &Signer,
    stream: &Stream,
    amount: Option<&str>,
) -> Result<bool> {
    let me = signer.address();
    let receiver = if is_receiver(stream, &me) {
        &me
    } else {
        &stream.payee.receiver
    };
    ensure!(
        *receiver == me || stream.withdraw_account.as_ref() == Some(&me),
        "{} pays {receiver}, not {me}: name the receiver with --source",
        title(stream)
    );
    let token = session.token_at(&stream.terms.token)?;
    let amount = amount.map(|text| token.parse(text)).transpose()?;
    // A withdrawal moves nothing of the receiver's, whatever a stranger's token may ask for.
    let call = contract
        .withdraw_stream(&me, &stream.id, amount)
        .authorising_only(Vec::new());
    let paid = match session.client.send(signer, call) {
        Ok(receipt) => receipt.value,
        Err(error) if error.contract_code() == Some(NOTHING_DUE) && amount.is_none() => {
            return Ok(false);
        }
        Err(error) => {
            let context = format!("cannot withdraw from {}", title(stream));
            match obstacle(
                session,
                &token,
                receiver,
                amount.unwrap_or(stream.withdrawable),
            ) {
                Ok(Some(why)) if error.is_about_the_call() => {
                    bail!("{context}: {why}. The pay waits until it can")
                }
                _ => return Err(error).context(context),
            }
        }
    };
    output::data(format_args!(
        "Withdrew {} from {}.",
        token.show(paid),
        title(stream)
    ))?;
    Ok(true)
}

fn obstacle(
    session: &Session,
    token: &Currency,
    to: &Address,
    amount: i128,
) -> Result<Option<String>> {
    let obstacle = session
        .client
        .obstacles(&token.contract, &[(to, amount)])?
        .pop()
        .flatten();
    Ok(obstacle.map(|obstacle| format!("{to} cannot receive {}, as {obstacle}", token.symbol)))
}

fn split(session: &Session, contract: &Streaming, args: &SplitArgs) -> Result<()> {
    let (token, me) = (session.token()?, session.source()?);
    if args.clear || args.to.is_some() {
        let to = args.to.as_ref().map(|to| session.address(to)).transpose()?;
        let split = to
            .zip(args.share)
            .map(|(to, share_bps)| Split { to, share_bps });
        if let Some(Split { to, share_bps }) = &split {
            ensure!(
                *share_bps > 0,
                "--share must be above zero; --clear stops a split"
            );
            // A token pays any contract address, even one where no contract will ever be.
            ensure!(
                matches!(to, Address::Account(_)) || session.client.has_contract(to)?,
                "there is no contract at {to}"
            );
            if let Some(why) = obstacle(session, &token, to, 1)? {
                output::note(format_args!(
                    "warning: {why}. You get the whole of each payout until it can."
                ));
            }
        }
        session.client.send(
            &session.signer()?,
            contract.set_split(&me, token.address(), split.as_ref()),
        )?;
    }
    output::data(
        match session.read(contract.get_split(&me, token.address()))? {
            Some(split) => format!(
                "{} of each {} payout goes to {}.",
                show_percent(split.share_bps),
                token.symbol,
                split.to
            ),
            None => format!("{} payouts are not split.", token.symbol),
        },
    )
}

fn transfer(session: &Session, contract: &Streaming, stream: &Stream, to: &str) -> Result<()> {
    let (signer, to) = (session.signer()?, session.address(to)?);
    let call = contract
        .change_recipient(&signer.address(), &stream.id, &to)
        .authorising_only(Vec::new());
    let prepared = session.client.prepare(&signer.address(), call)?;
    if let Some(why) = obstacle(session, &session.token_at(&stream.terms.token)?, &to, 1)? {
        output::note(format_args!("warning: {why}"));
    }
    session.confirm(&format!("Pay {} to {to} from now on?", title(stream)))?;
    session.client.submit(&signer, prepared)?;
    output::data(format_args!("{} now pays {to}.", title(stream)))
}

fn cancel(session: &Session, contract: &Streaming, stream: &Stream) -> Result<()> {
    let signer = session.signer()?;
    let call = contract
        .cancel_stream(&signer.address(), &stream.id)
        .authorising_only(Vec::new());
    let prepared = session.client.prepare(&signer.address(), call)?;
    session.confirm(&format!("Cancel {} for good?", title(stream)))?;
    session.client.submit(&signer, prepared)?;
    output::data(format_args!("Cancelled {}.", title(stream)))
}
