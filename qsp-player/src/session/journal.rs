//! The play so far, as a walkthrough that plays the same: a start, a load or a checkpoint, and the records since.

use std::collections::HashMap;
use std::sync::Arc;

use crate::host::{Checkpoint, Record};
use crate::walkthrough::{Fact, Save, Step, write_move};

/// Past this it begins anew from the present, so that a long play takes no more memory than a short one.
const MOST_BYTES: usize = 1 << 20;

#[derive(Default)]
pub struct Journal {
    /// None if the text begins with its own start or load.
    origin: Option<Checkpoint>,
    text: String,
    versions: Vec<Fact>,
    now: Mark,
}

/// A place in the journal.
#[derive(Clone, Default)]
pub struct Mark {
    /// Counts the times that it has begun anew.
    beginning: u64,
    length: usize,
    /// The checksum of each save that the walkthrough makes by itself.
    saves: Arc<HashMap<String, u32>>,
    /// A step that ran no code. It is left out if the next one makes it pointless.
    idle: Option<Step>,
}

impl Journal {
    pub fn begin_at(&mut self, origin: Option<Checkpoint>) {
        self.text.clear();
        (self.origin, self.now) = (origin, Mark { beginning: self.now.beginning + 1, ..Mark::default() });
    }

    pub fn mark(&self) -> Mark {
        Mark { length: self.text.len(), ..self.now.clone() }
    }

    /// `then` is the state at the mark.
    pub fn go_back_to(&mut self, mark: Mark, then: &Checkpoint) {
        if mark.beginning == self.now.beginning {
            self.text.truncate(mark.length);
            self.now = mark;
        } else {
            self.begin_at(Some(then.clone()));
        }
    }

    pub fn add_idle(&mut self, step: Step) {
        self.write_idle_step_before(&step);
        self.now.idle = Some(step);
    }

    /// `before` and `after` are the states around the step.
    pub fn add(&mut self, record: &Record, before: Option<&Checkpoint>, after: Option<&Checkpoint>) {
        if !record.is_whole() || self.text.len() > MOST_BYTES {
            self.begin_at(if record.is_whole() { before } else { after }.cloned());
        }
        if record.is_whole() {
            self.write(record, before);
        }
    }

    fn write(&mut self, Record { step, answers, facts, saves, .. }: &Record, before: Option<&Checkpoint>) {
        let mut facts = facts.clone();
        for version in facts.extract_if(.., |fact| matches!(fact, Fact::Version { .. })) {
            self.versions.extend(Some(version).filter(|version| !self.versions.contains(version)));
        }
        let is_made =
            |save: &Save| self.now.saves.get(&save.name).copied() == save.bytes().map(|it| crc32fast::hash(&it));
        facts.retain(|fact| !matches!(fact, Fact::File(save) if saves.is_empty() && is_made(save)));

        let mut step = step;
        if *step == Step::Restart {
            let has = |is_it: fn(&Fact) -> bool| facts.iter().any(is_it);
            // A restart starts the chapter that is open.
            let is_first_chapter = before.is_some_and(|before| before.host.chapter.is_none());
            if has(|it| matches!(it, Fact::Seed(_))) && (is_first_chapter || has(|it| matches!(it, Fact::From(_)))) {
                self.begin_at(None);
                step = &Step::Start;
            }
            // An opening sets the clock, whatever it reads.
            if facts.iter().filter(|fact| matches!(fact, Fact::Clock(_))).count() == 1 {
                facts.retain(|fact| !matches!(fact, Fact::Clock(runs) if matches!(runs[..], [(_, 1)])));
            }
        }
        self.write_idle_step_before(step);
        _ = write_move(&mut self.text, step, answers, &facts);
        if !saves.is_empty() {
            Arc::make_mut(&mut self.now.saves).extend(saves.iter().cloned());
        }
    }

    fn write_idle_step_before(&mut self, next: &Step) {
        match (self.now.idle.take(), next) {
            (None, _) | (Some(Step::Hover(_)), Step::Hover(_) | Step::Act(_)) => {}
            (Some(Step::Edit(_)), Step::Edit(_) | Step::Type(_)) => {}
            (Some(idle), _) => _ = write_move(&mut self.text, &idle, &[], &[]),
        }
    }

    /// With the step that is running, and the state before that.
    pub fn walkthrough(&self, running: Option<&Record>, before: Option<&Checkpoint>) -> String {
        let (origin, text, versions) = (self.origin.clone(), self.text.clone(), self.versions.clone());
        let mut whole = Self { origin, text, versions, now: self.now.clone() };
        match running {
            Some(record) => whole.write(record, before),
            None => whole.write_idle_step_before(&Step::Hover(crate::walkthrough::Target::Position(0))),
        }
        let from = whole.origin.map(|origin| Fact::From(Save::new("", None, Some(&origin.to_file(())))));
        let mut text = String::new();
        _ = write_move(&mut text, &Step::Start, &[], &[whole.versions, Vec::from_iter(from)].concat());
        text + &whole.text
    }
}
