//! Operations and values.

use serde_json::Value;
use stellar_xdr::*;

use super::Key;

pub fn text(value: &impl WriteXdr) -> String {
    value.to_xdr_base64(Limits::none()).unwrap()
}

pub fn read<T: ReadXdr>(value: &Value) -> T {
    T::from_xdr_base64(
        value.as_str().unwrap_or_else(|| panic!("not XDR: {value}")),
        Limits::none(),
    )
    .unwrap()
}

pub fn symbol(name: &str) -> ScVal {
    ScVal::Symbol(name.try_into().unwrap())
}

pub fn bytes(length: usize) -> ScVal {
    ScVal::Bytes(vec![7; length].try_into().unwrap())
}

pub fn list(items: &[ScVal]) -> ScVal {
    ScVal::Vec(Some(items.to_vec().try_into().unwrap()))
}

fn dollars(issuer: &Key) -> AlphaNum4 {
    AlphaNum4 {
        asset_code: AssetCode4(*b"USDC"),
        issuer: issuer.id(),
    }
}

pub fn usdc(issuer: &Key) -> Asset {
    Asset::CreditAlphanum4(dollars(issuer))
}

pub fn trustline_key(holder: &Key, issuer: &Key) -> LedgerKey {
    LedgerKeyTrustLine {
        account_id: holder.id(),
        asset: TrustLineAsset::CreditAlphanum4(dollars(issuer)),
    }
    .into()
}

pub fn create_account(key: &Key, starting_balance: i64) -> OperationBody {
    OperationBody::CreateAccount(CreateAccountOp {
        destination: key.id(),
        starting_balance,
    })
}

pub fn pay(to: &Key, asset: Asset, amount: i64) -> OperationBody {
    OperationBody::Payment(PaymentOp {
        destination: to.id().into(),
        asset,
        amount,
    })
}

pub fn trust(issuer: &Key, limit: i64) -> OperationBody {
    OperationBody::ChangeTrust(ChangeTrustOp {
        line: ChangeTrustAsset::CreditAlphanum4(dollars(issuer)),
        limit,
    })
}

pub fn options(edit: impl FnOnce(&mut SetOptionsOp)) -> OperationBody {
    let mut options = SetOptionsOp::default();
    edit(&mut options);
    OperationBody::SetOptions(options)
}

/// An operation that any account can do, and that changes nothing.
pub fn nothing() -> OperationBody {
    options(|_| {})
}

pub fn add_signer(key: SignerKey, weight: u32) -> OperationBody {
    options(|options| options.signer = Some(Signer { key, weight }))
}

pub fn host_function(host_function: HostFunction) -> OperationBody {
    OperationBody::InvokeHostFunction(InvokeHostFunctionOp {
        host_function,
        auth: VecM::default(),
    })
}

pub fn call(contract: &ScAddress, function: &str, args: &[ScVal]) -> OperationBody {
    host_function(HostFunction::InvokeContract(InvokeContractArgs {
        contract_address: contract.clone(),
        function_name: function.try_into().unwrap(),
        args: args.to_vec().try_into().unwrap(),
    }))
}

pub fn edit<T: Clone, const MAX: u32>(items: &mut VecM<T, MAX>, change: impl FnOnce(&mut Vec<T>)) {
    let mut edited = items.to_vec();
    change(&mut edited);
    *items = edited.try_into().unwrap();
}

pub fn edit_operation(tx: &mut Transaction, index: usize, change: impl FnOnce(&mut Operation)) {
    edit(&mut tx.operations, |operations| {
        change(&mut operations[index])
    });
}

pub fn edit_auth(tx: &mut Transaction, change: impl FnOnce(&mut Vec<SorobanAuthorizationEntry>)) {
    edit_operation(tx, 0, |operation| match &mut operation.body {
        OperationBody::InvokeHostFunction(call) => edit(&mut call.auth, change),
        other => panic!("not a call: {other:?}"),
    });
}

pub fn data(tx: &mut Transaction) -> &mut SorobanTransactionData {
    match &mut tx.ext {
        TransactionExt::V1(data) => data,
        TransactionExt::V0 => panic!("not a Soroban transaction"),
    }
}

/// Declares a resource fee, and a whole fee that just covers it.
pub fn set_resource_fee(tx: &mut Transaction, fee: i64) {
    data(tx).resource_fee = fee;
    tx.fee = u32::try_from(fee + 100).unwrap();
}

pub fn with_conditions(
    mut tx: Transaction,
    edit: impl FnOnce(&mut PreconditionsV2),
) -> Transaction {
    let mut conditions = PreconditionsV2::default();
    edit(&mut conditions);
    tx.cond = Preconditions::V2(conditions);
    tx
}
