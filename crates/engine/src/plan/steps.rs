use std::ops::Range;
use std::sync::Arc;

use payrill_client::xdr::{ScVal, SorobanAuthorizedInvocation};
use payrill_client::{Address, Call, Client, Packer, Prepared, Result};

type CallFor = Box<dyn Fn(Range<usize>) -> Call<ScVal> + Send>;

/// A list that takes as many calls as the network's limits make of it, or else one call.
pub(crate) struct Step {
    items: usize,
    most: usize,
    call: CallFor,
    stand_in: Option<CallFor>,
    /// Whether later steps go ahead if this one is refused.
    pub(super) may_fail: bool,
    /// Whether it cannot be simulated until the steps before it are on the ledger.
    pub(super) is_waiting: bool,
}

/// One transaction of a plan, for those who sign elsewhere.
pub(crate) struct Draft {
    /// The call, and what it does in the account's name.
    pub call: SorobanAuthorizedInvocation,
    pub needs_approval: bool,
    pub may_fail: bool,
    pub simulated: Option<Prepared<ScVal>>,
}

impl Step {
    pub(crate) fn call<T>(call: &Call<T>) -> Self {
        let call = call.untyped();
        Self::batch(Arc::new([()]), 1, move |_| call.clone())
    }

    /// `most` is the longest list that the contract takes.
    pub(crate) fn batch<I: Send + Sync + 'static, T>(
        items: Arc<[I]>,
        most: usize,
        call: impl Fn(&[I]) -> Call<T> + Send + 'static,
    ) -> Self {
        Self::ranges(items.len(), most, move |range| {
            call(&items[range]).untyped()
        })
    }

    /// The same, for a call that depends on where in the list its items are.
    pub(crate) fn ranges(
        items: usize,
        most: usize,
        call: impl Fn(Range<usize>) -> Call<ScVal> + Send + 'static,
    ) -> Self {
        Self {
            items,
            most,
            call: Box::new(call),
            stand_in: None,
            may_fail: false,
            is_waiting: false,
        }
    }

    /// For a list whose later calls wait for its first: this is simulated to learn their sizes.
    pub(crate) fn sized_as(
        mut self,
        call: impl Fn(Range<usize>) -> Call<ScVal> + Send + 'static,
    ) -> Self {
        self.stand_in = Some(Box::new(call));
        self
    }

    pub(super) fn is_empty(&self) -> bool {
        self.items == 0
    }

    /// Its transactions in order, each simulated when its turn comes.
    pub(super) fn drafts<'a>(
        &'a self,
        client: &'a Client,
        account: &'a Address,
    ) -> impl Iterator<Item = Result<Draft>> {
        let places = Vec::from_iter(0..self.items);
        let (mut packer, mut done) = (Packer::new(self.most), 0);
        std::iter::from_fn(move || {
            let rest = places.get(done..).filter(|rest| !rest.is_empty())?;
            let next = self.draft(client, account, &mut packer, rest);
            done += next.as_ref().map_or(rest.len(), |(count, _)| *count);
            Some(next.map(|(_, draft)| draft))
        })
    }

    fn draft(
        &self,
        client: &Client,
        account: &Address,
        packer: &mut Packer,
        places: &[usize],
    ) -> Result<(usize, Draft)> {
        let range = |count| places[0]..places[0] + count;
        let stand_in = self.stand_in.as_ref().filter(|_| places[0] > 0);
        let (mut count, mut simulated) = (places.len().min(self.most), None);
        if !self.is_waiting {
            let call = |places: &[usize]| stand_in.unwrap_or(&self.call)(range(places.len()));
            let (fit, prepared) = packer.pack(client, account, places, call)?;
            (count, simulated) = (fit, stand_in.is_none().then_some(prepared));
        }
        let foreseen = (self.call)(range(count)).foreseen()?;
        let asked = match &simulated {
            Some(prepared) => prepared.to_approve()?,
            None => Some(foreseen.clone()),
        };
        let draft = Draft {
            needs_approval: asked.is_some(),
            call: asked.unwrap_or(SorobanAuthorizedInvocation {
                sub_invocations: Default::default(),
                ..foreseen
            }),
            may_fail: self.may_fail,
            simulated,
        };
        Ok((count, draft))
    }
}
