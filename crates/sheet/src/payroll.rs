use crate::amount::format_padded;
use crate::period::Period;
use crate::token::Token;

/// A sheet that passed every check.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Payroll {
    /// The payments, in the sheet's order. Never empty.
    pub lines: Vec<Line>,
    /// The rows that are skipped since their amount is 0.
    pub unpaid: Vec<Unpaid>,
    /// Whether the ids come from a column. If not, they are the receivers' addresses.
    pub has_ids: bool,
    /// The sum of the amounts, in the token's smallest unit.
    pub total: i128,
    /// The token's decimal places.
    pub decimals: u32,
    /// The currency, if the sheet names one: a code such as `USDC` or a sign such as `€`.
    pub currency: Option<String>,
    /// The token, if the sheet names one. `$` and `USD` are no token. Whoever pays the sheet should
    /// refuse a token that this does not [admit](Token::admits).
    pub token: Option<Token>,
    /// What time each amount is for, if the sheet says so, as with the header "Annual salary".
    pub period: Option<Period>,
    /// The columns that were not read. Safe to print.
    pub ignored_columns: Vec<String>,
    /// What the person paying should know about how the sheet was read. Safe to print.
    pub notes: Vec<String>,
    pub(crate) places: usize,
}

impl Payroll {
    /// Writes an amount exactly, with at least as many decimal places as the finest line needs.
    pub fn format(&self, amount: i128) -> String {
        format_padded(amount, self.decimals, self.places)
    }
}

/// One payment.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line {
    /// The row, counted from 1 as a spreadsheet shows it.
    pub row: u32,
    /// Unique in the sheet and 1 to 64 bytes long. In a sheet without ids, the receiver's address.
    pub id: String,
    /// An account (`G…`) or a contract (`C…`).
    pub receiver: String,
    /// Positive, in the token's smallest unit.
    pub amount: i128,
    /// The row's own start, in Unix seconds.
    pub start: Option<u64>,
    /// The row's own end, in Unix seconds. Later than `start`.
    pub end: Option<u64>,
    /// Whether the end was a date with no time. `end` is then 00:00 UTC at the start of that day, so
    /// a caller that takes it for a last day of pay adds 86,400.
    pub end_is_day: bool,
}

/// A row that is paid nothing. Its other cells are not checked, and its id may also be a line's.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unpaid {
    /// The row, counted from 1 as a spreadsheet shows it.
    pub row: u32,
    /// As a line's, if the row has a valid one.
    pub id: Option<String>,
    /// As a line's, if the row has a valid one.
    pub receiver: Option<String>,
}
