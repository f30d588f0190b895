//! The play so far, as a walkthrough that plays the same.
//!
//! The session writes the steps and the answers, and its host what the game learnt of the world meanwhile.

use std::collections::HashMap;

use crate::walkthrough::{Fact, Save, Step, write_move};

/// Past this, the rest of the play is not written down.
const MOST_BYTES: usize = 32 << 20;

#[derive(Default)]
pub struct Journal {
    entries: Vec<Entry>,
    now: Mark,
    /// Where it stood before the start or load that is being tried.
    before_opening: Option<Mark>,
    /// Whether the running job is the last entry. An autosave, for one, is not.
    is_writing: bool,
    /// How often the running step has asked after each sound.
    questions: HashMap<String, u32>,
    versions: Vec<Fact>,
}

struct Entry {
    step: Step,
    answers: Vec<String>,
    facts: Vec<Fact>,
    /// The saves that the game made, with their checksums.
    saves: Vec<(String, u32)>,
    /// It ran no code, and so matters only until the next step of its kind.
    is_idle: bool,
}

/// A place in the journal.
#[derive(Clone, Default)]
pub struct Mark {
    length: usize,
    bytes: usize,
    /// The milliseconds that jobs which are not written down have read off the clock.
    unwritten_time: u32,
    /// The sounds that would still play in the scripted world.
    sounds: Vec<String>,
}

impl Journal {
    /// None for a job that changes nothing.
    pub fn begin(&mut self, step: Option<Step>, is_idle: bool) {
        self.questions.clear();
        self.is_writing = step.is_some() && self.now.bytes <= MOST_BYTES;
        if let Some(step) = step.filter(|_| self.is_writing) {
            self.now.bytes += size_of::<Entry>() + step.to_string().len();
            self.entries.push(Entry { step, answers: Vec::new(), facts: Vec::new(), saves: Vec::new(), is_idle });
        }
    }

    /// Begins a start, or the load of this save. Either [`opened`](Self::opened) or [`refused`](Self::refused) follows.
    pub fn begin_opening(&mut self, save: Option<Save>) {
        self.before_opening = Some(self.mark());
        self.now.bytes = 0;
        self.begin(Some(Step::Restart), false);
        save.into_iter().for_each(|save| self.add(save.size(), Fact::From(save)));
    }

    /// With a seed, and unless the opening depends on the chapter that was open, what came before no longer matters.
    pub fn opened(&mut self, seed: Option<u32>, is_in_chapter: bool) {
        let (Some(before), Some(entry)) = (self.before_opening.take(), self.entries.last_mut()) else { return };
        let is_load = matches!(entry.facts.first(), Some(Fact::From(_)));
        entry.facts.splice(..0, seed.map(Fact::Seed));
        if before.length == 0 || (seed.is_some() && (is_load || !is_in_chapter)) {
            entry.step = Step::Start;
            self.entries.drain(..self.entries.len() - 1);
        } else if before.bytes > MOST_BYTES {
            self.go_back_to(before);
        } else {
            self.now.bytes += before.bytes;
        }
    }

    pub fn refused(&mut self) {
        self.before_opening.take().into_iter().for_each(|before| self.go_back_to(before));
    }

    pub fn mark(&self) -> Mark {
        Mark { length: self.entries.len(), ..self.now.clone() }
    }

    pub fn go_back_to(&mut self, mark: Mark) {
        self.entries.truncate(mark.length);
        (self.now, self.is_writing) = (mark, false);
    }

    fn entry(&mut self, bytes: usize) -> Option<&mut Entry> {
        self.is_writing &= self.now.bytes <= MOST_BYTES;
        let entry = self.entries.last_mut().filter(|_| self.is_writing)?;
        self.now.bytes += bytes;
        Some(entry)
    }

    fn add(&mut self, bytes: usize, fact: Fact) {
        if let Some(entry) = self.entry(size_of::<Fact>() + bytes) {
            entry.facts.push(fact);
        }
    }

    pub fn answered(&mut self, answer: String) {
        if let Some(entry) = self.entry(size_of::<String>() + answer.len()) {
            entry.answers.push(answer);
        }
    }

    pub fn read_clock(&mut self, milliseconds: u32) {
        let time = std::mem::take(&mut self.now.unwritten_time).saturating_add(milliseconds);
        let Some(entry) = self.entry(0) else { return self.now.unwritten_time = time };
        match entry.facts.last_mut() {
            Some(Fact::Clock(runs)) => match runs.last_mut() {
                Some((last, count)) if *last == time && *count < u32::MAX => *count += 1,
                _ => {
                    runs.push((time, 1));
                    self.now.bytes += size_of::<(u32, u32)>();
                }
            },
            _ => self.add(0, Fact::Clock(vec![(time, 1)])),
        }
    }

    pub fn played(&mut self, path: &str) {
        if !self.now.sounds.iter().any(|playing| playing == path) && self.entry(path.len()).is_some() {
            self.now.sounds.push(path.to_owned());
        }
    }

    pub fn stopped(&mut self, path: Option<&str>) {
        self.now.sounds.retain(|playing| path.is_some_and(|path| path != playing));
    }

    pub fn asked_after(&mut self, path: &str, is_playing: bool) {
        if self.entry(0).is_none() {
            return;
        }
        if !self.questions.contains_key(path) {
            self.now.bytes += size_of::<String>() + path.len();
        }
        let question = *self.questions.entry(path.to_owned()).and_modify(|it| *it = it.saturating_add(1)).or_insert(1);
        let has_ended = !is_playing && self.now.sounds.extract_if(.., |playing| playing == path).count() > 0;
        if has_ended && path == path.trim() && !path.contains(char::is_control) {
            self.add(path.len(), Fact::Ended { question, path: path.to_owned() });
        }
    }

    pub fn told_version(&mut self, topic: &str, answer: &str) {
        let fact = Fact::Version { topic: topic.to_owned(), answer: answer.to_owned() };
        if !self.versions.contains(&fact) {
            self.versions.push(fact);
        }
    }

    pub fn wrote_save(&mut self, name: &str, save: &[u8]) {
        if let Some(entry) = self.entry(size_of::<String>() + name.len()) {
            entry.saves.push((name.to_owned(), crc32fast::hash(save)));
        }
    }

    /// A save that the walkthrough does not make by itself goes into it.
    pub fn read_save(&mut self, name: &str, save: Option<&[u8]>) {
        let mut made = self.entries.iter().flat_map(|entry| &entry.saves);
        let made = made.rfind(|(other, _)| other == name).map(|&(_, checksum)| checksum);
        if self.is_writing && made != save.map(crc32fast::hash) {
            let save = Save::new(name, None, save);
            self.add(save.size(), Fact::File(save));
        }
    }

    pub fn walkthrough(&self) -> String {
        let mut text = String::new();
        _ = write_move(&mut text, &Step::Start, &[], &self.versions);
        for (index, Entry { step, answers, facts, is_idle, .. }) in self.entries.iter().enumerate() {
            let is_outdone = matches!(
                (step, self.entries.get(index + 1).map(|next| &next.step)),
                (Step::Hover(_), Some(Step::Hover(_) | Step::Act(_)) | None)
                    | (Step::Edit(_), Some(Step::Edit(_) | Step::Type(_)))
            );
            // An opening sets the clock, whatever it reads.
            let facts = match (step, &facts[..]) {
                (Step::Start | Step::Restart, [rest @ .., Fact::Clock(runs)])
                    if matches!(runs[..], [(_, 1)]) && !rest.iter().any(|fact| matches!(fact, Fact::Clock(_))) =>
                {
                    rest
                }
                (_, all) => all,
            };
            if !(*is_idle && is_outdone) {
                _ = write_move(&mut text, step, answers, facts);
            }
        }
        if self.now.bytes > MOST_BYTES {
            text += "# The play was too long to write down from here on.\n";
        }
        text
    }
}
