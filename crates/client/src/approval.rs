//! Authorisation entries: approving a call apart from any transaction.

use sha2::{Digest, Sha256};

use crate::quorum::Quorum;
use crate::rpc::bytes;
use crate::signer::{Signatures, key_bytes};
use crate::value::{list, map};
use crate::xdr::{
    ContractDataDurability, Hash, HashIdPreimage, HashIdPreimageSorobanAuthorizationWithAddress,
    LedgerKey, LedgerKeyContractData, OperationBody, ScNonceKey, ScVal, SorobanAddressCredentials,
    SorobanAuthorizationEntry, SorobanAuthorizedInvocation, SorobanCredentials,
};
use crate::{Address, Call, Error, Prepared, Result, ToVal, symbol};

/// An account's consent to one call, which anyone can send until it expires, once.
#[derive(Clone, Debug)]
pub struct Approval<'a> {
    pub account: &'a Address,
    /// The call, and what it may do in the account's name.
    pub invocation: &'a SorobanAuthorizedInvocation,
    pub nonce: i64,
    /// The last ledger in which it is valid.
    pub expiry: u32,
}

impl Approval<'_> {
    /// What each of the quorum's keys signs. It covers the account, so that it serves no other
    /// account with the same keys.
    pub fn hash(&self, passphrase: &str, quorum: &Quorum) -> Result<[u8; 32]> {
        let preimage = HashIdPreimageSorobanAuthorizationWithAddress {
            network_id: Hash(Sha256::digest(passphrase).into()),
            address: self.account.clone(),
            nonce: self.nonce,
            signature_expiration_ledger: self.expiry,
            invocation: self.invocation.clone(),
        };
        let preimage = HashIdPreimage::SorobanAuthorizationWithAddress(preimage);
        let payload: [u8; 32] = Sha256::digest(bytes(&preimage)?).into();
        let Some(rule) = quorum.rule else {
            return Ok(payload);
        };
        let with_rules = map([
            (symbol("account"), self.account.to_val()),
            (symbol("signature_payload"), payload.to_val()),
            (symbol("context_rule_ids"), self.rule_ids(rule)),
        ]);
        Ok(Sha256::digest(bytes(&with_rules)?).into())
    }

    /// The entry for [`Call::approved_by`], with as many of the signatures as it takes.
    pub fn entry(&self, quorum: &Quorum, signatures: &Signatures) -> SorobanAuthorizationEntry {
        let mut members = quorum.just_enough(|key| signatures.contains_key(key));
        // The host takes an account's signatures only in the order of their keys.
        members.sort_by_key(|member| &member.key);
        let signed = members.iter().map(|member| {
            let (key, signature) = (key_bytes(&member.key), signatures[&member.key]);
            (&member.verifier, key.to_val(), signature.to_val())
        });
        let signature = match quorum.rule {
            None => list(Vec::from_iter(signed.map(|(_, key, signature)| {
                map([
                    (symbol("public_key"), key),
                    (symbol("signature"), signature),
                ])
            }))),
            Some(rule) => {
                let signers = signed.map(|(verifier, key, signature)| {
                    ((symbol("External"), verifier, key).to_val(), signature)
                });
                map([
                    (symbol("signers"), map(signers)),
                    (symbol("context_rule_ids"), self.rule_ids(rule)),
                ])
            }
        };
        SorobanAuthorizationEntry {
            credentials: SorobanCredentials::AddressV2(SorobanAddressCredentials {
                address: self.account.clone(),
                nonce: self.nonce,
                signature_expiration_ledger: self.expiry,
                signature,
            }),
            root_invocation: self.invocation.clone(),
        }
    }

    /// The key of the entry that the ledger has from when this is sent until it expires.
    pub fn nonce_key(&self) -> LedgerKey {
        LedgerKey::ContractData(LedgerKeyContractData {
            contract: self.account.clone(),
            key: ScVal::LedgerKeyNonce(ScNonceKey { nonce: self.nonce }),
            durability: ContractDataDurability::Temporary,
        })
    }

    /// A smart account wants a rule named for each call.
    fn rule_ids(&self, rule: u32) -> ScVal {
        fn calls(tree: &SorobanAuthorizedInvocation) -> usize {
            1 + tree.sub_invocations.iter().map(calls).sum::<usize>()
        }
        vec![rule; calls(self.invocation)].to_val()
    }
}

impl<T> Prepared<T> {
    /// What the account must approve, if anything: the call itself, and what it does in its name.
    pub fn to_approve(&self) -> Result<Option<SorobanAuthorizedInvocation>> {
        let entries = match self.transaction.operations.first().map(|only| &only.body) {
            Some(OperationBody::InvokeHostFunction(call)) => call.auth.as_slice(),
            _ => &[],
        };
        match entries {
            [] => Ok(None),
            [only] if only.root_invocation.function == self.call.foreseen()?.function => {
                Ok(Some(only.root_invocation.clone()))
            }
            _ => Err(Error::Overreach("other calls than this one".into())),
        }
    }

    pub fn into_call(self) -> Call<T> {
        self.call
    }
}
