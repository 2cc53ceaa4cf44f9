//! Resources that a simulation leaves out when one of its inner calls fails.

use crate::limits::Extra;
use crate::rpc::bytes;
use crate::xdr::{LedgerKey, SorobanTransactionData};
use crate::{Client, Result};

/// What a ledger entry holds besides its data, with a sponsor.
const ENTRY_HEADER_BYTES: usize = 52;

/// One more transfer of a Stellar asset, to an account or trustline that may be new.
const TRANSFER: Extra = Extra {
    instructions: 400_000,
    written_entries: 1,
    read_bytes: 256,
    write_bytes: 256,
    event_bytes: 512,
};

impl Client {
    pub(crate) fn allow_for_failed_calls(&self, data: &mut SorobanTransactionData) -> Result<()> {
        self.allow_for_undone_writes(data)?;
        self.allow_for_late_trustlines(data)
    }

    /// A simulation leaves out of its write bytes any entry that only a failed
    /// inner call wrote, such as a pool's that was passed over. The network counts
    /// those too, so this declares every entry's present size on top.
    fn allow_for_undone_writes(&self, data: &mut SorobanTransactionData) -> Result<()> {
        let mut extra = Extra::default();
        let written = self.entries(&data.resources.footprint.read_write)?;
        for entry in written.iter().flatten() {
            extra.write_bytes += bytes(&entry.data)?.len() + ENTRY_HEADER_BYTES;
        }
        self.limits()?.add(data, extra);
        Ok(())
    }

    /// A refused transfer only reads its receiver's trustline, or finds no account. If that
    /// is mended before the ledger closes, the transfer goes through, and must be declared.
    fn allow_for_late_trustlines(&self, data: &mut SorobanTransactionData) -> Result<()> {
        let footprint = &mut data.resources.footprint;
        let (mut read, mut written) = (Vec::new(), footprint.read_write.to_vec());
        let accounts = footprint
            .read_only
            .iter()
            .filter(|key| matches!(key, LedgerKey::Account(_)));
        let accounts = Vec::from_iter(accounts.cloned());
        let found = accounts.iter().zip(self.entries(&accounts)?);
        let absent =
            Vec::from_iter(found.filter_map(|(key, entry)| entry.is_none().then_some(key)));
        for key in footprint.read_only.to_vec() {
            if matches!(key, LedgerKey::Trustline(_)) || absent.contains(&&key) {
                // Last, since archived entries are named by their place in this list.
                written.push(key);
            } else {
                read.push(key);
            }
        }
        let transfers = footprint.read_only.len() - read.len();
        (footprint.read_only, footprint.read_write) = (read.try_into()?, written.try_into()?);
        let limits = self.limits()?;
        (0..transfers).for_each(|_| limits.add(data, TRANSFER));
        Ok(())
    }
}
