use payrill_client::{ToVal, data_key, instance_key};
use serde_json::{Value, json};

use super::*;
use crate::fixture::{address, success};

#[test]
fn a_successful_campaign_pays_its_beneficiary() {
    let home = home();
    let id = create(&home, "--beneficiary analyst --description Tiles");
    let said = pledge(&home, &id, "designer", 700);
    mentions(&said, &["`Roof` has 700.00 of 1,000.00 USDC (70%)"]);
    home.ok(&format!("vault withdraw {id} 100 --source designer"));
    let page = home.ok(&format!("vault show {id}"));
    mentions(&page, &["open: 5d left"]);
    mentions(&page, &["████████████░░░░░░░░ 600.00 of 1,000.00 USDC"]);
    mentions(&page, &[&address("designer").to_string()]);

    pledge(&home, &id, "engineer", 400);
    home.advance("5d");
    assert_eq!(show(&home, &id)["claimable"], "1000");
    mentions(
        &home.ok(&format!("vault claim {id}")),
        &["Paid 1,000.00 USDC"],
    );

    assert_eq!(usdc_of(&home, "analyst"), 1_000);
    assert_eq!(show(&home, &id)["state"], "claimed");
    let history = home.json(&format!("vault history {id}"));
    let events = history["events"].as_array().unwrap().iter();
    let events: Value = events.map(|e| json!([e["event"], e["amount"]])).collect();
    let expected = json!([
        ["campaign_created", null],
        ["contributed", "700"],
        ["pledge_withdrawn", "100"],
        ["contributed", "400"],
        ["claimed", "1000"],
    ]);
    assert_eq!(events, expected);
}

#[test]
fn a_failed_campaign_refunds_everyone_and_pays_the_early_its_bonus() {
    let home = home();
    let id = create(&home, "--bonus 50 --bonus-until 1d");
    pledge(&home, &id, "designer", 30);
    home.advance("1d");
    let late = pledge(&home, &id, "engineer", 200);
    mentions(
        &late,
        &["0.00 of your 200.00 USDC counts towards the bonus"],
    );
    home.advance("4d");
    mentions(
        &home.fails(&format!("vault claim {id}")),
        &["ended in refunds"],
    );

    home.ok(&format!("vault refund {id} --source designer"));
    let mine = home.json(&format!("vault show {id} --contributor designer"));
    let expected = json!([{
        "contributor": address("designer"),
        "pledged": "30",
        "early": "30",
        "voted": false,
        "refunded": "60",
        "refundable": "0",
        "fully_refunded": true,
    }]);
    assert_eq!(mine["contributions"], expected);
    let push = format!("vault refund {id} --all --source keeper");
    mentions(&home.ok(&push), &["Refunded 200.00 USDC to 1 contributor."]);
    mentions(&home.ok(&push), &["nothing left"]);
    let returned = home.ok(&format!("vault return-bonus {id}"));
    mentions(&returned, &["Returned 20.00 USDC"]);

    assert_eq!(usdc_of(&home, "designer"), 1_030);
    assert_eq!(usdc_of(&home, "engineer"), 1_000);
    assert_eq!(show(&home, &id)["balance"], "0");
    mentions(&home.ok(&format!("vault history {id}")), &["refunded"]);
}

#[test]
fn contributors_stop_the_remaining_milestones() {
    let home = home();
    let id = create(&home, "--milestone 30d=60 --milestone 0d=40%");
    pledge(&home, &id, "designer", 750);
    pledge(&home, &id, "engineer", 250);
    home.advance("5d");
    let claimed = home.ok(&format!("vault claim {id}"));
    mentions(&claimed, &["Paid 400.00 USDC"]);
    mentions(&claimed, &["The next release is on"]);

    let vote = |who| home.ok(&format!("vault vote {id} --yes --source {who}"));
    mentions(&vote("engineer"), &["25% of the pledged amount"]);
    mentions(&vote("designer"), &["has stopped `Roof`"]);
    home.ok(&format!("vault refund {id} --all"));

    assert_eq!(usdc_of(&home, "designer"), 250 + 450);
    assert_eq!(usdc_of(&home, "engineer"), 750 + 150);
    mentions(&home.ok(&format!("vault history {id}")), &["stop voted"]);
}

#[test]
fn a_cancelled_campaign_refunds_after_its_entries_are_archived() {
    let home = home();
    let id = create(&home, "");
    pledge(&home, &id, "designer", 1_000);
    home.ok(&format!("vault cancel {id} --yes"));
    home.advance("400d");
    home.ok(&format!("vault refund {id} --contributor designer"));
    assert_eq!(usdc_of(&home, "designer"), 1_000);
}

#[test]
fn every_term_reaches_the_ledger() {
    let home = Home::ready();
    let limits = "--min-pledge 0.5 --max-per-contributor 600 --hard-cap 2000 --claim-window 2d";
    let id = create(
        &home,
        &format!("{limits} --milestone 0d=12.5 --milestone 1d=87.5"),
    );
    let shown = show(&home, &id);
    let expected = json!({
        "id": id.parse::<u64>().unwrap(),
        "creator": address("employer"),
        "min_pledge": "0.5",
        "max_per_contributor": "600",
        "hard_cap": "2000",
        "claim_window_seconds": 172_800,
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(shown[key], *value, "{key}");
    }
    let first = json!({ "release_at": shown["deadline"], "percent": "12.5" });
    assert_eq!(shown["milestones"][0], first);

    let date = shown["deadline"].as_str().unwrap();
    let dated = home.ok(&format!(
        "vault create Dated --target 1 --deadline {date} -y"
    ));
    assert_eq!(show(&home, dated.trim())["deadline"], date);
}

#[test]
fn campaigns_are_found_by_title_state_creator_and_token() {
    let home = Home::ready();
    mentions(&home.ok("vault list"), &["No campaigns"]);
    let cancelled = create(&home, "");
    home.ok(&format!("vault cancel {cancelled} --yes"));
    home.ok("vault create Well --target 5 --deadline 1d --token XLM --source designer --yes");
    let titles = |flags: &str| -> Value {
        let listed = home.json(&format!("vault list {flags}"));
        let campaigns = listed["campaigns"].as_array().unwrap();
        campaigns.iter().map(|one| one["title"].clone()).collect()
    };
    assert_eq!(titles(""), json!(["Well", "Roof"]));
    for flags in [
        "--limit 1",
        "--search ELL",
        "--creator designer",
        "--token XLM",
    ] {
        assert_eq!(titles(flags), json!(["Well"]), "{flags}");
    }
    assert_eq!(titles("--state cancelled"), json!(["Roof"]));
    mentions(&home.ok("vault list"), &["0.00 of 5.00 XLM (0%)"]);
}

#[test]
fn a_strangers_text_cannot_drive_the_terminal() {
    let home = home();
    let mut create = home.command("vault create --target 1 --deadline 1d --yes");
    create.args(["Roof\u{1b}[2J", "--description", "One\n\u{1b}[31mTwo"]);
    let id = success(create.output().unwrap());
    let shown = home.ok(&format!("vault show {id}"));
    for output in [
        shown,
        home.ok("vault list"),
        pledge(&home, &id, "designer", 1),
    ] {
        mentions(&output, &["Roof"]);
        assert!(!output.contains('\u{1b}'), "{output:?}");
    }
}

#[test]
fn renewing_prepays_rent_on_a_campaign_and_on_the_code() {
    let home = home();
    let id = create(&home, "");
    pledge(&home, &id, "designer", 1);
    let vault = home.contract("vault");
    let pledge = (id.parse::<u64>().unwrap(), address("designer"));
    let keys = [data_key(&vault, &pledge.to_val()), instance_key(&vault)];
    let ends = || {
        let (_server, client) = home.serve();
        (keys.clone()).map(|key| client.entry(key).unwrap().unwrap().live_until)
    };
    home.advance("10d");
    let before = ends();

    mentions(&home.ok(&format!("vault renew {id} --yes")), &["1 pledge"]);
    assert!(ends()[0] > before[0] && ends()[1] == before[1]);
    home.ok("vault renew --yes");
    assert!(ends()[1] > before[1]);
}

#[test]
fn a_creator_who_gives_up_after_a_claim_returns_the_rest() {
    let home = home();
    let id = create(
        &home,
        "--milestone 0d=40 --milestone 1d=10 --milestone 30d=50",
    );
    pledge(&home, &id, "designer", 750);
    pledge(&home, &id, "engineer", 250);
    home.advance("5d");
    home.ok(&format!("vault claim {id}"));
    home.advance("1d");

    mentions(
        &home.fails(&format!("vault cancel {id}")),
        &["100.00 USDC is due", "The 600.00 USDC left goes back"],
    );
    home.ok(&format!("vault cancel {id} --yes"));

    let shown = home.ok(&format!("vault show {id}"));
    mentions(&shown, &["cancelled: the creator gave up"]);
    home.ok(&format!("vault refund {id} --all"));
    assert_eq!(usdc_of(&home, "designer"), 250 + 450);
    assert_eq!(usdc_of(&home, "engineer"), 750 + 150);
}

#[test]
fn a_search_finds_an_id_or_a_creator() {
    let home = Home::ready();
    let roof = create(&home, "");
    home.ok("vault create Well --target 5 --deadline 1d --source designer --yes");
    let designer = address("designer").to_string();
    for (text, titles) in [
        (&*roof, json!(["Roof"])),
        (&roof[..6], json!(["Roof"])),
        (&roof[..4], json!([])),
        (&designer, json!(["Well"])),
        (&designer[..8].to_lowercase(), json!(["Well"])),
        ("designer", json!(["Well"])),
        ("G", json!([])),
    ] {
        let listed = home.json(&format!("vault list --search {text}"));
        let found = listed["campaigns"].as_array().unwrap().iter();
        let found: Value = found.map(|one| one["title"].clone()).collect();
        assert_eq!(found, titles, "{text}");
    }
}

#[test]
fn a_campaign_that_outlasts_its_rent_says_so() {
    let home = Home::ready();
    let said = |deadline| {
        home.fails(&format!(
            "vault create Roof --target 1 --deadline {deadline}"
        ))
    };
    mentions(&said("121d"), &["outlasts", "payrill vault renew"]);
    assert!(!said("119d").contains("outlasts"));
}
