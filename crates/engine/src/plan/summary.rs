use crate::remedy::Remark;

/// What a plan means, in words and figures.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Summary {
    /// The people that it concerns, with those who most need a look first.
    pub table: Option<Table>,
    /// Labels and their values.
    pub facts: Vec<(&'static str, String)>,
    pub warnings: Vec<Remark>,
    /// What to ask before sending. An action that needs no second thought has none.
    pub question: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    pub columns: Vec<Column>,
    pub rows: Vec<Vec<String>>,
}

/// A column's heading, by what it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    Text(&'static str),
    Figure(&'static str),
}

impl Summary {
    pub(super) fn append(&mut self, later: Self) {
        self.table = self.table.take().or(later.table);
        self.facts.extend(later.facts);
        self.warnings.extend(later.warnings);
        self.question = self.question.take().or(later.question);
    }
}
