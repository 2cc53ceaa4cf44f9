mod build;
mod keys;
mod node;
mod probe;

pub use build::*;
pub use keys::*;
pub use node::*;
pub use probe::*;

pub const XLM: i64 = 10_000_000;
pub const DAY: u64 = 24 * 60 * 60;
