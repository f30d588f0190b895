//! Stepping back. The game keeps its own earlier states, and the session what lay around each.

use qsp_runtime::handle::Command;

use super::host::{Sound, Surroundings};
use super::{Job, Notice, Session, journal};

pub struct Footing {
    journal: journal::Mark,
    sounds: Vec<Sound>,
    chapter: Option<String>,
}

impl Session {
    #[cfg(feature = "page")]
    pub fn has_undo(&self) -> bool {
        self.footings.is_some()
    }

    pub fn can_undo(&self) -> bool {
        let is_opening = matches!(self.job, Some(Job::Start | Job::AnsweredStart | Job::Load(..)));
        self.footings.as_ref().is_some_and(|footings| !footings.is_empty()) && !self.screen.style.no_save && !is_opening
    }

    pub(super) fn make_move(&mut self, command: Command) {
        let Some(footings) = &mut self.footings else { return self.run(Job::Move, command) };
        let around = self.shared.lock();
        let (journal, sounds, chapter) = (around.journal.mark(), around.sounds.clone(), around.files.chapter.clone());
        drop(around);
        footings.push_back(Footing { journal, sounds, chapter });
        self.run(Job::Move, Command::Remembered(Box::new(command)));
    }

    /// The game forgets its oldest states when it must.
    pub(super) fn forget_footings(&mut self) {
        if let Some(footings) = &mut self.footings {
            footings.drain(..footings.len().saturating_sub(self.screen.backstage.moves_remembered));
        }
    }

    pub(super) fn undo(&mut self) {
        let can_undo = self.can_undo();
        let Some(footing) = self.footings.as_mut().filter(|_| can_undo).and_then(|footings| footings.pop_back()) else {
            return self.shared.notify(Notice::CannotUndo);
        };
        let mut around = self.shared.lock();
        let Surroundings { journal, sounds, files, .. } = &mut *around;
        journal.go_back_to(footing.journal);
        // What is playing now, and was then, plays on.
        let id = |then: &Sound| sounds.iter().find(|now| now.path == then.path).unwrap_or(then).id;
        *sounds = footing.sounds.into_iter().map(|then| Sound { id: id(&then), ..then }).collect();
        files.chapter = footing.chapter;
        drop(around);
        self.run(Job::Move, Command::Undo);
    }
}
