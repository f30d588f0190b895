//! Finds a game's own folder among those of all games.
//!
//! A game has no name that lasts: thousands are called `game.qsp`, and an edit changes the checksum. So each folder has a
//! record of where its game was launched and what it was like, and a game gets the folder of the one that it is most like.

use std::io;
use std::path::{Path, PathBuf};

use qsp_front::Fingerprint;
use serde::{Deserialize, Serialize};

use super::file_name;
use crate::files::media::GAME_CFG;
use crate::platform::{Device, storage};

const RECORDS: &str = "game.json";
const MOST_LAUNCHES: usize = 16;

/// The least overlap with a game that was in the same file, which may have been rewritten or replaced.
const EDITED: f32 = 0.35;
/// With one of the same title whose file has gone, or may have.
const MOVED: f32 = 0.6;
/// With one of the same title that is still there, or one of another title that has gone, or may have.
const COPIED: f32 = 0.8;

/// A game as it was when it was launched.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LaunchRecord {
    title: String,
    file: String,
    fingerprint: String,
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
struct Records {
    /// The latest first, one for each file.
    seen: Vec<LaunchRecord>,
    /// The folder belongs to the games with this id, and to no others however like them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    id: Option<String>,
}

/// A folder of saves.
pub struct Folder {
    pub path: PathBuf,
    /// None if they are missing or damaged.
    records: Option<Records>,
}

impl LaunchRecord {
    pub fn new(title: &str, file: &Path, fingerprint: &str) -> Self {
        let file = file.canonicalize().unwrap_or_else(|_| file.to_owned()).to_string_lossy().into_owned();
        Self { title: title.to_lowercase(), file, fingerprint: fingerprint.to_owned() }
    }

    /// The folder that this game had while it had no id.
    pub fn known_folder<'a>(&self, folders: &'a [Folder], id: Option<&str>) -> Option<&'a Path> {
        let likeness = |records: &Records| records.seen.iter().filter_map(|it| self.likeness(it, id)).max();
        let without_id = folders.iter().filter_map(|it| Some((it.records.as_ref().filter(|it| it.id.is_none())?, it)));
        without_id.filter_map(|(records, folder)| Some((likeness(records)?, &*folder.path))).max().map(|it| it.1)
    }

    /// The same file comes to the same name, so that it finds its saves even if their records are lost.
    pub fn new_folder(&self, root: &Path, folders: &[Folder]) -> PathBuf {
        let mut number = crc32fast::hash(self.file.as_bytes());
        loop {
            let path = root.join(format!("{}~{number:08x}", file_name(&self.title)));
            if !folders.iter().any(|folder| folder.path == path && folder.is_recorded()) {
                return path;
            }
            number = number.wrapping_add(1);
        }
    }

    /// Greater for a surer match. None if that was another game.
    fn likeness(&self, earlier: &Self, id: Option<&str>) -> Option<(bool, u32)> {
        let overlap = self.fingerprint.parse::<Fingerprint>().ok()?.overlap(&earlier.fingerprint.parse().ok()?);
        let is_same_file = self.file == earlier.file || self.configures(earlier) || earlier.configures(self);
        // The disk is asked last, as it may be one that is slow to answer.
        let may_have_gone = || storage::has_gone(&earlier.file) != Some(false);
        let is_same = match self.title == earlier.title {
            _ if is_same_file => overlap >= EDITED,
            true => overlap >= COPIED || (overlap >= MOVED && may_have_gone()),
            // A title often comes with an id, and such a game gets only copies.
            false => overlap >= COPIED && (id.is_some() || may_have_gone()),
        };
        is_same.then_some((is_same_file, (overlap * 1000.0) as u32))
    }

    /// A `game.cfg` stands for the game in its folder from the day that it is added.
    fn configures(&self, other: &Self) -> bool {
        let (file, other) = (Path::new(&self.file), Path::new(&other.file));
        file.file_name().is_some_and(|name| name.eq_ignore_ascii_case(GAME_CFG)) && file.parent() == other.parent()
    }

    /// Records that cannot be read are left alone, unlike those that are damaged.
    pub fn write(&self, device: &dyn Device, folder: &Path, id: Option<&str>) -> io::Result<()> {
        let old: Option<Records> = match device.read(&folder.join(RECORDS)) {
            Ok(bytes) => serde_json::from_slice(&bytes).ok(),
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => None,
            Err(cause) => return Err(cause),
        };
        // A file that has gone would pass for the origin of every later copy of the game.
        let is_kept = |it: &&Self| it.file != self.file && storage::has_gone(&it.file) != Some(true);
        let others = old.iter().flat_map(|old| &old.seen).filter(is_kept);
        let seen = [self].into_iter().chain(others).take(MOST_LAUNCHES).cloned().collect();
        let new = Records { seen, id: id.map(str::to_owned) };
        if old.as_ref() == Some(&new) {
            Ok(())
        } else {
            device.write(&folder.join(RECORDS), &serde_json::to_vec_pretty(&new)?)
        }
    }
}

impl Folder {
    pub fn all(device: &dyn Device, root: &Path) -> Vec<Self> {
        let records = |path: &Path| serde_json::from_slice(&device.read(&path.join(RECORDS)).ok()?).ok();
        device.entries(root).into_iter().map(|path| Self { records: records(&path), path }).collect()
    }

    pub fn is_recorded(&self) -> bool {
        self.records.is_some()
    }

    /// Whether it has the name of a folder with records, and has lost them.
    pub fn has_lost_records(&self) -> bool {
        !self.is_recorded() && self.path.file_name().is_some_and(|name| name.to_string_lossy().contains('~'))
    }

    /// Whether its game is still where it was, and that is not where `own` is now. An id is taken at its word.
    pub(super) fn is_claimed(&self, own: Option<&LaunchRecord>) -> bool {
        self.records.iter().any(|Records { seen, id }| {
            let elsewhere = seen.iter().filter(|it| own.is_none_or(|own| own.file != it.file));
            elsewhere.map(|it| storage::has_gone(&it.file)).any(|has_gone| !has_gone.unwrap_or(id.is_none()))
        })
    }

    pub(super) fn title(&self) -> String {
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        let recorded = self.records.iter().flat_map(|records| &records.seen).next().map(|it| it.title.as_str());
        recorded.or_else(|| name.split('~').next()).unwrap_or_default().to_owned()
    }
}
