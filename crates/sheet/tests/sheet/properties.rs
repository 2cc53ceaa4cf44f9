use payrill_sheet::{DecimalMark, Options, format_amount, parse, parse_amount};
use payrill_testkit::property::seeded;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::fixture::{File, options, paying, with_addresses};
use crate::xlsx::{Workbook, number, payments, zipped};

/// The amount as a locale would write it: grouped by `group`, with `places` after `mark`.
fn written(units: u64, places: u32, group: &str, mark: &str) -> String {
    let whole = (units / 10_u64.pow(places)).to_string();
    let groups: Vec<_> = whole
        .as_bytes()
        .rchunks(3)
        .rev()
        .map(|digits| str::from_utf8(digits).unwrap())
        .collect();
    let fraction = format!("{mark}{:01$}", units % 10_u64.pow(places), places as usize);
    groups.join(group) + if places == 0 { "" } else { &fraction }
}

fn is_printable(text: &str) -> bool {
    !text.contains(|character: char| character.is_control() && character != '\n')
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn an_amount_in_any_locale_is_read_exactly_or_called_ambiguous(
        units in prop::collection::vec(prop_oneof![1..2_000_000_u64, 1..u64::MAX], 1..4),
        places in 0..=7_u32,
        (group, mark) in select(vec![("", "."), (",", "."), ("'", "."), ("", ","), (".", ","), (" ", ",")]),
    ) {
        let cells: Vec<_> = units.iter().map(|units| written(*units, places, group, mark)).collect();
        let sheet = paying(&Vec::from_iter(cells.iter().map(String::as_str)));
        let payroll = parse(&sheet.contents(), &Options::default()).unwrap_or_else(|refusal| {
            assert!(refusal.to_string().contains("ambiguous"), "{refusal}");
            let mark = if mark == "." { DecimalMark::Point } else { DecimalMark::Comma };
            sheet.read_with(&options(|options| options.decimal_mark = Some(mark)))
        });
        let meant = units.iter().map(|units| i128::from(*units) * 10_i128.pow(7 - places));
        prop_assert!(payroll.lines.iter().map(|line| line.amount).eq(meant));
    }

    #[test]
    fn a_number_cell_of_up_to_fifteen_digits_is_read_exactly(units in 1..10_i128.pow(15), places in 0..=7_u32) {
        let stored: f64 = format_amount(units, places).parse().unwrap();
        let payroll = Workbook::of(payments(&[number(&format!("{stored:.16e}"))])).read();
        prop_assert_eq!(payroll.total, units * 10_i128.pow(7 - places));
    }

    #[test]
    fn a_formatted_amount_parses_back(units in 0..10_i128.pow(28), decimals in 0..=28_u32) {
        prop_assert_eq!(parse_amount(&format_amount(units, decimals), decimals), Ok(units));
    }

    #[test]
    fn no_cell_causes_a_panic_or_an_unprintable_refusal(
        cells in prop::collection::vec("(\\PC|[0-9]{1,4}|[-.,:/ \"eET$€年\u{1b}\0\n]|@1|Total|Mar){0,8}", 1..7),
    ) {
        let sheet = format!("amount;start;id;wallet;end;currency\n{}", cells.join(";"));
        if let Err(refusal) = parse(&sheet.contents(), &Options::default()) {
            prop_assert!(is_printable(&refusal.to_string()), "{refusal:?}");
        }
    }

    #[test]
    fn no_damage_to_a_file_causes_a_panic_or_an_unprintable_refusal(
        damage in prop::collection::vec(any::<(Index, Index, u8)>(), 1..5),
    ) {
        let mut text = with_addresses("id,wallet,amount\nE1,@1,\"1,200.50\"\nTotal,,1200.5").into_bytes();
        let parts = Workbook::of(payments(&[number("5")])).parts().into_iter();
        let mut parts: Vec<_> = parts.map(|(name, xml)| (name, xml.into_bytes())).collect();
        let mut archive = zipped(parts.clone());
        for (part, place, byte) in damage {
            for bytes in [&mut text, &mut part.get_mut(&mut parts).1, &mut archive] {
                *place.get_mut(bytes) = byte;
            }
        }
        for file in [text, zipped(parts), archive] {
            if let Err(refusal) = parse(&file, &Options::default()) {
                prop_assert!(is_printable(&refusal.to_string()), "{refusal:?}");
            }
        }
    }
}
