use payrill_common::token::TransferError;
use soroban_sdk::contracterror;

#[contracterror]
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Error {
    /// There is no such stream.
    NotFound = 5100,
    /// The terms do not let this caller do that.
    NotAllowed = 5101,
    /// The stream is cancelled or complete.
    Ended = 5102,
    /// Nothing is due.
    NothingDue = 5103,
    /// The amount is more than is due.
    ExceedsDue = 5104,
    /// The token refused: check balance, allowance and trustline.
    TransferFailed = 5105,
    /// The token moved the wrong amount.
    TokenMisbehaved = 5106,
    /// A list is over its limit.
    TooMany = 5107,

    /// This run already has a stream for that receiver id.
    AlreadyExists = 5120,
    /// New streams are stopped.
    Stopped = 5121,
    /// The token is not whitelisted.
    TokenNotAllowed = 5122,
    /// There is nobody to pay.
    NoPayees = 5123,
    /// An amount is not positive, or a total overflows.
    InvalidAmount = 5124,
    /// The buffer must be from 0 to the amount.
    InvalidBuffer = 5125,
    /// Money sent to that address would be lost.
    InvalidReceiver = 5126,
    /// A reference is empty or over 64 bytes.
    InvalidReference = 5127,
    /// The start is over 10 years from now.
    InvalidStart = 5128,
    /// The duration must be from one tick to 100 years.
    InvalidDuration = 5129,
    /// The frequency is not allowed.
    InvalidFrequency = 5130,
    /// The cliff is over 100% or outside the term.
    InvalidCliff = 5131,
    /// The share must be 1 to 10000 basis points.
    InvalidShare = 5132,
    /// The cursor is not from this run.
    InvalidCursor = 5133,

    /// A fee is negative or above its ceiling.
    InvalidFee = 5140,
    /// Fee tiers must ascend without overlap.
    InvalidTiers = 5141,
}

impl From<TransferError> for Error {
    fn from(error: TransferError) -> Self {
        match error {
            TransferError::Refused => Self::TransferFailed,
            TransferError::WrongAmount => Self::TokenMisbehaved,
        }
    }
}
