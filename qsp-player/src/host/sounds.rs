//! The sounds that a game has started, and has not closed or learnt the end of.

use qsp_front::read::source::normalize_path;
use serde::{Deserialize, Serialize};

use crate::GameFiles;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Sound {
    /// New each time that a file is started.
    #[serde(skip)]
    pub id: u64,
    /// As the game wrote it.
    pub written: String,
    /// From the game's root folder, in its normal spelling. Empty if it leads outside.
    pub path: String,
    pub volume: u8,
    pub has_ended: bool,
}

#[derive(Default)]
pub struct Sounds {
    list: Vec<Sound>,
    started: u64,
}

fn path_of(written: &str, files: &GameFiles) -> String {
    files.path_from_root(written).map(|path| normalize_path(&path)).unwrap_or_default()
}

impl Sounds {
    pub fn all(&self) -> &[Sound] {
        &self.list
    }

    pub fn audible(&self) -> impl Iterator<Item = &Sound> {
        self.list.iter().filter(|sound| !sound.has_ended)
    }

    /// By any spelling of its path, or by the one that it had in an earlier chapter.
    fn position(&self, written: &str, files: &GameFiles) -> Option<usize> {
        let path = path_of(written, files);
        self.list.iter().position(|sound| sound.written == written || (sound.path == path && !path.is_empty()))
    }

    pub fn find(&self, written: &str, files: &GameFiles) -> Option<&Sound> {
        self.position(written, files).map(|at| &self.list[at])
    }

    /// Only changes the volume of one that is playing.
    pub fn play(&mut self, written: &str, volume: u8, is_heard: bool, files: &GameFiles) {
        match self.position(written, files) {
            Some(at) if !self.list[at].has_ended => self.list[at].volume = volume,
            ended => {
                ended.into_iter().for_each(|at| _ = self.list.remove(at));
                let (id, path) = (self.new_id(), path_of(written, files));
                self.list.push(Sound { id, written: written.to_owned(), path, volume, has_ended: !is_heard });
            }
        }
    }

    fn new_id(&mut self) -> u64 {
        self.started += 1;
        self.started
    }

    /// None is every sound.
    pub fn remove(&mut self, written: Option<&str>, files: &GameFiles) {
        match written {
            Some(written) => self.position(written, files).into_iter().for_each(|at| _ = self.list.remove(at)),
            None => self.list.clear(),
        }
    }

    pub fn end(&mut self, has_ended: impl Fn(&Sound) -> bool) {
        self.list.iter_mut().for_each(|sound| sound.has_ended |= has_ended(sound));
    }

    /// What is playing now, and was then, plays on.
    pub fn restore(&mut self, mut sounds: Vec<Sound>) {
        for sound in &mut sounds {
            let playing = self.audible().find(|now| now.path == sound.path).map(|now| now.id);
            sound.id = playing.unwrap_or_else(|| self.new_id());
        }
        self.list = sounds;
    }
}
