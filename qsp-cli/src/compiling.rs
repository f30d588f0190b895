//! From generated code to an executable, by way of the build cache.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};

use crate::cache::{self, Cache};
use crate::target::{System, Target};
use crate::toolchain::Toolchain;
use crate::workspace::{CompiledGame, Subject, Workspace};
use crate::{cargo, console, disk, shipping};

pub struct Job<'a> {
    pub subject: Subject<'a>,
    pub target: &'a Target,
}

impl Job<'_> {
    /// Whatever is wrong with the cache shows as a failure, so one that has no other cause empties it and tries again.
    pub fn compile(&self) -> Result<Vec<u8>> {
        let cache = Cache::lock(cache::root()?)?;
        let toolchain = Toolchain::find(cache.folder())?;
        // A triple is left to cargo, which may have been told to compile the standard library for it.
        let triple = self.target.triple(&toolchain.host);
        if !matches!(self.target, Target::Triple(_))
            && !toolchain.has_target(triple)
            && let Some(advice) = toolchain.advice(triple, "")
        {
            bail!(advice);
        }
        if let Subject::Game(CompiledGame { game, .. }) = self.subject {
            let locations = console::count(game.project.main.locations.len(), "location");
            console::status("Compiling", format_args!("{}, {locations}", game.project.title));
        }
        let was_empty = cache.is_empty();
        let mut built = self.attempt(&cache, &toolchain);
        let is_explained = |error: &anyhow::Error| error.downcast_ref().is_some_and(cargo::Failure::has_outer_cause);
        if !was_empty && built.as_ref().is_err_and(|error| !is_explained(error)) {
            console::status("Repairing", "the build cache, which seems to be damaged");
            cache.clear()?;
            built = self.attempt(&cache, &toolchain);
        }
        let mut executable = fs::read(built?).context("cannot read the executable that cargo made")?;
        toolchain.source_folders().for_each(|folder| shipping::blank_out(&mut executable, &folder.to_string_lossy()));
        Ok(executable)
    }

    /// The path of the executable in the cache.
    fn attempt(&self, cache: &Cache, toolchain: &Toolchain) -> Result<PathBuf> {
        let Self { subject, target } = *self;
        let key = &match subject {
            Subject::Game(CompiledGame { game, .. }) => game.key(),
            Subject::WebPlayer => "qsp_game_of_the_page".to_owned(),
        };
        let root = cache.folder();
        let runtime = cache.runtime()?;
        let folder = cache.game(key)?;
        let parts = Workspace {
            package: key,
            runtime: runtime.strip_prefix(root)?,
            game: folder.strip_prefix(root)?,
            subject,
            is_for_web: target.system() == System::Web,
        }
        .write(root)?;
        for stale in disk::entries(&folder.join("parts")).iter().filter(|part| !parts.contains(part)) {
            cache.discard(stale, &format!("{key}_{}-", stale.file_name().unwrap_or_default().display()))?;
        }

        let build = cargo::Build {
            workspace: root,
            target_folder: &cache.target(),
            toolchain,
            triple: target.triple(&toolchain.host),
            own_prefix: key,
            own_count: parts.len() + 1,
        };
        let mut executable = build.run()?;
        if !cache::is_whole(&executable) {
            console::status("Repairing", "the game's executable in the build cache");
            cache.discard_output(key)?;
            executable = build.run()?;
        }
        cache::vouch_for(&executable.path).map(|()| executable.path)
    }
}
