//! Calls Payrill's contracts over Stellar RPC.
