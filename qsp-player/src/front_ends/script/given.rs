//! The facts of a walkthrough that the running step has yet to meet.

use std::collections::{HashMap, VecDeque};

use crate::walkthrough::{Fact, Save};

#[derive(Default)]
pub(super) struct Given {
    pub seed: Option<u32>,
    pub from: Option<Save>,
    files: Vec<Save>,
    versions: Vec<(String, String)>,
    clock: VecDeque<(u32, u32)>,
    /// For each sound, how often it has been asked after, and at which of those times it has ended.
    endings: HashMap<String, (u32, Vec<u32>)>,
}

impl Given {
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

    pub fn end_step(&mut self) {
        (self.seed, self.from) = (None, None);
        self.files.clear();
        self.clock.clear();
        self.endings.clear();
    }

    pub fn file(&self, name: &str) -> Option<&Save> {
        self.files.iter().rfind(|save| save.name == name)
    }

    pub fn version(&self, topic: &str) -> Option<String> {
        self.versions.iter().rfind(|(given, _)| given == topic).map(|(_, answer)| answer.clone())
    }

    pub fn read_clock(&mut self) -> Option<u32> {
        let (time, count) = self.clock.pop_front()?;
        if count > 1 {
            self.clock.push_front((time, count - 1));
        }
        Some(time)
    }

    pub fn has_just_ended(&mut self, path: &str) -> bool {
        self.endings.get_mut(path).is_some_and(|(asked, times)| {
            *asked = asked.saturating_add(1);
            times.contains(asked)
        })
    }
}
