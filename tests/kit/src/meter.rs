//! What a call costs on mainnet, by the method in docs/costs.md.

use soroban_env_host::fees::FeeConfiguration;
use soroban_sdk::{Env, IntoVal, Val, xdr::ToXdr};

/// Mainnet's rates of July 2026, in stroops.
const RATES: FeeConfiguration = FeeConfiguration {
    fee_per_instruction_increment: 7,
    fee_per_disk_read_entry: 1_563,
    fee_per_write_entry: 2_500,
    fee_per_disk_read_1kb: 447,
    fee_per_write_1kb: 875,
    fee_per_historical_1kb: 4_059,
    fee_per_contract_event_1kb: 5_000,
    fee_per_transaction_size_1kb: 406,
};
const RENT_PER_KIB: i64 = 1_000;
const PERSISTENT_RENT_DENOMINATOR: i64 = 1_215;
const TEMPORARY_RENT_DENOMINATOR: i64 = 2_430;

#[derive(Clone, Copy, Debug)]
pub struct Cost {
    /// In stroops, less the rent of the mocked nonce.
    pub fee: i64,
    pub instructions: i64,
    pub entries_written: u32,
    /// Events and the return value, which the network limits together.
    pub event_bytes: u32,
    /// The largest share used of any per-transaction limit; above 1 it does not fit.
    pub limit_share: f64,
    /// The limit that share is of.
    pub tightest_limit: &'static str,
}

impl Cost {
    /// Meters the call that has just returned `returned`.
    pub fn of(env: &Env, returned: impl IntoVal<Env, Val>) -> Self {
        let used = env.cost_estimate().resources();
        let fees = used.estimate_fees(
            &RATES,
            RENT_PER_KIB,
            PERSISTENT_RENT_DENOMINATOR,
            TEMPORARY_RENT_DENOMINATOR,
        );
        let event_bytes = used.contract_events_size_bytes + returned.to_xdr(env).len();
        let footprint = used.disk_read_entries + used.memory_read_entries;
        let (tightest_limit, limit_share) = [
            ("instructions", used.instructions as f64 / 400_000_000.0),
            ("memory", used.mem_bytes as f64 / 41_943_040.0),
            ("footprint", f64::from(footprint) / 400.0),
            ("disk reads", f64::from(used.disk_read_entries) / 200.0),
            ("disk bytes", f64::from(used.disk_read_bytes) / 200_000.0),
            ("writes", f64::from(used.write_entries) / 200.0),
            ("write bytes", f64::from(used.write_bytes) / 132_096.0),
            ("events", f64::from(event_bytes) / 16_384.0),
        ]
        .into_iter()
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .unwrap();
        Self {
            fee: fees.total - fees.temporary_entry_rent,
            instructions: used.instructions,
            entries_written: used.write_entries,
            event_bytes,
            limit_share,
            tightest_limit,
        }
    }
}

/// The largest batch, up to `most`, that fits in a transaction, and its cost.
///
/// `attempt` builds a fresh ledger and meters one batch of the given size. It
/// switches off the host's limits, which panic, and leaves the verdict to this.
pub fn largest_batch(most: u32, attempt: impl Fn(u32) -> Cost) -> (u32, Cost) {
    let (mut best, mut too_many) = ((1, attempt(1)), most + 1);
    while best.0 + 1 < too_many {
        let size = best.0.midpoint(too_many);
        let cost = attempt(size);
        if cost.limit_share <= 1.0 {
            best = (size, cost);
        } else {
            too_many = size;
        }
    }
    best
}
