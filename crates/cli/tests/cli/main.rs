//! The `payrill` command, run as a user runs it.

mod fixture;

mod check;
mod sandbox;
mod savings;
mod vault;
mod verify;
