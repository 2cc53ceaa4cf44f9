//! `payrill verify`.

use std::process::ExitCode;

use crate::output;
use crate::session::Globals;

#[derive(clap::Args)]
pub struct VerifyArgs {}

pub fn run(_args: VerifyArgs, _globals: &Globals) -> ExitCode {
    output::note("this command is not available");
    ExitCode::from(2)
}
