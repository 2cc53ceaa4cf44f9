//! What the header of a column that is not read says that it is about.

use super::names::{AmountName, MAX_NAME_BYTES, Role, is_listed, may_name_an_amount};
use crate::currency;
use crate::text::folded;

/// As the last word, these make a label of anything: "Tax ID", "Bonus note".
const LABEL: &str = "id no nr num number code ref reference name email mail phone note comment \
    remark description title reason grade band level class category url link hash account";
/// These make any column a fact about the person or the past: "Marital status", "YTD gross".
const BACKGROUND: &str = "marital filing visa ytd previous prior former vacation pto sick notice \
    taxyear fiscalyear leavebalance yearsofservice";
/// As a whole header, these number the people or the rows.
const NUMBERING: &str = "employee emp staff person worker member seq sequence row line index";
/// Harmless unless the header also speaks of money, as "Phone allowance" does.
const PERSONAL: &str = "name surname email mail phone mobile tel telephone fax department dept \
    team division office location country city state region street zip postcode postal title role \
    position job manager supervisor note comment remark description purpose project skill \
    language gender age birth birthday born dob hire hired joined joining anniversary tenure \
    seniority experience review rating score created updated modified exported submitted signed \
    timestamp invoice center centre badge extension ext room floor desk year id no number ssn tin \
    iban bic swift bank routing discord telegram github slack vorname nachname telefon abteilung \
    kostenstelle plz geburtsdatum eintritt eintrittsdatum bemerkung nom prenom nombre nome telefono \
    telefone departamento departement";
const ADDITION: &str = "bonus bonuses commission overtime allowance stipend reimbursement expense \
    tip adjustment arrears backpay incentive extra premium raise increase severance gross base \
    basic brutto bruto brut zulage pramie prime bono";
const DEDUCTION: &str = "deduction deduct tax taxes withholding withheld vat fee advance loan \
    contribution repayment pension insurance garnishment penalty discount unpaid abzug abzuge steuer retenue \
    deduccion deducciones descuento desconto";
const WHOLE: &str = "total amount salary pay wage payment payout value net netto neto sum due \
    payable owed tokens gesamt summe";
const RATE: &str = "rate price";
const QUANTITY: &str = "hour hrs days unit quantity qty shift stunden heures horas";
const SHARE: &str = "percent percentage pct share split weight ratio fte prorata proration \
    multiplier factor allocation bps decimals";
const TERMS: &str = "duration cliff vesting vest unlock lockup frequency interval cadence \
    recurrence recurring instalment installment cancelable cancellable transferable pausable dauer \
    laufzeit duree duracion";
/// Terms only as a whole header: "Days worked" is a quantity.
const LENGTHS: &str = "days weeks months years term length schedule payschedule paymentschedule";
const DATE: &str = "date start end begin until deadline expiry expires expiration release payday \
    when datum fecha";
/// Where only some answers mean "pay".
const CONSENT: &str = "status active enabled approved approval include included eligible \
    confirmed send process paynow paythismonth shouldpay aktiv statut estado";
/// Where only a blank or a "no" means "pay".
const HALT: &str = "paid sent hold skip exclude excluded ignore terminated inactive disabled \
    suspended cancelled canceled paused blocked void left leaver leave bezahlt";
const NETWORK: &str = "network networkname networkid networkpassphrase paymentnetwork \
    payoutnetwork walletnetwork chain chainid chainname blockchain";
const TOKEN: &str = "token asset coin currency issuer mint";
const ROUTE: &str = "method rail sender payer";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Harmless,
    /// Left to its values to show.
    Unknown,
    Figure(Figure),
    Terms,
    Date,
    Consent,
    Halt,
    Network,
    Token,
    /// Who pays, or by what means.
    Route,
    /// Headed as the receiver might be.
    Receiver,
}

/// How a number bears on what is paid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Figure {
    Addition,
    Deduction,
    /// It could be the amount itself.
    Whole,
    Rate,
    Quantity,
    Share,
}

impl Topic {
    pub fn of(header: &str) -> Self {
        if header.len() > MAX_NAME_BYTES {
            return Self::Unknown;
        }
        let name = folded(header);
        let all = words(header);
        let unqualified = words(header.split(['(', '[']).next().unwrap_or_default());
        let is_in = |list, word: &str| {
            is_listed(list, word)
                || word
                    .strip_suffix('s')
                    .is_some_and(|one| is_listed(list, one))
        };
        let has = |list| is_in(list, &name) || all.iter().any(|word| is_in(list, word));
        let ends = |list| unqualified.last().is_some_and(|word| is_in(list, word));
        let period = AmountName::parse(header).period;
        let is_rate = period.is_some_and(|period| period.is_rate()) && has(WHOLE);
        let rules = [
            (Role::usual(header) == Some(Role::Receiver), Self::Receiver),
            (Role::usual(header) == Some(Role::Memo), Self::Harmless),
            (is_listed(NETWORK, &name), Self::Network),
            (has(TOKEN) && !ends(WHOLE), Self::Token),
            (has(ROUTE), Self::Route),
            (has(BACKGROUND) && !ends(WHOLE), Self::Harmless),
            (is_listed(NUMBERING, &name), Self::Harmless),
            (has("termination") && !has(DATE) && !ends(WHOLE), Self::Halt),
            (ends(LABEL) && !has(CONSENT), Self::Harmless),
            (has(TERMS) || is_listed(LENGTHS, &name), Self::Terms),
            (
                has(SHARE) || header.contains('%'),
                Self::Figure(Figure::Share),
            ),
            (has(DEDUCTION), Self::Figure(Figure::Deduction)),
            (has(ADDITION), Self::Figure(Figure::Addition)),
            (has(RATE) || is_rate, Self::Figure(Figure::Rate)),
            (has(QUANTITY), Self::Figure(Figure::Quantity)),
            (ends(HALT), Self::Halt),
            (ends(CONSENT) || is_listed(CONSENT, &name), Self::Consent),
            (has(DATE) && !has(PERSONAL), Self::Date),
            (
                ends(WHOLE) || may_name_an_amount(header),
                Self::Figure(Figure::Whole),
            ),
            (
                has(PERSONAL) && period.is_none() || header.contains('#'),
                Self::Harmless,
            ),
        ];
        let first = rules.into_iter().find(|(applies, _)| *applies);
        first.map_or(Self::Unknown, |(_, topic)| topic)
    }
}

/// Folded, also from `camelCase`, and without figures or currencies.
fn words(header: &str) -> Vec<String> {
    let mut spaced = String::new();
    for character in header.chars() {
        if character.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(character);
    }
    (spaced.split(|c: char| !c.is_alphabetic()))
        .filter(|word| !word.is_empty() && currency::recognise(word).is_none())
        .map(folded)
        .collect()
}
