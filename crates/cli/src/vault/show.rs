//! `payrill vault show`.

use anyhow::Result;
use payrill_client::vault::{Campaign, Contribution};
use payrill_engine::amount::Currency;
use payrill_engine::vault::{self, Facts, Goal, percent};

use crate::output;
use crate::session::Session;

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

pub fn run(session: &Session, goal: &Goal, args: &Args) -> Result<()> {
    let (engine, campaign, token) = (&session.engine, &goal.campaign, &goal.token);
    let contributions = match &args.contributor {
        Some(name) => vec![goal.contribution(engine, &session.address(name)?)?],
        None if args.all || args.json => goal.contributions(engine, usize::MAX)?,
        None => goal.contributions(engine, CONTRIBUTORS_SHOWN)?,
    };
    if args.json {
        return output::json(&vault::campaign_json(goal, &contributions));
    }

    let mut facts = vec![("Title", campaign.terms.title.clone())];
    let description = campaign.terms.description.lines();
    let labels = std::iter::once("About").chain(std::iter::repeat(""));
    facts.extend(labels.zip(description.map(str::to_owned)));
    facts.push(("State", vault::state_sentence(campaign, engine.now()?)));
    facts.extend(books(token, campaign));
    facts.extend(vault::terms(token, &campaign.creator, &campaign.terms));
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

fn books(token: &Currency, campaign: &Campaign) -> Facts {
    let (pledged, target) = (campaign.pledged, campaign.terms.target);
    let filled = percent(pledged, target).clamp(0, 100) as usize * BAR_CELLS / 100;
    let bar = "█".repeat(filled) + &"░".repeat(BAR_CELLS - filled);
    let progress = vault::progress(token, pledged, target);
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
        let votes = vault::progress(token, campaign.stop_votes, pledged);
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
