//! Turns Ctrl-C into an interrupt, so that a step that never ends says where it was.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{io, thread};

use qsp_runtime::Interrupter;
use signal_hook::consts::SIGINT;
use signal_hook::flag;

/// The status of a process that Ctrl-C ended, as shells give it.
pub const STATUS: u8 = 130;
/// A signal handler can only set a flag, which is looked at this often.
const POLL: Duration = Duration::from_millis(50);

pub struct CtrlC(Arc<AtomicBool>);

impl CtrlC {
    /// A second Ctrl-C ends the process, whatever it is doing.
    pub fn interrupts(game: Interrupter) -> io::Result<Self> {
        let pressed = Arc::new(AtomicBool::new(false));
        flag::register_conditional_shutdown(SIGINT, STATUS.into(), Arc::clone(&pressed))?;
        flag::register(SIGINT, Arc::clone(&pressed))?;
        let watched = Self(Arc::clone(&pressed));
        thread::Builder::new().spawn(move || {
            while !watched.was_pressed() {
                thread::sleep(POLL);
            }
            game.interrupt();
        })?;
        Ok(Self(pressed))
    }

    pub fn was_pressed(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
