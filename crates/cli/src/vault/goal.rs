//! The campaign that a command is about.

use anyhow::{Result, anyhow, ensure};
use payrill_client::token::Obstacle;
use payrill_client::vault::{Campaign, Contribution, TRANSFER_FAILED, Vault};
use payrill_client::{Address, Call, FromVal, Signer};
use payrill_engine::amount::Currency;

use crate::output;
use crate::session::Session;

pub struct Goal<'a> {
    pub session: &'a Session,
    pub vault: &'a Vault,
    pub id: u64,
    /// As it stood before the command.
    pub campaign: Campaign,
    pub token: Currency,
}

impl<'a> Goal<'a> {
    pub fn load(session: &'a Session, vault: &'a Vault, id: u64) -> Result<Self> {
        let campaign = session.read(vault.get_campaign(id))?;
        Ok(Self {
            token: currency(session, &campaign.terms.token)?,
            session,
            vault,
            id,
            campaign,
        })
    }

    pub fn title(&self) -> String {
        format!("`{}`", output::safe(&self.campaign.terms.title))
    }

    pub fn reread(&self) -> Result<Campaign> {
        self.session.read(self.vault.get_campaign(self.id))
    }

    pub fn contribution(&self, contributor: &Address) -> Result<Contribution> {
        let call = self.vault.get_contribution(self.id, contributor);
        self.session.read(call)
    }

    /// The contribution of someone who must have a pledge.
    pub fn pledge_of(&self, contributor: &Address) -> Result<Contribution> {
        let contribution = self.contribution(contributor)?;
        ensure!(
            contribution.pledged > 0,
            "{contributor} has no pledge in {}",
            self.title()
        );
        Ok(contribution)
    }

    pub fn contributions(&self, most: usize) -> Result<Vec<Contribution>> {
        let all = self
            .vault
            .contributions(&self.session.engine.client, self.id);
        Ok(all.take(most).collect::<Result<_, _>>()?)
    }

    /// The contributions that have been neither taken back nor refunded.
    pub fn outstanding(&self) -> Result<Vec<Contribution>> {
        let mut all = self.contributions(usize::MAX)?;
        all.retain(|one| one.pledged > 0 && !one.fully_refunded);
        Ok(all)
    }

    /// Sends a call by which the vault pays `to` about `amount`.
    pub fn pay_out<T: FromVal>(
        &self,
        signer: &Signer,
        call: Call<T>,
        (to, amount): (&Address, i128),
    ) -> Result<T> {
        match self.session.engine.client.send(signer, alone(call)) {
            Ok(receipt) => Ok(receipt.value),
            Err(error) if error.contract_code() == Some(TRANSFER_FAILED) => {
                let obstacle = self.obstacles(&[(to, amount)]).pop().flatten();
                Err(obstacle.map_or(error.into(), |why| anyhow!("cannot pay {to}: {why}")))
            }
            Err(error) => Err(error.into()),
        }
    }

    /// Why each payment would fail, as far as that can be told.
    pub fn obstacles(&self, payments: &[(&Address, i128)]) -> Vec<Option<Obstacle>> {
        let client = &self.session.engine.client;
        let known = client.obstacles(&self.token.contract, payments);
        known.unwrap_or_else(|_| vec![None; payments.len()])
    }
}

/// Signs for this call only, whatever else a stranger's token asks for on the way.
pub fn alone<T>(call: Call<T>) -> Call<T> {
    call.authorising_only(Vec::new())
}

/// Anyone can name any token, so one that will not describe itself is counted in bare units.
pub fn currency(session: &Session, token: &Address) -> Result<Currency> {
    Ok(session.engine.token_or_units(token)?)
}

/// Refuses a payment that the payer's balance does not cover.
pub fn check_funds(
    session: &Session,
    token: &Currency,
    payer: &Address,
    amount: i128,
) -> Result<()> {
    let balance = session.read(token.contract.balance(payer));
    let balance = balance.map_err(|error| error.context(format!("{payer} cannot pay")))?;
    ensure!(
        balance >= amount,
        "{payer} holds {}, which is less than {}",
        token.show(balance),
        token.show(amount)
    );
    Ok(())
}
