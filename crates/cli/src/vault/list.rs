//! `payrill vault list`.

use std::num::NonZeroUsize;

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use payrill_client::vault::State;
use payrill_engine::time::show_time;
use payrill_engine::vault::{self, Filter, Listed, STATES, state_word};

use crate::output;
use crate::session::Session;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Only campaigns with this in their title, or with this id or creator
    #[arg(long, value_name = "TEXT")]
    search: Option<String>,
    /// Only campaigns in this state
    #[arg(long, value_parser = states())]
    state: Option<State>,
    /// Only this creator's campaigns
    #[arg(long, value_name = "ADDRESS")]
    creator: Option<String>,
    /// The most to list
    #[arg(long, value_name = "N", default_value = "50")]
    limit: NonZeroUsize,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

fn states() -> impl TypedValueParser<Value = State> {
    PossibleValuesParser::new(STATES.map(state_word)).try_map(|word| {
        let state = STATES.into_iter().find(|state| state_word(*state) == word);
        state.ok_or("there is no such state")
    })
}

pub fn run(session: &Session, args: Args) -> Result<()> {
    let named = (args.search.as_ref()).and_then(|text| session.key(text).ok());
    let creator = args.creator.map(|name| session.address(&name));
    let filter = Filter {
        search: args.search,
        search_address: named.map(|key| key.address()),
        state: args.state,
        creator: creator.transpose()?,
        token: session.named_token()?,
    };
    let listing = vault::list(&session.engine, &filter, args.limit.get())?;
    if listing.has_more {
        output::note("There are more: raise --limit to list them.");
    }
    if args.json {
        output::json(&vault::listing_json(&listing))
    } else if listing.campaigns.is_empty() {
        output::data("No campaigns were found.")
    } else {
        let header = ["Id", "State", ">Pledged", "Deadline", "Title"];
        output::data(output::table(&header, listing.campaigns.iter().map(row)))
    }
}

fn row(listed: &Listed) -> [String; 5] {
    let campaign = &listed.campaign;
    [
        campaign.id.to_string(),
        state_word(campaign.state).into(),
        vault::progress(&listed.token, campaign.pledged, campaign.target),
        show_time(campaign.deadline),
        campaign.title.clone(),
    ]
}
