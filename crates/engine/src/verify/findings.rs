/// What a verification has to say, in sentences.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Findings {
    /// Where the ledger is not as it should be.
    pub failures: Vec<String>,
    /// What could not be checked.
    pub doubts: Vec<String>,
    pub notes: Vec<String>,
}

impl Findings {
    pub(super) fn fail(&mut self, failure: impl Into<String>) {
        self.failures.push(failure.into());
    }

    pub(super) fn doubt(&mut self, doubt: impl Into<String>) {
        self.doubts.push(doubt.into());
    }

    pub(super) fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }
}
