//! Interrupts a step that takes too long. The step budget counts turns, and one turn can be slow.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use qsp_runtime::Interrupter;

/// Its thread hears of each step twice: as it starts and as it ends.
pub struct Watchdog(Sender<()>);

impl Watchdog {
    pub fn new(game: Interrupter, patience: Duration) -> Self {
        let (sender, news) = mpsc::channel();
        thread::spawn(move || {
            while news.recv().is_ok() {
                if news.recv_timeout(patience) == Err(RecvTimeoutError::Timeout) {
                    game.interrupt();
                    _ = news.recv();
                }
            }
        });
        Self(sender)
    }

    pub fn watch<T>(&self, step: impl FnOnce() -> T) -> T {
        _ = self.0.send(());
        let outcome = step();
        _ = self.0.send(());
        outcome
    }
}
