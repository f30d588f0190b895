//! `qspc run --watch`: reads the game again whenever one of its sources is saved.
//!
//! It polls, which also sees editors that save by renaming, and folders on a network.

use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::{Duration, SystemTime};

use anyhow::{Result, ensure};
use qsp_front::check::{Diagnostic, Severity};
use qsp_front::read::files::parent;
use qsp_front::read::source::GameSource;
use qsp_front::{Dialect, Phrase};
use qsp_player::Revision;

use crate::STACK_SIZE;
use crate::game::{GameArgs, OpenGame};

const POLL: Duration = Duration::from_millis(150);
/// One slip often causes the rest.
const FAULTS_SHOWN: usize = 2;

struct Watcher {
    args: GameArgs,
    dialect: Dialect,
    /// The sources, and their folders, which change when a source is added.
    paths: BTreeSet<PathBuf>,
    /// The game and its libraries as last read. None after a failure.
    sources: Option<Vec<GameSource>>,
}

/// The first revision only describes the game as it is.
pub fn start(args: GameArgs, game: &mut OpenGame) -> Result<Receiver<Revision>> {
    ensure!(game.project.lasting_inputs() == game.project.inputs(), "--watch needs the game unpacked from its archive");
    let mut watcher = Watcher { args, dialect: game.dialect, paths: BTreeSet::new(), sources: None };
    let (sender, revisions) = channel();
    watcher.examine(game).into_iter().for_each(|first| _ = sender.send(Revision { game: None, ..first }));
    let seen = watcher.stamps();
    thread::Builder::new().stack_size(STACK_SIZE).spawn(move || watcher.watch(seen, &sender))?;
    Ok(revisions)
}

type Stamps = HashMap<PathBuf, (u64, SystemTime)>;

impl Watcher {
    fn watch(mut self, mut seen: Stamps, sender: &Sender<Revision>) {
        let mut before = seen.clone();
        loop {
            thread::sleep(POLL);
            let now = self.stamps();
            // A file that is still changing may be half written.
            if now != seen && now == before {
                seen.clone_from(&now);
                if self.reread().is_some_and(|revision| sender.send(revision).is_err()) {
                    return;
                }
            }
            before = now;
        }
    }

    fn stamps(&self) -> Stamps {
        let stamp = |path: &PathBuf| {
            let file = path.metadata().ok()?;
            Some((path.clone(), (file.len(), file.modified().ok()?)))
        };
        self.paths.iter().filter_map(stamp).collect()
    }

    fn reread(&mut self) -> Option<Revision> {
        match self.args.read() {
            Ok(project) => self.examine(&mut OpenGame { project, dialect: self.dialect }),
            Err(error) => self.failure(error.phrase()),
        }
    }

    fn failure(&mut self, cause: Phrase) -> Option<Revision> {
        self.sources = None;
        Some(Revision { faults: vec![cause], ..Revision::default() })
    }

    /// None if the code is as it was.
    fn examine(&mut self, game: &mut OpenGame) -> Option<Revision> {
        let bundle = game.bundle();
        self.paths.extend(game.project.inputs().iter().flat_map(|file| [file.clone(), parent(file).to_owned()]));
        let mut bundle = match bundle {
            Ok(bundle) => bundle,
            Err(error) => return self.failure(Phrase::verbatim(error)),
        };
        let sources = bundle.modules.iter().map(|module| &module.source).chain(game.project.modules.values());
        let sources: Vec<_> = sources.cloned().collect();
        if self.sources.as_ref() == Some(&sources) {
            return None;
        }
        let locations = sources.iter().flat_map(|source| &source.locations);
        let origins = locations.filter_map(|location| {
            let mut origin = location.code.origin.clone()?;
            // An error does not say whether its line is the code's or a base action's.
            if !location.actions.is_empty() {
                origin.lines.clear();
            }
            Some((location.name.clone(), origin))
        });
        let is_fault = |it: &&Diagnostic| it.severity == Severity::Error || it.code == "source-text";
        let revision = Revision {
            game: Some((game.project.main.clone(), game.built_modules())),
            origins: origins.collect(),
            faults: game
                .check(&mut bundle)
                .iter()
                .filter(is_fault)
                .take(FAULTS_SHOWN)
                .map(Diagnostic::phrase)
                .collect(),
        };
        self.sources = Some(sources);
        Some(revision)
    }
}
