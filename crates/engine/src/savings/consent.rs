//! Nobody's loss is made final unless they have agreed to it.

use payrill_client::Address;

use crate::amount::Currency;
use crate::error::Result;
use crate::plan::Plan;
use crate::remedy::{Remark, Remedy};

/// How an owner agrees to a loss past the contract's tolerance.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Consent {
    /// They do not: an action that would take one is refused.
    Withheld,
    /// They will be there to answer: the plan's question names the loss.
    Ask,
    /// They have agreed to lose this much of this token, and nothing of any other.
    UpTo { asset: Address, amount: i128 },
}

/// The contract's: a thousandth of what something cost, and a hundred units.
pub(super) fn tolerance(cost: i128) -> i128 {
    cost / 1_000 + 100
}

/// What an action would lose of one token.
#[derive(Clone, Debug)]
pub(super) struct Loss {
    pub token: Currency,
    pub amount: i128,
    /// Otherwise `amount` is the most that it could be.
    pub is_exact: bool,
}

impl Loss {
    pub fn exactly(token: &Currency, amount: i128) -> Self {
        Self {
            token: token.clone(),
            amount,
            is_exact: true,
        }
    }

    pub fn up_to(token: &Currency, amount: i128) -> Self {
        Self {
            token: token.clone(),
            amount,
            is_exact: false,
        }
    }

    /// The most that may be lost on the ledger. Rounding shifts as a pool earns, by a few units.
    pub fn bound(&self) -> i128 {
        if self.amount > 0 {
            self.amount.saturating_add(100)
        } else {
            0
        }
    }

    pub fn words(&self) -> String {
        let hedge = if self.is_exact { "" } else { "up to " };
        format!("{hedge}{}", self.token.show(self.amount))
    }
}

impl Consent {
    /// Refuses losses that are not agreed to, and puts the others in the plan's summary.
    pub(super) fn given_for<T>(&self, mut plan: Plan<T>, losses: &[Loss]) -> Result<Plan<T>> {
        let summary = &mut plan.summary;
        let losses = Vec::from_iter(losses.iter().filter(|loss| loss.amount > 0));
        for loss in &losses {
            let text = format!("this would make a loss of {} final", loss.words());
            let remedy = Remedy::AcceptLoss {
                asset: loss.token.address().clone(),
                amount: loss.token.plain(loss.amount),
            };
            match self {
                Self::Ask => summary.warnings.push(Remark::new(text, remedy)),
                Self::UpTo { asset, amount }
                    if asset == loss.token.address() && loss.amount <= *amount =>
                {
                    summary.facts.push(("Agreed loss", loss.words()));
                }
                _ => return Err(error!(Refused("{text}, so nothing was sent"), remedy)),
            }
        }
        if *self == Self::Ask && !losses.is_empty() {
            let sums = Vec::from_iter(losses.iter().map(|loss| loss.words())).join(" and ");
            summary.question = Some(match summary.question.take() {
                Some(question) => format!("It loses {sums} for good. {question}"),
                None => format!("Lose {sums} for good?"),
            });
        }
        Ok(plan)
    }
}
