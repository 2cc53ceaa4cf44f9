use std::thread::sleep;
use std::time::Duration;

/// Pauses that double up to a ceiling.
pub(crate) struct Backoff {
    next: Duration,
    longest: Duration,
}

impl Backoff {
    pub(crate) fn millis(first: u64, longest: u64) -> Self {
        Self {
            next: Duration::from_millis(first),
            longest: Duration::from_millis(longest),
        }
    }

    pub(crate) fn wait(&mut self) {
        sleep(self.next);
        self.next = (self.next * 2).min(self.longest);
    }
}
