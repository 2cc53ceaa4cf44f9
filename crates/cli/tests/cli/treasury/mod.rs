//! Accounts with several signers: `--propose`, `payrill proposal` and `--sign-with`.

mod commands;
mod crafting;
mod envelopes;
mod files;
mod keys;
mod payday;
mod reading;
mod scenes;
mod sending;
mod sheets;
mod smart_account;
