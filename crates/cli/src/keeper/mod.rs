//! `payrill keeper`.

mod bookmark;
mod duties;
mod stop;
pub mod ttl;

use std::collections::BTreeSet;
use std::time::Duration;

use anyhow::{Result, ensure};
use payrill_client::Signer;
use payrill_client::streaming::{Stream, Streaming};

use crate::runs::{self, RunName};
use crate::session::{Globals, Session};
use crate::time::{parse_duration, show_time};
use crate::{init, output, savings};
use bookmark::Bookmark;
use duties::Duties;
pub use stop::Stop;

#[derive(clap::Args)]
#[group(skip)]
pub struct KeeperArgs {
    /// Do one round and stop
    #[arg(long)]
    once: bool,
    /// Time between rounds
    #[arg(long, value_name = "DURATION", value_parser = parse_duration, default_value = "1h")]
    interval: u64,
    /// Tend only this run; repeatable [default: runs started here, and new ones that name this keeper]
    #[arg(long = "run", value_name = "NAME")]
    runs: Vec<String>,
    /// Whose runs --run names [default: --source; employer on the local ledger]
    #[arg(long, value_name = "ACCOUNT", requires = "runs")]
    sender: Option<String>,
    #[command(flatten)]
    savings: savings::KeeperArgs,
}

struct Keeper<'a> {
    session: &'a Session,
    signer: Signer,
    contract: Streaming,
    stop: Stop,
    /// The runs that `--run` names. If there are any, no others are tended.
    named: BTreeSet<RunName>,
    /// Runs with nothing left to do, unless they gain streams.
    settled: BTreeSet<RunName>,
    bookmark: Bookmark,
}

pub fn run(args: &KeeperArgs, globals: &Globals) -> Result<()> {
    ensure!(args.interval > 0, "--interval must be at least 1s");
    let stop = Stop::on_signal()?;
    let session = Session::open(globals)?;
    let mut keeper = Keeper::new(&session, args, stop)?;
    loop {
        let failures = keeper.round(&args.savings);
        if args.once {
            ensure!(failures == 0, "the round was not completed");
            return Ok(());
        }
        if keeper.stop.wait(Duration::from_secs(args.interval)) {
            return Ok(());
        }
    }
}

impl<'a> Keeper<'a> {
    fn new(session: &'a Session, args: &KeeperArgs, stop: Stop) -> Result<Self> {
        let contract = Streaming(session.contract("streaming")?);
        let signer = session.signer_or(init::KEEPER)?;
        ensure!(
            session.client.spendable_xlm(&signer.address())? > 0,
            "{} has no XLM for fees",
            signer.address()
        );
        let sender = match &args.sender {
            Some(sender) => session.address(sender)?,
            None if session.is_local() => init::employer().address(),
            None => signer.address(),
        };
        let mut named = BTreeSet::new();
        for run in &args.runs {
            let first_page = session.read(contract.get_run(&sender, run, None))?;
            ensure!(
                !first_page.stream_ids.is_empty(),
                "{sender} has no run named `{run}`; --sender says whose it is"
            );
            let name = RunName {
                sender: sender.clone(),
                run: run.clone(),
            };
            // So that it is also tended when no run is named. Failing that is harmless now.
            let _ = name.remember(session, &contract);
            named.insert(name);
        }
        let settled = BTreeSet::new();
        let bookmark = Bookmark::load(session, &contract, &signer.address())?;
        Ok(Self {
            session,
            signer,
            contract,
            stop,
            named,
            settled,
            bookmark,
        })
    }

    /// Does every part of a round, whatever becomes of the others, and counts those that failed.
    fn round(&mut self, savings: &savings::KeeperArgs) -> usize {
        let mut failures = 0;
        let mut attempt = |result: Result<()>| {
            if let Err(error) = result {
                output::report(&error);
                failures += 1;
            }
        };
        if self.named.is_empty() {
            attempt(self.discover());
        }
        let mut runs = self.named.clone();
        if runs.is_empty() {
            attempt(
                runs::remembered(self.session, &self.contract)
                    .map(|known| runs = &known - &self.settled),
            );
        }
        let mut duties = Duties::new(self.session, &self.signer, &self.contract, &self.stop);
        for name in runs.into_iter().take_while(|_| !self.stop.is_set()) {
            let tended = name
                .streams(self.session, &self.contract)
                .and_then(|streams| {
                    if !streams.is_empty() && streams.iter().all(Stream::is_settled) {
                        self.settled.insert(name.clone());
                    }
                    duties.tend(&name, &streams)
                });
            attempt(tended.map_err(|error| error.context(format!("run `{}`", name.run))));
        }
        attempt(duties.renew_contract());
        if !self.stop.is_set() {
            attempt(savings::keep(
                self.session,
                &self.signer,
                savings,
                &self.stop,
            ));
        }
        attempt(
            self.session
                .now()
                .and_then(|now| output::data(format_args!("{}  {duties}", show_time(now)))),
        );
        failures
    }

    /// Takes note of new runs that are this keeper's business. It pays no stranger's rent.
    fn discover(&mut self) -> Result<()> {
        let (session, me) = (self.session, self.signer.address());
        let kept = session.client.event_ledgers()?;
        let since = self.bookmark.resume(&kept);
        let known = runs::remembered(session, &self.contract)?;
        for name in runs::announced(session, &self.contract, since, None)? {
            if self.stop.is_set() {
                return Ok(());
            }
            self.settled.remove(&name);
            let names_me = |stream: &Stream| stream.withdraw_account.as_ref() == Some(&me);
            if !known.contains(&name)
                && (name.sender == me
                    || name.streams(session, &self.contract)?.iter().any(names_me))
            {
                name.remember(session, &self.contract)?;
            }
        }
        self.bookmark.advance(kept.end().saturating_add(1));
        Ok(())
    }
}
