//! What a run will take, worked out and shown before anything is sent.

use payrill_client::Packer;
use payrill_client::streaming::{Config, FeeConfig, MAX_BATCH, Quote, Terms};

use super::allowance::Cover;
use super::job::Job;
use super::payer::Payer;
use super::payment::{Payment, batches};
use super::terms::Sides;
use crate::amount::{show_percent, sum, xlm, xlm_ceil};
use crate::engine::Engine;
use crate::error::Result;
use crate::remedy::Remedy;
use crate::time::{show_duration, show_pace, show_time};
use crate::words::{count, group_thousands};

pub struct Preview {
    total: i128,
    quote: Quote,
    transactions: usize,
    network_fee: i128,
    /// Knows by now how many rows fit in a transaction.
    pub packer: Packer,
}

/// A simulated transaction. Its size depends mostly on its rows and how many different dates they have.
#[derive(Clone, Copy)]
struct Sample {
    rows: usize,
    dates: usize,
    fee: i128,
}

impl Sample {
    fn resembles(&self, payments: &[Payment]) -> bool {
        let same_rows = payments.get(..self.rows);
        same_rows.is_some_and(|rows| count_dates(rows).abs_diff(self.dates) <= self.dates / 8)
    }
}

fn count_dates(payments: &[Payment]) -> usize {
    payments.chunk_by(Payment::same_terms).count()
}

impl Preview {
    /// Refuses a run that the contract would not take or the sender cannot afford.
    pub fn new(
        engine: &Engine,
        payer: &Payer,
        config: &Config,
        pending: &[Payment],
    ) -> Result<Self> {
        check_settings(payer, config, &pending[0].terms)?;
        let mut preview = Self {
            total: sum(pending.iter().map(|payment| payment.payee.amount))?,
            quote: quote(engine, payer, &config.fees, pending)?,
            transactions: 0,
            network_fee: 0,
            packer: Packer::new(MAX_BATCH),
        };
        // A simulation needs the funds, and the network's fee needs a simulation.
        let needed = sum([preview.quote.deposit, preview.quote.token_fee])?;
        engine.require_funds(&payer.token, &payer.sender, needed)?;
        preview.check_xlm_balance(engine, payer, config)?;
        preview.estimate(engine, payer, pending)?;
        preview.check_xlm_balance(engine, payer, config)?;
        Ok(preview)
    }

    fn check_xlm_balance(&self, engine: &Engine, payer: &Payer, config: &Config) -> Result<()> {
        let pay = if *payer.token.address() == config.xlm_token {
            self.quote
        } else {
            Quote::default()
        };
        let needed = sum([pay.deposit, pay.token_fee, self.quote.xlm_fee])?;
        engine.require_xlm(&payer.sender, needed, self.network_fee)
    }

    /// Walks the rows as the run will, simulating only transactions unlike any before.
    fn estimate(&mut self, engine: &Engine, payer: &Payer, pending: &[Payment]) -> Result<()> {
        let mut samples: Vec<Sample> = Vec::new();
        let mut rest = pending;
        while !rest.is_empty() {
            let sample = match samples.iter().find(|sample| sample.resembles(rest)) {
                Some(sample) => *sample,
                None => {
                    let (rows, prepared) = payer.pack(engine, &mut self.packer, rest)?;
                    let (dates, fee) = (count_dates(&rest[..rows]), prepared.fee.into());
                    let sample = Sample { rows, dates, fee };
                    samples.push(sample);
                    sample
                }
            };
            self.transactions += 1;
            self.network_fee += sample.fee;
            rest = &rest[sample.rows..];
        }
        Ok(())
    }

    pub fn facts(
        &self,
        engine: &Engine,
        job: &Job,
        changes: Option<String>,
        cover: Option<&Cover>,
    ) -> Vec<(&'static str, String)> {
        let (payer, pending, created) = (&job.payer, &job.pending, job.existing.len());
        let (token, terms) = (&payer.token, &pending[0].terms);
        let mut people = group_thousands(&pending.len().to_string());
        if created > 0 {
            people += &format!(
                ", besides {} already on the ledger",
                count(created, "stream")
            );
        }
        let mut facts = vec![("Run", terms.payroll_run_id.clone())];
        facts.extend(engine.whereabouts(&payer.sender, token));
        facts.push(("People", people));
        facts.extend(changes.map(|changes| ("Changes", changes)));
        facts.push(("Total", token.show(self.total)));
        let transactions = self.transactions + usize::from(cover.is_some());
        if self.quote.deposit < self.total {
            let rest = if terms.auto_topup {
                "the rest by an allowance to the contract"
            } else {
                "the rest by top-ups"
            };
            facts.push((
                "Funded now",
                format!("{}; {rest}", token.show(self.quote.deposit)),
            ));
        }
        facts.extend(cover.map(|cover| ("Allowance", cover.describe(token))));
        facts.extend([
            ("Dates", dates(pending)),
            ("Terms", describe_terms(terms)),
            ("Fees", self.fees(payer)),
            ("Transactions", transactions.to_string()),
            ("Time", show_pace(transactions)),
        ]);
        facts
    }

    fn fees(&self, payer: &Payer) -> String {
        let network = format!("about {} to the network", xlm_ceil(self.network_fee));
        let protocol = [
            (self.quote.token_fee > 0).then(|| payer.token.show(self.quote.token_fee)),
            (self.quote.xlm_fee > 0).then(|| xlm(self.quote.xlm_fee)),
        ];
        match Vec::from_iter(protocol.into_iter().flatten()).join(" and ") {
            none if none.is_empty() => network,
            protocol => format!("{protocol} to the protocol, {network}"),
        }
    }
}

fn check_settings(payer: &Payer, config: &Config, terms: &Terms) -> Result<()> {
    ensure!(
        !config.stopped,
        Refused("the contract's owner has stopped new streams")
    );
    ensure!(
        config.whitelisted_tokens.contains(&terms.token),
        Refused(
            "the contract does not accept {} ({}): its owner must whitelist it",
            payer.token.symbol,
            terms.token
        )
    );
    ensure!(
        config.frequencies.contains(&terms.accrual_frequency),
        Invalid(
            "the contract does not allow a frequency of {}",
            show_duration(terms.accrual_frequency)
        ),
        Remedy::ChooseFrequency(config.frequencies.clone())
    );
    Ok(())
}

fn quote(engine: &Engine, payer: &Payer, fees: &FeeConfig, pending: &[Payment]) -> Result<Quote> {
    let mut total = Quote {
        deposit: sum(pending.iter().map(Payment::deposit))?,
        ..Quote::default()
    };
    let is_free = (fees.platform_fee, fees.base_fee, fees.stream_token_fee) == (0, 0, 0)
        && fees.fee_tiers.is_empty();
    if is_free {
        return Ok(total);
    }
    for batch in pending.chunks(MAX_BATCH).flat_map(batches) {
        let quote = engine.read(payer.contract.quote_fees(&payer.sender, &batch))?;
        total.token_fee = sum([total.token_fee, quote.token_fee])?;
        total.xlm_fee = sum([total.xlm_fee, quote.xlm_fee])?;
    }
    Ok(total)
}

fn dates(pending: &[Payment]) -> String {
    let spans = pending.iter().map(|payment| {
        (
            payment.terms.start_time,
            payment.terms.start_time + payment.terms.duration,
        )
    });
    let (first, last) = spans
        .clone()
        .fold((u64::MAX, 0), |(first, last), (start, end)| {
            (first.min(start), last.max(end))
        });
    let length = if spans.into_iter().all(|span| span == (first, last)) {
        show_duration(last - first)
    } else {
        "by row".into()
    };
    format!("{} to {} ({length})", show_time(first), show_time(last))
}

pub(crate) fn describe_terms(terms: &Terms) -> String {
    let cancelling = Sides::cancelling(terms).name();
    let transferring = Sides::transferring(terms).name();
    let is_transferable = terms.transferable_by_sender || terms.transferable_by_recipient;
    let clauses = [
        Some(format!(
            "accrues every {}",
            show_duration(terms.accrual_frequency)
        )),
        (terms.cliff_percentage > 0)
            .then(|| format!("{} at the start", show_percent(terms.cliff_percentage))),
        (terms.cliff_time > 0).then(|| format!("cliff on {}", show_time(terms.cliff_time))),
        terms.pausable.then(|| "pausable".into()),
        Some(format!("cancelable by {cancelling}")),
        is_transferable.then(|| format!("transferable by {transferring}")),
        terms
            .automatic_withdrawal
            .then(|| "paid out by the keeper".into()),
    ];
    Vec::from_iter(clauses.into_iter().flatten()).join(", ")
}
