//! The game's clock and timer.

use std::time::{Duration, Instant};

use crate::vm::Vm;

#[derive(Default)]
pub(crate) struct Clock {
    pub played: Duration,
    /// When the system's clock was last read, if the host leaves time to it.
    last_read: Option<Instant>,
}

impl Vm {
    fn time_since_last_read(&mut self) -> Duration {
        self.host.get_mut().elapsed().unwrap_or_else(|| {
            // There is no clock to read, and a loop that watches it must still end.
            if cfg!(target_family = "wasm") {
                return Duration::from_millis(1);
            }
            let now = Instant::now();
            self.clock.last_read.replace(now).map_or(Duration::ZERO, |before| now - before)
        })
    }

    /// The time up to now does not count.
    pub(crate) fn restart_clock(&mut self) {
        self.time_since_last_read();
    }

    /// Starts again from 0 when it outgrows a number.
    pub fn msecscount(&mut self) -> i32 {
        self.clock.played = self.time_since_last_read().saturating_add(self.clock.played);
        i32::try_from(self.clock.played.as_millis()).unwrap_or_else(|_| {
            self.clock.played = Duration::ZERO;
            0
        })
    }

    pub fn settimer(&mut self, milliseconds: i32) {
        self.screen.timer = milliseconds.max(0) as u32;
    }
}
