//! The people whom a proposal's calls concern.

use payrill_client::Address;
use payrill_client::salary::{Change, Kind, Period, When};
use payrill_client::streaming::{Payee, Terms};

use super::phrases::quote;
use crate::amount::Currency;
use crate::salary::show_period;
use crate::time::show_time;

pub struct Person {
    pub step: usize,
    pub id: String,
    pub receiver: Option<Address>,
    pub amount: Option<(Currency, i128)>,
    /// What happens to them, in words.
    pub detail: String,
    pub role: Role,
    /// When a salary changes, unless that is when it is sent.
    pub date: Option<u64>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    /// A new stream.
    Paid {
        start: u64,
        end: u64,
    },
    Hired,
    /// A salary's amount or address changes.
    Salaried,
    Ended,
    /// An end is called off.
    Kept,
    /// A start is called off.
    Unhired,
    Other,
}

impl Person {
    pub fn named(step: usize, id: &str, detail: String) -> Self {
        Self {
            step,
            id: id.into(),
            receiver: None,
            amount: None,
            detail,
            role: Role::Other,
            date: None,
        }
    }

    pub fn paid(
        step: usize,
        token: &Currency,
        terms: &Terms,
        payee: &Payee,
        detail: String,
    ) -> Self {
        let (start, end) = span(terms);
        Self {
            receiver: Some(payee.receiver.clone()),
            amount: Some((token.clone(), payee.amount)),
            role: Role::Paid { start, end },
            ..Self::named(step, &payee.receiver_id, detail)
        }
    }

    pub fn changed(step: usize, token: &Currency, period: Period, change: Change) -> Self {
        let period = show_period(period);
        let (id, receiver, amount, role, what, when) = match change {
            Change::Hire(id, to, amount, when) => (
                id,
                Some(to),
                Some(amount),
                Role::Hired,
                format!("{period}; is hired"),
                when,
            ),
            Change::Amount(id, amount, when) => (
                id,
                None,
                Some(amount),
                Role::Salaried,
                format!("{period}; the amount changes"),
                when,
            ),
            Change::Redirect(id, to) => (
                id,
                Some(to),
                None,
                Role::Salaried,
                "moves to this address".into(),
                When::Now,
            ),
            Change::End(id, when) => (id, None, None, Role::Ended, "pay ends".into(), when),
            Change::Leave(id, when) => (id, None, None, Role::Other, "leave starts".into(), when),
            Change::Return(id, when) => (id, None, None, Role::Other, "leave ends".into(), when),
            Change::Credit(id, amount, reference) => (
                id,
                None,
                Some(amount),
                Role::Other,
                format!("is credited once, for {},", quote(&reference)),
                When::Now,
            ),
            Change::Cancel(id, kind, time) => {
                let role = match kind {
                    Kind::Hire => Role::Unhired,
                    Kind::End => Role::Kept,
                    Kind::Amount | Kind::Leave | Kind::Return => Role::Other,
                };
                (
                    id,
                    None,
                    None,
                    role,
                    format!("the {} on {} is called off", noun(kind), show_time(time)),
                    When::Now,
                )
            }
        };
        let (date, detail) = match when {
            When::Now => (None, format!("{what} when sent")),
            When::At(time) => (Some(time), format!("{what} on {}", show_time(time))),
        };
        Self {
            receiver,
            amount: amount.map(|units| (token.clone(), units)),
            role,
            date,
            ..Self::named(step, &id, detail)
        }
    }
}

fn noun(kind: Kind) -> &'static str {
    match kind {
        Kind::Hire => "start",
        Kind::Amount => "change of amount",
        Kind::Leave => "leave",
        Kind::Return => "return",
        Kind::End => "end",
    }
}

pub fn span(terms: &Terms) -> (u64, u64) {
    (
        terms.start_time,
        terms.start_time.saturating_add(terms.duration),
    )
}
