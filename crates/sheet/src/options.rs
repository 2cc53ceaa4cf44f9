/// What a file cannot say for itself. Refusals name each option as the command's flag.
///
/// A column is named by its header or, if no column has that header, by its letter.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The token's decimal places; 7 by default, as for every Stellar asset.
    pub decimals: u32,
    /// Rounds each amount to this many decimal places, halves upwards.
    pub round: Option<u32>,
    /// Settles numbers such as `1,500`.
    pub decimal_mark: Option<DecimalMark>,
    /// Settles dates such as `01/02/2027`.
    pub date_order: Option<DateOrder>,
    /// The worksheet to read, by name.
    pub worksheet: Option<String>,
    /// The encoding of a text file without a byte-order mark, such as `windows-1251`.
    pub encoding: Option<String>,
    /// The column that holds the ids.
    pub id_column: Option<String>,
    /// The column that holds the addresses.
    pub receiver_column: Option<String>,
    /// The column that holds the amounts.
    pub amount_column: Option<String>,
    /// The column that holds each row's start.
    pub start_column: Option<String>,
    /// The column that holds each row's end.
    pub end_column: Option<String>,
    /// The columns that are not to be read, whatever their names and values suggest.
    pub ignored_columns: Vec<String>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            decimals: 7,
            round: None,
            decimal_mark: None,
            date_order: None,
            worksheet: None,
            encoding: None,
            id_column: None,
            receiver_column: None,
            amount_column: None,
            start_column: None,
            end_column: None,
            ignored_columns: Vec::new(),
        }
    }
}

/// What stands between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// How to read a date that starts with neither the year nor a month's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    /// `31/01/2027`
    DayFirst,
    /// `01/31/2027`
    MonthFirst,
}
