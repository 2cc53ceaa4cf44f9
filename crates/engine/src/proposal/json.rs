//! A proposal for programs.

use serde_json::{Value, json};

use super::describe::Description;
use super::people::Person;
use super::reading::by_token;
use crate::amount::Currency;
use crate::time::rfc3339;

impl Description<'_> {
    /// Amounts are exact decimals.
    pub fn json(&self) -> Value {
        let (proposal, content) = (self.proposal, &self.proposal.content);
        let person = |person: &Person| {
            let amount = person.amount.as_ref();
            json!({
                "step": person.step + 1,
                "id": person.id,
                "receiver": person.receiver,
                "amount": amount.map(|(token, units)| token.plain(*units)),
                "token": amount.map(|(token, _)| token.address()),
                "detail": person.detail,
            })
        };
        let calls = self.reading.calls.iter().map(|call| {
            json!({ "step": call.step + 1, "known": call.function.is_some(), "does": call.sentence })
        });
        let total = |(token, units): (&Currency, i128)| json!({ "token": token.address(), "amount": token.plain(units) });
        let signers = content.signers.members.iter().map(|member| {
            let signed = proposal.steps_signed_by(&member.key) == proposal.steps_to_sign();
            json!({ "key": member.key, "weight": member.weight, "signed": signed })
        });
        let outflows = self
            .reading
            .outflows
            .iter()
            .map(|out| (&out.token, out.amount));
        json!({
            "id": proposal.id(),
            "network_passphrase": content.network_passphrase,
            "account": content.account,
            "transactions": proposal.transactions(),
            "calls": Vec::from_iter(calls),
            "people": Vec::from_iter(self.reading.people.iter().map(person)),
            "can_leave": Vec::from_iter(by_token(outflows).map(total)),
            "expiry_ledger": content.expiry_ledger,
            "likely_expiry": rfc3339(self.expiry()),
            "signers": Vec::from_iter(signers),
            "threshold": content.signers.threshold,
            "missing_weight": proposal.missing_weight(),
            "unproved": self.unproved,
        })
    }
}
