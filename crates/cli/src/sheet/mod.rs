//! The flags for reading a sheet, and `payrill payroll check`.

use std::path::Path;

use anyhow::{Result, bail};
use payrill_sheet::{Options, Payroll};

#[derive(clap::Args)]
pub struct SheetArgs {}

impl SheetArgs {
    pub fn read(&self, file: &Path, decimals: u32) -> Result<Payroll> {
        let mut options = Options::default();
        options.decimals = decimals;
        Ok(payrill_sheet::read(file, &options)?)
    }
}

#[derive(clap::Args)]
pub struct CheckArgs {}

pub fn check(_args: CheckArgs) -> Result<()> {
    bail!("this command is not available")
}
