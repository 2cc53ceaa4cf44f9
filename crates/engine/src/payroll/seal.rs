//! A sheet's fingerprint, stored at the end of each stream's `sender_id`.
//!
//! From the streams alone, a run that was interrupted looks just like a
//! finished one whose sheet has since gained rows. The seal tells them apart,
//! on any machine.

use std::fmt;

use payrill_client::streaming::{MAX_REFERENCE_BYTES, Stream};
use payrill_sheet::Line;
use sha2::{Digest, Sha256};

use crate::error::Result;

/// It guards against mistakes, not forgery: only the sender can write to the run.
const DIGEST_BYTES: usize = 6;
/// `#100000-` and the digest in hex.
const LONGEST_SEAL: usize = 8 + 2 * DIGEST_BYTES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seal {
    /// The sheet's rows and, if it only adds late hires, those that the run had before.
    pub rows: usize,
    digest: [u8; DIGEST_BYTES],
}

impl Seal {
    /// The same for any order, layout or file format of the same payments.
    pub fn of(lines: &[Line]) -> Self {
        let mut sorted = Vec::from_iter(lines);
        sorted.sort_by_key(|line| &line.id);
        let mut hash = Sha256::new();
        for line in sorted {
            let [start, end] = [line.start, line.end].map(|date| date.unwrap_or(0));
            hash.update(format!(
                "{}\t{}\t{}\t{start}\t{end}\n",
                line.id, line.receiver, line.amount
            ));
        }
        let hash = hash.finalize();
        Self {
            rows: lines.len(),
            digest: std::array::from_fn(|index| hash[index]),
        }
    }

    pub fn is_of_the_same_sheet(&self, other: &Self) -> bool {
        self.digest == other.digest
    }

    /// Whether a stream came from this sheet.
    pub fn is_on(&self, stream: &Stream) -> bool {
        let seal = Self::detach(&stream.terms.sender_id).1;
        seal.is_some_and(|seal| seal.is_of_the_same_sheet(self))
    }

    pub fn attach(&self, reference: &str) -> Result<String> {
        let room = MAX_REFERENCE_BYTES - LONGEST_SEAL;
        ensure!(
            reference.len() <= room,
            Invalid("a sender id has at most {room} bytes")
        );
        Ok(format!("{reference}{self}"))
    }

    /// Splits a `sender_id` into the sender's own reference and the seal, if it has one.
    pub fn detach(sender_id: &str) -> (&str, Option<Self>) {
        let split = || {
            let (reference, seal) = sender_id.rsplit_once('#')?;
            let (rows, digest) = seal.split_once('-')?;
            let seal = Self {
                rows: rows.parse().ok()?,
                digest: hex::decode(digest).ok()?.try_into().ok()?,
            };
            Some((reference, Some(seal)))
        };
        split().unwrap_or((sender_id, None))
    }

    /// The seal of the last sheet that was run, given a run's streams from the newest batch on.
    pub fn newest(streams: &[Stream]) -> Option<Self> {
        streams
            .iter()
            .find_map(|stream| Self::detach(&stream.terms.sender_id).1)
    }
}

impl fmt::Display for Seal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}-{}", self.rows, hex::encode(self.digest))
    }
}
