//! The engine's remedies, as flags and commands.

use std::path::Path;

use payrill_engine::Remedy;
use payrill_engine::proposal::{Proposal, Route};
use payrill_engine::time::show_duration;
use payrill_engine::words::list;

pub fn advise(remedy: &Remedy) -> Option<String> {
    let advice = match remedy {
        Remedy::Init => "run `payrill init`",
        Remedy::NameContract { name, folder } => &format!(
            "give --contract {name}=C…, or put the deploy script's file in {}",
            folder.display()
        ),
        Remedy::NameNetwork => "choose one with --network",
        Remedy::NameToken => "name the token with --token",
        Remedy::Replace(names) => &format!(
            "`payrill init --replace {}` deploys the new code beside the old",
            names.join(",")
        ),

        Remedy::ChooseVault(vaults) => {
            let flags = Vec::from_iter(vaults.iter().map(|id| format!("--contract vault={id}")));
            &format!("give {}", flags.join(" or "))
        }
        Remedy::NameCreator => "name them with --source",
        Remedy::RenewCampaign(id) => &format!("`payrill vault renew {id}` prepays as much again"),
        Remedy::WithdrawPledge => "`payrill vault withdraw` takes a pledge back",

        Remedy::Amend => "--amend adds new rows",
        Remedy::AmendWhole => "if both are meant, give --amend the whole sheet",
        Remedy::ChooseContract => "name each in turn with --contract streaming=C…",
        Remedy::DoNotAmend => {
            "check --run and --source, or leave out --amend to pay the whole sheet as a new run"
        }
        Remedy::FinishRun => "repeat `payrill payroll run` with its own sheet to finish it",
        Remedy::FinishRunOrAmend => "use that sheet, or --amend to go on with this one",
        Remedy::GiveEnd => "give --duration (such as 30d) or --end",
        Remedy::ChooseFrequency(allowed) => {
            let allowed = Vec::from_iter(allowed.iter().copied().map(show_duration));
            &format!("--frequency must be one of: {}", allowed.join(", "))
        }
        Remedy::IgnoreDates => "--ignore-column leaves out a column of other dates",
        Remedy::IgnoreDatesOrAllowEnded => {
            "--ignore-column leaves out a column of other dates, and --allow-ended pays it anyway"
        }
        Remedy::TopUp => "`payroll top-up` pays it in",

        Remedy::NameTeam => "--team names another team, and --employer says whose it is",
        Remedy::NamePeriod => "--per says what period they are for",
        Remedy::AllowLeavers => "give --allow-leavers if that is meant",
        Remedy::EndSooner => "--from DATE ends them sooner, and takes today's date",
        Remedy::Bonus => "`payrill salary bonus` gives back pay",
        Remedy::NameCredit => "give a new --reference to credit them again",
        Remedy::Rehire => "`payrill salary set` with an amount and --receiver hires them again",

        Remedy::OpenSavings => "run `payrill savings open`, or name the owner with --source",
        Remedy::NameSavings(accounts) => {
            &format!("name one with --account:\n{}", list(accounts.iter()))
        }
        Remedy::NameKeeper => "run `payrill savings set --keeper ACCOUNT`",
        Remedy::AcceptLoss { asset, amount } => {
            &format!("`--accept-loss {amount} --token {asset}` agrees to it")
        }
        Remedy::WithdrawLess => "withdraw `all`, or give a lower --min",
        Remedy::Withdraw(asset) => {
            &format!("`payrill savings withdraw all --token {asset}` takes it out")
        }
        Remedy::ClaimRewards(account) => &format!(
            "once they have a trustline for it, or with another --to, run `payrill savings claim --account {account}`"
        ),
        Remedy::Rebalance => "run `payrill savings rebalance`, or name a keeper",
        Remedy::ChangeRatios => "`payrill savings distribute` sets your own ratios",
        Remedy::RaiseProfile(profile) => {
            &format!("`payrill savings set --risk {profile}` admits it")
        }
        Remedy::ChoosePools => "choose the pools with --pool",
        Remedy::AddPool => "`payrill savings pool accept POOL` adds a pool",
        Remedy::AddPoolOrRaiseProfile => {
            "to invest more, accept another pool, raise --risk or use `payrill savings distribute`"
        }
        Remedy::AcceptPool(pool) => {
            &format!("`payrill savings pool accept {pool}` puts it back in use")
        }
        Remedy::LeavePoolOut => {
            "if a pool is to blame, go on without it: `payrill savings pool leave-out POOL`"
        }
        Remedy::ResumePool(pool) => &format!("`payrill savings pool resume {pool}` brings it back"),
        Remedy::ReportMetrics => "a reporter refreshes them with `payrill oracle report`",
        Remedy::PublishCode => {
            "the factory's admin publishes the present code with `make deploy`, or locally `payrill init`"
        }
        Remedy::NameCode(latest) => {
            &format!("its latest is {latest}, which --code selects if you trust it")
        }
        Remedy::Upgrade => "`payrill savings upgrade` mends that",
        Remedy::UpgradeOrLeavePoolOut => "run `payrill savings upgrade`, or do without that pool",
        Remedy::RaiseRebalanceBudget => "--rebalance-budget raises it",
        Remedy::RaiseRenewalBudget => "--renewal-budget raises it",

        Remedy::AddKeys => {
            "give --sign-with for each key, or collect signatures with --propose FILE"
        }
        Remedy::Sign => "`payrill proposal show` says who has yet to sign",
        Remedy::ProposeAgain => "see what the ledger has, and propose what is left",
        Remedy::ProposeEnvelopes => "make it again with --propose FILE --envelopes",

        Remedy::NameReceiver => "name the receiver with --source",
        Remedy::NameSender => "--sender says whose it is",
        Remedy::NameRun => {
            "for any other salary give --sender G… once, and for any other run --run NAME --sender G…"
        }
        Remedy::NameRunToKeeper => "`payrill keeper --once --run NAME --sender G…` takes one up",
    };
    Some(advice.into())
}

/// What to do next with a proposal's file.
pub fn next_for(proposal: &Proposal, file: &Path) -> String {
    let file = file.display();
    match (proposal.missing_weight(), proposal.route()) {
        (0, _) => format!(
            "Anyone who has the file can send it. To call it off, keep its signers off the account \
             until it expires.\nNext: payrill proposal send {file} --source PAYER"
        ),
        (_, Route::Entries) => format!("Next: payrill proposal sign {file} --source KEY"),
        (_, Route::Envelopes) => {
            format!(
                "Next: payrill proposal export {file} --out FOLDER, or sign {file} --source KEY"
            )
        }
    }
}
