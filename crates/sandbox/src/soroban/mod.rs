//! What stellar-core does around the Soroban host: limits, fees, and loading and storing entries.

pub mod archival;
mod engine;
mod footprint;
mod invoke;
mod receipt;
mod resources;

pub use engine::Engine;
pub use invoke::{Call, invoke};
pub use receipt::Receipt;
pub use resources::check_transaction;
use stellar_xdr::OperationBody;

pub fn is_soroban(body: &OperationBody) -> bool {
    use OperationBody::{ExtendFootprintTtl, InvokeHostFunction, RestoreFootprint};
    matches!(
        body,
        InvokeHostFunction(_) | ExtendFootprintTtl(_) | RestoreFootprint(_)
    )
}
