//! A plan as a file, which an account's keys sign wherever they are and anyone sends.

mod arguments;
mod content;
mod describe;
mod draft;
mod encoding;
mod envelopes;
mod fees;
mod file;
mod json;
mod names;
mod people;
mod phrases;
mod progress;
mod purpose;
mod reading;
mod send;
mod sheet;
mod signed;
mod stated;

pub use content::Route;
pub use describe::Description;
pub use draft::propose;
pub use send::{Dispatch, Sent};
pub use sheet::Expected;
pub use signed::Proposal;
