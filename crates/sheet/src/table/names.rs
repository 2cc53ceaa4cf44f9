//! The words that people head their columns and label their totals with, as `folded` spells them.

use crate::currency;
use crate::options::Options;
use crate::period::Period;
use crate::text::folded;
use crate::token::{Token, is_code};

/// Longer text is a sentence, not a name.
pub const MAX_NAME_BYTES: usize = 200;

const RECEIVER: &str = "receiver recipient address wallet walletaddress receiveraddress \
    recipientaddress receiverwallet recipientwallet employeewallet employeeaddress stellaraddress \
    stellarwallet stellaraccount stellarpublickey publickey publicaddress account accountaddress \
    payee destination destinationaddress beneficiary adresse walletadresse empfanger destinataire \
    beneficiaire direccion destinatario beneficiario billetera endereco carteira";
const AMOUNT: &str = "amount salary pay netpay netsalary netamount salaryamount \
    payamount paymentamount payment payout wage wages betrag gehalt montant salaire importe monto \
    salario sueldo valor";
const ID: &str = "id employeeid employeeno employeenumber employeecode empid empno staffid \
    staffno staffnumber workerid receiverid recipientid payeeid personnelnumber personalnummer \
    personalnr matricule";
const START: &str = "start starts startdate starttime startsat startson startat streamstart \
    periodstart begin beginn startdatum debut datededebut inicio fechadeinicio";
const END: &str = "end ends enddate endtime endsat endson endat streamend periodend ende enddatum \
    fin datedefin fim fechadefin";
const CURRENCY: &str = "currency currencycode ccy paymentcurrency payoutcurrency asset assetcode \
    assetaddress assetcontract token tokencode tokensymbol tokenaddress tokencontract paymenttoken \
    payouttoken coin symbol ticker wahrung devise moneda moeda";
/// Names of an amount that serve only if no column has a usual one.
const VAGUE_AMOUNT: &str =
    "value tokenamount amountdue amounttopay topay total totalpay totalamount totaldue";
/// Names of an amount that takes in every bonus and deduction.
const FINAL_AMOUNT: &str =
    "netpay netsalary netamount amountdue amounttopay topay total totalpay totalamount totaldue";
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
    pub const WITH_FLAGS: [Self; 5] = [
        Self::Id,
        Self::Receiver,
        Self::Amount,
        Self::Start,
        Self::End,
    ];

    /// The role that a header gives its column.
    pub fn usual(header: &str) -> Option<Self> {
        if header.len() > MAX_NAME_BYTES {
            return None;
        }
        let name = folded(header);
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
        } else if AmountName::parse(header).is_in(AMOUNT) {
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
            Self::Start => options.start_column.as_deref(),
            Self::End => options.end_column.as_deref(),
            Self::Currency | Self::Memo => None,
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

/// A header such as `Monthly salary in EUR` or `Amount (USDC:G…)`, taken apart.
#[derive(Default)]
pub struct AmountName {
    /// What is left without the rest, folded.
    bare: String,
    /// Its code may be any currency's name, such as `$`.
    pub token: Token,
    pub period: Option<Period>,
}

impl AmountName {
    pub fn parse(header: &str) -> Self {
        let mut name = Self::default();
        let header = header.replace('/', " per ");
        let mut words =
            (header.split(|c: char| c.is_whitespace() || "()[]_-,:".contains(c))).peekable();
        while let Some(word) = words.next() {
            let is_issued =
                |next: &&str| Token::parse(next).is_some_and(|next| next.issuer.is_some());
            let code = match currency::recognise(word) {
                None if is_code(word) && words.peek().is_some_and(is_issued) => Some(word),
                known => known,
            };
            match (code, Token::parse(word).filter(Token::is_exact)) {
                (Some(code), _) if name.token.code.is_none() => {
                    name.token.code = Some(
                        currency::recognise(code)
                            .map_or_else(|| code.to_uppercase(), str::to_owned),
                    );
                }
                (_, Some(exact)) if !name.token.is_exact() => {
                    (name.token.issuer, name.token.contract) = (exact.issuer, exact.contract);
                }
                _ if word.eq_ignore_ascii_case("in") => {}
                _ => name.bare.push_str(&folded(word)),
            }
        }
        if let Some((period, rest)) = Period::split(&name.bare) {
            (name.period, name.bare) = (Some(period), rest);
        }
        // What `Amount/USD` leaves.
        name.bare.truncate(name.bare.trim_end_matches("per").len());
        name
    }

    pub fn is_final(&self) -> bool {
        self.is_in(FINAL_AMOUNT)
    }

    /// Beside hours, a wage may be for one of them.
    pub fn may_be_a_rate(&self) -> bool {
        self.is_in("wage wages") && self.period.is_none()
    }

    fn is_in(&self, list: &str) -> bool {
        is_listed(list, &self.bare) && !self.period.is_some_and(Period::is_rate)
    }
}

/// Whether a header such as `Value`, `USDC` or `Per week` heads the amounts if no other does.
pub fn may_name_an_amount(header: &str) -> bool {
    if header.len() > MAX_NAME_BYTES {
        return false;
    }
    let name = AmountName::parse(header);
    let says_what =
        name.token.code.is_some() || name.token.contract.is_some() || name.period.is_some();
    name.is_in(VAGUE_AMOUNT)
        || (name.bare.is_empty() && says_what && !name.period.is_some_and(Period::is_rate))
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

/// Whether a cell says "Total", "Grand total:", "Sum (6 people)" or the like.
pub fn labels_a_total(text: &str) -> bool {
    text.len() <= MAX_NAME_BYTES
        && (text.split(|c: char| !c.is_alphanumeric())).any(|word| is_listed(TOTAL, &folded(word)))
}

pub fn is_listed(list: &str, name: &str) -> bool {
    // The first test only saves time.
    list.contains(name) && list.split(' ').any(|listed| listed == name)
}
