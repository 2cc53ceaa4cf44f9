use payrill_common::token::TransferError;
use soroban_sdk::contracterror;

#[contracterror]
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Error {
    /// No team has this id.
    TeamNotFound = 5600,
    /// This employer already has a team of this name.
    TeamExists = 5601,
    /// An employer can have 1,000 teams.
    TooManyTeams = 5602,
    /// A team's name, a person's id and a credit's reference must be 1 to 64 bytes long.
    InvalidName = 5603,
    /// The token's address is not a token contract.
    InvalidToken = 5604,
    /// A fixed period must be from one hour to 366 days.
    InvalidPeriod = 5605,
    /// The amount must be above zero, and a salary or credit at most 10^30 units.
    InvalidAmount = 5606,
    /// A date or a runway can reach at most ten years ahead, and a manager's date two.
    TooFarAhead = 5607,
    /// Pay cannot go to the salary contract or to the token.
    InvalidReceiver = 5608,
    /// Only the team's employer can do this. Its manager can set leave and last days.
    NotAllowed = 5609,
    /// The team has nobody with this id.
    PersonNotFound = 5610,
    /// Someone with this id is employed already, or is due to start.
    AlreadyEmployed = 5611,
    /// No such change is pending: it has taken effect, was withdrawn or was never made.
    NothingPending = 5612,
    /// This person has already had a credit with this reference.
    CreditRepeated = 5613,
    /// One id can have 32 addresses and 1,000 changes, the last 100 only by the employer.
    /// End it, and hire under a new one.
    HistoryFull = 5614,
    /// A team can have changes pending on 1,000 different dates, and its manager on 400.
    TooManyDates = 5615,
    /// Too many changes or credits are waiting for funds. Pay some of the arrears first.
    BacklogFull = 5616,
    /// A call takes 1 to 200 changes, 1 to 50 payees, or 1 to 100 people to list or renew.
    InvalidBatch = 5617,
    /// The employer has set no runway, so the team takes no top-ups.
    NoRunway = 5618,
    /// That is more than the part of the balance that nobody has earned.
    ExceedsUnearned = 5619,
    /// None of this person's pay goes to this address.
    NotReceiver = 5620,
    /// That is more than can be withdrawn now.
    ExceedsDue = 5621,
    /// Up to four splits each need a share, and the shares cannot exceed 100%.
    InvalidSplits = 5622,
    /// The token refused the transfer: check the balance and the trustline.
    TransferFailed = 5623,
    /// The token moved another amount than it was asked to.
    WrongAmountMoved = 5624,
}

impl From<TransferError> for Error {
    fn from(error: TransferError) -> Self {
        match error {
            TransferError::Refused => Self::TransferFailed,
            TransferError::WrongAmount => Self::WrongAmountMoved,
        }
    }
}
