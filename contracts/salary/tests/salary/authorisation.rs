use payrill_testkit::auth::{assert_refused_unsigned, assert_signed, invocation};
use soroban_sdk::{
    Address, Env, IntoVal, Symbol, Val, Vec,
    testutils::{AuthorizedInvocation, MockAuth, MockAuthInvoke},
};

use crate::fixture::*;

impl World {
    /// Makes a call that fails unsigned and when the manager signs for another, and needs only `signer`.
    #[track_caller]
    fn only(
        &self,
        signer: &Address,
        function: &str,
        args: impl IntoVal<Env, Vec<Val>>,
        nested: &[AuthorizedInvocation],
    ) {
        let (env, contract) = (&self.env, &self.salary.address);
        let (name, args): (_, Vec<Val>) = (Symbol::new(env, function), args.into_val(env));
        let call =
            || env.try_invoke_contract::<Val, soroban_sdk::Error>(contract, &name, args.clone());
        assert_refused_unsigned(env, call);
        if *signer != self.manager {
            let invoke = &MockAuthInvoke {
                contract,
                fn_name: function,
                args: args.clone(),
                sub_invokes: &[],
            };
            env.mock_auths(&[MockAuth {
                address: &self.manager,
                invoke,
            }]);
            assert!(call().is_err(), "the manager could call {function}");
        }
        env.mock_all_auths();
        call().unwrap().unwrap();
        assert_signed(
            signer,
            invocation(contract, function, args, nested.to_vec()),
        );
    }
}

#[test]
fn the_employer_signs_each_call_and_nothing_that_depends_on_the_time() {
    let w = World::new();
    let (employer, team, token) = (&w.employer, w.team, &w.asset.address);
    let changes = [
        w.start("a", &w.address(), 1_000, Now),
        w.credit("a", 5, "signing"),
    ];
    let changes = Vec::from_slice(&w.env, &changes);
    let opening = (
        employer,
        w.text("other"),
        token,
        Period::Month,
        changes.clone(),
    );
    w.only(employer, "open_team", opening, &[]);
    w.only(employer, "change", (employer, team, changes), &[]);
    let transfer = invocation(
        token,
        "transfer",
        (employer, &w.salary.address, 90_i128),
        vec![],
    );
    w.only(employer, "fund", (employer, team, 90_i128), &[transfer]);
    w.only(employer, "reclaim", (team, None::<i128>), &[]);
    w.only(employer, "set_runway", (team, DAY), &[]);
    w.only(employer, "set_manager", (team, None::<Address>), &[]);
}

#[test]
fn only_a_receiver_withdraws_moves_or_splits_their_pay() {
    let w = World::new();
    let a = &w.hire("a", 1_000);
    w.fund(1_000);
    w.at(day(1));
    assert_error(w.try_withdraw("a", &w.employer, None), Error::NotReceiver);
    w.only(a, "withdraw", (a, w.team, w.text("a"), None::<i128>), &[]);
    w.only(
        a,
        "set_payout",
        (a, &w.asset.address, w.payout(&[], true)),
        &[],
    );
    w.only(a, "move_pay", (a, w.team, w.text("a"), w.address()), &[]);
}

#[test]
fn a_manager_sets_leave_and_last_days_and_nothing_else() {
    let w = World::new();
    let (manager, a) = (&w.manager, w.hire("a", 1_000));
    w.change(&[
        w.raise("a", 2_000, At(day(5))),
        w.start("b", &a, 1, At(day(5))),
    ]);
    let allowed = [
        w.leave("a", At(day(1))),
        w.back("a", At(day(2))),
        w.cancel("a", Kind::Leave, day(1)),
        w.cancel("a", Kind::Return, day(2)),
        w.end("a", At(day(9))),
    ];
    w.only(
        manager,
        "change",
        (manager, w.team, Vec::from_slice(&w.env, &allowed)),
        &[],
    );
    for change in [
        w.start("c", manager, 1, Now),
        w.raise("a", 1, Now),
        w.redirect("a", manager),
        w.credit("a", 1, "june"),
        w.cancel("a", Kind::End, day(9)),
        w.cancel("a", Kind::Amount, day(5)),
        w.cancel("b", Kind::Hire, day(5)),
    ] {
        assert_error(
            w.try_change(manager, &[w.leave("a", Now), change]),
            Error::NotAllowed,
        );
    }
}

#[test]
fn a_stranger_a_receiver_and_a_dismissed_manager_change_nothing() {
    let w = World::new();
    let a = w.hire("a", 1_000);
    assert_error(w.try_change(&a, &[w.back("a", Now)]), Error::NotAllowed);
    w.salary.set_manager(&w.team, &None);
    w.assert_events(&[&ManagerSet {
        team: w.team,
        manager: None,
    }]);
    for caller in [&w.address(), &w.manager] {
        assert_error(w.try_change(caller, &[w.end("a", Now)]), Error::NotAllowed);
    }
}

#[test]
fn top_ups_and_pushes_need_no_signature() {
    let w = World::new();
    let a = w.hire("a", 1_000);
    w.change(&[w.end("a", At(day(1)))]);
    w.salary.set_runway(&w.team, &DAY);
    w.allow(1_000);
    w.at(day(1));
    w.env.set_auths(&[]);
    assert_eq!(w.salary.top_up(&w.team, &None), 100);
    assert_eq!(w.push(&[("a", &a)]), [100]);
}
