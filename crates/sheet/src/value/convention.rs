//! Text that two conventions read differently: `1,500`, or `01/02/2027`.

use std::fmt::Display;

use crate::text::quoted;

/// What a text means under each of two conventions, where it means anything.
pub type Readings<T> = [Option<T>; 2];

/// How to speak of a pair of conventions.
pub struct Wording {
    pub flag: &'static str,
    /// The flag's value for each.
    pub values: [&'static str; 2],
    /// Completes "is written with …".
    pub descriptions: [&'static str; 2],
}

/// The convention that a sheet follows: the one the user named, or else the one that its
/// unambiguous cells show.
pub struct Convention {
    wording: &'static Wording,
    named: Option<usize>,
    /// For each convention, how many cells fit it alone, and the first such row.
    witnesses: [(usize, u32); 2],
}

impl Convention {
    pub fn new(wording: &'static Wording, named: Option<usize>) -> Self {
        Self {
            wording,
            named,
            witnesses: [(0, 0); 2],
        }
    }

    pub fn is_named(&self) -> bool {
        self.named.is_some()
    }

    pub fn observe<T>(&mut self, row: u32, readings: &Readings<T>) {
        let (count, first_row) = match readings {
            [Some(_), None] => &mut self.witnesses[0],
            [None, Some(_)] => &mut self.witnesses[1],
            _ => return,
        };
        if *count == 0 {
            *first_row = row;
        }
        *count += 1;
    }

    /// Picks a reading, once every cell has been observed. `customary` serves if none has shown the
    /// sheet's convention.
    pub fn resolve<T>(
        &self,
        text: &str,
        readings: Readings<T>,
        customary: Option<usize>,
    ) -> Result<T, String>
    where
        T: Copy + PartialEq + Display,
    {
        let Wording {
            flag,
            values,
            descriptions,
        } = self.wording;
        match (readings, self.prevailing().or(customary)) {
            ([Some(one), Some(other)], _) if one == other => Ok(one),
            ([Some(one), Some(other)], None) => Err(format!(
                "{} is ambiguous: it may be {one} or {other}, and nothing else in the sheet \
                 decides it; pass {flag} {} or {flag} {}",
                quoted(text),
                values[0],
                values[1]
            )),
            (_, prevailing) => {
                let side = prevailing.unwrap_or(0);
                readings[side].ok_or_else(|| {
                    let authority = match self.named {
                        Some(_) => format!("{flag} {} asks for", values[side]),
                        None => format!("row {} is written with", self.witnesses[side].1),
                    };
                    let (found, expected) = (descriptions[1 - side], descriptions[side]);
                    format!(
                        "{} is written with {found}, but {authority} {expected}",
                        quoted(text)
                    )
                })
            }
        }
    }

    /// Where the sheet is of two minds, the minority's cells are the ones refused.
    fn prevailing(&self) -> Option<usize> {
        let [(first, _), (second, _)] = self.witnesses;
        self.named
            .or((first + second > 0).then_some(usize::from(second > first)))
    }
}
