//! The engine's remedies, as flags and commands.

use payrill_engine::Remedy;
use payrill_engine::time::show_duration;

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

        Remedy::NameReceiver => "name the receiver with --source",
        Remedy::NameSender => "--sender says whose it is",
        Remedy::NameRun => {
            "for any other salary give --sender G… once, and for any other run --run NAME --sender G…"
        }
        Remedy::NameRunToKeeper => "`payrill keeper --once --run NAME --sender G…` takes one up",
    };
    Some(advice.into())
}
