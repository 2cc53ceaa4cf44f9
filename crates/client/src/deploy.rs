//! Putting contracts on the ledger. Each step does nothing if it is already done.

use sha2::{Digest, Sha256};

use crate::rpc::bytes;
use crate::xdr::{
    Asset, ContractExecutable, ContractId, ContractIdPreimage, ContractIdPreimageFromAddress,
    CreateContractArgsV2, Hash, HashIdPreimage, HashIdPreimageContractId, HostFunction, ScVal,
    Uint256,
};
use crate::{Address, Call, Client, Result, Signer, code_key};

pub fn wasm_hash(wasm: &[u8]) -> [u8; 32] {
    Sha256::digest(wasm).into()
}

/// Where [`Client::deploy`] puts a contract on the network with this passphrase.
pub fn contract_address(passphrase: &str, deployer: &Address, salt: [u8; 32]) -> Result<Address> {
    address_of(passphrase, salted(deployer, salt))
}

/// A classic asset's token contract on the network with this passphrase.
pub fn asset_address(passphrase: &str, asset: &Asset) -> Result<Address> {
    address_of(passphrase, ContractIdPreimage::Asset(asset.clone()))
}

fn address_of(passphrase: &str, contract_id_preimage: ContractIdPreimage) -> Result<Address> {
    let preimage = HashIdPreimage::ContractId(HashIdPreimageContractId {
        network_id: Hash(Sha256::digest(passphrase).into()),
        contract_id_preimage,
    });
    let id = Sha256::digest(bytes(&preimage)?).into();
    Ok(Address::Contract(ContractId(Hash(id))))
}

fn salted(deployer: &Address, salt: [u8; 32]) -> ContractIdPreimage {
    ContractIdPreimage::Address(ContractIdPreimageFromAddress {
        address: deployer.clone(),
        salt: Uint256(salt),
    })
}

impl Client {
    /// Uploads code and returns its hash.
    pub fn upload(&self, signer: &Signer, wasm: &[u8]) -> Result<[u8; 32]> {
        let hash = wasm_hash(wasm);
        if self.entry(code_key(hash))?.is_none() {
            let upload = HostFunction::UploadContractWasm(wasm.try_into()?);
            self.send(signer, Call::<ScVal>::host(upload))?;
        }
        Ok(hash)
    }

    /// Uploads code and constructs a contract at [`contract_address`].
    pub fn deploy(
        &self,
        signer: &Signer,
        wasm: &[u8],
        salt: [u8; 32],
        args: Vec<ScVal>,
    ) -> Result<Address> {
        let contract = CreateContractArgsV2 {
            contract_id_preimage: salted(&signer.address(), salt),
            executable: ContractExecutable::Wasm(Hash(self.upload(signer, wasm)?)),
            constructor_args: args.try_into()?,
        };
        self.create(signer, contract)
    }

    /// Deploys a classic asset's token contract, at [`asset_address`].
    pub fn deploy_asset(&self, signer: &Signer, asset: &Asset) -> Result<Address> {
        let contract = CreateContractArgsV2 {
            contract_id_preimage: ContractIdPreimage::Asset(asset.clone()),
            executable: ContractExecutable::StellarAsset,
            constructor_args: Default::default(),
        };
        self.create(signer, contract)
    }

    fn create(&self, signer: &Signer, contract: CreateContractArgsV2) -> Result<Address> {
        let address = address_of(self.passphrase(), contract.contract_id_preimage.clone())?;
        if self.has_contract(&address)? {
            return Ok(address);
        }
        match self.send(
            signer,
            Call::<ScVal>::host(HostFunction::CreateContractV2(contract)),
        ) {
            // The error does not matter if someone else has just deployed it.
            Err(error) if !self.has_contract(&address)? => Err(error),
            _ => Ok(address),
        }
    }
}
