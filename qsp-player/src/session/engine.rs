//! The game's side of a session: it does each job, and takes a checkpoint after it.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use qsp_front::read::source::GameSource;
use qsp_runtime::player::{Fit, PlayerGame};
use qsp_runtime::{Error, Game};

use super::Scene;
use super::mailbox::{Event, Mailbox};
use super::world::RealWorld;
use crate::host::{Checkpoint, Frame, HostedGame, Record, Replay, SaveCheck};
use crate::saves::Note;
use crate::walkthrough::{Entry, Step};

pub enum Job {
    /// Does nothing, and so gives the first checkpoint.
    Prepare,
    Step(Step),
    Load(Vec<u8>, Option<Note>, SaveCheck),
    Restore(Checkpoint, Fit),
    /// Plays a step again, unseen as far as the frame.
    Replay(Entry, Frame),
    Revise(Box<GameSource>, Option<Arc<RoomEntry>>),
}

/// The step that entered the present room, and the states around it.
#[derive(Clone)]
pub struct RoomEntry {
    pub before: Checkpoint,
    pub step: Entry,
    pub after: Checkpoint,
    /// Whether an error cut the step short.
    pub has_failed: bool,
}

pub struct Outcome {
    pub scene: Scene,
    /// With the save of a `save` step.
    pub result: Result<Option<Vec<u8>>, Error>,
    pub checkpoint: Result<Checkpoint, Error>,
    /// Whether the step went to a location, perhaps the same one.
    pub has_arrived: bool,
    /// What entering the room gives in an edited game.
    pub revised_room: Option<Checkpoint>,
}

pub struct Engine {
    hosted: HostedGame,
    mailbox: Arc<Mailbox>,
    skin: &'static [&'static str],
    present: Option<Checkpoint>,
}

impl Engine {
    pub fn new(game: Game, world: RealWorld) -> Self {
        let (mailbox, environment, skin) = (Arc::clone(&world.mailbox), world.environment.clone(), world.frontend.skin);
        Self { hosted: HostedGame::new(game, environment, Rc::new(RefCell::new(world))), mailbox, skin, present: None }
    }

    /// Does the next job, and answers whether there was one.
    pub fn work(&mut self) -> bool {
        let game = &mut self.hosted.game;
        let reset = || {
            game.forget_interrupt();
            game.interrupter()
        };
        let Some(job) = self.mailbox.next_job(reset) else { return false };
        let (mut revised_room, is_step) = (None, matches!(job, Job::Step(_) | Job::Replay(..)));
        let result = match job {
            Job::Prepare => Ok(None),
            Job::Step(step) => self.play(&step),
            Job::Load(save, note, check) => {
                self.hosted.environment.lock().record = Some(Record::new(Step::Restart));
                self.hosted.load(&save, note, check).map(|()| None)
            }
            Job::Restore(checkpoint, fit) => self.hosted.restore(&checkpoint, fit).map(|()| None),
            Job::Replay(entry, frame) => self.replay(&entry, Some(frame)),
            Job::Revise(source, room_entry) => {
                self.revise(*source, room_entry.as_deref(), &mut revised_room).map(|()| None)
            }
        };
        let checkpoint = self.hosted.checkpoint(self.present.as_ref());
        self.present = checkpoint.as_ref().ok().cloned();
        let (scene, changes) = (Scene::of(self.hosted.game.screen(), self.skin), self.hosted.game.changes());
        let has_arrived = is_step && changes.location;
        self.mailbox.post(Event::Finished(Box::new(Outcome { scene, result, checkpoint, has_arrived, revised_room })));
        true
    }

    /// The session has checked the step against the screen, so only a replay can miss its action. It then does nothing.
    fn play(&mut self, step: &Step) -> Result<Option<Vec<u8>>, Error> {
        self.hosted.environment.lock().record = Some(Record::new(step.clone()));
        let outcome = self.hosted.perform(step).unwrap_or(Ok(None));
        self.hosted.environment.lock().overrides = Default::default();
        outcome
    }

    fn replay(&mut self, entry: &Entry, until: Option<Frame>) -> Result<Option<Vec<u8>>, Error> {
        let answers = entry.answers.iter().map(|answer| answer.text.clone()).collect();
        self.hosted.environment.lock().overrides.replay(entry.facts.iter().cloned(), Replay { answers, until });
        self.play(&entry.step)
    }

    /// Restores the present into the edited game, with the room as that shows it. Gives the error in the room's code.
    ///
    /// The room is entered as it was entered in play, so that it takes the same branches. Failing that it is entered from
    /// itself, and if that leads elsewhere it is left as it is. A step that failed, with nothing since, is simply
    /// played again.
    fn revise(
        &mut self,
        source: GameSource,
        room_entry: Option<&RoomEntry>,
        room: &mut Option<Checkpoint>,
    ) -> Result<(), Error> {
        let (Some(present), name) = (self.present.clone(), self.hosted.game.location().map(str::to_owned)) else {
            return Ok(());
        };
        self.hosted.game.revise(source)?;
        let failed = room_entry.filter(|room_entry| room_entry.has_failed && room_entry.after.is_same_state(&present));
        let mut enter = |from: &Checkpoint, step: Option<&Entry>| {
            self.hosted.restore(from, Fit::AnyGame).ok()?;
            let budget = self.hosted.game.replace_step_budget(Some(HostedGame::UNWATCHED_BUDGET));
            let outcome = match step {
                Some(step) => self.replay(step, None).map(drop),
                None => self.revisit(),
            };
            self.hosted.game.replace_step_budget(budget);
            let is_stopped = outcome.as_ref().is_err_and(|error| error.kind() == qsp_runtime::ErrorKind::Interrupted);
            let is_there = self.hosted.game.changes().location && self.hosted.game.location() == name.as_deref();
            ((is_there || failed.is_some()) && !is_stopped)
                .then_some((self.hosted.checkpoint(Some(&present)).ok()?, outcome))
        };
        let as_in_play = room_entry.and_then(|it| Some((Some(&*it.after.game), enter(&it.before, Some(&it.step))?)));
        let Some((old, (new, outcome))) = as_in_play.or_else(|| Some((None, enter(&present, None)?))) else {
            return self.hosted.restore(&present, Fit::AnyGame);
        };
        let new = room.insert(new);
        if failed.is_some() {
            return outcome;
        }
        let game = Arc::new(present.game.with_edit(old, &new.game, self.hosted.game.dialect()));
        self.hosted.restore(&Checkpoint { game, ..present }, Fit::AnyGame).and(outcome)
    }

    fn revisit(&mut self) -> Result<(), Error> {
        let mut environment = self.hosted.environment.lock();
        environment.record = Some(Record::new(Step::Tick));
        environment.overrides.replay([], Replay { answers: Default::default(), until: None });
        drop(environment);
        let outcome = self.hosted.game.revisit();
        self.hosted.environment.lock().overrides = Default::default();
        outcome
    }
}
