use soroban_env_host::{
    Host, LedgerInfo, ModuleCache,
    budget::Budget,
    fees::{LedgerEntryRentChange, compute_rent_fee},
    storage::Storage,
};
use soroban_simulation::NetworkConfig;
use stellar_xdr::ContractCodeEntry;

use crate::{Clock, Error, network};

/// What running contracts needs besides the ledger's entries.
pub struct Engine {
    pub config: NetworkConfig,
    /// The network keeps live contracts parsed and does not charge for parsing them.
    pub modules: ModuleCache,
}

impl Engine {
    pub fn new() -> Result<Self, Error> {
        let config = network::settings::config()?;
        let modules = ModuleCache::new(&unmetered_host(&config)?)?;
        Ok(Self { config, modules })
    }

    pub fn ledger_info(&self, clock: Clock) -> LedgerInfo {
        let mut info = LedgerInfo {
            protocol_version: network::PROTOCOL,
            sequence_number: clock.sequence,
            timestamp: clock.time,
            network_id: network::id(),
            base_reserve: network::BASE_RESERVE,
            ..Default::default()
        };
        self.config.fill_config_fields_in_ledger_info(&mut info);
        info
    }

    pub(super) fn budget(&self, instructions: u32) -> Result<Budget, Error> {
        budget(
            &self.config,
            instructions.into(),
            network::MAX_MEMORY_BYTES.into(),
        )
    }

    pub(super) fn rent(&self, changes: &[LedgerEntryRentChange], clock: Clock) -> i64 {
        compute_rent_fee(changes, &self.config.rent_fee_configuration, clock.sequence)
    }

    pub(super) fn keep_parsed(&self, code: &ContractCodeEntry) -> Result<(), Error> {
        if !self.modules.contains_module(&code.hash)? {
            let host = unmetered_host(&self.config)?;
            self.modules
                .parse_and_cache_module_simple(&host, network::PROTOCOL, &code.code)?;
        }
        Ok(())
    }
}

fn unmetered_host(config: &NetworkConfig) -> Result<Host, Error> {
    Ok(Host::with_storage_and_budget(
        Storage::default(),
        budget(config, u64::MAX, u64::MAX)?,
    ))
}

fn budget(config: &NetworkConfig, instructions: u64, memory: u64) -> Result<Budget, Error> {
    // Diagnostics draw on the shadow limits. Those are as wide as simulation's, so that a
    // transaction that runs out of instructions can still say where.
    Ok(Budget::try_from_configs_with_shadow_limits(
        instructions,
        memory,
        10 * u64::from(network::MAX_INSTRUCTIONS),
        2 * u64::from(network::MAX_MEMORY_BYTES),
        config.cpu_cost_params.clone(),
        config.memory_cost_params.clone(),
    )?)
}
