//! The savings part of a keeper's round.
//!
//! Anyone can name a keeper, from any number of accounts and with pools of their own making. So the
//! keeper signs for nothing beneath its calls, and caps what one call and one round may cost it.

use payrill_client::oracle::Oracle;
use payrill_client::savings::{Account, Factory};
use payrill_client::{Address, Call};

use super::budget::Budget;
use super::invest::Moved;
use super::saver::Saver;
use super::unguarded;
use crate::engine::Engine;
use crate::error::{During, Error, Result};
use crate::oracle::Survey;
use crate::plan::Authority;
use crate::progress::Progress;
use crate::remedy::Remedy;
use crate::token::is_the_contracts_fault;
use crate::ttl::runs_low;
use crate::words::short;

/// What a keeper does for savings. Fees are in stroops.
#[derive(Clone, Debug)]
pub struct Duties {
    /// Report the pools' metrics first. That is not paid for out of a budget.
    pub report: bool,
    /// With none named, it tends every account that names it.
    pub accounts: Vec<Address>,
    pub max_rebalance_fee: i64,
    /// What one round may spend on rebalances.
    pub rebalance_budget: i64,
    /// And on renewals, which come seldom but include the rent of the contracts' code.
    pub renewal_budget: i64,
}

struct Round<'a> {
    engine: &'a Engine,
    authority: &'a Authority,
    duties: &'a Duties,
    rebalances: Budget,
    renewals: Budget,
    moved: &'a mut Vec<Moved>,
}

/// Adds what it moved to `moved`, and returns the parts that failed. An account that cannot be
/// rebalanced is only warned of, and stops no other.
pub(crate) fn keep(
    engine: &Engine,
    authority: &Authority,
    duties: &Duties,
    moved: &mut Vec<Moved>,
) -> Vec<Error> {
    match engine.has("factory") {
        Ok(true) => {}
        other => return Vec::from_iter(other.err()),
    }
    let reported = duties
        .report
        .then(|| report(engine, authority).during(|| "cannot report".into()));
    let mut round = Round {
        engine,
        authority,
        duties,
        rebalances: Budget::new(duties.rebalance_budget),
        renewals: Budget::new(duties.renewal_budget),
        moved,
    };
    let tended = round.tend_all();
    round
        .rebalances
        .warn_if_short(engine, "rebalance", Remedy::RaiseRebalanceBudget);
    round
        .renewals
        .warn_if_short(engine, "renewal", Remedy::RaiseRenewalBudget);
    reported
        .into_iter()
        .chain([tended])
        .filter_map(Result::err)
        .collect()
}

fn report(engine: &Engine, authority: &Authority) -> Result<()> {
    let (me, factory) = (authority.address(), Factory(engine.contract("factory")?));
    let current = Oracle(engine.read(factory.get_oracle())?);
    Survey::for_reporter(engine, &current, &me)?
        .report(&me)
        .send(engine, authority)?;
    Ok(())
}

impl Round<'_> {
    fn tend_all(&mut self) -> Result<()> {
        let (engine, me) = (self.engine, self.authority.address());
        let mut accounts = Vec::from_iter(self.duties.accounts.iter().cloned().map(Account));
        let finds_its_own = accounts.is_empty();
        for factory in engine.contracts("factory")?.into_iter().map(Factory) {
            if finds_its_own {
                let kept = factory.accounts_kept_by(&engine.client, &me)?;
                if kept.is_empty() {
                    continue;
                }
                accounts.extend(kept);
            }
            // First, since every account needs them and a crowd must not use up their budget.
            let oracle = Oracle(engine.read(factory.get_oracle())?);
            self.renew(&oracle.0, oracle.renew())?;
            self.renew(&factory.0, factory.renew())?;
        }
        if accounts.is_empty() {
            return Ok(());
        }
        // Each round starts elsewhere, so that a small budget does not always fail the same accounts.
        let start = scatter(engine.client.latest_ledger()?.sequence) % accounts.len();
        accounts.rotate_left(start);
        for account in accounts.iter().take_while(|_| !engine.stop.is_set()) {
            let tended = self.tend(account);
            self.pass_over(account, tended)?;
        }
        Ok(())
    }

    fn tend(&mut self, account: &Account) -> Result<()> {
        // First, or restoring the account's code would count against the cap on a rebalance.
        self.renew(&account.0, account.renew())?;
        for asset in account.assets_with_pools(&self.engine.client)? {
            let rebalanced = self.rebalance(account, &asset);
            self.pass_over(account, rebalanced)?;
        }
        Ok(())
    }

    fn rebalance(&mut self, account: &Account, asset: &Address) -> Result<()> {
        let (engine, me) = (self.engine, self.authority.address());
        let call = account.rebalance(&me, asset);
        // On its own first, since a cap on the fee would also refuse a call with nothing to do.
        let moves = engine.read(call.clone())?;
        if moves.is_empty() {
            return Ok(());
        }
        let (saver, token) = (
            Saver::at(engine, account.0.clone())?,
            engine.token_or_units(asset)?,
        );
        if !saver.is_guarded() {
            let loss = unguarded::check_moves(engine, &saver, &token, &moves)?;
            ensure!(
                loss.amount == 0,
                Refused(
                    "it would lose {} for good, which only its owner can agree to",
                    loss.words()
                )
            );
        }
        let call = call.costing_at_most(self.duties.max_rebalance_fee);
        let sent = self.rebalances.send(engine, self.authority, call)?;
        if let Some(moves) = sent.filter(|moves| !moves.is_empty()) {
            self.moved.push(Moved {
                account: account.0.clone(),
                token,
                moves,
            });
        }
        Ok(())
    }

    fn renew(&mut self, contract: &Address, call: Call) -> Result<()> {
        let engine = self.engine;
        if !engine.stop.is_set()
            && runs_low(engine, contract)?
            && self.renewals.send(engine, self.authority, call)?.is_some()
        {
            engine.tell(Progress::Done(format!(
                "Extended the lifetime of {}.",
                short(contract)
            )));
        }
        Ok(())
    }

    /// Only the network's failure ends the round.
    fn pass_over(&self, account: &Account, outcome: Result<()>) -> Result<()> {
        match outcome {
            Err(error) if error.client().is_none_or(is_the_contracts_fault) => {
                let cause = error.root();
                self.engine
                    .warn(format!("savings {} is not rebalanced: {cause}", account.0));
                Ok(())
            }
            other => other,
        }
    }
}

/// Rounds come a regular number of ledgers apart, which a plain remainder could fall in step with.
fn scatter(ledger: u32) -> usize {
    (ledger.wrapping_mul(0x9E37_79B9) >> 8) as usize
}
