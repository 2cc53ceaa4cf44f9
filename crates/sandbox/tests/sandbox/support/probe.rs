use std::ops::Deref;

use stellar_xdr::*;

use super::*;

/// A node with one account, and `probe.wat` deployed.
pub struct Probe {
    node: Node,
    pub user: Key,
    pub address: ScAddress,
    pub code: LedgerKey,
}

impl Deref for Probe {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.node
    }
}

impl Probe {
    pub fn deploy() -> Self {
        let node = Node::start();
        let user = node.fund("user");
        let wasm = wat::parse_str(include_str!("probe.wat")).unwrap();
        let hash = Hash(sha256(&wasm));
        node.soroban(
            &user,
            host_function(HostFunction::UploadContractWasm(wasm.try_into().unwrap())),
        )
        .succeeded();
        let preimage = ContractIdPreimage::Address(ContractIdPreimageFromAddress {
            address: ScAddress::Account(user.id()),
            salt: Uint256::default(),
        });
        let address = create_contract(
            &node,
            &user,
            preimage,
            ContractExecutable::Wasm(hash.clone()),
        );
        Self {
            node,
            user,
            address,
            code: LedgerKeyContractCode { hash }.into(),
        }
    }

    pub fn call(&self, function: &str, args: &[ScVal]) -> Transaction {
        self.prepare(&self.user, call(&self.address, function, args))
    }

    pub fn run(&self, tx: &Transaction) -> Outcome {
        self.submit(tx, &self.user)
    }

    /// A call that stores `length` bytes under `name`.
    pub fn put(&self, name: &str, length: usize) -> Transaction {
        self.call("put", &[symbol(name), bytes(length)])
    }

    pub fn key(&self, name: &str) -> LedgerKey {
        self.data_key(symbol(name), ContractDataDurability::Persistent)
    }

    pub fn data_key(&self, key: ScVal, durability: ContractDataDurability) -> LedgerKey {
        LedgerKeyContractData {
            contract: self.address.clone(),
            key,
            durability,
        }
        .into()
    }
}

pub fn create_contract(
    node: &Node,
    source: &Key,
    contract_id_preimage: ContractIdPreimage,
    executable: ContractExecutable,
) -> ScAddress {
    let create = HostFunction::CreateContract(CreateContractArgs {
        contract_id_preimage,
        executable,
    });
    match node
        .soroban(source, host_function(create))
        .succeeded()
        .returned()
    {
        ScVal::Address(address) => address,
        other => panic!("not an address: {other:?}"),
    }
}
