//! A token is named by what it is, and a sheet is paid only in the token that it names.

use payrill_client::{asset, change_trust, payment};

use super::*;
use crate::fixture::usdc;
use crate::mentions;

/// Gives the employer some of an asset that a stranger issues, and returns its `CODE:ISSUER`.
fn issue(home: &Home, code: &str) -> String {
    let ((_server, client), issuer) = (home.serve(), signer("stranger"));
    let name = format!("{code}:{}", issuer.address());
    let asset = asset(&name).unwrap();
    client.fund(&issuer.address()).unwrap();
    client.deploy_asset(&issuer, &asset).unwrap();
    client
        .send_classic(&signer("employer"), vec![change_trust(&asset, i64::MAX)])
        .unwrap();
    client
        .send_classic(
            &issuer,
            vec![payment(&address("employer"), &asset, 10_000_000).unwrap()],
        )
        .unwrap();
    name
}

#[test]
fn an_asset_that_only_calls_itself_xlm_or_usdc_is_shown_with_its_issuer() {
    let home = Home::ready();
    let issuer = address("stranger").to_string();
    for code in ["native", "XLM", "USDC"] {
        let shown = home.ok(&format!("account show --token {}", issue(&home, code)));
        mentions(
            &shown,
            &[&format!("1.00 {code}:{}…{}\n", &issuer[..4], &issuer[52..])],
        );
    }
    mentions(&home.ok("account show"), &[".00 USDC\n"]);
    mentions(
        &home.ok("account show analyst --token native"),
        &["Balance   9,999.99"],
    );
}

#[test]
fn a_sheet_that_names_a_token_is_paid_in_no_other() {
    let home = Home::ready();
    let (to, impostor) = (address("designer"), issue(&home, "XLM"));
    for (token, flags) in [
        ("XLM".into(), String::new()),
        ("XLM".into(), format!("--token {impostor}")),
        (format!("USDC:{}", address("stranger")), String::new()),
        (usdc().0.to_string(), "--token native".into()),
    ] {
        home.write("pay.csv", format!("receiver,amount,token\n{to},1,{token}"));
        mentions(
            &home.fails(&format!("{RUN} {flags}")),
            &["the sheet is in", "--token"],
        );
    }
    home.ok(RUN);
    assert_eq!(spent(&home), USDC);
}

#[test]
fn a_yearly_salary_is_not_paid_out_in_a_month() {
    let home = Home::ready();
    home.write(
        "pay.csv",
        format!("receiver,annual salary\n{},60000", address("designer")),
    );
    mentions(&home.fails(RUN), &["amounts are for a year", "30d"]);
    home.ok(&RUN.replace("30d", "1y"));
    let now = home.ledger().clock().unwrap().time as i64;
    let (to, end) = (
        address("designer"),
        jiff::Timestamp::from_second(now + 365 * 86_400).unwrap(),
    );
    home.write(
        "pay.csv",
        format!("id,receiver,annual salary,end\na,{to},1,{end}\nb,{to},1,"),
    );
    mentions(
        &home.fails(&RUN.replace("june", "july")),
        &["amounts are for a year", "30d"],
    );
}
