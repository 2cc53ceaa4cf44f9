//! Plan, authorise, send.

mod authority;
mod smart_account;
mod steps;
mod summary;

use payrill_client::{Address, Call, Error as ClientError, FromVal};

use crate::engine::Engine;
use crate::error::Result;
use crate::remedy::Remedy;
pub use authority::Authority;
use steps::Draft;
pub(crate) use steps::Step;
pub use summary::{Column, Summary, Table};

type Sending<T> = Box<dyn FnOnce(&Engine, &Authority) -> Result<T> + Send>;

/// An action that has been checked and described, and has not been sent. Sending it yields a `T`.
#[must_use = "a plan does nothing until it is sent"]
pub struct Plan<T> {
    /// Who must authorise it.
    pub account: Address,
    pub summary: Summary,
    steps: Vec<Step>,
    sending: Sending<T>,
}

impl<T: 'static> Plan<T> {
    /// Its transactions in order, for those who sign elsewhere. One that may fail, and would, is
    /// left out.
    pub(crate) fn drafts(&self, engine: &Engine) -> Result<Vec<Draft>> {
        let (client, mut drafts) = (engine.client.proposing(), Vec::new());
        for step in &self.steps {
            for draft in step.drafts(&client, &self.account) {
                match draft {
                    Err(error) if step.may_fail && error.is_about_the_call() => {
                        engine.note(format!("a call is left out: {error}"));
                    }
                    draft => drafts.push(draft?),
                }
            }
        }
        Ok(drafts)
    }

    /// Whether there is nothing to send.
    pub fn is_empty(&self) -> bool {
        self.steps.iter().all(Step::is_empty)
    }

    pub fn send(self, engine: &Engine, authority: &Authority) -> Result<T> {
        let (needed, given) = (&self.account, authority.address());
        ensure!(
            given == *needed,
            Invalid("{needed} must authorise this, not {given}")
        );
        let sent = engine.owning_up(|| (self.sending)(engine, authority));
        sent.map_err(|error| match error.client() {
            Some(ClientError::Refused(why)) if why.contains("BadAuth") => {
                error.with(Remedy::AddKeys)
            }
            _ => error,
        })
    }

    /// A plan that sends its steps in a way of its own.
    pub(crate) fn new(
        account: &Address,
        steps: Vec<Step>,
        sending: impl FnOnce(&Engine, &Authority) -> Result<T> + Send + 'static,
    ) -> Self {
        Self {
            account: account.clone(),
            summary: Summary::default(),
            steps,
            sending: Box::new(sending),
        }
    }

    /// One call, which yields what it returns.
    pub(crate) fn call(account: &Address, call: Call<T>) -> Self
    where
        T: FromVal,
    {
        Self::new(account, vec![Step::call(&call)], |engine, authority| {
            Ok(authority.send(engine, call)?.value)
        })
    }

    /// Nothing to send, with the outcome known already.
    pub(crate) fn done(account: &Address, outcome: T) -> Self
    where
        T: Send,
    {
        Self::new(account, Vec::new(), |_, _| Ok(outcome))
    }

    /// Plans that do not depend on each other: one that fails holds up no other. If the network
    /// fails, the rest are not tried and have no outcome. Their summaries are left out.
    pub(crate) fn all(account: &Address, plans: Vec<Self>) -> Plan<Vec<Result<T>>> {
        let parts = plans.into_iter().map(|plan| (plan.steps, plan.sending));
        let (steps, sendings): (Vec<_>, Vec<_>) = parts.unzip();
        let mut steps = Vec::from_iter(steps.into_iter().flatten());
        steps.iter_mut().for_each(|step| step.may_fail = true);
        Plan::new(account, steps, |engine, authority| {
            let mut outcomes = Vec::new();
            for sending in sendings.into_iter().take_while(|_| !engine.stop.is_set()) {
                let outcome = sending(engine, authority);
                let cause = outcome.as_ref().err().and_then(|error| error.client());
                let is_cut_off = cause.is_some_and(|cause| !cause.is_about_the_call());
                outcomes.push(outcome);
                if is_cut_off {
                    break;
                }
            }
            Ok(outcomes)
        })
    }

    /// This plan and, if it succeeds, another. The first outcome survives the second's failure.
    pub(crate) fn then<U: 'static>(mut self, next: Plan<U>) -> Plan<(T, Result<U>)> {
        self.steps.extend(next.steps);
        self.summary.append(next.summary);
        self.wrap(|first, engine, authority| {
            Ok((first(engine, authority)?, (next.sending)(engine, authority)))
        })
    }

    /// The same, for plans whose only outcome is to have been sent.
    pub(crate) fn and(self, next: Plan<()>) -> Plan<()> {
        self.then(next).map(|_, (_, sent)| sent)
    }

    /// Works the outcome into another, which may take a look at the ledger.
    pub(crate) fn map<U>(
        self,
        conclude: impl FnOnce(&Engine, T) -> Result<U> + Send + 'static,
    ) -> Plan<U> {
        self.map_result(|engine, outcome| conclude(engine, outcome?))
    }

    /// The same, for a failure too.
    pub(crate) fn map_result<U>(
        self,
        conclude: impl FnOnce(&Engine, Result<T>) -> Result<U> + Send + 'static,
    ) -> Plan<U> {
        self.wrap(|sending, engine, authority| conclude(engine, sending(engine, authority)))
    }

    /// Sends nothing unless `check` passes just before.
    pub(crate) fn provided(
        self,
        check: impl FnOnce(&Engine) -> Result<()> + Send + 'static,
    ) -> Self {
        self.wrap(|sending, engine, authority| {
            check(engine).and_then(|()| sending(engine, authority))
        })
    }

    pub(crate) fn described(mut self, summary: Summary) -> Self {
        self.summary = summary;
        self
    }

    pub(crate) fn asking(mut self, question: String) -> Self {
        self.summary.question = Some(question);
        self
    }

    /// Simulates its first call, so that a refusal comes before the question.
    pub(crate) fn tried(self, engine: &Engine) -> Result<Self> {
        let steps = self.steps.iter();
        let first = steps
            .flat_map(|step| step.drafts(&engine.client, &self.account))
            .next();
        first.transpose()?;
        Ok(self)
    }

    /// Marks calls that cannot be simulated until an earlier plan is on the ledger. A proposal
    /// approves each for just what its `authorising_only` names.
    pub(crate) fn waiting(mut self) -> Self {
        self.steps
            .iter_mut()
            .for_each(|step| step.is_waiting = true);
        self
    }

    fn wrap<U>(
        self,
        around: impl FnOnce(Sending<T>, &Engine, &Authority) -> Result<U> + Send + 'static,
    ) -> Plan<U> {
        Plan {
            account: self.account,
            summary: self.summary,
            steps: self.steps,
            sending: Box::new(|engine, authority| around(self.sending, engine, authority)),
        }
    }
}
