//! Reading one cell. A refusal is a sentence that is safe to print.

pub mod address;
pub mod convention;
pub mod date;
pub mod id;
pub mod number;
