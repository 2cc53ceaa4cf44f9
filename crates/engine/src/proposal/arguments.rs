//! One call's arguments in words, each by the name that its phrase gives it.

use std::collections::BTreeMap;

use payrill_client::oracle::Pool;
use payrill_client::salary::{Change, Payout, Period, team_id};
use payrill_client::savings::Deposit;
use payrill_client::streaming::{Batch, Split, StreamId, Terms, Topup};
use payrill_client::xdr::ScVal;
use payrill_client::{Address, FromVal, ToVal, vault};

use super::names::Names;
use super::people::{Person, span};
use super::phrases::{quote, raw};
use super::stated;
use crate::amount::{Currency, WHOLE_BPS, show_percent, sum};
use crate::error::Result;
use crate::payroll::describe_terms;
use crate::salary::{parse_period, period_name, show_period};
use crate::time::{show_duration, show_time};
use crate::words::{count, short};

/// Reads arguments in order, as an earlier one says which token a later amount is in.
pub struct Arguments<'a, 'b> {
    pub names: &'a mut Names<'b>,
    pub account: &'a Address,
    pub contract: &'a Address,
    pub step: usize,
    pub found: Found,
}

/// What the arguments so far have named.
#[derive(Default)]
pub struct Found {
    pub token: Option<Currency>,
    pub people: Vec<Person>,
    pub batches: Vec<Batch>,
    pub period: Option<Period>,
    /// Its id and what that stands for.
    pub team: Option<(u64, stated::Team)>,
    team_name: String,
}

/// A value that holds nothing besides what its type shows.
pub fn exact<T: FromVal + ToVal>(value: &ScVal) -> Result<T> {
    let read = T::from_val(value)?;
    ensure!(
        read.to_val() == *value,
        Invalid("a value holds more than is shown")
    );
    Ok(read)
}

impl Arguments<'_, '_> {
    pub fn show(&mut self, name: &str, value: &ScVal) -> Result<String> {
        Ok(match name {
            "amount" | "min_amount" | "max_loss" => match exact(value)? {
                None | Some(i128::MAX) => format!("all the {} that there is", self.token()?.symbol),
                Some(units) => self.amount(units)?,
            },
            "token" => self.choose_token(&exact(value)?)?.symbol,
            "to" | "payee" | "spender" | "manager" | "keeper" => match exact(value)? {
                Some(address) => self.address(&address)?,
                None => "nobody".into(),
            },
            "duration" => show_duration(exact(value)?),
            "addresses" => self.addresses(exact(value)?),

            "batches" => self.batches(exact(value)?)?,
            "stream" => self.stream(exact(value)?)?,
            "streams" => self.streams(&exact::<Vec<_>>(value)?)?,
            "topups" => self.topups(&exact::<Vec<_>>(value)?)?,
            "split" => {
                let split = exact::<Option<Split>>(value)?;
                self.shares(split.map(|split| (split.to, split.share_bps)))?
            }

            "name" => {
                self.found.team_name = exact(value)?;
                ensure!(
                    self.found.team_name.len() <= stated::LONGEST_NAME,
                    Invalid("no team has so long a name")
                );
                quote(&self.found.team_name)
            }
            "period" => self.open_team(exact(value)?)?,
            "team" => self.team(exact(value)?)?,
            "changes" => self.changes(exact(value)?)?,
            "payout" => self.payout(exact(value)?)?,

            "campaign" => self.campaign(exact(value)?)?,
            "terms" => self.campaign_terms(&exact(value)?)?,

            "index" => {
                self.names
                    .open_account(self.contract, self.account, exact(value)?)?;
                raw(value)
            }
            "deposit" => match exact::<Option<Deposit>>(value)? {
                Some(deposit) => self.choose_token(&deposit.asset)?.show(deposit.amount),
                None => "no deposit".into(),
            },
            "listing" => self.pools(&[exact(value)?])?,
            "listings" => self.pools(&exact::<Vec<_>>(value)?)?,
            "max_losses" => self.losses(exact(value)?)?,
            _ => raw(value),
        })
    }

    /// An address is whole unless this machine confirms it: a thief can make its ends look right.
    pub fn address(&mut self, address: &Address) -> Result<String> {
        if address == self.account {
            return Ok("the account".into());
        }
        Ok(match self.names.contract(address)?.as_deref() {
            Some("account") => format!("the savings account {address}"),
            Some(name) if self.names.unconfirmed.contains_key(address) => {
                format!("the unconfirmed {name} contract {address}")
            }
            Some(name) => format!("the {name} contract {}", short(address)),
            None => address.to_string(),
        })
    }

    pub fn choose_token(&mut self, address: &Address) -> Result<Currency> {
        Ok(self.found.token.insert(self.names.token(address)?).clone())
    }

    fn token(&self) -> Result<&Currency> {
        let token = self.found.token.as_ref();
        token.ok_or_else(|| error!(Invalid("an amount has no token")))
    }

    /// A negative amount could hide others in a total.
    fn amount(&self, units: i128) -> Result<String> {
        ensure!(units >= 0, Invalid("an amount is negative"));
        Ok(self.token()?.show(units))
    }

    fn addresses(&mut self, addresses: Vec<Address>) -> String {
        let words = count(addresses.len(), "address");
        self.found
            .people
            .extend(addresses.into_iter().map(|address| Person {
                receiver: Some(address),
                ..Person::named(self.step, "", String::new())
            }));
        words
    }

    /// Batches that differ only in their dates are said once, with the dates beside each person.
    fn batches(&mut self, batches: Vec<Batch>) -> Result<String> {
        let undated = |terms: &Terms| Terms {
            start_time: 0,
            duration: 0,
            cliff_time: 0,
            ..terms.clone()
        };
        let mut parts = Vec::new();
        for group in batches.chunk_by(|a, b| undated(&a.terms) == undated(&b.terms)) {
            let (terms, is_by_row) = (&group[0].terms, group.len() > 1);
            let token = self.choose_token(&terms.token)?;
            for Batch { terms, payees } in group {
                ensure!(is_sound(terms), Invalid("no stream can have these terms"));
                for payee in payees {
                    self.amount(payee.amount)?;
                    let buffer = payee.initial_buffer_amount;
                    let funded =
                        (buffer != 0).then(|| format!("{} funded now", token.figure(buffer)));
                    let details = is_by_row.then(|| dates(terms)).into_iter().chain(funded);
                    let detail = Vec::from_iter(details).join("; ");
                    self.found
                        .people
                        .push(Person::paid(self.step, &token, terms, payee, detail));
                }
            }
            let payees = group.iter().flat_map(|batch| &batch.payees);
            parts.push(format!(
                "{} worth {} in the run {}, {}: {}{}",
                count(payees.clone().count(), "stream"),
                token.show(sum(payees.map(|payee| payee.amount))?),
                quote(&terms.payroll_run_id),
                if is_by_row {
                    "on their own dates".into()
                } else {
                    dates(terms)
                },
                describe_terms(&undated(terms)),
                if terms.auto_topup {
                    ", topped up from the allowance"
                } else {
                    ""
                },
            ));
        }
        self.found.batches = batches;
        Ok(parts.join("; and "))
    }

    fn stream(&mut self, id: StreamId) -> Result<String> {
        let stream = self.names.streams(self.contract, &[id])?.remove(0);
        self.found.token = Some(self.names.stream_token(&stream)?);
        Ok(format!(
            "the stream of {} {}",
            quote(&stream.id),
            self.run_of(&stream)
        ))
    }

    fn streams(&mut self, ids: &[StreamId]) -> Result<String> {
        for stream in self.names.streams(self.contract, ids)? {
            let person = Person::named(self.step, &stream.id, self.run_of(&stream));
            self.found.people.push(person);
        }
        Ok(count(ids.len(), "stream"))
    }

    fn topups(&mut self, topups: &[Topup]) -> Result<String> {
        let ids = Vec::from_iter(topups.iter().map(|topup| topup.stream_id));
        for (stream, topup) in self.names.streams(self.contract, &ids)?.iter().zip(topups) {
            self.found.people.push(Person {
                amount: Some((self.names.stream_token(stream)?, topup.amount)),
                ..Person::named(self.step, &stream.id, self.run_of(stream))
            });
        }
        Ok(count(ids.len(), "stream"))
    }

    fn run_of(&self, stream: &stated::Stream) -> String {
        format!(
            "in the run {}{}",
            quote(&stream.run),
            self.whose(&stream.sender)
        )
    }

    fn whose(&self, owner: &Address) -> String {
        match owner == self.account {
            true => String::new(),
            false => format!(" of {owner}"),
        }
    }

    fn shares(&mut self, shares: impl IntoIterator<Item = (Address, u32)>) -> Result<String> {
        let mut parts = Vec::new();
        for (to, bps) in shares {
            parts.push(format!("{} to {}", show_percent(bps), self.address(&to)?));
        }
        Ok(joined(&parts, "nothing"))
    }

    fn open_team(&mut self, period: Period) -> Result<String> {
        self.found.period = Some(period);
        let team = stated::Team {
            employer: self.account.clone(),
            name: self.found.team_name.clone(),
            token: self.token()?.address().clone(),
            period: period_name(period),
        };
        let id = team_id(self.account, &team.name)?;
        self.names.open_team(self.contract, id, team.clone())?;
        self.found.team = Some((id, team));
        Ok(show_period(period))
    }

    fn team(&mut self, id: u64) -> Result<String> {
        let (team, token) = self.names.team(self.contract, id)?;
        (self.found.token, self.found.period) = (Some(token), Some(parse_period(&team.period)?));
        let words = format!(
            "the team {}{}",
            quote(&team.name),
            self.whose(&team.employer)
        );
        self.found.team = Some((id, team));
        Ok(words)
    }

    fn changes(&mut self, changes: Vec<Change>) -> Result<String> {
        let (words, token) = (count(changes.len(), "change"), self.token()?.clone());
        let period = self
            .found
            .period
            .ok_or_else(|| error!(Invalid("a change has no team")))?;
        for change in changes {
            let person = Person::changed(self.step, &token, period, change);
            self.found.people.push(person);
        }
        Ok(words)
    }

    fn payout(&mut self, payout: Payout) -> Result<String> {
        let shares = payout
            .splits
            .into_iter()
            .map(|split| (split.to, split.share_bps));
        let who = if payout.pushable {
            "anyone"
        } else {
            "only the account"
        };
        Ok(format!(
            "{}, and let {who} start a payout",
            self.shares(shares)?
        ))
    }

    fn campaign(&mut self, id: u64) -> Result<String> {
        let (title, token) = self.names.campaign(self.contract, id)?;
        self.found.token = Some(token);
        Ok(format!("campaign {id} ({})", quote(&title)))
    }

    fn campaign_terms(&mut self, terms: &vault::Terms) -> Result<String> {
        let token = self.choose_token(&terms.token)?;
        let beneficiary = terms.beneficiary.as_ref().unwrap_or(self.account);
        let mut parts = vec![format!(
            "{} ({}) for {}, to raise {} by {}, with {} to claim it",
            quote(&terms.title),
            quote(&terms.description),
            self.address(beneficiary)?,
            token.show(terms.target),
            show_time(terms.deadline),
            show_duration(terms.claim_window),
        )];
        let limits = [
            ("a least pledge of", terms.min_pledge),
            ("a most from each of", terms.max_per_contributor),
            ("a cap of", terms.hard_cap),
            ("a bonus of", terms.bonus),
        ];
        let limit =
            |(words, units): (&str, Option<i128>)| Some(format!("{words} {}", token.show(units?)));
        parts.extend(limits.into_iter().filter_map(limit));
        parts.extend(
            terms
                .bonus_until
                .map(|time| format!("for pledges until {}", show_time(time))),
        );
        parts.extend(terms.milestones.iter().map(|milestone| {
            let share = show_percent(milestone.share_bps);
            format!("{share} released on {}", show_time(milestone.release_at))
        }));
        Ok(parts.join(", "))
    }

    fn pools(&mut self, pools: &[Pool]) -> Result<String> {
        let mut parts = Vec::new();
        for Pool {
            address,
            asset,
            kind,
        } in pools
        {
            parts.push(format!(
                "the {kind:?} pool {address} for {}",
                self.names.token(asset)?.symbol
            ));
        }
        Ok(joined(&parts, "no pool"))
    }

    fn losses(&mut self, losses: BTreeMap<Address, i128>) -> Result<String> {
        let mut parts = Vec::new();
        for (token, units) in losses {
            parts.push(self.names.token(&token)?.show(units));
        }
        Ok(joined(&parts, "nothing"))
    }
}

fn joined(parts: &[String], if_none: &str) -> String {
    match parts {
        [] => if_none.into(),
        _ => parts.join(" and "),
    }
}

/// What the arithmetic on a stream takes for granted, as the contract would refuse anything else.
fn is_sound(terms: &Terms) -> bool {
    !terms.start_now
        && terms.duration <= u32::MAX.into()
        && (1..=terms.duration).contains(&terms.accrual_frequency)
        && terms.cliff_percentage <= WHOLE_BPS
}

fn dates(terms: &Terms) -> String {
    let (start, end) = span(terms);
    let cliff = match terms.cliff_time {
        0 => String::new(),
        time => format!(", with a cliff on {}", show_time(time)),
    };
    format!("from {} to {}{cliff}", show_time(start), show_time(end))
}
