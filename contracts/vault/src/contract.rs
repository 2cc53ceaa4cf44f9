use payrill_common::ttl;
use soroban_sdk::{Address, Env, String, Vec, contract, contractimpl, contractmeta};

use crate::{
    Campaign, CampaignSummary, Contribution, Error, Terms, pledges, refunds, releases, storage,
    terms, views,
};

contractmeta!(key = "name", val = "payrill-vault");
contractmeta!(key = "version", val = env!("CARGO_PKG_VERSION"));

#[contract]
pub struct Vault;

#[contractimpl]
impl Vault {
    /// Opens a campaign and returns its id. The creator signs, and pays in any bonus.
    /// The id follows from the creator and the terms, so a repeat is refused.
    pub fn create_campaign(env: &Env, creator: Address, terms: Terms) -> Result<u64, Error> {
        creator.require_auth();
        terms::create(env, creator, terms)
    }

    /// Pledges `amount`, in the token's smallest unit, and returns the contributor's total.
    /// The contributor signs. Refused from the deadline on, below the minimum or past a cap.
    pub fn contribute(
        env: &Env,
        id: u64,
        contributor: Address,
        amount: i128,
    ) -> Result<i128, Error> {
        contributor.require_auth();
        pledges::contribute(env, id, contributor, amount)
    }

    /// Takes back some or all of a pledge before the deadline, and returns what was paid.
    /// The contributor signs, and gives up any share of the bonus.
    /// Refused in the last 24 hours if it would sink a met target.
    pub fn withdraw_pledge(
        env: &Env,
        id: u64,
        contributor: Address,
        amount: i128,
    ) -> Result<i128, Error> {
        contributor.require_auth();
        pledges::withdraw(env, id, contributor, amount)
    }

    /// Pays the beneficiary all that is due, and returns that amount. The creator signs,
    /// and gets any bonus back. Refused before the deadline or once refunds are open.
    pub fn claim(env: &Env, id: u64) -> Result<i128, Error> {
        let books = storage::books(env, id)?;
        books.rules.creator.require_auth();
        releases::claim(env, id, books)
    }

    /// Makes all that is unclaimed refundable. The creator signs. Before any claim, early
    /// pledges share the bonus. Refused once all is claimed, or once refunds are open.
    pub fn cancel(env: &Env, id: u64) -> Result<(), Error> {
        let books = storage::books(env, id)?;
        books.rules.creator.require_auth();
        releases::cancel(env, id, books)
    }

    /// Votes to stop the milestones not yet claimed, and returns whether that stopped them:
    /// it takes more than half of the pledged amount. The contributor signs.
    /// A vote is cast once, from the deadline on, and is final.
    pub fn vote_to_stop(env: &Env, id: u64, contributor: Address) -> Result<bool, Error> {
        contributor.require_auth();
        releases::vote_to_stop(env, id, contributor)
    }

    /// Pays a contributor's refund and returns the amount. Anyone may call.
    /// Refused unless the campaign has failed, lapsed, or been cancelled or stopped.
    pub fn refund(env: &Env, id: u64, contributor: Address) -> Result<i128, Error> {
        refunds::refund(env, id, contributor)
    }

    /// Refunds up to 48 contributors and returns what each was paid. Anyone may call.
    /// One who cannot receive is paid 0 and keeps the claim. One already refunded is paid 0.
    /// Refused whole if an address is repeated or has never pledged.
    pub fn refund_batch(
        env: &Env,
        id: u64,
        contributors: Vec<Address>,
    ) -> Result<Vec<i128>, Error> {
        refunds::refund_batch(env, id, contributors)
    }

    /// Pays the creator the part of the bonus that contributors do not get. Anyone may call.
    pub fn return_bonus(env: &Env, id: u64) -> Result<i128, Error> {
        releases::return_bonus(env, id)
    }

    /// A campaign's terms, state and totals.
    pub fn get_campaign(env: &Env, id: u64) -> Result<Campaign, Error> {
        views::campaign(env, id)
    }

    /// All zeros for an address that has not pledged.
    pub fn get_contribution(
        env: &Env,
        id: u64,
        contributor: Address,
    ) -> Result<Contribution, Error> {
        views::contribution(env, id, contributor)
    }

    /// Up to 25 campaigns, newest first. `after` is the last id of the page before.
    pub fn list_campaigns(
        env: &Env,
        after: Option<u64>,
        limit: u32,
    ) -> Result<Vec<CampaignSummary>, Error> {
        views::campaigns(env, after, limit)
    }

    /// Up to 50 contributors, newest first. `after` is the last one of the page before.
    pub fn list_contributions(
        env: &Env,
        id: u64,
        after: Option<Address>,
        limit: u32,
    ) -> Result<Vec<Contribution>, Error> {
        views::contributions(env, id, after, limit)
    }

    /// Prepays 120 days of rent on a campaign and up to 48 of its pledges. Anyone may call.
    pub fn bump_campaign_ttl(env: &Env, id: u64, contributors: Vec<Address>) -> Result<(), Error> {
        refunds::check_batch(&contributors)?;
        storage::books(env, id)?;
        storage::renew_campaign(env, id);
        for contributor in contributors {
            storage::pledge(env, id, &contributor)?;
            storage::renew_pledge(env, id, &contributor);
        }
        Ok(())
    }

    /// Prepays 120 days of rent on the vault's code and instance. Anyone may call.
    pub fn bump_contract_ttl(env: &Env) {
        ttl::renew_contract(env);
    }

    /// The release that this code was built from.
    pub fn version(env: &Env) -> String {
        String::from_str(env, env!("CARGO_PKG_VERSION"))
    }
}
