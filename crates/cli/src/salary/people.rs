//! Changing one person's salary.

use anyhow::Result;
use payrill_client::salary::Kind;
use payrill_engine::salary::{self, Edit, Team};
use payrill_engine::time::{parse_last_day, parse_time};

use crate::output;
use crate::session::Session;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Change a person's amount or address, or with both, hire them
    Set {
        #[command(flatten)]
        who: Who,
        /// For one of the team's periods
        #[arg(required_unless_present_any = ["receiver", "cancel"], conflicts_with = "cancel")]
        amount: Option<String>,
        /// Where pay goes from now on; what is earned stays with the old address
        #[arg(long, value_name = "ADDRESS", conflicts_with = "cancel")]
        receiver: Option<String>,
    },
    /// Credit a person with a bonus or back pay, from the team's balance
    Bonus {
        /// The person's id
        id: String,
        /// In the team's token
        amount: String,
        /// A name that this person can be paid under only once [default: the day and the amount]
        #[arg(long, value_name = "TEXT")]
        reference: Option<String>,
    },
    /// Put a person on unpaid leave
    Leave {
        #[command(flatten)]
        who: Who,
        /// When they are paid again [default: when `salary return` says so]
        #[arg(long, value_name = "DATE", value_parser = parse_time, conflicts_with = "cancel")]
        until: Option<u64>,
    },
    /// End a person's unpaid leave
    Return(Who),
    /// End a person's salary; what they have earned stays theirs
    End {
        #[command(flatten)]
        who: Who,
        /// The last day that is paid, in place of --from
        #[arg(long, alias = "on", value_name = "DATE", value_parser = parse_last_day, conflicts_with = "from")]
        last_day: Option<u64>,
    },
}

#[derive(clap::Args)]
pub struct Who {
    /// The person's id
    id: String,
    /// When it takes effect [default: now]
    #[arg(long, value_name = "DATE", value_parser = parse_time)]
    from: Option<u64>,
    /// Withdraw the pending change instead; the date picks one of several
    #[arg(long)]
    cancel: bool,
}

pub fn run(session: &Session, team: &Team, command: Command) -> Result<()> {
    let (engine, me) = (&session.engine, session.source()?);
    let (who, edit, kinds): (_, _, &[Kind]) = match command {
        Command::Bonus {
            id,
            amount,
            reference,
        } => {
            let amount = team.token.parse(&amount)?;
            session.carry_out(salary::credit(
                engine,
                team,
                &me,
                &id,
                amount,
                reference.as_deref(),
            )?)?;
            let (id, amount) = (output::safe(&id), team.token.show(amount));
            return output::data(format_args!("Credited {id} with {amount}."));
        }
        Command::Set {
            who,
            amount,
            receiver,
        } => {
            let amount = amount.map(|text| team.token.parse(&text)).transpose()?;
            let receiver = receiver.map(|name| session.address(&name)).transpose()?;
            (
                who,
                Edit::Set { amount, receiver },
                &[Kind::Hire, Kind::Amount],
            )
        }
        Command::Leave { who, until } => (who, Edit::Leave { until }, &[Kind::Leave]),
        Command::Return(who) => (who, Edit::Return, &[Kind::Return]),
        Command::End { who, last_day } => {
            let from = last_day.or(who.from);
            (Who { from, ..who }, Edit::End, &[Kind::End])
        }
    };
    let plan = match who.cancel {
        true => salary::withdraw_pending(engine, team, &me, &who.id, kinds, who.from)?,
        false => salary::edit(engine, team, &me, &who.id, edit, who.from)?,
    };
    let headline = if session.carry_out(plan)? {
        "Done."
    } else {
        "Nothing needed changing."
    };
    // The change has been made, so that is said even if the person cannot be read again.
    let standing = team.describe_person(engine, &who.id).unwrap_or_default();
    output::data(format!("{headline} {standing}").trim_end())
}
