//! Unmodified Stellar clients, and the deploy script, against the local ledger.

mod deploy;
mod deploy_cost;
mod deploy_releases;
mod relay;
mod rig;
mod sdks;
mod stellar_cli;
