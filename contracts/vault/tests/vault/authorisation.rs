use payrill_testkit::auth::{assert_refused_unsigned, assert_signed, invocation};
use soroban_sdk::{
    Address, IntoVal, Symbol, Val, Vec,
    testutils::{AuthorizedInvocation, MockAuth, MockAuthInvoke},
};

use crate::fixture::*;

impl World {
    /// Makes a call that fails unsigned and when `impostor` signs, and needs only `signer`.
    #[track_caller]
    fn only(
        &self,
        [signer, impostor]: [&Address; 2],
        function: &str,
        args: impl IntoVal<soroban_sdk::Env, Vec<Val>>,
        nested: std::vec::Vec<AuthorizedInvocation>,
    ) {
        let (env, vault) = (&self.env, &self.vault.address);
        let args: Vec<Val> = args.into_val(env);
        let name = Symbol::new(env, function);
        let call =
            || env.try_invoke_contract::<Val, soroban_sdk::Error>(vault, &name, args.clone());

        assert_refused_unsigned(env, call);
        env.mock_auths(&[MockAuth {
            address: impostor,
            invoke: &MockAuthInvoke {
                contract: vault,
                fn_name: function,
                args: args.clone(),
                sub_invokes: &[],
            },
        }]);
        assert!(call().is_err(), "the wrong party could call {function}");

        env.mock_all_auths();
        call().unwrap().unwrap();
        assert_signed(signer, invocation(vault, function, args, nested));
    }

    fn payment(&self, from: &Address, amount: i128) -> AuthorizedInvocation {
        let args = (from, &self.vault.address, amount);
        invocation(&self.asset.address, "transfer", args, vec![])
    }
}

#[test]
fn only_the_creator_opens_a_campaign_in_their_name() {
    let w = World::new();
    let parties = [&w.creator, &w.asset.holder(FUNDS)];
    let mut terms = w.terms();
    w.only(
        parties,
        "create_campaign",
        (&w.creator, terms.clone()),
        vec![],
    );
    bonus(70)(&mut terms);
    let escrow = vec![w.payment(&w.creator, 70)];
    w.only(parties, "create_campaign", (&w.creator, terms), escrow);
}

#[test]
fn only_a_contributor_pledges_takes_back_and_votes_with_their_money() {
    let w = World::new();
    let id = w.open(milestones(&[(DEADLINE, 10_000)]));
    let backer = w.backer(id, TARGET);
    let parties = [&backer, &w.creator];
    let payment = vec![w.payment(&backer, 9)];
    w.only(parties, "contribute", (id, &backer, 9_i128), payment);
    w.only(parties, "withdraw_pledge", (id, &backer, 9_i128), vec![]);
    w.at(DEADLINE);
    w.only(parties, "vote_to_stop", (id, &backer), vec![]);
}

#[test]
fn only_the_creator_claims_or_cancels_not_even_the_beneficiary() {
    for function in ["claim", "cancel"] {
        let w = World::new();
        let beneficiary = w.asset.holder(FUNDS);
        let id = w.open(|t| t.beneficiary = Some(beneficiary.clone()));
        w.backer(id, TARGET);
        w.at(DEADLINE);
        w.only([&w.creator, &beneficiary], function, (id,), vec![]);
    }
}

#[test]
fn money_goes_back_to_its_owners_with_no_signature() {
    let w = World::new();
    let id = w.open(bonus(100));
    let (first, second) = (w.backer(id, 10), w.backer(id, 20));
    w.at(DEADLINE);
    w.env.set_auths(&[]);

    w.vault.refund(&id, &first);
    w.vault.refund_batch(&id, &w.list(&[&second]));
    w.vault.return_bonus(&id);

    let balances = [&first, &second, &w.creator].map(|holder| w.asset.balance(holder));
    assert_eq!(balances, [FUNDS + 10, FUNDS + 20, FUNDS - 30]);
}
