//! The words that people head their columns and label their totals with, as `folded` spells them.

use crate::Options;
use crate::text::folded;
use crate::value::currency;

/// Longer text is a sentence, not a name.
const MAX_NAME_BYTES: usize = 200;

const RECEIVER: &str = "receiver recipient address wallet walletaddress receiveraddress \
    recipientaddress receiverwallet recipientwallet employeewallet employeeaddress stellaraddress \
    stellarwallet stellaraccount stellarpublickey publickey publicaddress account accountaddress \
    payee destination destinationaddress beneficiary adresse walletadresse empfanger destinataire \
    beneficiaire direccion destinatario beneficiario billetera endereco carteira";
const AMOUNT: &str = "amount salary pay netpay netsalary netamount monthlysalary salaryamount \
    payamount paymentamount payment payout wage wages betrag gehalt montant salaire importe monto \
    salario sueldo valor";
const ID: &str = "id employeeid employeeno employeenumber employeecode empid empno staffid \
    staffno staffnumber workerid receiverid recipientid payeeid personnelnumber personalnummer \
    personalnr matricule";
const START: &str = "start starts startdate starttime startsat startson startat streamstart \
    periodstart begin beginn startdatum debut datededebut inicio fechadeinicio";
const END: &str = "end ends enddate endtime endsat endson endat streamend periodend ende enddatum \
    fin datedefin fim fechadefin";
const CURRENCY: &str =
    "currency currencycode ccy asset assetcode token wahrung devise moneda moeda";
const TOTAL: &str = "total totals totale totaal subtotal subtotals sum summe gesamt gesamtsumme \
    gesamtbetrag gesamtergebnis zwischensumme somme suma soma razem итого всего 合计 总计 合計 합계";
const SUBTOTAL: &str = "subtotal subtotals zwischensumme";
const GRAND_TOTAL: &str = "grand overall gesamtsumme gesamtergebnis 总计";
/// Words that name no part of a sheet, as in "Total amount due".
const OF_THE_WHOLE: &str = "all general geral final payroll due payable to of for people employees";
/// Words that say which of a person's amounts a column holds.
const QUALIFIERS: &str = "net netto neto gross brutto bruto take home takehome total final base \
    basic annual yearly monthly weekly due payable";
/// Names of an amount that are too bare to be paid without a flag.
const NET: &str = "net netto neto takehome";

/// What a column is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Id,
    Receiver,
    Amount,
    Start,
    End,
    Currency,
    Memo,
}

impl Role {
    /// The role that a header gives its column. A column chosen by a flag has that role alone,
    /// and no other column has it. An ignored one has none, unless it holds memos.
    pub fn of(header: &str, options: &Options) -> Option<Self> {
        if header.len() > MAX_NAME_BYTES {
            return None;
        }
        let name = folded(header);
        let is_chosen = |role: &Self| role.chosen(options).is_some_and(|c| same_name(c, header));
        [Self::Id, Self::Receiver, Self::Amount]
            .into_iter()
            .find(is_chosen)
            .or_else(|| Self::usual(header, &name).filter(|role| role.chosen(options).is_none()))
            .filter(|role| *role == Self::Memo || !is_ignored(header, options))
    }

    fn usual(header: &str, name: &str) -> Option<Self> {
        // "Wallet (Stellar)" is a wallet, but "Amount (cents)" is not an amount.
        let unqualified = folded(header.split(['(', '[']).next().unwrap_or_default());
        let lists = [
            (Self::Id, ID),
            (Self::Receiver, RECEIVER),
            (Self::Start, START),
            (Self::End, END),
            (Self::Currency, CURRENCY),
        ];
        if (name.contains("memo") && !name.contains("memotype") && !name.contains("memor"))
            || name == "destinationtag"
        {
            Some(Self::Memo)
        } else if is_listed(AMOUNT, &split_currency(header).0) {
            Some(Self::Amount)
        } else {
            let listed = lists
                .into_iter()
                .find(|(_, list)| is_listed(list, &unqualified));
            listed.map(|(role, _)| role)
        }
    }

    pub fn chosen(self, options: &Options) -> Option<&str> {
        match self {
            Self::Id => options.id_column.as_deref(),
            Self::Receiver => options.receiver_column.as_deref(),
            Self::Amount => options.amount_column.as_deref(),
            _ => None,
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Id => "id",
            Self::Receiver => "receiver",
            Self::Amount => "amount",
            Self::Start => "start",
            Self::End => "end",
            Self::Currency => "currency",
            Self::Memo => "memo",
        }
    }
}

/// Splits a header such as `Salary in EUR` or `Amount ($)` into its folded name and its currency.
pub fn split_currency(header: &str) -> (String, Option<&'static str>) {
    let mut name = String::new();
    let mut found = None;
    for word in header.split(|c: char| c.is_whitespace() || "()[]_-/,:".contains(c)) {
        match currency::recognise(word) {
            Some(currency) if found.is_none() => found = Some(currency),
            _ if word.eq_ignore_ascii_case("in") => {}
            _ => name.push_str(&folded(word)),
        }
    }
    (name, found)
}

/// Whether a header such as `Net pay (after tax)` or `Gross salary` may name what is to be paid.
pub fn qualifies_an_amount(header: &str) -> bool {
    let name = header
        .split(['(', '[', ',', ':'])
        .next()
        .unwrap_or_default();
    let words = words(name).take_while(|word| !is_listed("after before", word));
    let words: Vec<_> = words.collect();
    let rest = words.iter().filter(|word| !is_listed(QUALIFIERS, word));
    is_listed(AMOUNT, &String::from_iter(rest.map(String::as_str)))
        || is_listed(AMOUNT, &words.concat())
        || is_listed(NET, &words.concat())
}

/// How much of the sheet a total's label says that it covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// "Subtotal", "Total support".
    Part,
    /// "Total", or no label.
    Unstated,
    /// "Grand total".
    Whole,
}

impl Scope {
    pub fn of<'a>(label: impl Iterator<Item = &'a str>) -> Self {
        let words: Vec<_> = label.flat_map(words).collect();
        let names_a_part = |word: &String| {
            let lists = [TOTAL, OF_THE_WHOLE, AMOUNT, QUALIFIERS];
            is_listed(SUBTOTAL, word) || !lists.iter().any(|list| is_listed(list, word))
        };
        if words.iter().any(|word| is_listed(GRAND_TOTAL, word)) {
            Self::Whole
        } else if words.iter().any(names_a_part) {
            Self::Part
        } else {
            Self::Unstated
        }
    }
}

/// Folded, and without figures or currencies.
fn words(text: &str) -> impl Iterator<Item = String> {
    text.split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty() && currency::recognise(word).is_none())
        .map(folded)
}

pub fn is_ignored(header: &str, options: &Options) -> bool {
    (options.ignored_columns.iter()).any(|name| same_name(name, header))
}

/// Whether a cell says "Total", "Grand total:", "Sum (6 people)" or the like.
pub fn labels_a_total(text: &str) -> bool {
    text.len() <= MAX_NAME_BYTES
        && (text.split(|c: char| !c.is_alphanumeric())).any(|word| is_listed(TOTAL, &folded(word)))
}

/// Signs count, so that `Pay $` and `Pay €` stay apart.
pub fn same_name(one: &str, other: &str) -> bool {
    let is_word_break = |c: char| c.is_whitespace() || c == '_';
    let plain = |name: &str| name.replace(is_word_break, "").to_lowercase();
    plain(one) == plain(other)
}

fn is_listed(list: &str, name: &str) -> bool {
    list.split(' ').any(|listed| listed == name)
}
