//! What a step is told in place of what the world would say: by a walkthrough, or by the record of its first playing.

use std::collections::{HashMap, VecDeque};

use super::Frame;
use crate::walkthrough::{Fact, Save};

#[derive(Default)]
pub struct Overrides {
    pub seed: Option<u32>,
    pub from: Option<Save>,
    pub(super) replay: Option<Replay>,
    files: Vec<Save>,
    versions: Vec<(String, String)>,
    clock: VecDeque<(u32, u32)>,
    /// For each sound, how often it has been asked after, and at which of those times it has ended.
    endings: HashMap<String, (u32, Vec<u32>)>,
}

/// A step that is played again. Nothing is shown, and no save is written a second time.
pub struct Replay {
    pub answers: VecDeque<String>,
    /// Where it goes on in the open. None if it is replayed to its end.
    pub until: Option<Frame>,
}

impl Overrides {
    pub fn add(&mut self, fact: Fact) {
        match fact {
            Fact::Seed(seed) => self.seed = Some(seed),
            Fact::Clock(runs) => self.clock.extend(runs),
            Fact::Ended { question, path } => self.endings.entry(path).or_default().1.push(question),
            Fact::Version { topic, answer } => self.versions.push((topic, answer)),
            Fact::From(save) => self.from = Some(save),
            Fact::File(save) => self.files.push(save),
        }
    }

    pub fn replay(&mut self, facts: impl IntoIterator<Item = Fact>, replay: Replay) {
        facts.into_iter().for_each(|fact| self.add(fact));
        self.replay = Some(replay);
    }

    #[cfg(feature = "debugger")]
    pub fn is_replay(&self) -> bool {
        self.replay.is_some()
    }

    /// Only the versions hold for later steps.
    pub fn end_step(&mut self) {
        *self = Self { versions: std::mem::take(&mut self.versions), ..Self::default() };
    }

    /// Those of one name come in turn, and the last stays.
    pub fn file(&mut self, name: &str) -> Option<Save> {
        let mut named = (0..self.files.len()).filter(|&at| self.files[at].name == name);
        let (first, second) = (named.next()?, named.next());
        Some(if second.is_some() { self.files.remove(first) } else { self.files[first].clone() })
    }

    pub(super) fn version(&self, topic: &str) -> Option<String> {
        self.versions.iter().rfind(|(given, _)| given == topic).map(|(_, answer)| answer.clone())
    }

    pub(super) fn read_clock(&mut self) -> Option<u32> {
        let (time, count) = self.clock.pop_front()?;
        if count > 1 {
            self.clock.push_front((time, count - 1));
        }
        Some(time)
    }

    pub(super) fn has_just_ended(&mut self, path: &str) -> bool {
        self.endings.get_mut(path).is_some_and(|(asked, times)| {
            *asked = asked.saturating_add(1);
            times.contains(asked)
        })
    }
}
