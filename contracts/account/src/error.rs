use payrill_common::token::TransferError;
use soroban_sdk::contracterror;

#[contracterror]
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Error {
    /// The amount must be positive, and the minimum from zero up to it.
    InvalidAmount = 5500,
    /// A risk profile is a number from 1 to 100.
    InvalidRiskProfile = 5501,
    /// Give each pool once, with one ratio, and at most 10,000 basis points in all.
    InvalidRatios = 5502,
    /// Only the owner or their keeper can rebalance.
    NotOwnerOrKeeper = 5503,
    /// The account is closed; its owner can still withdraw.
    Closed = 5504,
    /// The account has no deposit and no pool in that asset.
    UnknownAsset = 5505,
    /// An account holds at most 5 assets.
    TooManyAssets = 5506,
    /// The factory has not published that account code.
    UnpublishedCode = 5507,
    /// An asset must be a token contract, and not one of the account's pools.
    InvalidAsset = 5508,
    /// Remove the asset's pools first.
    AssetHasPools = 5509,

    /// The owner has not accepted that pool for that asset.
    PoolNotAccepted = 5520,
    /// An account uses at most 8 pools.
    TooManyPools = 5521,
    /// That address does not answer as a pool of that kind for that asset.
    NotAPool = 5522,
    /// A pool gave less than it quoted: leave it out, or take the loss by withdrawing.
    PoolShortChanged = 5523,
    /// A pool still holds money that it cannot pay now; withdraw what is available instead.
    PositionRemains = 5524,
    /// The oracle has no fresh metrics for any of the account's pools.
    StaleMetrics = 5525,

    /// Too little is available: the account lacks it, or its pools cannot pay it now.
    BelowMinimum = 5540,
    /// The token refused: check the balance and the trustline.
    TransferFailed = 5541,
    /// The token moved the wrong amount.
    TokenMisbehaved = 5542,
}

// Apart from `Error`, which programs may match exhaustively and which therefore cannot grow.
#[contracterror]
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Safeguard {
    /// This would lose more than the owner has agreed to.
    LossNotAgreed = 5560,
    /// A vault would not pay back what it was about to get: leave it out.
    VaultLocked = 5561,
    /// That receiver is a token, a pool, the oracle or the factory, and could never spend it.
    DeadEnd = 5562,
}

impl From<TransferError> for Error {
    fn from(error: TransferError) -> Self {
        match error {
            TransferError::Refused => Self::TransferFailed,
            TransferError::WrongAmount => Self::TokenMisbehaved,
        }
    }
}
