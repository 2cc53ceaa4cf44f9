//! A stream's own time, which stands still while it is paused and once it is cancelled.

#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Mode {
    Running = 0,
    Paused = 1,
    Cancelled = 2,
}

#[derive(Clone, Copy)]
pub struct Clock {
    pub mode: Mode,
    /// When it last stopped running.
    pub stopped_at: u64,
    /// Seconds lost to finished pauses. They put off the cliff and the end.
    pub idle: u64,
}

impl Clock {
    pub const RUNNING: Self = Self {
        mode: Mode::Running,
        stopped_at: 0,
        idle: 0,
    };

    /// The point of its schedule that the stream has reached.
    pub fn reading(&self, now: u64) -> u64 {
        match self.mode {
            Mode::Running => now - self.idle,
            Mode::Paused | Mode::Cancelled => self.stopped_at - self.idle,
        }
    }

    /// All the seconds lost by `now`. A pause before the `start` loses none.
    pub fn idle_by(&self, now: u64, start: u64) -> u64 {
        match self.mode {
            Mode::Paused => self.idle + (now.max(start) - self.stopped_at.max(start)),
            Mode::Running | Mode::Cancelled => self.idle,
        }
    }

    pub fn stop(&mut self, mode: Mode, now: u64) {
        if self.mode == Mode::Running {
            self.stopped_at = now;
        }
        self.mode = mode;
    }

    pub fn resume(&mut self, now: u64, start: u64) {
        self.idle = self.idle_by(now, start);
        self.mode = Mode::Running;
    }
}
