//! Play that goes on while the author edits the game.

use qsp_front::read::source::Origin;
use qsp_front::{Phrase, phrase};
use qsp_runtime::Error;
use qsp_runtime::handle::Command;

use super::{Job, Notice, Session};
use crate::launch::revision::{Revision, Revisions};

#[derive(Default)]
pub struct Watch {
    revisions: Option<Revisions>,
    origins: Vec<(String, Origin)>,
}

impl Watch {
    pub fn new(revisions: Option<Revisions>) -> Self {
        Self { revisions, ..Self::default() }
    }

    /// The error, after its file and line if those are known.
    pub fn place(&self, error: &Error) -> Phrase {
        let origin = self.origins.iter().find(|(name, _)| error.location() == Some(name));
        let Some((_, origin)) = origin else { return error.phrase() };
        let line = error.line().and_then(|line| origin.lines.get(line as usize - 1)).unwrap_or(&origin.heading);
        phrase!("{}:{line}: {}", "{}:{line}: {:#}", origin.file.display(), error.phrase())
    }
}

impl Session {
    /// Answers whether there was one.
    pub(super) fn take_revision(&mut self) -> bool {
        let revision = self.watch.revisions.as_mut().and_then(|next| next());
        let Some(Revision { game, origins, faults }) = revision else { return false };
        if !origins.is_empty() {
            self.watch.origins = origins;
        }
        match game {
            Some((source, assets)) => {
                self.shared.lock().files.replace_packed(assets);
                self.run(Job::Revise(faults), Command::Revise(Box::new(source)));
            }
            None => self.tell_faults(faults),
        }
        true
    }

    pub(super) fn tell_faults(&self, faults: Vec<Phrase>) {
        faults.into_iter().for_each(|fault| self.shared.notify(Notice::Fault(fault)));
    }
}
