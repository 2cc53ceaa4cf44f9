//! A proposal as JSON.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use payrill_client::xdr::{AccountId, SorobanAuthorizedInvocation};
use payrill_client::{Address, Quorum};
use serde::{Deserialize, Serialize};

use super::content::{Content, Route};
use super::signed::Proposal;
use crate::error::{During, Error, Result};
use crate::home::write_atomically;
use crate::words::count;

const FORMAT: u64 = 1;
/// A sheet of 100,000 people takes under half of this.
const MAX_MIB: usize = 64;
const MAX_STEPS: usize = 10_000;
/// No transaction has room for so many.
const MAX_CALLS_A_STEP: usize = 1_000;
const MAX_CALLS: usize = 100_000;
/// An account has twenty keys and its master key.
const MAX_SIGNERS: usize = 21;

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Stored<C> {
    format: u64,
    id: String,
    content: C,
    /// By key and by the number of the step, in hex.
    signatures: BTreeMap<AccountId, BTreeMap<usize, String>>,
}

/// What every format has.
#[derive(Deserialize)]
struct Header {
    format: u64,
}

impl Proposal {
    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(&read_bounded(path)?).during(|| format!("cannot use {}", path.display()))
    }

    /// Refuses a file that is not as it was written, or holds a signature that is not valid.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        require_size(bytes)?;
        let Header { format } = from_json(bytes)?;
        ensure!(
            format == FORMAT,
            Invalid("its format is {format}, and this payrill reads format {FORMAT}")
        );
        let stored: Stored<Content> = from_json(bytes)?;
        ensure!(
            hex::encode(stored.content.id()?) == stored.id,
            Invalid("it was edited after it was made")
        );
        let mut proposal = Self::checked(stored.content)?;
        for (key, signatures) in stored.signatures {
            for (number, signature) in signatures {
                let signature = hex::decode(signature)
                    .ok()
                    .and_then(|bytes| bytes.try_into().ok());
                let (step, signature) = (number.checked_sub(1).zip(signature))
                    .ok_or_else(|| error!(Invalid("a signature of {key} is damaged")))?;
                proposal.add(step, key.clone(), signature)?;
            }
        }
        Ok(proposal)
    }

    pub(super) fn checked(content: Content) -> Result<Self> {
        ensure!(
            (1..=MAX_STEPS).contains(&content.steps.len()),
            Invalid(
                "a proposal has from 1 to {}",
                count(MAX_STEPS, "transaction")
            )
        );
        check_signers(&content.account, &content.signers)?;
        let calls = content.steps.iter().map(|step| count_calls(&step.call));
        ensure!(
            calls.clone().all(|calls| calls <= MAX_CALLS_A_STEP)
                && calls.sum::<usize>() <= MAX_CALLS,
            Invalid(
                "a proposal has at most {} in a step, and {} in all",
                count(MAX_CALLS_A_STEP, "call"),
                count(MAX_CALLS, "call")
            )
        );
        for step in &content.steps {
            // Later steps are read by its terms, so they must not go ahead without it.
            ensure!(
                step.function()?.function_name.as_slice() != b"open_team"
                    || (step.needs_approval && !step.may_fail),
                Invalid("a step that opens a team may not be passed over")
            );
            ensure!(
                step.resources.is_some() == (content.route() == Route::Envelopes)
                    && (step.needs_approval || step.call.sub_invocations.is_empty()),
                Invalid("one of its steps contradicts itself")
            );
        }
        content.stated.check(&content.network_passphrase)?;
        Self::unsigned(content)
    }

    pub fn to_json(&self) -> Result<String> {
        let mut signatures: BTreeMap<_, BTreeMap<_, _>> = BTreeMap::new();
        for (step, signed) in self.signatures.iter().enumerate() {
            for (key, signature) in signed {
                let of_key = signatures.entry(key.clone()).or_default();
                of_key.insert(step + 1, hex::encode(signature));
            }
        }
        let text = serde_json::to_string_pretty(&Stored {
            format: FORMAT,
            id: self.id(),
            content: &self.content,
            signatures,
        });
        let text = text.map_err(|cause| error!(Invalid("it cannot be written: {cause}")))? + "\n";
        require_size(text.as_bytes())?;
        Ok(text)
    }

    /// Writes it, with any signatures that the file has gained meanwhile. The only other file
    /// that it replaces is a proposal that nobody has signed.
    pub fn save(&mut self, path: &Path) -> Result<()> {
        if path.metadata().is_ok_and(|file| file.len() > 0) {
            let name = path.display();
            let present = Self::read(path).map_err(|_| {
                error!(Refused(
                    "{name} exists and is not a sound proposal, so it is left alone"
                ))
            })?;
            if present.id == self.id {
                self.merge(&present)?;
            } else {
                ensure!(
                    present.signatures.iter().all(BTreeMap::is_empty),
                    Refused(
                        "{name} holds another proposal that has been signed, so it is left alone"
                    )
                );
            }
        }
        write_atomically(path, &self.to_json()?)
    }
}

/// Reads one byte more than a proposal may have, so that an endless file is seen to be too long.
pub fn read_bounded(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| {
        file.take((MAX_MIB << 20) as u64 + 1)
            .read_to_end(&mut bytes)
    });
    read.map_err(|cause| Error::file("read", path, cause))?;
    Ok(bytes)
}

fn count_calls(tree: &SorobanAuthorizedInvocation) -> usize {
    1 + tree.sub_invocations.iter().map(count_calls).sum::<usize>()
}

fn require_size(bytes: &[u8]) -> Result<()> {
    ensure!(
        bytes.len() <= MAX_MIB << 20,
        Invalid("a proposal has at most {MAX_MIB} MiB")
    );
    Ok(())
}

fn from_json<'a, T: Deserialize<'a>>(bytes: &'a [u8]) -> Result<T> {
    const QUOTED_CHARS: usize = 200;
    serde_json::from_slice(bytes).map_err(|cause| match cause.is_eof() {
        true => error!(Invalid("it is cut short")),
        false => {
            let cause = String::from_iter(cause.to_string().chars().take(QUOTED_CHARS));
            error!(Invalid("it is not a proposal, or was edited: {cause}"))
        }
    })
}

fn check_signers(account: &Address, quorum: &Quorum) -> Result<()> {
    let is_contract = matches!(account, Address::Contract(_));
    let members = &quorum.members;
    let is_sound = |place: usize| {
        let is_repeat = members[..place]
            .iter()
            .any(|other| other.key == members[place].key);
        !is_repeat && members[place].verifier.is_some() == is_contract
    };
    ensure!(
        (is_contract || matches!(account, Address::Account(_)))
            && quorum.rule.is_some() == is_contract
            && members.len() <= MAX_SIGNERS
            && (0..members.len()).all(is_sound)
            && (1..=quorum.weight(|_| true)).contains(&quorum.threshold),
        Invalid("its signers cannot be those of {account}")
    );
    Ok(())
}
