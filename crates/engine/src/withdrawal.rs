use payrill_client::Address;

use crate::amount::Currency;
use crate::error::During;
use crate::plan::Plan;

/// Pay that has reached its receiver.
#[derive(Clone, Debug)]
pub struct Withdrawal {
    /// What it was paid from, in words.
    pub source: String,
    pub token: Currency,
    pub amount: i128,
}

impl Withdrawal {
    /// Given the withdrawal that is expected of a plan, yields the one that is made, if anything
    /// was due. A refusal is explained where the receiver's account shows why.
    pub(crate) fn made_by(self, plan: Plan<i128>, receiver: Address) -> Plan<Option<Self>> {
        plan.map_result(move |engine, paid| match paid {
            Ok(amount) => Ok((amount > 0).then_some(Self { amount, ..self })),
            Err(error) => {
                let obstacle = || engine.obstacle(&self.token, &receiver, self.amount);
                let error = match error.is_about_the_call().then(obstacle) {
                    Some(Ok(Some(why))) => error!(Refused("{why}. The pay waits until it can")),
                    _ => error,
                };
                Err(error).during(|| format!("cannot pay out from {}", self.source))
            }
        })
    }
}
