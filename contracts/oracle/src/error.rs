use soroban_sdk::contracterror;

#[contracterror]
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Error {
    /// The oracle does not track this pool.
    UnknownPool = 5300,
    /// Too few reporters have reported on this pool in the last 6 hours.
    StaleMetrics = 5301,
    /// This address is not one of the oracle's reporters.
    NotReporter = 5302,
    /// A metric is out of its range.
    InvalidMetrics = 5303,
    /// An update needs at least one pool, and each pool once.
    InvalidReports = 5304,
    /// The oracle needs 1 to 9 different reporters.
    InvalidReporters = 5305,
    /// The quorum must be more than two thirds of the reporters, and at most all.
    InvalidQuorum = 5306,
    /// The pool is already listed.
    AlreadyListed = 5307,
    /// The oracle lists at most 32 pools.
    TooManyPools = 5308,
}
