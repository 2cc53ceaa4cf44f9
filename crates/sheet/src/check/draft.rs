use super::dates::Dates;
use crate::payroll::Line;

/// A payment, less whichever of its values were refused.
pub struct Draft {
    pub row: u32,
    pub id: Option<String>,
    pub receiver: Option<String>,
    pub amount: Option<i128>,
    pub dates: Dates,
}

impl Draft {
    pub fn complete(self) -> Option<Line> {
        Some(Line {
            row: self.row,
            id: self.id?,
            receiver: self.receiver?,
            amount: self.amount?,
            start: self.dates.start,
            end: self.dates.end,
            end_is_day: self.dates.end_is_day,
        })
    }
}
