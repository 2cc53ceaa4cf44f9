use crate::fixture::{File, assert_says, paying};

#[test]
fn the_most_telling_name_of_the_one_currency_is_reported() {
    let sheets = [
        ("receiver,amount\n@1,5", None),
        ("receiver,amount\n@1,€5\n@2,6", Some("€")),
        ("receiver,amount\n@1,$5\n@2,6 usd", Some("USD")),
        ("receiver,Salary in EUR\n@1,5", Some("EUR")),
        ("receiver,Amount (USD),Token\n@1,$5,USDC", Some("USDC")),
        ("receiver,amount,asset\n@1,5,pay\n@2,5,PAY", Some("PAY")),
        ("receiver,amount\n,(XLM)\n@1,5", Some("XLM")),
    ];
    for (sheet, currency) in sheets {
        assert_eq!(sheet.read().currency.as_deref(), currency, "{sheet}");
    }
}

#[test]
fn mixed_currencies_are_refused_wherever_they_are_named() {
    assert_says(
        paying(&["$5", "€5"]).refusal(),
        &["row 3, column C", "mixed currencies: € here and $ in row 2"],
    );
    let sheets = [
        "receiver,amount\n@1,$5\n@2,5 USDC\n@3,5 USDT",
        "receiver,amount\n@1,$5\n@2,5 CAD\n@3,5 AUD",
        "receiver,amount,currency\n@1,5,USDC\n@2,5,XLM",
        "receiver,amount,asset\n@1,5,PAY\n@2,5,PAYX",
        "receiver,amount,currency\n@1,€5,USD",
        "receiver,Amount (EUR)\n@1,$5",
        "receiver,amount\n,€\n@1,$5",
        "receiver,amount\n@1,$5\nTotal,€5",
    ];
    for sheet in sheets {
        assert_says(sheet.refusal(), &["mixed currencies"]);
    }
}
