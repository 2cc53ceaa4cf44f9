//! `payrill proposal`. Only `send` needs a network.

mod collect;
mod review;
mod send;

use std::path::PathBuf;

use anyhow::Result;

use crate::session::Globals;
use review::Review;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Say what a proposal does, and who has signed it
    Show {
        /// Print JSON
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        review: Review,
    },
    /// Show a proposal, and add the signatures of the --source key to its file
    Sign(Review),
    /// Join the signatures of copies that were signed apart
    Merge {
        /// The copy that gains the others' signatures, unless --out is given
        file: PathBuf,
        /// Other copies of the same proposal
        #[arg(required = true, value_name = "COPY")]
        copies: Vec<PathBuf>,
        /// Write the result here
        #[arg(long, value_name = "FILE")]
        out: Option<PathBuf>,
    },
    /// Send a signed proposal, or what is left of it; the --source account pays the fees
    Send {
        /// A file that --propose wrote
        file: PathBuf,
    },
    /// Write the envelopes of a proposal made with --envelopes, for other tools to sign
    Export {
        /// The proposal
        file: PathBuf,
        /// Where to write 1.xdr, 2.xdr and so on
        #[arg(long, value_name = "FOLDER")]
        out: PathBuf,
    },
    /// Add the signatures of envelopes that were exported and signed
    Import {
        /// The proposal
        file: PathBuf,
        /// Files of envelopes in base64, one to a line
        #[arg(required = true, value_name = "ENVELOPE")]
        signed: Vec<PathBuf>,
    },
}

pub fn run(command: Command, globals: &Globals) -> Result<()> {
    match command {
        Command::Show { json, review } => review::show(&review, json, globals),
        Command::Sign(review) => review::sign(&review, globals),
        Command::Merge { file, copies, out } => collect::merge(&file, &copies, out.as_deref()),
        Command::Send { file } => send::send(&file, globals),
        Command::Export { file, out } => collect::export(&file, &out),
        Command::Import { file, signed } => collect::import(&file, &signed),
    }
}
