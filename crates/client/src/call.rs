use std::marker::PhantomData;

use crate::xdr::{
    HostFunction, InvokeContractArgs, ScVal, SorobanAuthorizationEntry, SorobanAuthorizedFunction,
    SorobanAuthorizedInvocation,
};
use crate::{Address, Error, Result};

/// A contract call that returns a `T`. Nothing happens until a
/// [`Client`](crate::Client) reads or sends it.
#[derive(Clone, Debug)]
#[must_use = "a call does nothing until it is read or sent"]
pub struct Call<T = ()> {
    pub(crate) function: HostFunction,
    allowed: Option<Vec<HostFunction>>,
    pub(crate) approvals: Option<Vec<SorobanAuthorizationEntry>>,
    pub(crate) order: Option<String>,
    pub(crate) max_fee: i64,
    pub(crate) event_bytes: Option<usize>,
    output: PhantomData<fn() -> T>,
}

impl<T> Call<T> {
    /// A call to any contract. Payrill's own have typed builders in their modules.
    pub fn new(contract: &Address, function: &str, args: Vec<ScVal>) -> Self {
        Self::host(HostFunction::InvokeContract(InvokeContractArgs {
            contract_address: contract.clone(),
            // No contract has a longer name than a symbol holds, nor an empty one.
            function_name: function.try_into().unwrap_or_default(),
            args: args.try_into().unwrap_or_default(),
        }))
    }

    pub(crate) fn host(function: HostFunction) -> Self {
        Self {
            function,
            allowed: None,
            approvals: None,
            order: None,
            max_fee: i64::MAX,
            event_bytes: None,
            output: PhantomData,
        }
    }

    /// Refuses to sign for anything but this call and, once each, `calls`.
    ///
    /// Otherwise the signer authorises whatever the simulation asks for, which
    /// any contract that the call reaches can add to.
    pub fn authorising_only(mut self, calls: Vec<Call>) -> Self {
        self.allowed = Some(calls.into_iter().map(|call| call.function).collect());
        self
    }

    /// Sends the call with these signed entries, which may be none. Whoever sends it then only
    /// pays the fee, and authorises nothing.
    pub fn approved_by(mut self, entries: Vec<SorobanAuthorizationEntry>) -> Self {
        self.approvals = Some(entries);
        self
    }

    /// What an account would approve if the call made just those that [`Self::authorising_only`]
    /// names, in that order. It is for a call that cannot be simulated yet.
    pub fn foreseen(&self) -> Result<SorobanAuthorizedInvocation> {
        let tree = |function: &HostFunction, inner: Vec<_>| match function {
            HostFunction::InvokeContract(call) => Ok(SorobanAuthorizedInvocation {
                function: SorobanAuthorizedFunction::ContractFn(call.clone()),
                sub_invocations: inner.try_into()?,
            }),
            _ => Err(Error::Input("only a contract call can be approved".into())),
        };
        let inner = self.allowed.iter().flatten();
        let inner = inner.map(|function| tree(function, Vec::new()));
        tree(&self.function, inner.collect::<Result<_>>()?)
    }

    /// Refuses to sign if the call's simulated fee, in stroops, is above this.
    pub fn costing_at_most(mut self, stroops: i64) -> Self {
        self.max_fee = stroops;
        self
    }

    /// Names the order that it serves, where a repeat of that would have other arguments.
    /// An interrupted call is otherwise known again by its arguments.
    pub fn serving(mut self, order: String) -> Self {
        self.order = Some(order);
        self
    }

    /// Bounds the size of its events, for packing on a server whose simulations list none.
    /// Without this, a cautious estimate is used.
    pub fn emitting_at_most(mut self, bytes: usize) -> Self {
        self.event_bytes = Some(bytes);
        self
    }

    /// The same call, returning its value undecoded, so that calls of any kind can share a list.
    pub fn untyped(&self) -> Call<ScVal> {
        Call {
            function: self.function.clone(),
            allowed: self.allowed.clone(),
            approvals: self.approvals.clone(),
            order: self.order.clone(),
            max_fee: self.max_fee,
            event_bytes: self.event_bytes,
            output: PhantomData,
        }
    }

    pub(crate) fn check<'a>(
        &self,
        trees: impl Iterator<Item = &'a SorobanAuthorizedInvocation>,
    ) -> Result<()> {
        let Some(mut allowed) = self.allowed.clone() else {
            return Ok(());
        };
        allowed.push(self.function.clone());
        let mut asked = Vec::from_iter(trees);
        while let Some(invocation) = asked.pop() {
            let SorobanAuthorizedFunction::ContractFn(call) = &invocation.function else {
                return Err(Error::Overreach("the creation of a contract".into()));
            };
            let function = HostFunction::InvokeContract(call.clone());
            let Some(index) = allowed.iter().position(|allowed| *allowed == function) else {
                let (name, contract) = (&call.function_name.0, &call.contract_address);
                return Err(Error::Overreach(format!("`{name}` on {contract}")));
            };
            allowed.swap_remove(index);
            asked.extend(invocation.sub_invocations.iter());
        }
        Ok(())
    }
}
