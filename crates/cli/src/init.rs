//! `payrill init`. Each step looks at the ledger first, so it is safe to repeat or interrupt.

use anyhow::{Result, bail, ensure};
use payrill_client::streaming::Streaming;
use payrill_client::token::Token;
use payrill_client::xdr::{Asset, ScVal};
use payrill_client::{Address, Signer, ToVal, asset, contract_address, wasm_hash};
use payrill_sandbox::PASSPHRASE;
use sha2::{Digest, Sha256};

use crate::session::{Deployment, Globals, Session, test_key};
use crate::{account, output, savings, vault};

pub const EMPLOYER: &str = "employer";
pub const KEEPER: &str = "keeper";
/// The people in examples/payroll.csv.
const RECEIVERS: [&str; 4] = ["analyst", "designer", "engineer", "support"];
/// A billion, at seven decimals.
const EMPLOYER_USDC: i64 = 10_000_000_000_000_000;

/// Deploys and owns the local contracts.
pub fn admin() -> Signer {
    test_key("admin")
}

pub fn employer() -> Signer {
    test_key(EMPLOYER)
}

pub fn issuer() -> Signer {
    test_key("issuer")
}

pub fn usdc() -> Result<Asset> {
    Ok(asset(&format!("USDC:{}", issuer().address()))?)
}

/// With the admin's address, this fixes a local contract's, so that it needs no file to be found.
///
/// It is the salt of scripts/deploy/plan.sh, so that each finds what the other deployed.
pub fn salt(contract: &str) -> Result<[u8; 32]> {
    let hash = |wasm: &[u8]| hex::encode(wasm_hash(wasm));
    let identity = match contract {
        "streaming" => hash(payrill_wasm::streaming::WASM),
        "vault" => hash(payrill_wasm::vault::WASM),
        "oracle" => hash(payrill_wasm::oracle::WASM),
        "demo-pool" => hash(payrill_wasm::demo_pool::WASM),
        "factory" => format!(
            "{} {} {}",
            hash(payrill_wasm::factory::WASM),
            contract_address(PASSPHRASE, &admin().address(), salt("oracle")?)?,
            hash(payrill_wasm::account::WASM)
        ),
        _ => bail!("there is no contract named {contract}"),
    };
    Ok(Sha256::digest(format!("payrill {contract} {identity}")).into())
}

/// A set-up in progress.
pub struct Init<'a> {
    pub session: &'a Session,
    pub admin: Signer,
    pub issuer: Signer,
    pub usdc: Address,
    deployment: Deployment,
}

impl Init<'_> {
    /// Deploys a contract and records it, unless the recorded one is on the ledger.
    pub fn contract(&mut self, name: &str, wasm: &[u8], args: Vec<ScVal>) -> Result<Address> {
        let client = &self.session.client;
        if let Some(id) = self.deployment.id(name)
            && client.has_contract(&id)?
        {
            return Ok(id);
        }
        let id = client.deploy(&self.admin, wasm, salt(name)?, args)?;
        let record = self.deployment.contracts.entry(name.into()).or_default();
        record.id = Some(id.clone());
        record.wasm_hash = Some(hex::encode(wasm_hash(wasm)));
        Ok(id)
    }

    /// Uploads and records code that a factory deploys.
    pub fn code(&mut self, name: &str, wasm: &[u8]) -> Result<[u8; 32]> {
        let hash = self.session.client.upload(&self.admin, wasm)?;
        self.deployment
            .contracts
            .entry(name.into())
            .or_default()
            .wasm_hash = Some(hex::encode(hash));
        Ok(hash)
    }

    fn people(&self) -> Result<()> {
        let client = &self.session.client;
        // The keeper comes last, so its account shows that the employer was paid once already.
        let is_first_time = client.account(&test_key(KEEPER).address())?.is_none();
        for name in RECEIVERS.into_iter().chain([EMPLOYER]) {
            account::open(self.session, &test_key(name))?;
        }
        let employer = employer().address();
        if is_first_time && client.read(Token(self.usdc.clone()).balance(&employer))? == 0 {
            account::mint(self.session, &employer, EMPLOYER_USDC)?;
        }
        Ok(client.fund(&test_key(KEEPER).address())?)
    }

    fn streaming(&mut self) -> Result<()> {
        let client = &self.session.client;
        let owner = self.admin.address();
        let xlm = client.deploy_asset(&self.admin, &Asset::Native)?;
        let args = vec![
            owner.to_val(),
            xlm.to_val(),
            vec![&self.usdc, &xlm].to_val(),
        ];
        let streaming =
            Streaming(self.contract("streaming", payrill_wasm::streaming::WASM, args)?);
        // The deploy script may have put it there, with an owner or tokens of its own.
        if client.read(streaming.get_owner())?.as_ref() != Some(&owner) {
            return Ok(());
        }
        let config = client.read(streaming.get_config())?;
        if !config.whitelisted_tokens.contains(&self.usdc) {
            client.send(
                &self.admin,
                streaming.whitelist_tokens(std::slice::from_ref(&self.usdc)),
            )?;
        }
        let mut fees = config.fees;
        if fees.withdraw_account == owner {
            fees.withdraw_account = test_key(KEEPER).address();
            client.send(&self.admin, streaming.set_fee_config(&fees))?;
        }
        Ok(())
    }

    fn summary(&self) -> Result<String> {
        let token = self.session.token_at(&self.usdc)?;
        let employer = employer().address();
        let balance = token.show(self.session.read(token.contract.balance(&employer))?);
        let contracts = self.deployment.contracts.iter();
        let mut facts: Vec<_> = contracts
            .filter_map(|(name, contract)| Some((name.as_str(), contract.id.as_ref()?.to_string())))
            .collect();
        facts.extend([
            ("token", self.usdc.to_string()),
            ("asset", format!("USDC:{}", self.issuer.address())),
            (EMPLOYER, format!("{employer} holds {balance}")),
        ]);
        facts.extend(RECEIVERS.map(|name| (name, test_key(name).address().to_string())));
        Ok(output::facts(facts))
    }
}

pub fn run(globals: &Globals) -> Result<()> {
    let session = Session::open(globals)?;
    ensure!(
        session.is_local(),
        "init sets up a local ledger; `make deploy` deploys to other networks"
    );
    let _one_at_a_time = session.home.lock("init")?;
    let (admin, issuer) = (admin(), issuer());
    session.client.fund(&admin.address())?;
    session.client.fund(&issuer.address())?;
    let mut init = Init {
        session: &session,
        usdc: session.client.deploy_asset(&admin, &usdc()?)?,
        admin,
        issuer,
        deployment: session.deployment.clone(),
    };
    init.people()?;
    init.streaming()?;
    vault::deploy(&mut init)?;
    savings::deploy(&mut init)?;
    init.deployment.token = Some(init.usdc.clone());
    init.deployment.save()?;
    output::data(init.summary()?)?;
    output::note(
        "The local ledger is ready. Next: payrill payroll run FILE --run NAME --duration 30d",
    );
    Ok(())
}
