use std::ops::Range;
use std::sync::Arc;

use payrill_client::xdr::ScVal;
use payrill_client::{Address, Call, Packer};

use crate::engine::Engine;
use crate::error::Result;

/// Some of a plan's calls.
pub(crate) enum Step {
    Call(Call<ScVal>),
    /// A list that takes as many calls as the network's limits make of it.
    Batch {
        items: usize,
        most: usize,
        call: Box<dyn Fn(Range<usize>) -> Call<ScVal> + Send>,
    },
}

impl Step {
    pub(crate) fn call<T>(call: &Call<T>) -> Self {
        Self::Call(call.untyped())
    }

    /// `most` is the longest list that the contract takes.
    pub(crate) fn batch<I: Send + Sync + 'static, T>(
        items: Arc<[I]>,
        most: usize,
        call: impl Fn(&[I]) -> Call<T> + Send + 'static,
    ) -> Self {
        Self::Batch {
            items: items.len(),
            most,
            call: Box::new(move |range| call(&items[range]).untyped()),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        matches!(self, Self::Batch { items: 0, .. })
    }

    pub(super) fn calls(&self, engine: &Engine, account: &Address) -> Result<Vec<Call<ScVal>>> {
        let (items, most, call) = match self {
            Self::Call(call) => return Ok(vec![call.clone()]),
            Self::Batch { items, most, call } => (Vec::from_iter(0..*items), *most, call),
        };
        let call = |places: &[usize]| call(places[0]..places[0] + places.len());
        let (mut packer, mut calls, mut rest) = (Packer::new(most), Vec::new(), &items[..]);
        while !rest.is_empty() {
            let (count, _) = packer.pack(&engine.client, account, rest, call)?;
            calls.push(call(&rest[..count]));
            rest = &rest[count..];
        }
        Ok(calls)
    }
}
