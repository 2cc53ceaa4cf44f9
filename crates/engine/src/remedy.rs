//! What a user can do about an error or a warning. Each face words it: as a flag, or a button.

use std::path::PathBuf;

use payrill_client::Address;

/// The enum is exhaustive so that a face cannot leave one without words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remedy {
    /// Set up the local ledger.
    Init,
    /// Say where a contract is, or put a deployment file in this folder.
    NameContract {
        name: String,
        folder: PathBuf,
    },
    NameNetwork,
    NameToken,
    /// Move these contracts to this build's code.
    Replace(Vec<String>),

    // Campaigns.
    /// Say which of these vaults is meant.
    ChooseVault(Vec<Address>),
    NameCreator,
    RenewCampaign(u64),
    WithdrawPledge,

    // Payroll runs.
    /// Add the rows to the run that exists.
    Amend,
    /// Add them from the whole sheet, which shows that both rows are meant.
    AmendWhole,
    /// Say which streaming contract is meant.
    ChooseContract,
    /// Pay the sheet as a new run, or correct the run's name or sender.
    DoNotAmend,
    /// Finish the run from the sheet that it began with.
    FinishRun,
    /// The same, or go on with this sheet.
    FinishRunOrAmend,
    /// Say how long pay lasts.
    GiveEnd,
    /// Choose one of these, in seconds.
    ChooseFrequency(Vec<u64>),
    /// Leave out a column of dates that are not the streams'.
    IgnoreDates,
    /// The same, or pay streams that have ended all the same.
    IgnoreDatesOrAllowEnded,
    TopUp,

    // Salaries.
    /// Say which team is meant, or name a new one.
    NameTeam,
    /// Say what period a sheet's amounts are for.
    NamePeriod,
    AllowLeavers,
    /// Give the date from which a sync ends people.
    EndSooner,
    /// Pay for time that is past with a credit.
    Bonus,
    /// Give a credit a reference of its own.
    NameCredit,
    Rehire,

    // Several signers.
    /// Give more of the account's keys, or make a proposal.
    AddKeys,
    /// Have more keys sign the proposal.
    Sign,
    /// Make a new proposal for what is still to do.
    ProposeAgain,
    /// Make a proposal of envelopes.
    ProposeEnvelopes,

    // Finding pay.

    // Savings.
    OpenSavings,
    /// Say which of these accounts is meant.
    NameSavings(Vec<Address>),
    NameKeeper,
    /// Agree to lose this amount, which is written in whole tokens.
    AcceptLoss {
        asset: Address,
        amount: String,
    },
    /// Ask for what is available, or give a lower minimum.
    WithdrawLess,
    /// Withdraw this token.
    Withdraw(Address),
    /// Claim this account's rewards to someone who can hold them.
    ClaimRewards(Address),
    Rebalance,
    ChangeRatios,
    /// Raise the risk profile to this.
    RaiseProfile(u32),
    /// Name the pools of a new account.
    ChoosePools,
    AddPool,
    AddPoolOrRaiseProfile,
    /// Accept this pool again.
    AcceptPool(Address),
    LeavePoolOut,
    ResumePool(Address),
    ReportMetrics,
    /// Have the factory's admin publish this build's account code.
    PublishCode,
    /// Choose the factory's latest code, whose hash this is.
    NameCode(String),
    Upgrade,
    UpgradeOrLeavePoolOut,
    RaiseRebalanceBudget,
    RaiseRenewalBudget,

    // Finding streams.
    NameReceiver,
    NameSender,
    /// Name a run or an employer that a search may have missed.
    NameRun,
    /// Name such a run to the keeper.
    NameRunToKeeper,
}

/// A sentence for the user that is not an error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remark {
    pub text: String,
    pub remedy: Option<Remedy>,
}

impl Remark {
    pub fn new(text: impl Into<String>, remedy: Remedy) -> Self {
        Self {
            text: text.into(),
            remedy: Some(remedy),
        }
    }

    /// The sentence, followed by its remedy if `advise` has words for it.
    pub fn describe(&self, advise: &dyn Fn(&Remedy) -> Option<String>) -> String {
        match self.remedy.as_ref().and_then(advise) {
            Some(advice) if self.text.contains('\n') => format!("{}\n{advice}", self.text),
            Some(advice) => format!("{}; {advice}", self.text),
            None => self.text.clone(),
        }
    }
}

impl From<String> for Remark {
    fn from(text: String) -> Self {
        Self { text, remedy: None }
    }
}

impl From<&str> for Remark {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}
