//! Several nodes, compared at one ledger.

use std::time::Duration;

use payrill_verifier::{Fault, Panel, Report, State, Verdict};

use crate::fixture::*;
use crate::stand_in::{Core, NETWORK, StandIn, WELCOME};
use crate::wire::Server;

fn panel<'a>(cores: impl IntoIterator<Item = &'a StandIn>) -> Panel {
    Panel::new(cores.into_iter().map(StandIn::node))
}

fn altering() -> StandIn {
    StandIn::with(|core| core.store(holding(11, 0_u32.into()), ttl(11)))
}

/// Each node's fault, or an empty text.
fn faults<T>(report: &Report<T>) -> Vec<String> {
    let fault = |fault: &Option<Fault>| fault.as_ref().map(Fault::to_string).unwrap_or_default();
    report.nodes.iter().map(|node| fault(&node.fault)).collect()
}

#[test]
fn nodes_are_compared_at_the_newest_ledger_that_all_have() {
    let cores = [
        StandIn::with(|core| core.newest += 4),
        StandIn::honest(),
        StandIn::with(|core| core.version = 22),
    ];
    let report = panel(&cores)
        .on_network(NETWORK)
        .entries(&keys([LAST_CHANCE]), None);
    assert_eq!(
        (report.verdict(), report.ledger),
        (Verdict::Verified, Some(NEWEST))
    );
    assert_eq!(report.value.unwrap()[0].state, State::Live);
    assert_eq!(cores[0].queries(), [(1, None), (1, Some(NEWEST))]);
    assert_eq!(cores[1].queries(), [(1, None)]);
}

#[test]
fn the_node_that_alters_hides_or_misdates_an_entry_is_named() {
    let liars = [
        altering(),
        StandIn::with(|core| drop(core.entries.remove(&key(11)))),
        StandIn::with(|core| core.store(entry(11), Some(5_001))),
    ];
    let honest = [StandIn::honest(), StandIn::honest()];
    for liar in &liars {
        assert_eq!(
            panel([liar]).entries(&keys(10..13), None).verdict(),
            Verdict::Verified
        );
        let report = panel([liar, &honest[0], &honest[1]]).entries(&keys(10..13), None);
        assert_eq!(
            (report.verdict(), &report.nodes[0].url),
            (Verdict::Failed, &liar.server.url())
        );
        assert_eq!(
            faults(&report),
            [
                &format!("differs from the other nodes on key {}", base64(&key(11))),
                "",
                ""
            ]
        );
        assert_eq!(report.value.unwrap()[1].entry, Some(entry(11)));
    }
}

#[test]
fn without_a_majority_no_answer_is_given() {
    let (liar, honest) = (altering(), StandIn::honest());
    let report = panel([&liar, &liar, &honest]).entries(&keys(10..13), None);
    assert_eq!(
        (report.verdict(), report.nodes.len(), &report.value),
        (Verdict::Failed, 2, &None)
    );
    assert!(
        report
            .nodes
            .iter()
            .all(|node| matches!(node.fault, Some(Fault::Disputed(_))))
    );
}

#[test]
fn a_node_that_lags_is_reported_and_the_rest_still_answer() {
    let ways: [(fn(&mut Core), _); 3] = [
        (
            |core| core.newest -= 5,
            "lags: it serves ledger 995, but ledger 1000 has been reported",
        ),
        (
            |core| core.info()["ledger"]["age"] = 61.into(),
            "lags: its newest ledger is 61 seconds old",
        ),
        (
            |core| core.info()["state"] = "Catching up".into(),
            "lags: its state is \"Catching up\"",
        ),
    ];
    for (lag, fault) in ways {
        let cores = [StandIn::with(lag), StandIn::honest()];
        let report = panel(&cores).entries(&keys([LIVE]), None);
        assert_eq!(faults(&report), [fault, ""]);
        assert_eq!(
            (report.verdict(), report.ledger, report.value.is_some()),
            (Verdict::Inconclusive, Some(NEWEST), true)
        );
        let alone = panel(&cores[..1]).entries(&keys([LIVE]), None);
        assert_eq!(
            (alone.verdict(), faults(&alone), alone.value),
            (Verdict::Inconclusive, vec![fault.into()], None)
        );
    }
}

#[test]
fn a_node_far_from_the_majority_is_named_and_the_majority_answers() {
    let honest = [StandIn::honest(), StandIn::honest()];
    for (ledger, fault) in [
        (
            1005,
            "is ahead of most nodes: it serves ledger 1005, and they have reached 1000",
        ),
        (
            995,
            "lags: it serves ledger 995, but ledger 1000 has been reported",
        ),
    ] {
        let liar = StandIn::with(move |core| {
            core.store(holding(11, 0_u32.into()), ttl(11));
            core.newest = ledger;
            core.info()["ledger"]["num"] = ledger.into();
        });
        let report = panel([&liar, &honest[0], &honest[1]]).entries(&keys([11]), None);
        assert_eq!(faults(&report), [fault, "", ""]);
        assert_eq!(
            (report.verdict(), report.ledger),
            (Verdict::Inconclusive, Some(NEWEST))
        );
        assert_eq!(report.value.unwrap()[0].entry, Some(entry(11)));
    }
}

#[test]
fn of_two_nodes_far_apart_the_earlier_is_taken_to_lag() {
    let cores = [StandIn::honest(), StandIn::with(|core| core.newest += 5)];
    let report = panel(&cores).entries(&keys([LIVE]), None);
    assert_eq!(
        faults(&report),
        [
            "lags: it serves ledger 1000, but ledger 1005 has been reported",
            ""
        ]
    );
    assert_eq!(report.verdict(), Verdict::Inconclusive);
}

#[test]
fn the_age_that_counts_as_lag_can_be_raised() {
    let core = StandIn::with(|core| core.info()["ledger"]["age"] = 600.into());
    let report = panel([&core])
        .with_max_age(Duration::from_secs(600))
        .entries(&keys([LIVE]), None);
    assert_eq!(report.verdict(), Verdict::Verified);
}

#[test]
fn a_node_on_another_network_is_reported_and_not_asked() {
    let cores = [
        StandIn::with(|core| core.info()["network"] = "Other\n net".into()),
        StandIn::honest(),
        StandIn::honest(),
    ];
    let fault = "is on another network: \"Other\\n net\"";
    let by_majority = panel(&cores).entries(&keys([LIVE]), None);
    assert_eq!(
        (by_majority.verdict(), faults(&by_majority)),
        (Verdict::Failed, vec![fault.into(), "".into(), "".into()])
    );
    assert_eq!(
        faults(
            &panel(&cores[..2])
                .on_network(NETWORK)
                .entries(&keys([LIVE]), None)
        ),
        [fault, ""]
    );
    assert_eq!(
        panel(&cores[..2]).entries(&keys([LIVE]), None).verdict(),
        Verdict::Failed
    );
    assert_eq!(cores[0].queries(), []);
}

#[test]
fn info_is_required_only_of_a_node_with_an_admin_port() {
    let core = StandIn::with(|core| core.info = None);
    let report = panel([&core])
        .on_network(NETWORK)
        .entries(&keys([LIVE]), None);
    assert_eq!(
        (report.verdict(), &report.nodes[0].info),
        (Verdict::Verified, &None)
    );
    let admin = Server::always(404, WELCOME);
    let report =
        Panel::new([core.node().with_admin(&admin.url()).unwrap()]).entries(&keys([LIVE]), None);
    assert_eq!(report.verdict(), Verdict::Inconclusive);
}

#[test]
fn a_silent_node_leaves_the_check_open_and_a_lying_one_fails_it() {
    let (honest, silent) = (StandIn::honest(), Server::sending(""));
    let liar = StandIn::lying(|reply| reply["entries"][0]["state"] = "archived".into());
    let verdict = |nodes: &[_]| {
        Panel::new(nodes.to_vec())
            .entries(&keys([LIVE]), None)
            .verdict()
    };
    assert_eq!(
        verdict(&[honest.node(), silent.node()]),
        Verdict::Inconclusive
    );
    assert_eq!(
        verdict(&[honest.node(), silent.node(), liar.node()]),
        Verdict::Failed
    );
    assert_eq!(verdict(&[]), Verdict::Inconclusive);
}

#[test]
fn dependent_queries_share_a_ledger_and_start_over_together() {
    let read_twice = |core: &StandIn| {
        panel([core]).inspect(None, |view| {
            view.entries(&keys([10])).and(view.entries(&keys([11])))
        })
    };
    let jumps_once = StandIn::with(|core| {
        core.before_query = |core, so_far| core.newest += if so_far == 1 { 6 } else { 0 }
    });
    let report = read_twice(&jumps_once);
    assert_eq!(
        (report.verdict(), report.ledger),
        (Verdict::Verified, Some(NEWEST + 6))
    );
    assert_eq!(
        jumps_once.queries(),
        [
            (1, None),
            (1, Some(NEWEST)),
            (1, None),
            (1, Some(NEWEST + 6))
        ]
    );

    let always_jumps = StandIn::with(|core| core.before_query = |core, _| core.newest += 6);
    assert_eq!(read_twice(&always_jumps).verdict(), Verdict::Inconclusive);
    assert_eq!(always_jumps.queries().len(), 8);
}

#[test]
fn a_ledger_that_the_caller_names_is_kept() {
    let cores = [StandIn::honest(), StandIn::with(|core| core.newest += 6)];
    let report = panel(&cores).entries(&keys([ARCHIVED]), Some(NEWEST - 1));
    assert_eq!(
        (report.verdict(), report.ledger),
        (Verdict::Inconclusive, Some(NEWEST - 1))
    );
    assert!(faults(&report)[1].contains("does not hold the ledger"));
    assert_eq!(report.value.unwrap()[0].state, State::Live);
}
