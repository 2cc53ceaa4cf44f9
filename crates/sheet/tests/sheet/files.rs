use encoding_rs::{EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

use crate::fixture::{File, amounts, assert_says, ids, options, with_addresses};

const PLAIN: &str = "id,wallet,amount\nE1,@1,10.5\nE2,@2,20\n";

fn encoded(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    encoding.encode(&with_addresses(text)).0.into()
}

#[test]
fn separators_line_ends_and_stray_spaces_change_nothing() {
    let forms = [
        PLAIN.replace(',', ";"),
        PLAIN.replace(',', "\t"),
        PLAIN.replace(',', " | "),
        PLAIN.replace(',', "\u{a0},\u{200b} "),
        PLAIN.replace('\n', "\r\n"),
        PLAIN.replace('\n', "\r"),
        PLAIN.replace('\n', ",\n"),
        PLAIN.replace("10.5", " \"10.5\" "),
        PLAIN.trim_end().into(),
        format!("\u{feff}{PLAIN},,\n \n\u{1a}"),
        format!("sep=~\n{}", PLAIN.replace(',', "~")),
    ];
    for form in forms {
        assert_eq!(form.read(), PLAIN.read(), "{form:?}");
    }
}

#[test]
fn commas_in_a_title_or_in_amounts_do_not_decide_the_separator() {
    assert_eq!(
        amounts(&"Pay, March, final, v2\nwallet;amount\n@1;1,5\n@2;2,5".read()),
        ["1.5", "2.5"]
    );
    assert_eq!(
        amounts(&"wallet, amount\n@1, \"1,500.25\"".read()),
        ["1500.25"]
    );
}

#[test]
fn rows_are_numbered_as_a_spreadsheet_shows_them() {
    let sheet = "\n\nwallet,amount,note\n@1,1,\"two\nlines\"\n\n,,\n\n@2,2,\n";
    for end in ["\n", "\r\n", "\r"] {
        let rows: Vec<_> = sheet
            .replace('\n', end)
            .read()
            .lines
            .iter()
            .map(|line| line.row)
            .collect();
        assert_eq!(rows, [4, 8]);
    }
}

#[test]
fn utf16_is_read_with_or_without_its_mark() {
    let sheet = PLAIN.replace("E1", "財務");
    for mark in ["\u{feff}", ""] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<_> = with_addresses(&format!("{mark}{sheet}"))
                .encode_utf16()
                .flat_map(order)
                .collect();
            assert_eq!(bytes.read(), sheet.read());
        }
    }
}

#[test]
fn a_legacy_code_page_is_read_and_noted() {
    let teams = [
        (WINDOWS_1252, "Équipe"),
        (WINDOWS_1251, "Бухгалтерия"),
        (GBK, "财务部"),
        (SHIFT_JIS, "表計算"),
        (EUC_KR, "재무팀"),
    ];
    for (encoding, team) in teams {
        let payroll = encoded(&format!("team|id|wallet|amount\n{team}|E1|@1|5"), encoding).read();
        assert_eq!(ids(&payroll), ["E1"]);
        assert_says(&payroll.notes[0], &["not UTF-8", "--encoding"]);
    }
    assert_eq!(
        ids(&encoded("id;wallet;amount\nDonnées;@1;5", WINDOWS_1252).read()),
        ["Données"]
    );
    for amount in ["1\u{a0}234,50 €", "£1,234.50"] {
        assert_eq!(
            amounts(&encoded(&format!("wallet;amount\n@1;{amount}"), WINDOWS_1252).read()),
            ["1234.5"]
        );
    }
}

#[test]
fn an_id_that_depends_on_a_guessed_encoding_needs_the_flag() {
    let file = encoded("id,wallet,amount\nБухгалтер,@1,5", WINDOWS_1251);
    let encoding = |name: &str| options(|options| options.encoding = Some(name.into()));
    assert_says(file.refusal(), &["Бухгалтер", "--encoding windows-1251"]);
    assert_eq!(ids(&file.read_with(&encoding("cp1251"))), ["Бухгалтер"]);
    assert_says(
        file.refusal_with(&encoding("utf-8")),
        &["damaged character"],
    );
    assert_says(file.refusal_with(&encoding("morse")), &["unknown"]);
    let mixed = [
        "id,wallet,amount,team\nDonnées,@1,5,caf".contents(),
        vec![0xe9],
    ]
    .concat();
    assert_says(mixed.refusal(), &["--encoding"]);
}

#[test]
fn an_amount_cut_at_an_unquoted_comma_is_not_paid_in_part() {
    let sheets = [
        "wallet,amount\n@1,5,200.00",
        "wallet,amount\n@1,980,07",
        "wallet,amount,\n@1,5,200.00",
        "wallet,amount,note\n@1,5,200.00,",
        "wallet,amount,note\n@1,$5,200.00\n@2,700",
    ];
    for sheet in sheets {
        assert_says(sheet.refusal(), &["row 2", "quotes"]);
    }
    assert_eq!(
        amounts(&"wallet,amount,hours\n@1,500,160\n@2,700,80".read()),
        ["500", "700"]
    );

    assert_eq!(
        amounts(&"wallet;amount;hours\n@1;500;160\n@2;700".read()),
        ["500", "700"]
    );
}

#[test]
fn a_stray_quote_cannot_hide_rows() {
    for sheet in [
        "wallet,amount,note\n@1,5,\"new\n@2,6,\n",
        "wallet,amount,note\n@1,5,\"\n@2,6,\"\n@3,7,",
    ] {
        assert_says(sheet.refusal(), &["row 2, column C (note): a quote"]);
    }
    assert_says(
        "wallet,amount\n@1,\"5,2".refusal(),
        &["row 2, column B (amount): a quote"],
    );
    assert_eq!(
        "wallet,amount,note\n@1,5,27\" screen\n@2,6,\"say \"\"hi\"\"\""
            .read()
            .lines
            .len(),
        2
    );
}

#[test]
fn other_kinds_of_file_are_refused_by_name() {
    assert_says(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1".refusal(), &[".xls"]);
    assert_says(b"%PDF-1.7\n".refusal(), &["not a CSV, TSV or xlsx"]);
    assert_says(b"\xff\xfe\0\0i\0\0\0".refusal(), &["UTF-32"]);
    assert_says(b"PK\x03\x04 and no more".refusal(), &["damaged"]);
    assert_says(b"".refusal(), &["empty"]);
}
