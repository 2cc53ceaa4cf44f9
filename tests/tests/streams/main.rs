//! The client and each release of the streaming contract, on the local ledger.

mod forfeits;
mod in_flight;
mod reading;
#[path = "../clients/relay.rs"]
mod relay;
mod rig;
