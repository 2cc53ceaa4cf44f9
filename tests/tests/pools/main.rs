//! The built oracle, factory and account, against Blend's published WASM and
//! OpenZeppelin's vault. The account's calls run with authorisation enforced.

mod blend_apr;
mod blend_life;
mod blend_trouble;
mod factory;
mod mended;
mod rig;
mod upgrade;
mod vault;
