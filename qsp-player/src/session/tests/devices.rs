//! Clocks that a test moves, over storage that it can fill up and kill.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant, SystemTime};

use crate::platform::Device;
use crate::platform::storage::ThisDevice;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    /// The desktop's own, in a temporary folder.
    Disk,
    /// The rules of `store.js`: a change is made in the tab's memory, and is committed with its group after the turn.
    Browser,
}

/// What all sessions share.
pub struct Machine {
    pub storage: Storage,
    pub folder: tempfile::TempDir,
    started: (Instant, SystemTime),
    state: Mutex<MachineState>,
}

#[derive(Default)]
pub struct MachineState {
    pub time: Duration,
    pub is_full: bool,
    pub writes: usize,
    database: BTreeMap<PathBuf, Vec<u8>>,
}

impl Machine {
    pub fn new(storage: Storage) -> Arc<Self> {
        let (folder, started) = (tempfile::tempdir().unwrap(), (Instant::now(), SystemTime::now()));
        Arc::new(Self { storage, folder, started, state: Mutex::default() })
    }

    pub fn state(&self) -> MutexGuard<'_, MachineState> {
        self.state.lock().unwrap()
    }
}

/// A process or a tab.
pub struct Process {
    machine: Arc<Machine>,
    state: Mutex<ProcessState>,
}

#[derive(Default)]
pub struct ProcessState {
    /// The changes to storage that it lives to make.
    pub doom: Option<u8>,
    pub is_dead: bool,
    /// None is a removal.
    uncommitted: BTreeMap<PathBuf, Option<Vec<u8>>>,
}

impl ProcessState {
    fn survives_change(&mut self) -> bool {
        self.is_dead |= self.doom == Some(0);
        self.doom = self.doom.map(|left| left.saturating_sub(1));
        !self.is_dead
    }
}

impl Process {
    pub fn new(machine: &Arc<Machine>) -> Arc<Self> {
        Arc::new(Self { machine: Arc::clone(machine), state: Mutex::default() })
    }

    pub fn state(&self) -> MutexGuard<'_, ProcessState> {
        self.state.lock().unwrap()
    }

    /// Ends a tab's turn. Answers whether the other tabs are told of a change.
    pub fn commit(&self) -> bool {
        let (mut own, mut machine) = (self.state(), self.machine.state());
        let group_of = |path: &Path| {
            path.parent().filter(|it| it.ends_with("autosaves")).map_or_else(|| path.with_extension(""), Path::to_owned)
        };
        let mut commits = false;
        while let Some(group) = own.uncommitted.keys().next().map(|path| group_of(path))
            && !machine.is_full
            && own.survives_change()
        {
            commits = true;
            for (path, bytes) in own.uncommitted.extract_if(.., |path, _| group_of(path) == group) {
                match bytes {
                    Some(bytes) => machine.database.insert(path, bytes),
                    None => machine.database.remove(&path),
                };
            }
        }
        commits
    }

    fn in_browser(&self, path: &Path) -> Option<Vec<u8>> {
        let own = self.state().uncommitted.get(path).cloned();
        own.unwrap_or_else(|| self.machine.state().database.get(path).cloned())
    }
}

impl Device for Process {
    fn instant(&self) -> Instant {
        self.machine.started.0 + self.machine.state().time
    }

    fn time(&self) -> SystemTime {
        self.machine.started.1 + self.machine.state().time
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.machine.storage {
            Storage::Disk => ThisDevice.read(path),
            Storage::Browser => self.in_browser(path).ok_or(io::ErrorKind::NotFound.into()),
        }
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        self.machine.state().writes += 1;
        let is_full = self.machine.state().is_full;
        let mut own = self.state();
        match self.machine.storage {
            Storage::Browser => drop(own.uncommitted.insert(path.to_owned(), Some(bytes.to_vec()))),
            Storage::Disk if is_full => return Err(io::ErrorKind::StorageFull.into()),
            Storage::Disk if own.is_dead => {}
            Storage::Disk if own.survives_change() => ThisDevice.write(path, bytes)?,
            Storage::Disk => ThisDevice.write(&path.with_file_name(".tmpKilled"), &bytes[..bytes.len() / 2])?,
        }
        Ok(())
    }

    fn remove(&self, path: &Path) -> io::Result<()> {
        let mut own = self.state();
        match self.machine.storage {
            Storage::Browser => drop(own.uncommitted.insert(path.to_owned(), None)),
            Storage::Disk if own.survives_change() => ThisDevice.remove(path)?,
            Storage::Disk => {}
        }
        Ok(())
    }

    fn entries(&self, folder: &Path) -> Vec<PathBuf> {
        if self.machine.storage == Storage::Disk {
            return ThisDevice.entries(folder);
        }
        let mut paths: BTreeMap<_, _> = self.machine.state().database.keys().map(|it| (it.clone(), true)).collect();
        paths.extend(self.state().uncommitted.iter().map(|(path, bytes)| (path.clone(), bytes.is_some())));
        paths.into_iter().filter(|(path, exists)| *exists && path.parent() == Some(folder)).map(|it| it.0).collect()
    }

    fn size_and_time(&self, path: &Path) -> Option<(u64, SystemTime)> {
        match self.machine.storage {
            Storage::Disk => ThisDevice.size_and_time(path),
            Storage::Browser => Some((self.in_browser(path)?.len() as u64, self.time())),
        }
    }
}
