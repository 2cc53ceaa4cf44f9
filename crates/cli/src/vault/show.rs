//! `payrill vault show`.

use anyhow::Result;
use payrill_client::vault::{Campaign, Contribution, Milestone, State};
use payrill_engine::amount::Currency;
use payrill_engine::time::{rfc3339, show_duration, show_time};
use payrill_sheet::format_amount;
use serde_json::{Value, json};

use super::describe::{self, Facts, percent};
use super::goal::Goal;
use crate::output;

const CONTRIBUTORS_SHOWN: usize = 20;
const BAR_CELLS: usize = 20;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// List only this contributor
    #[arg(long, value_name = "ADDRESS", conflicts_with = "all")]
    contributor: Option<String>,
    /// List every contributor, not only the newest 20
    #[arg(long)]
    all: bool,
    /// Print JSON, with every contributor
    #[arg(long)]
    json: bool,
}

pub fn run(goal: &Goal, args: &Args) -> Result<()> {
    let Goal {
        campaign, token, ..
    } = goal;
    let contributions = match &args.contributor {
        Some(name) => vec![goal.contribution(&goal.session.address(name)?)?],
        None if args.all || args.json => goal.contributions(usize::MAX)?,
        None => goal.contributions(CONTRIBUTORS_SHOWN)?,
    };
    if args.json {
        return output::json(&to_json(token, campaign, &contributions));
    }

    let mut facts = vec![("Title", campaign.terms.title.clone())];
    let description = campaign.terms.description.lines();
    let labels = std::iter::once("About").chain(std::iter::repeat(""));
    facts.extend(labels.zip(description.map(str::to_owned)));
    facts.push(("State", state(campaign, goal.session.now()?)));
    facts.extend(books(token, campaign));
    facts.extend(describe::terms(token, &campaign.creator, &campaign.terms));
    output::data(output::facts(facts))?;
    if !contributions.is_empty() {
        output::data(format_args!("\n{}", table(token, &contributions)))?;
    }
    let hidden = (campaign.contributors as usize).saturating_sub(contributions.len());
    if hidden > 0 && args.contributor.is_none() {
        output::data(format_args!("and {hidden} more: --all lists them"))?;
    }
    Ok(())
}

fn state(campaign: &Campaign, now: u64) -> String {
    let left = campaign.terms.deadline.saturating_sub(now);
    let detail = match campaign.state {
        State::Open | State::Funded if left > 0 => format!("{} left", show_duration(left)),
        State::Failed => "the target was missed, so pledges are refundable".into(),
        State::Cancelled => "pledges are refundable".into(),
        State::Lapsed => "a release went unclaimed, so what is left is refundable".into(),
        State::Stopped => "contributors voted, so what is left is refundable".into(),
        _ => campaign.lapses_at.map_or("paid out in full".into(), |at| {
            format!("lapses on {} unless claimed", show_time(at))
        }),
    };
    format!("{}: {detail}", describe::state(campaign.state))
}

fn books(token: &Currency, campaign: &Campaign) -> Facts {
    let (pledged, target) = (campaign.pledged, campaign.terms.target);
    let filled = percent(pledged, target).clamp(0, 100) as usize * BAR_CELLS / 100;
    let bar = "█".repeat(filled) + &"░".repeat(BAR_CELLS - filled);
    let progress = describe::progress(token, pledged, target);
    let mut facts = vec![("Pledged", format!("{bar} {progress}"))];
    let amounts = [
        ("Pledged early", campaign.early),
        ("Claimed", campaign.claimed),
        ("Claimable", campaign.claimable),
        ("Refunded", campaign.refunded),
        ("Bonus to return", campaign.bonus_due),
    ];
    let amounts = amounts.into_iter().filter(|(_, amount)| *amount > 0);
    facts.extend(amounts.map(|(label, amount)| (label, token.show(amount))));
    if campaign.stop_votes > 0 {
        let votes = describe::progress(token, campaign.stop_votes, pledged);
        facts.push(("Votes to stop", votes));
    }
    facts
}

fn table(token: &Currency, contributions: &[Contribution]) -> String {
    let row = |one: &Contribution| {
        let amounts = [
            (one.early, "early"),
            (one.refunded, "refunded"),
            (one.refundable, "refundable"),
        ];
        let amounts = amounts.into_iter().filter(|(amount, _)| *amount > 0);
        let notes = amounts.map(|(amount, what)| format!("{} {what}", token.figure(amount)));
        let notes: Vec<_> = notes.chain(one.voted.then(|| "voted".into())).collect();
        let who = one.contributor.to_string();
        [who, token.figure(one.pledged), notes.join(", ")]
    };
    let header = ["Contributor", ">Pledged", ""];
    output::table(&header, contributions.iter().map(row))
}

fn to_json(token: &Currency, campaign: &Campaign, contributions: &[Contribution]) -> Value {
    let (terms, plain) = (&campaign.terms, |amount| token.plain(amount));
    let milestone = |one: &Milestone| {
        let percent = format_amount(one.share_bps.into(), 2);
        json!({ "release_at": rfc3339(one.release_at), "percent": percent })
    };
    let contribution = |one: &Contribution| {
        json!({
            "contributor": one.contributor,
            "pledged": plain(one.pledged),
            "early": plain(one.early),
            "voted": one.voted,
            "refunded": plain(one.refunded),
            "refundable": plain(one.refundable),
            "fully_refunded": one.fully_refunded,
        })
    };
    json!({
        "id": campaign.id,
        "title": terms.title,
        "description": terms.description,
        "state": describe::state(campaign.state),
        "creator": campaign.creator,
        "beneficiary": terms.beneficiary,
        "token": terms.token,
        "target": plain(terms.target),
        "deadline": rfc3339(terms.deadline),
        "claim_window_seconds": terms.claim_window,
        "min_pledge": terms.min_pledge.map(plain),
        "max_per_contributor": terms.max_per_contributor.map(plain),
        "hard_cap": terms.hard_cap.map(plain),
        "milestones": terms.milestones.iter().map(milestone).collect::<Vec<_>>(),
        "bonus": terms.bonus.map(plain),
        "bonus_until": terms.bonus_until.map(rfc3339),
        "pledged": plain(campaign.pledged),
        "early": plain(campaign.early),
        "stop_votes": plain(campaign.stop_votes),
        "claimed": plain(campaign.claimed),
        "claimable": plain(campaign.claimable),
        "lapses_at": campaign.lapses_at.map(rfc3339),
        "refunded": plain(campaign.refunded),
        "bonus_due": plain(campaign.bonus_due),
        "balance": plain(campaign.balance),
        "contributors": campaign.contributors,
        "contributions": contributions.iter().map(contribution).collect::<Vec<_>>(),
    })
}
