use payrill_client::{Address, Call, FromVal, Prepared, Receipt, Signer};

use super::smart_account::SmartAccount;
use crate::engine::Engine;
use crate::error::Result;
use crate::remedy::Remedy;

/// Who authorises a plan, and how. Every call that the engine sends passes through here.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Authority {
    /// The account's own key or keys. The account also pays the fees.
    Key(Signer),
    Contract(Box<SmartAccount>),
}

impl Authority {
    /// An account or a smart account, by keys that are its signers and weigh enough.
    pub fn of_keys(engine: &Engine, account: &Address, keys: Vec<Signer>) -> Result<Self> {
        let mut quorums = engine.client.quorums(account)?;
        for key in &keys {
            ensure!(
                quorums.iter().any(|quorum| quorum.has(&key.account_id())),
                Refused("{} is not a signer of {account}", key.address())
            );
        }
        let is_held = |id: &_| keys.iter().any(|key| key.account_id() == *id);
        quorums.sort_by_key(|quorum| quorum.threshold.saturating_sub(quorum.weight(is_held)));
        let quorum = quorums.remove(0);
        let (weight, needed) = (quorum.weight(is_held), quorum.threshold);
        ensure!(
            weight >= needed,
            Refused("these keys weigh {weight}, and {account} needs {needed}"),
            Remedy::AddKeys
        );
        Ok(match account {
            Address::Contract(_) => {
                Self::Contract(Box::new(SmartAccount::new(engine, account, quorum, keys)?))
            }
            _ => Self::Key(engine.client.joint_signer(account, &keys)?),
        })
    }

    pub fn address(&self) -> Address {
        match self {
            Self::Key(signer) => signer.address(),
            Self::Contract(account) => account.address.clone(),
        }
    }

    pub(crate) fn send<T: FromVal>(
        &self,
        engine: &Engine,
        call: Call<T>,
    ) -> payrill_client::Result<Receipt<T>> {
        self.submit(engine, engine.client.prepare(&self.address(), call)?)
    }

    pub(crate) fn submit<T: FromVal>(
        &self,
        engine: &Engine,
        prepared: Prepared<T>,
    ) -> payrill_client::Result<Receipt<T>> {
        match self {
            Self::Key(signer) => engine.client.submit(signer, prepared),
            Self::Contract(account) => account.submit(&engine.client, prepared),
        }
    }
}
