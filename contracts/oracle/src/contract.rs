//! The interface. Doc comments here become `stellar contract invoke --help`.

use payrill_common::savings::{Metrics, Pool};
use soroban_sdk::{Address, BytesN, Env, String, Vec, contract, contractimpl};
use stellar_access::ownable;

use crate::{
    error::Error,
    listings, panel, reports, storage,
    types::{Listing, Report, Reporters},
};

#[contract]
pub struct Oracle;

#[contractimpl]
impl Oracle {
    /// Tracks `pools` at once, since nobody relies on this oracle yet.
    pub fn __constructor(
        env: &Env,
        admin: Address,
        reporters: Vec<Address>,
        quorum: u32,
        pools: Vec<Pool>,
    ) -> Result<(), Error> {
        ownable::set_owner(env, &admin);
        panel::appoint(env, reporters, quorum)?;
        storage::set_listed(env, &Vec::new(env));
        for pool in pools {
            listings::list(env, pool, 0)?;
        }
        Ok(())
    }

    /// A reporter reports on tracked pools, all or none. A report counts for 6 hours.
    pub fn update_pool_metrics(
        env: &Env,
        reporter: Address,
        reports: Vec<Report>,
    ) -> Result<(), Error> {
        reporter.require_auth();
        reports::file(env, reporter, reports)
    }

    /// The median of the fresh reports. Refuses an untracked pool, or one short of a quorum.
    pub fn get_pool_metrics(env: &Env, pool_id: BytesN<32>) -> Result<Metrics, Error> {
        reports::agreed(env, &pool_id)
    }

    /// The ids of the listed pools whose delay is over.
    pub fn list_tracked_pools(env: &Env) -> Vec<BytesN<32>> {
        let ids = storage::listed(env).into_iter();
        Vec::from_iter(env, ids.filter(|id| listings::is_tracked(env, id)))
    }

    /// Every listed pool, those still waiting included.
    pub fn get_listings(env: &Env) -> Vec<Listing> {
        let ids = storage::listed(env).into_iter();
        Vec::from_iter(env, ids.filter_map(|id| storage::listing(env, &id)))
    }

    /// The admin lists a pool, to be tracked in two days.
    pub fn list_pool(env: &Env, pool: Pool) -> Result<Listing, Error> {
        ownable::enforce_owner_auth(env);
        listings::list(env, pool, listings::DELAY)
    }

    /// The admin delists a pool at once, tracked or waiting.
    pub fn delist_pool(env: &Env, pool_id: BytesN<32>) -> Result<(), Error> {
        ownable::enforce_owner_auth(env);
        listings::delist(env, pool_id)
    }

    /// The admin names 1 to 9 reporters and a quorum of more than two thirds.
    /// The reports of anyone left out stop counting at once.
    pub fn set_reporters(env: &Env, reporters: Vec<Address>, quorum: u32) -> Result<(), Error> {
        ownable::enforce_owner_auth(env);
        panel::appoint(env, reporters, quorum)
    }

    pub fn get_reporters(env: &Env) -> Reporters {
        let panel = storage::panel(env);
        Reporters {
            quorum: panel.quorum,
            reporters: panel.seats.keys(),
        }
    }

    /// Anyone keeps the contract and its listings live for 120 days.
    pub fn renew(env: &Env) {
        storage::renew(env);
    }

    pub fn get_owner(env: &Env) -> Option<Address> {
        ownable::get_owner(env)
    }

    /// The admin offers the role until a ledger, or with 0 withdraws the offer.
    pub fn transfer_ownership(env: &Env, new_owner: Address, live_until_ledger: u32) {
        ownable::transfer_ownership(env, &new_owner, live_until_ledger);
    }

    /// The one who was offered the role of admin takes it.
    pub fn accept_ownership(env: &Env) {
        ownable::accept_ownership(env);
    }

    pub fn version(env: &Env) -> String {
        String::from_str(env, env!("CARGO_PKG_VERSION"))
    }
}
