//! Ctrl-C, and the system's other ways of ending a program.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::system;

/// The status of a process that Ctrl-C ended, as shells give it.
pub const CTRL_C_STATUS: u8 = 130;

/// A process has one handler, and may play one game after another.
static AT_CTRL_C: Mutex<Option<Box<dyn Fn() + Send>>> = Mutex::new(None);

/// Whether the program has been asked to stop.
#[derive(Clone, Default)]
pub struct StopRequest(Arc<AtomicBool>);

impl StopRequest {
    /// Made by Ctrl-C, which also calls `interrupt`. A second Ctrl-C ends the process, whatever it is doing.
    pub fn by_ctrl_c(interrupt: impl Fn() + Send + 'static) -> io::Result<Self> {
        let request = Self::default();
        let flag = Arc::clone(&request.0);
        at_ctrl_c(move || {
            if flag.swap(true, Ordering::Relaxed) {
                std::process::exit(CTRL_C_STATUS.into());
            }
            interrupt();
        })?;
        Ok(request)
    }

    /// Made by Ctrl-C, by the closing of the terminal, or by the system. The program is left to save and end.
    pub fn by_any_means() -> io::Result<Self> {
        let request = Self::default();
        let flag = Arc::clone(&request.0);
        at_ctrl_c(move || flag.store(true, Ordering::Relaxed))?;
        system::raise_at_closing(&request.0)?;
        Ok(request)
    }

    pub fn is_made(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

fn at_ctrl_c(respond: impl Fn() + Send + 'static) -> io::Result<()> {
    fn current() -> MutexGuard<'static, Option<Box<dyn Fn() + Send>>> {
        AT_CTRL_C.lock().unwrap_or_else(PoisonError::into_inner)
    }
    *current() = Some(Box::new(respond));
    system::call_at_ctrl_c(|| current().iter().for_each(|respond| respond()))
}
