//! The salary contracts, and the employers whose teams this machine has dealt with.
//!
//! The ledger lists an employer's teams, so an address is all that a note needs to hold.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use payrill_client::Address;
use payrill_client::salary::Salary;

use crate::engine::Engine;
use crate::error::Result;
use crate::home::write_atomically;

/// The salary contract, and then any that the deployment used before it. A deployment of 0.1.0 has none.
pub fn contracts(engine: &Engine) -> Result<Vec<Salary>> {
    if !engine.has("salary")? {
        return Ok(Vec::new());
    }
    Ok(Vec::from_iter(
        engine.contracts("salary")?.into_iter().map(Salary),
    ))
}

/// Why an employer is noted. A keeper pays rent only for those that it was meant to.
#[derive(Clone, Copy)]
pub enum Noted {
    Paying,
    Tended,
}

impl Noted {
    pub fn employers(self, engine: &Engine) -> BTreeSet<Address> {
        let files = fs::read_dir(self.folder(engine))
            .into_iter()
            .flatten()
            .flatten();
        files
            .filter_map(|file| file.file_name().to_str()?.parse().ok())
            .collect()
    }

    /// No payment depends on a note, so one that cannot be written is only a warning.
    pub fn add(self, engine: &Engine, employer: &Address) {
        let file = self.folder(engine).join(employer.to_string());
        if !file.exists()
            && let Err(error) = write_atomically(&file, "")
        {
            engine.warn(error);
        }
    }

    fn folder(self, engine: &Engine) -> PathBuf {
        engine
            .site
            .data_folder()
            .join("employers")
            .join(match self {
                Self::Paying => "paying",
                Self::Tended => "tended",
            })
    }
}
