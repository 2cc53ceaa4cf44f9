use crate::remedy::Remark;

/// What the engine tells its caller on the way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Progress {
    Note(Remark),
    Warning(Remark),
    /// A sentence on something that has reached the ledger, besides the action's own outcome.
    Done(String),
    /// A long task has come this far. It ends with `done == total`, or with an error.
    Advanced {
        done: usize,
        total: usize,
    },
}
