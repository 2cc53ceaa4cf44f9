//! The sandbox as a client meets it: over HTTP, with signed transactions.

mod archival;
mod authorisation;
mod classic;
mod clock;
mod core_endpoints;
mod envelopes;
mod events;
mod fees;
mod requests;
mod resources;
mod running;
mod signatures;
mod simulation;
mod storage;
mod support;
