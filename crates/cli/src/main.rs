//! The `payrill` command.

fn main() {}
