//! The one place where a player's main thread sleeps.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

use crate::failure::{Context, Failure};

/// A signal handler can only set a flag, which is looked at this often.
const SIGNAL_POLL: Duration = Duration::from_millis(200);

/// Input of type `T` from other threads, wake-ups from the game, and signals to quit.
pub struct Inbox<T> {
    sender: Sender<Option<T>>,
    receiver: Receiver<Option<T>>,
    signalled: Arc<AtomicBool>,
}

impl<T: Send + 'static> Inbox<T> {
    pub fn new() -> Result<Self, Failure> {
        let (sender, receiver) = channel();
        let signalled = Arc::new(AtomicBool::new(false));
        let mut signals = signal_hook::consts::TERM_SIGNALS.to_vec();
        #[cfg(unix)]
        signals.push(signal_hook::consts::SIGHUP);
        for signal in signals {
            signal_hook::flag::register(signal, Arc::clone(&signalled)).context("cannot handle signals")?;
        }
        Ok(Self { sender, receiver, signalled })
    }

    /// A way to deliver input. It answers false once the inbox is gone.
    pub fn sender(&self) -> impl Fn(T) -> bool + Clone + Send + Sync + use<T> {
        let sender = self.sender.clone();
        move |input| sender.send(Some(input)).is_ok()
    }

    pub fn waker(&self) -> impl Fn() + Send + Sync + use<T> {
        let sender = self.sender.clone();
        move || _ = sender.send(None)
    }

    /// Sleeps until there is something to do, at the latest until the deadline, and gives all input so far.
    pub fn wait(&self, deadline: Option<Instant>) -> Vec<T> {
        let left = deadline.map_or(SIGNAL_POLL, |deadline| deadline.saturating_duration_since(Instant::now()));
        let first = self.receiver.recv_timeout(left.min(SIGNAL_POLL));
        first.into_iter().chain(self.receiver.try_iter()).flatten().collect()
    }

    pub fn is_told_to_quit(&self) -> bool {
        self.signalled.load(Ordering::Relaxed)
    }
}
