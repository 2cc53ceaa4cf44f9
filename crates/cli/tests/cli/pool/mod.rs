//! A public RPC address: a pool of nodes at different heights, behind a gateway that loses things.

mod fees;
mod interruptions;
mod lag;
mod node;
mod replay;
mod scenes;
mod stories;
mod weather;
