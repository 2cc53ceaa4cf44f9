use payrill_sheet::{Error, Options, parse, printable};
use stellar_strkey::ed25519::MuxedAccount;
use stellar_strkey::{Contract, LiquidityPool};

use crate::fixture::{File, address, assert_says, ids, secret};

fn mistyped(key: &str) -> String {
    let wrong = if &key[20..21] == "A" { "B" } else { "A" };
    format!("{}{wrong}{}", &key[..20], &key[21..])
}

#[test]
fn a_contract_can_be_paid() {
    let contract = format!("{}", Contract([1; 32]));
    assert_eq!(
        format!("receiver,amount\n{contract},5").read().lines[0].receiver,
        contract
    );
}

#[test]
fn an_address_that_cannot_be_paid_is_refused_with_its_cause() {
    let refused = [
        (mistyped(&address(1)), "checksum"),
        (address(1)[..55].into(), "55 characters"),
        (address(1).to_lowercase(), "capitals"),
        (
            format!(
                "{}",
                MuxedAccount {
                    ed25519: [1; 32],
                    id: 7
                }
            ),
            "muxed",
        ),
        (
            format!("{}", LiquidityPool([1; 32])),
            "not the address of an account",
        ),
        ("designer*example.com".into(), "federation"),
        (format!("0x{}", "ab".repeat(20)), "not a Stellar address"),
        (format!("{}:12345", address(1)), "not a Stellar address"),
        (String::new(), "missing"),
    ];
    for (cell, cause) in refused {
        let refusal = format!("id,wallet,amount\nE1,{cell},5").refusal();
        assert_says(refusal, &["row 2, column B (wallet): ", cause]);
    }
}

#[test]
fn a_secret_key_is_refused_in_any_cell_and_never_echoed() {
    let key = secret();
    let sheets = [
        "id,wallet,amount\nE1,KEY,5",
        "id,wallet,amount\nKEY,@1,5",
        "id,wallet,amount\nE1,@1,KEY",
        "id,wallet,amount,end\nE1,@1,5,KEY",
        "id,wallet,amount,note\nE1,@1,5,key: KEY.",
        "id,wallet,amount,KEY\nE1,@1,5,",
        "KEY\nid,wallet,amount\nE1,@1,5",
    ];
    for sheet in sheets {
        for form in [
            &key,
            &mistyped(&key),
            &key[..54],
            &key.to_lowercase(),
            &format!("x{key}"),
        ] {
            let refusal = sheet.replace("KEY", form).refusal();
            assert_eq!(refusal.matches("secret key").count(), 1, "{refusal}");
            assert!(!refusal.to_uppercase().contains(&key[30..40]), "{refusal}");
        }
    }
}

#[test]
fn whatever_stands_in_place_of_an_address_is_not_echoed() {
    assert!(
        !"wallet,amount\nabandon ability able about,5"
            .refusal()
            .contains("abandon")
    );
}

#[test]
fn a_memo_is_refused_but_an_empty_memo_column_is_not() {
    for column in ["Memo", "walletAddressMemo", "memo id", "Destination tag"] {
        let refusal = format!("wallet,amount,{column}\n@1,5,\n@2,5,0").refusal();
        assert_says(refusal, &["row 3, column C", "cannot carry a memo"]);
    }
    assert_eq!(
        "wallet,amount,memo,memo type\n@1,5,,text\n@2,5,n/a,"
            .read()
            .lines
            .len(),
        2
    );
}

#[test]
fn a_repeated_payment_or_id_names_both_rows() {
    let sheets = [
        (
            "id,wallet,amount\nE1,@1,5\nE2,@2,5\nE1,@1,5.00",
            "rows 2 and 4 are the same payment",
        ),
        (
            "wallet,amount\n@1,5\n@1,5",
            "rows 2 and 3 are the same payment",
        ),
        (
            "id,wallet,amount\nE1,@1,5\n E1 ,@2,6",
            "rows 2 and 3 have the same id",
        ),
        (
            "id,wallet,amount\nÉ1,@1,5\nE\u{301}1,@2,6",
            "rows 2 and 3 have the same id",
        ),
        ("wallet,amount\n@1,5\n@1,6", "add an id column"),
    ];
    for (sheet, cause) in sheets {
        assert_says(sheet.refusal(), &[cause]);
    }
}

#[test]
fn one_address_under_two_ids_is_paid_twice_and_noted() {
    let payroll = "id,wallet,amount\nsalary,@1,5\nbonus,@1,5".read();
    assert_eq!(
        payroll.notes,
        ["Rows 2 and 3 pay the same address under different ids."]
    );
}

#[test]
fn without_ids_the_address_is_the_id_in_any_order() {
    assert_eq!(
        ids(&"wallet,amount\n@1,5\n@2,6".read()),
        [address(1), address(2)]
    );
    assert_eq!(
        ids(&"id,wallet,amount\n,@2,6\n,@1,5".read()),
        [address(2), address(1)]
    );
}

#[test]
fn an_id_must_fit_the_contract_and_a_terminal() {
    let sheet = |id: &str| format!("id,wallet,amount\n\"{id}\",@1,5\nE2,@2,5");
    assert_eq!(ids(&sheet("007").read())[0], "007");
    assert_eq!(ids(&sheet("E\u{a0}1").read())[0], "E 1");
    assert_eq!(ids(&sheet(&"é".repeat(32)).read())[0].len(), 64);
    assert_says(
        sheet(&format!("{}x", "é".repeat(32))).refusal(),
        &["65 bytes"],
    );
    assert_says(
        sheet("").refusal(),
        &["row 2, column A (id): the id is missing"],
    );
    assert_says(sheet("#N/A").refusal(), &["spreadsheet error"]);
    assert_says(
        sheet("a\u{1b}[2Jb").refusal(),
        &["a\\u{1b}[2Jb", "control character"],
    );
}

#[test]
fn every_problem_is_listed_at_once_in_order() {
    let sheet = "id,wallet,amount,memo\nE1,nobody,-1,\nE2,@2,5,7\nE2,@3,,";
    let Err(Error::Problems(problems)) = parse(&sheet.contents(), &Options::default()) else {
        panic!("no list of problems");
    };
    let places: Vec<_> = problems
        .iter()
        .map(|problem| (problem.row, problem.column.as_str()))
        .collect();
    assert_eq!(
        places,
        [
            (2, "B (wallet)"),
            (2, "C (amount)"),
            (3, "D (memo)"),
            (4, "A (id)"),
            (4, "C (amount)")
        ]
    );
}

#[test]
fn printable_text_keeps_everything_but_secrets_and_controls() {
    let plain = format!("Zoë 財務 👩‍🔬 \"a\\b\" {}", address(1));
    assert_eq!(printable(&plain), plain);
    let token = "Sx".repeat(28);
    assert_eq!(printable(&token), token);
    assert_eq!(
        printable(&format!("a\n\u{202e}={}!", secret())),
        "a\\n\\u{202e}=[secret key]!"
    );
    assert_eq!(
        "wallet,amount,\u{1b}[31m\n@1,5,".read().ignored_columns,
        ["\\u{1b}[31m"]
    );
}

#[test]
fn a_seed_phrase_is_neither_echoed_nor_taken_for_an_id() {
    let long = "illness spike retreat truth genius clock brain pass fit cave bargain toe";
    let short = "spike act add age aim air all arm art ask bag bar";
    for phrase in [long, short] {
        for row in [
            format!("{phrase};@1;5;;"),
            format!("E1;@1;{phrase};;"),
            format!("E1;@1;5;{phrase};"),
            format!("E1;@1;5;;{phrase}\nE2;@2;5;;USDC"),
        ] {
            let refusal = format!("id;wallet;amount;start;currency\n{row}").refusal();
            assert!(!refusal.to_lowercase().contains("spike"), "{refusal}");
        }
    }
}
