//! A local ledger on the Soroban host that speaks Stellar RPC.
