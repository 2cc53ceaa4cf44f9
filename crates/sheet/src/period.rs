use std::fmt;

/// The time that a sheet's amounts are stated for, as in "Annual salary".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Period {
    Hour,
    Day,
    Week,
    /// Two weeks.
    Fortnight,
    /// Twice a month.
    HalfMonth,
    Month,
    Quarter,
    Year,
    /// Any other, or a word such as "bimonthly" that people use for two.
    Other,
}

/// As `folded` spells them. A phrase stands before any that it contains.
const PHRASES: [(Period, &str); 9] = [
    (Period::Other, "bimonthly biannual semiannual halfyearly"),
    (
        Period::Fortnight,
        "biweekly fortnightly perfortnight per2weeks every2weeks everytwoweeks",
    ),
    (
        Period::HalfMonth,
        "semimonthly twicemonthly twiceamonth quincenal",
    ),
    (Period::Hour, "hourly perhour perhr"),
    (Period::Day, "daily perday"),
    (Period::Week, "weekly perweek semanal"),
    (
        Period::Month,
        "monthly permonth permo monatlich monats mensuel mensual mensal",
    ),
    (Period::Quarter, "quarterly perquarter"),
    (
        Period::Year,
        "annually annualised annualized annual yearly peryear perannum peryr jahrlich jahres annuel anual",
    ),
];

impl Period {
    /// The period that a folded name states, and the rest of the name.
    pub(crate) fn split(name: &str) -> Option<(Self, String)> {
        PHRASES.iter().find_map(|(period, phrases)| {
            let phrase = phrases.split(' ').find(|phrase| name.contains(phrase))?;
            Some((*period, name.replacen(phrase, "", 1)))
        })
    }

    /// The period that a folded word such as "monthly" or "year" is the name of.
    pub(crate) fn named(word: &str) -> Option<Self> {
        let is_word = |phrase: &str| phrase == word || phrase.strip_prefix("per") == Some(word);
        let is_its_name = |phrases: &str| phrases.contains(word) && phrases.split(' ').any(is_word);
        (PHRASES.iter()).find_map(|(period, phrases)| is_its_name(phrases).then_some(*period))
    }

    /// Whether an amount for this period is a rate, which time worked has yet to multiply.
    pub(crate) fn is_rate(self) -> bool {
        matches!(self, Self::Hour | Self::Day)
    }
}

/// Completes "the amounts are for …".
impl fmt::Display for Period {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Hour => "an hour",
            Self::Day => "a day",
            Self::Week => "a week",
            Self::Fortnight => "two weeks",
            Self::HalfMonth => "half a month",
            Self::Month => "a month",
            Self::Quarter => "a quarter",
            Self::Year => "a year",
            Self::Other => "an unusual period",
        })
    }
}
