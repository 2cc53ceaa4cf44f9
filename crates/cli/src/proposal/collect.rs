//! Gathering signatures from other copies and other tools.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use payrill_engine::proposal::Proposal;
use payrill_engine::write_atomically;

use crate::{advice, output};

pub fn merge(file: &Path, copies: &[PathBuf], out: Option<&Path>) -> Result<()> {
    let mut proposal = Proposal::read(file)?;
    for copy in copies {
        let merged = proposal.merge(&Proposal::read(copy)?);
        merged.with_context(|| format!("cannot merge {}", copy.display()))?;
    }
    save(proposal, out.unwrap_or(file))
}

pub fn export(file: &Path, folder: &Path) -> Result<()> {
    let envelopes = Proposal::read(file)?.export()?;
    // What is there may have been signed, or be taken for part of this proposal.
    ensure!(
        folder
            .read_dir()
            .map_or(true, |mut files| files.next().is_none()),
        "{} is not empty",
        folder.display()
    );
    for (index, envelope) in envelopes.into_iter().enumerate() {
        let path = folder.join(format!("{}.xdr", index + 1));
        write_atomically(&path, &(envelope + "\n"))?;
        output::data(output::safe(&path.to_string_lossy()))?;
    }
    let file = file.display();
    output::note(format_args!(
        "Next: sign each, then payrill proposal import {file} SIGNED…"
    ));
    Ok(())
}

pub fn import(file: &Path, envelopes: &[PathBuf]) -> Result<()> {
    let mut proposal = Proposal::read(file)?;
    envelopes
        .iter()
        .try_for_each(|envelope| proposal.import(envelope))?;
    save(proposal, file)
}

/// Writes it, and says where it stands.
pub fn save(mut proposal: Proposal, file: &Path) -> Result<()> {
    proposal.save(file)?;
    let name = output::safe(&file.to_string_lossy());
    match proposal.missing_weight() {
        0 => output::data(format_args!("{name} has enough signatures."))?,
        weight => output::data(format_args!("{name} still needs a weight of {weight}."))?,
    }
    output::note(advice::next_for(&proposal, file));
    Ok(())
}
