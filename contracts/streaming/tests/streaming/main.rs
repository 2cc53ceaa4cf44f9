//! The streaming contract, compiled natively and called through the host.

mod authorisation;
mod batches;
mod cancelling;
mod creating;
mod earning;
mod fees;
mod fixture;
mod footprints;
mod funding;
mod invariants;
mod listing;
mod model;
mod pausing;
mod recipients;
mod rent;
mod settings;
mod splits;
mod tokens;
mod withdrawing;
