use std::fmt::Debug;

use payrill_testkit::{
    asset::Asset,
    contract::deploy,
    ledger::{DAY, GENESIS, advance_to, mainnet},
};
use payrill_vault::{Campaign, Contribution, Error, Milestone, State, Terms, Vault, VaultClient};
use soroban_sdk::{Address, Env, Event, InvokeError, String, Vec, testutils::Events};

pub const TARGET: i128 = 1_000;
pub const DEADLINE: u64 = GENESIS + 10 * DAY;
pub const WINDOW: u64 = 7 * DAY;
pub const BONUS_UNTIL: u64 = GENESIS + 2 * DAY;
/// What the creator and each new contributor start with.
pub const FUNDS: i128 = 10_000;

pub struct World {
    pub env: Env,
    pub vault: VaultClient<'static>,
    pub asset: Asset,
    pub creator: Address,
}

impl World {
    pub fn new() -> Self {
        let env = mainnet();
        let vault = VaultClient::new(&env, &deploy(&env, "vault", Vault, ()));
        let asset = Asset::issue(&env);
        let creator = asset.holder(FUNDS);
        Self {
            env,
            vault,
            asset,
            creator,
        }
    }

    pub fn terms(&self) -> Terms {
        Terms {
            title: self.text("A well"),
            description: self.text("For the village"),
            token: self.asset.address.clone(),
            target: TARGET,
            deadline: DEADLINE,
            claim_window: WINDOW,
            beneficiary: None,
            min_pledge: None,
            max_per_contributor: None,
            hard_cap: None,
            milestones: Vec::new(&self.env),
            bonus: None,
            bonus_until: None,
        }
    }

    pub fn text(&self, text: &str) -> String {
        String::from_str(&self.env, text)
    }

    pub fn list(&self, addresses: &[&Address]) -> Vec<Address> {
        Vec::from_iter(&self.env, addresses.iter().copied().cloned())
    }

    /// Opens a campaign on the usual terms, as `change` leaves them.
    pub fn open(&self, change: impl FnOnce(&mut Terms)) -> u64 {
        let mut terms = self.terms();
        change(&mut terms);
        self.vault.create_campaign(&self.creator, &terms)
    }

    /// A new contributor who has pledged `amount`.
    pub fn backer(&self, id: u64, amount: i128) -> Address {
        let backer = self.asset.holder(FUNDS);
        self.vault.contribute(&id, &backer, &amount);
        backer
    }

    pub fn at(&self, time: u64) {
        advance_to(&self.env, time);
    }

    pub fn campaign(&self, id: u64) -> Campaign {
        self.vault.get_campaign(&id)
    }

    pub fn state(&self, id: u64) -> State {
        self.campaign(id).state
    }

    pub fn contribution(&self, id: u64, contributor: &Address) -> Contribution {
        self.vault.get_contribution(&id, contributor)
    }

    pub fn held(&self) -> i128 {
        self.asset.balance(&self.vault.address)
    }

    /// Asserts all that the vault announced in the last call.
    #[track_caller]
    pub fn assert_events(&self, expected: &[&dyn Event]) {
        let vault = &self.vault.address;
        let expected = expected.iter().map(|event| event.to_xdr(&self.env, vault));
        let announced = self.env.events().all().filter_by_contract(vault);
        assert_eq!(announced.events(), expected.collect::<std::vec::Vec<_>>());
    }
}

pub fn plain(_: &mut Terms) {}

pub fn bonus(amount: i128) -> impl FnOnce(&mut Terms) {
    move |terms| (terms.bonus, terms.bonus_until) = (Some(amount), Some(BONUS_UNTIL))
}

/// Sets milestones from their times and basis points.
pub fn milestones(schedule: &[(u64, u32)]) -> impl FnOnce(&mut Terms) {
    move |terms| {
        terms
            .milestones
            .extend(schedule.iter().map(|&(release_at, share_bps)| Milestone {
                release_at,
                share_bps,
            }));
    }
}

#[track_caller]
pub fn assert_error<T: Debug>(result: Result<T, Result<Error, InvokeError>>, expected: Error) {
    assert_eq!(result.unwrap_err(), Ok(expected));
}
