//! What differs between a desktop and a browser's tab. Each has a clock, a store for saves, and a name.

#[cfg(not(target_family = "wasm"))]
mod desktop;
#[cfg(target_family = "wasm")]
mod tab;

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

#[cfg(not(target_family = "wasm"))]
pub use desktop::*;
#[cfg(target_family = "wasm")]
pub use tab::*;

/// The clocks and the storage of a session. Tests give it ones that jump, fill up and die.
pub trait Device: Send + Sync {
    fn instant(&self) -> Instant;

    fn time(&self) -> SystemTime;

    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// Makes the file and its folders. If this fails or is cut short, what the file held before is still there.
    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()>;

    fn remove(&self, path: &Path) -> io::Result<()>;

    fn entries(&self, folder: &Path) -> Vec<PathBuf>;

    /// None if there is no such file.
    fn size_and_time(&self, path: &Path) -> Option<(u64, SystemTime)>;
}

pub fn device() -> Arc<dyn Device> {
    Arc::new(storage::ThisDevice)
}
