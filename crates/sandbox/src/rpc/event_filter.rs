//! The filters of `getEvents`.

use serde::Deserialize;
use stellar_xdr::{ContractEvent, ContractEventBody, ContractEventType, ContractId, ScVal};

use super::{Fault, read_xdr};

/// Of filters in a request, and of contracts and of topic patterns in a filter.
const MAX_ALTERNATIVES: usize = 5;
const MAX_SEGMENTS: usize = 4;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct FilterParams {
    #[serde(rename = "type")]
    kinds: Option<String>,
    contract_ids: Option<Vec<String>>,
    topics: Option<Vec<Vec<String>>>,
}

pub struct Filters(Vec<Filter>);

struct Filter {
    kinds: Vec<ContractEventType>,
    contracts: Vec<ContractId>,
    patterns: Vec<Pattern>,
}

struct Pattern {
    /// `None` stands for `*`, which matches any one topic.
    segments: Vec<Option<ScVal>>,
    /// Whether it ends in `**`, which matches any further topics.
    open_ended: bool,
}

impl Filters {
    pub fn parse(filters: Option<Vec<FilterParams>>) -> Result<Self, Fault> {
        parse_each("filters", filters, Filter::parse).map(Self)
    }

    pub fn admit(&self, event: &ContractEvent) -> bool {
        none_or_any(&self.0, |filter| filter.admits(event))
    }
}

impl Filter {
    fn parse(params: FilterParams) -> Result<Self, Fault> {
        let kinds = params.kinds.unwrap_or_default();
        let kinds = kinds
            .split(',')
            .filter(|kind| !kind.is_empty())
            .map(|kind| match kind {
                "contract" => Ok(ContractEventType::Contract),
                "system" => Ok(ContractEventType::System),
                _ => Err(Fault::params("a filter's type must be contract or system")),
            });
        let contract = |id: String| {
            id.parse()
                .map_err(|_| Fault::params(format!("{id:?} is not a contract's address")))
        };
        Ok(Self {
            kinds: kinds.collect::<Result<_, _>>()?,
            contracts: parse_each("contracts in a filter", params.contract_ids, contract)?,
            patterns: parse_each("topic patterns in a filter", params.topics, Pattern::parse)?,
        })
    }

    fn admits(&self, event: &ContractEvent) -> bool {
        let ContractEventBody::V0(body) = &event.body;
        none_or_any(&self.kinds, |kind| *kind == event.type_)
            && none_or_any(&self.contracts, |contract| {
                event.contract_id.as_ref() == Some(contract)
            })
            && none_or_any(&self.patterns, |pattern| pattern.matches(&body.topics))
    }
}

impl Pattern {
    fn parse(mut segments: Vec<String>) -> Result<Self, Fault> {
        let open_ended = segments.pop_if(|last| last == "**").is_some();
        if segments.len() > MAX_SEGMENTS || (segments.is_empty() && !open_ended) {
            return Err(Fault::params(format!(
                "a topic pattern has 1 to {MAX_SEGMENTS} segments"
            )));
        }
        let segments = segments.iter().map(|segment| match segment.as_str() {
            "*" => Ok(None),
            "**" => Err(Fault::params("** can only end a topic pattern")),
            value => read_xdr("a topic", value).map(Some),
        });
        Ok(Self {
            segments: segments.collect::<Result<_, _>>()?,
            open_ended,
        })
    }

    fn matches(&self, topics: &[ScVal]) -> bool {
        let wanted = self.segments.len();
        (topics.len() == wanted || (self.open_ended && topics.len() > wanted))
            && self
                .segments
                .iter()
                .zip(topics)
                .all(|(segment, topic)| segment.as_ref().is_none_or(|value| value == topic))
    }
}

fn parse_each<Text, Parsed>(
    what: &str,
    items: Option<Vec<Text>>,
    parse: impl Fn(Text) -> Result<Parsed, Fault>,
) -> Result<Vec<Parsed>, Fault> {
    let items = items.unwrap_or_default();
    if items.len() > MAX_ALTERNATIVES {
        return Err(Fault::params(format!(
            "there can be at most {MAX_ALTERNATIVES} {what}"
        )));
    }
    items.into_iter().map(parse).collect()
}

/// An empty list of alternatives admits everything.
fn none_or_any<T>(alternatives: &[T], matches: impl Fn(&T) -> bool) -> bool {
    alternatives.is_empty() || alternatives.iter().any(matches)
}
