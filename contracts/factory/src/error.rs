use soroban_sdk::contracterror;

#[contracterror]
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Error {
    /// A risk profile is a number from 1 to 100.
    InvalidRiskProfile = 5400,
    /// This user has already created an account with that index.
    AccountExists = 5401,
    /// The factory has not published that account code.
    UnpublishedCode = 5402,
    /// This factory did not create that account.
    UnknownAccount = 5403,
    /// One owner can have at most 100 accounts.
    TooManyAccounts = 5404,
    /// A page holds 1 to 100 accounts.
    InvalidPageSize = 5405,
}
