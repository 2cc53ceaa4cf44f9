//! Savings accounts.
//!
//! An action that could make a loss final takes the owner's [`Consent`]. An account that still
//! runs 0.1.0 lacks the contract's safeguards, so `unguarded` stands in for them before sending.

mod arrivals;
mod book;
mod budget;
mod caps;
mod close;
mod code;
mod consent;
mod control;
mod idle;
mod invest;
mod keeper;
mod leave;
mod open;
mod pools;
mod receiver;
mod rewards;
mod saver;
mod statement;
mod unguarded;

pub use book::{Book, Position};
pub use close::{close, sums};
pub use consent::Consent;
pub use control::{cancel_offer, change_settings, offer, take_over, upgrade};
pub use invest::{Moved, allocations, clear_ratios, deposit, rebalance, set_ratios};
pub use keeper::Duties;
pub(crate) use keeper::keep;
pub use leave::{Amount, claim, withdraw};
pub use open::{Opening, Pools, open};
pub use pools::{accept_pool, forget_token, leave_out, remove_pool};
pub use rewards::{BLND_DECIMALS, Reward, show_blnd};
pub use saver::{Saver, owned};
pub use statement::Statement;
