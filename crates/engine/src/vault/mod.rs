//! All-or-nothing campaigns.
//!
//! A campaign's creator chooses its token, which may be hostile. So each call is signed for
//! itself and the one transfer that it states, whatever else the token asks for.

mod create;
mod describe;
mod goal;
mod history;
mod json;
mod list;
mod pledge;
mod refund;
mod release;
mod renew;

pub use create::create;
pub use describe::{Facts, STATES, percent, progress, state_sentence, state_word, terms};
pub use goal::{Applied, Goal};
pub use history::{Happening, History, history};
pub use json::{campaign_json, history_json, listing_json};
pub use list::{Filter, Listed, Listing, list};
pub use pledge::{Pledged, pledge, withdraw};
pub use refund::{Refund, Refunds, Unpaid, refund, refund_all};
pub use release::{cancel, claim, return_bonus, vote};
pub use renew::{Renewed, renew_campaign, renew_code};
