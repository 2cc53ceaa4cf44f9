//! A contract that exists may hold money. It is kept unless it is to be replaced, and stays on
//! record even then.

use payrill_client::savings::Factory;
use payrill_client::xdr::ScVal;
use payrill_client::{Address, Signer, ToVal, wasm_hash};

use crate::code::{self, VERSION};
use crate::deployment::{Deployment, Instance};
use crate::engine::Engine;
use crate::error::Result;
use crate::local;
use crate::progress::Progress;

/// A set-up in progress.
pub struct Init<'a> {
    pub engine: &'a Engine,
    pub admin: Signer,
    pub issuer: Signer,
    pub usdc: Address,
    pub deployment: Deployment,
    /// The contracts to move to this build's code.
    pub replacing: &'a [String],
}

impl Init<'_> {
    /// Records a contract, and deploys it with `args` first if it is missing or to be replaced.
    pub fn contract(&mut self, name: &str, args: Vec<ScVal>) -> Result<Address> {
        self.wired(name, None, args)
    }

    /// The same for the factory, which is tied to its oracle. Sees to its account code too.
    pub fn factory(&mut self, oracle: &Address) -> Result<()> {
        let client = &self.engine.client;
        let shipped = client.upload(&self.admin, code::shipped("account")?)?;
        let args = vec![
            self.admin.address().to_val(),
            oracle.to_val(),
            shipped.to_val(),
        ];
        let factory = Factory(self.wired("factory", Some(oracle), args)?);
        let mut latest = client.read(factory.latest_code())?;
        if latest != shipped && self.may_publish(&factory, &latest, &shipped)? {
            client.send(&self.admin, factory.publish_code(&shipped))?;
            self.engine.tell(Progress::Done(format!(
                "New savings accounts get the code of {VERSION}. Each that exists keeps its own \
                 until its owner upgrades it."
            )));
            latest = shipped;
        }
        self.deployment.record_code("account", latest);
        Ok(())
    }

    fn wired(&mut self, name: &str, oracle: Option<&Address>, args: Vec<ScVal>) -> Result<Address> {
        let mut instances = self.existing(name)?;
        let is_wanted = match instances.first() {
            None => true,
            Some(kept) => self.is_replacing(name) && self.is_outdated(name, kept, oracle)?,
        };
        if is_wanted {
            let (wasm, salt) = (code::shipped(name)?, local::salt(name, VERSION, oracle));
            let id = self.engine.client.deploy(&self.admin, wasm, salt, args)?;
            instances.retain(|former| former.id != id);
            instances.insert(0, Instance::new(id, wasm_hash(wasm)));
        }
        let in_use = instances.remove(0);
        let id = in_use.id.clone();
        self.deployment.record(name, in_use, instances);
        Ok(id)
    }

    /// What the record names, if that is on the ledger, and else what any release left there.
    pub fn existing(&self, name: &str) -> Result<Vec<Instance>> {
        let (client, recorded) = (&self.engine.client, self.deployment.instances(name));
        if let Some(in_use) = recorded.first()
            && client.has_contract(&in_use.id)?
        {
            return Ok(recorded);
        }
        let mut found = Vec::new();
        for instance in local::places(name)?.into_iter().chain(recorded) {
            if !found.contains(&instance) && client.has_contract(&instance.id)? {
                found.push(instance);
            }
        }
        Ok(found)
    }

    fn is_replacing(&self, name: &str) -> bool {
        self.replacing.iter().any(|replaced| replaced == name)
    }

    fn is_outdated(&self, name: &str, kept: &Instance, oracle: Option<&Address>) -> Result<bool> {
        if !kept.runs(code::shipped(name)?) {
            return Ok(true);
        }
        let Some(oracle) = oracle else {
            return Ok(false);
        };
        Ok(self.engine.read(Factory(kept.id.clone()).get_oracle())? != *oracle)
    }

    fn may_publish(&self, factory: &Factory, latest: &[u8; 32], new: &[u8; 32]) -> Result<bool> {
        let is_ours = self.engine.read(factory.get_owner())? == Some(self.admin.address());
        if self.is_replacing("account") {
            ensure!(
                is_ours,
                Refused("only the factory's owner can publish account code, and that is not admin")
            );
            return Ok(true);
        }
        // An owner who chose their own code, or went back to older, meant it.
        Ok(is_ours
            && code::version_of("account", latest).is_some()
            && !self.engine.read(factory.is_published(new))?)
    }
}
