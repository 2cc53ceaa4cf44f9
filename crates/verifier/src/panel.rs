//! Several nodes, asked the same questions.

use std::time::Duration;

use stellar_xdr::LedgerKey;

use crate::view::{in_parallel, majority};
use crate::{Entry, Error, Fault, Halted, Info, Node, NodeReport, Report, View};

/// One or more nodes, to be compared at one ledger.
#[derive(Clone, Debug)]
pub struct Panel {
    nodes: Vec<Node>,
    network: Option<String>,
    max_age: Duration,
}

impl Panel {
    /// A node that is given twice is asked once, so that it cannot outvote another.
    pub fn new(nodes: impl IntoIterator<Item = Node>) -> Self {
        let mut distinct: Vec<Node> = Vec::new();
        for node in nodes {
            if distinct.iter().all(|other| other.url() != node.url()) {
                distinct.push(node);
            }
        }
        Self {
            nodes: distinct,
            network: None,
            max_age: Duration::from_secs(60),
        }
    }

    /// The passphrase that every node must have. Without it, they must merely share one.
    #[must_use]
    pub fn on_network(self, passphrase: &str) -> Self {
        Self {
            network: Some(passphrase.to_owned()),
            ..self
        }
    }

    /// How old a node's newest ledger may be. A minute by default.
    #[must_use]
    pub fn with_max_age(self, max_age: Duration) -> Self {
        Self { max_age, ..self }
    }

    /// Reads the keys at `ledger`, or else at the newest ledger that the nodes share.
    pub fn entries(&self, keys: &[LedgerKey], ledger: Option<u32>) -> Report<Vec<Entry>> {
        self.inspect(ledger, |view| view.entries(keys))
    }

    /// Runs `read`, whose queries may depend on one another, against one ledger.
    ///
    /// If that ledger leaves a node's window meanwhile, `read` runs again from the start.
    pub fn inspect<T>(
        &self,
        ledger: Option<u32>,
        mut read: impl FnMut(&mut View) -> Result<T, Halted>,
    ) -> Report<T> {
        let mut reports = self.interview();
        let restarts = self.nodes.iter().map(|node| node.limits.restarts).max();
        let mut restarts = restarts.filter(|_| ledger.is_none()).unwrap_or(0);
        loop {
            let mut view = View::new(&self.nodes, &mut reports, ledger, restarts > 0);
            let value = read(&mut view).ok();
            if !view.must_restart {
                let ledger = view.ledger;
                return Report {
                    ledger,
                    value,
                    nodes: reports,
                };
            }
            restarts -= 1;
        }
    }

    /// Sets aside the nodes whose `/info` shows them to be of no use.
    fn interview(&self) -> Vec<NodeReport> {
        let mut reports = in_parallel(&self.nodes, |node| {
            let (info, fault) = match node.info() {
                Ok(info) => (Some(info), None),
                // A query port has no `/info`, and turns it down in various ways.
                Err(error) if node.admin.is_none() && !is_down(&error) => (None, None),
                Err(error) => (None, Some(error.into())),
            };
            NodeReport {
                url: node.url().to_owned(),
                info,
                fault,
            }
        });
        let networks: Vec<_> = (reports
            .iter()
            .filter_map(|report| Some(&report.info.as_ref()?.network)))
        .collect();
        let expected = self.network.as_ref().or(majority(&networks)).cloned();
        for report in &mut reports {
            if let Some(info) = &report.info {
                report.fault = self.judge(info, expected.as_deref());
            }
        }
        reports
    }

    fn judge(&self, info: &Info, network: Option<&str>) -> Option<Fault> {
        let age = u64::try_from(info.ledger.age).unwrap_or(0);
        if network != Some(&info.network) {
            Some(Fault::OtherNetwork(info.network.clone()))
        } else if !info.is_synced() {
            Some(Fault::NotSynced(info.state.clone()))
        } else {
            (age > self.max_age.as_secs()).then_some(Fault::Stale(age))
        }
    }
}

fn is_down(error: &Error) -> bool {
    matches!(error, Error::TimedOut(_) | Error::Booting)
}
