//! The verifier against stand-ins for stellar-core, over real sockets.

mod fixture;
mod stand_in;
mod wire;

mod admin;
mod formats;
mod lies;
mod panels;
mod properties;
mod queries;
mod shared;
mod transport;
