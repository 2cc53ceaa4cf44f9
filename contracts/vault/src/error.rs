use payrill_common::token::TransferError;
use soroban_sdk::contracterror;

#[contracterror]
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Error {
    /// No campaign has this id.
    CampaignNotFound = 5200,
    /// This creator already has a campaign with exactly these terms.
    CampaignExists = 5201,
    /// The title must be 1 to 200 bytes long.
    InvalidTitle = 5202,
    /// The description is longer than 2,000 bytes.
    DescriptionTooLong = 5203,
    /// The token's address is not a token contract.
    InvalidToken = 5204,
    /// The amount must be above zero.
    InvalidAmount = 5205,
    /// The deadline must be in the future, and within five years.
    InvalidDeadline = 5206,
    /// The beneficiary cannot be the vault or the token.
    InvalidBeneficiary = 5207,
    /// Caps cannot be below the minimum pledge, nor the hard cap below the target.
    InvalidLimits = 5208,
    /// The claim window must be 1 to 365 days.
    InvalidClaimWindow = 5209,
    /// Up to 60 milestones must follow each other within five years from the deadline.
    InvalidMilestoneTimes = 5210,
    /// Each milestone needs a share, and the shares must add up to 100%.
    InvalidMilestoneShares = 5211,
    /// A bonus needs an amount, and a future end at least 24 hours before the deadline.
    InvalidBonus = 5212,
    /// The campaign is cancelled or past its deadline.
    PledgingClosed = 5213,
    /// This would leave the contributor with less than the minimum pledge.
    BelowMinimum = 5214,
    /// This would take the contributor past the cap per contributor.
    ContributorCapExceeded = 5215,
    /// This would take the campaign past its hard cap.
    HardCapExceeded = 5216,
    /// This address has no pledge in the campaign.
    NoPledge = 5217,
    /// That is more than the contributor has pledged.
    MoreThanPledged = 5218,
    /// In the last 24 hours a pledge cannot be taken back if that sinks a met target.
    TargetLocked = 5219,
    /// The campaign has not reached its deadline.
    StillRunning = 5220,
    /// The campaign has ended in refunds.
    EndedInRefunds = 5221,
    /// All that is due has been claimed.
    NothingToClaim = 5222,
    /// What has been claimed cannot be called off.
    AlreadyClaimed = 5223,
    /// The campaign is running or has succeeded, so it gives no refunds.
    NotRefundable = 5224,
    /// This pledge has been refunded.
    AlreadyRefunded = 5225,
    /// The campaign has no milestones left to stop.
    NothingToStop = 5226,
    /// This contributor has already voted.
    AlreadyVoted = 5227,
    /// No bonus is due to the creator.
    NoBonusDue = 5228,
    /// A batch names 1 to 48 contributors, each once.
    InvalidBatch = 5229,
    /// A page holds 1 to 25 campaigns, or 1 to 50 contributions.
    InvalidPageSize = 5230,
    /// The token refused the transfer: check the balance and the trustline.
    TransferFailed = 5231,
    /// The token moved another amount than it was asked to.
    WrongAmountMoved = 5232,
}

impl From<TransferError> for Error {
    fn from(error: TransferError) -> Self {
        match error {
            TransferError::Refused => Self::TransferFailed,
            TransferError::WrongAmount => Self::WrongAmountMoved,
        }
    }
}
