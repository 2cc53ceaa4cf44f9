//! A run as the ledger has it.

use payrill_client::Address;
use payrill_client::streaming::{Stream, Streaming};
use serde_json::{Value, json};

use super::seal::Seal;
use crate::amount::{Currency, sum};
use crate::engine::Engine;
use crate::error::Result;
use crate::remedy::Remedy;
use crate::report;
use crate::streams::{RunName, line_json, runs};

#[derive(Clone, Debug)]
pub struct Run {
    pub contract: Streaming,
    pub name: RunName,
    pub token: Currency,
    /// In the order in which people sort ids.
    pub streams: Vec<Stream>,
    /// The rows of its sheets, and how many of those have yet to reach the ledger.
    pub rows: usize,
    pub missing: usize,
    /// How many streams the ledger listed, if everyone is meant.
    pub(super) listed: Option<usize>,
}

impl Run {
    /// A sender's run. Other programs can pay several tokens in one, of which `token` chooses.
    pub fn load(engine: &Engine, name: RunName, token: Option<&Address>) -> Result<Self> {
        let RunName { sender, run } = &name;
        let contract = name.contract(engine)?;
        let mut streams = contract.run(&engine.client, sender, run)?;
        let listed = streams.len();
        streams.retain(|stream| token.is_none_or(|token| stream.terms.token == *token));
        let which = token.map_or("", |_| " in that token");
        ensure!(
            !streams.is_empty(),
            NotFound("{sender} has no run named `{run}`{which}")
        );
        let token = &streams[0].terms.token;
        ensure!(
            streams.iter().all(|stream| stream.terms.token == *token),
            Invalid("the run `{run}` pays in several tokens"),
            Remedy::NameToken
        );
        let token = engine.token(token)?;
        Ok(Self {
            listed: Some(listed),
            ..Self::of(contract, name, token, streams)
        })
    }

    /// `streams` start with the newest batch.
    pub(super) fn of(
        contract: Streaming,
        name: RunName,
        token: Currency,
        mut streams: Vec<Stream>,
    ) -> Self {
        let rows = Seal::newest(&streams).map_or(0, |seal| seal.rows);
        runs::sort(&mut streams);
        Self {
            missing: rows.saturating_sub(streams.len()),
            contract,
            name,
            token,
            streams,
            rows,
            listed: None,
        }
    }

    /// Keeps only these people, each named by an id or an address. Naming nobody keeps everyone.
    pub fn only(mut self, people: &[String]) -> Result<Self> {
        let is = |stream: &Stream, id: &String| {
            stream.payee.receiver_id == *id || stream.payee.receiver.to_string() == *id
        };
        for id in people {
            ensure!(
                self.streams.iter().any(|stream| is(stream, id)),
                NotFound("the run `{}` has nobody with the id `{id}`", self.name.run)
            );
        }
        self.streams
            .retain(|stream| people.is_empty() || people.iter().any(|id| is(stream, id)));
        self.listed = self.listed.filter(|_| people.is_empty());
        Ok(self)
    }

    pub fn total(&self, amount: impl Fn(&Stream) -> i128) -> Result<i128> {
        sum(self.streams.iter().map(amount))
    }

    /// The fewest decimal places that show every row's amount.
    fn places(&self) -> usize {
        let amounts = self.streams.iter().map(|stream| stream.payee.amount);
        self.token.places(amounts)
    }

    pub fn json(&self) -> Result<Value> {
        let places = self.places();
        let lines = self.streams.iter();
        let lines = lines.map(|stream| line_json(stream, &self.token, places));
        let mut run = json!({
            "count": self.streams.len(),
            "total": self.token.exact(self.total(|stream| stream.payee.amount)?, places),
            "run": self.name.run,
            "sender": self.name.sender,
            "token": self.token.address(),
            "missing": self.missing,
        });
        run["lines"] = lines.collect();
        Ok(run)
    }

    pub fn csv(&self) -> Result<String> {
        let places = self.places();
        report::table(self.streams.iter().map(|stream| {
            let mut line = line_json(stream, &self.token, places);
            line["token"] = self.token.symbol.as_str().into();
            line
        }))
    }
}
