//! The campaign that an action is about.

use payrill_client::token::Obstacle;
use payrill_client::vault::{CAMPAIGN_NOT_FOUND, Campaign, Contribution, TRANSFER_FAILED, Vault};
use payrill_client::{Address, Call, FromVal};

use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::Result;
use crate::plan::Plan;
use crate::remedy::Remedy;
use crate::token::answer;
use crate::words::safe;

/// A classic asset pays a larger sum in parts of this size.
const LARGEST_PART: i128 = 1 << 62;

/// A campaign as it stood when it was loaded, with its vault and its token.
#[derive(Clone, Debug)]
pub struct Goal {
    pub vault: Vault,
    pub campaign: Campaign,
    pub token: Currency,
}

/// What a call returned, and the campaign after it.
#[derive(Clone, Debug)]
pub struct Applied<T> {
    pub value: T,
    /// Absent if the network failed in between, which must not hide that the call was applied.
    pub after: Option<Campaign>,
}

/// The vault, and then any that the deployment used before it.
pub(super) fn vaults(engine: &Engine) -> Result<Vec<Vault>> {
    Ok(engine.contracts("vault")?.into_iter().map(Vault).collect())
}

pub(super) fn find(engine: &Engine, vault: &Vault, id: u64) -> Result<Option<Campaign>> {
    match engine.read(vault.get_campaign(id)) {
        Err(error) if error.contract_code() == Some(CAMPAIGN_NOT_FOUND) => Ok(None),
        read => read.map(Some),
    }
}

/// Signs for this call only.
pub(super) fn alone<T>(call: Call<T>) -> Call<T> {
    call.authorising_only(Vec::new())
}

impl Goal {
    /// Looks in every vault of the deployment.
    pub fn load(engine: &Engine, id: u64) -> Result<Self> {
        let mut found = Vec::new();
        for vault in vaults(engine)? {
            found.extend(find(engine, &vault, id)?.map(|campaign| (vault, campaign)));
        }
        let holders = Vec::from_iter(found.iter().map(|(vault, _)| vault.0.clone()));
        ensure!(
            holders.len() <= 1,
            Invalid("several vaults have a campaign {id}"),
            Remedy::ChooseVault(holders)
        );
        let missing = || error!(NotFound("No campaign has this id"));
        let (vault, campaign) = found.pop().ok_or_else(missing)?;
        Ok(Self {
            token: engine.token_or_units(&campaign.terms.token)?,
            vault,
            campaign,
        })
    }

    /// In quotes, for a sentence.
    pub fn title(&self) -> String {
        format!("`{}`", safe(&self.campaign.terms.title))
    }

    /// Who a claim pays.
    pub fn beneficiary(&self) -> &Address {
        let Campaign { terms, creator, .. } = &self.campaign;
        terms.beneficiary.as_ref().unwrap_or(creator)
    }

    pub fn contribution(&self, engine: &Engine, contributor: &Address) -> Result<Contribution> {
        engine.read(self.vault.get_contribution(self.campaign.id, contributor))
    }

    /// The newest, up to `most`.
    pub fn contributions(&self, engine: &Engine, most: usize) -> Result<Vec<Contribution>> {
        let all = self.vault.contributions(&engine.client, self.campaign.id);
        Ok(all.take(most).collect::<Result<_, _>>()?)
    }

    pub(super) fn reread(&self, engine: &Engine) -> Result<Campaign> {
        engine.read(self.vault.get_campaign(self.campaign.id))
    }

    /// The contribution of someone who must have a pledge.
    pub(super) fn pledge_of(&self, engine: &Engine, contributor: &Address) -> Result<Contribution> {
        let contribution = self.contribution(engine, contributor)?;
        ensure!(
            contribution.pledged > 0,
            NotFound("{contributor} has no pledge in {}", self.title())
        );
        Ok(contribution)
    }

    /// The contributions that have been neither taken back nor refunded.
    pub(super) fn outstanding(&self, engine: &Engine) -> Result<Vec<Contribution>> {
        let mut all = self.contributions(engine, usize::MAX)?;
        all.retain(|one| one.pledged > 0 && !one.fully_refunded);
        Ok(all)
    }

    /// Why each payment would fail, as far as the token lets that be told.
    pub(super) fn obstacles<'a>(
        &self,
        engine: &Engine,
        payments: impl IntoIterator<Item = (&'a Address, i128)>,
    ) -> Result<Vec<Option<Obstacle>>> {
        let parts = payments.into_iter();
        let parts = Vec::from_iter(parts.map(|(to, amount)| (to, amount.min(LARGEST_PART))));
        let known = answer(engine.client.obstacles(&self.token.contract, &parts))?;
        Ok(known.unwrap_or_else(|| vec![None; parts.len()]))
    }

    /// A call by which the vault pays `to` about `amount`.
    pub(super) fn pay_out<T: FromVal + 'static>(
        &self,
        account: &Address,
        call: Call<T>,
        (to, amount): (&Address, i128),
    ) -> Plan<T> {
        let (goal, to) = (self.clone(), to.clone());
        Plan::call(account, alone(call))
            .map_result(move |engine, paid| goal.with_obstacle(engine, (&to, amount), paid))
    }

    /// Puts the reason, if it is known, in place of a token's refusal to pay.
    pub(super) fn with_obstacle<T>(
        &self,
        engine: &Engine,
        (to, amount): (&Address, i128),
        result: Result<T>,
    ) -> Result<T> {
        match result {
            Err(error) if error.contract_code() == Some(TRANSFER_FAILED) => {
                let obstacle = self.obstacles(engine, [(to, amount)])?.pop().flatten();
                Err(obstacle.map_or(error, |why| error!(Refused("cannot pay {to}: {why}"))))
            }
            result => result,
        }
    }

    /// Adds a look at the campaign to a plan's outcome.
    pub(super) fn applied<T: 'static>(&self, plan: Plan<T>) -> Plan<Applied<T>> {
        let goal = self.clone();
        plan.map(move |engine, value| {
            let after = goal.reread(engine).ok();
            Ok(Applied { value, after })
        })
    }
}
