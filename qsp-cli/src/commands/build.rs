use std::io::Write;
use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;
use std::{fs, thread};

use anyhow::{Context, Result, bail, ensure};
use qsp_codegen::generate::{self, Crates, Generated, Shape};
use qsp_front::{Bundle, Fingerprint};
use qsp_player::Ui;

use crate::cache::{self, Cache};
use crate::game::{GameArgs, OpenGame};
use crate::shipping::{self, Contents, DestinationArgs, PlayerChoice, Players, Properties, ShippingArgs};
use crate::target::{System, Target};
use crate::toolchain::Toolchain;
use crate::workspace::{Packing, Workspace};
use crate::{cargo, console, disk, report};

/// Compile a game to one executable
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  qspc build game.qsp
  qspc build qsp-project.json -o dist/game --assets beside
  qspc build src --ui terminal --without browser
  qspc build game.qsp --target windows --icon cover.png")]
pub struct Build {
    #[command(flatten)]
    game: GameArgs,

    #[command(flatten)]
    destination: DestinationArgs,

    #[command(flatten)]
    shipping: ShippingArgs,

    #[command(flatten)]
    players: PlayerChoice,

    /// Refuse to build a game in which `qspc check` finds errors
    #[arg(long)]
    strict: bool,

    /// Report what was compiled, and what is left to the interpreter
    #[arg(long)]
    stats: bool,
}

impl Build {
    pub fn run(self) -> Result<ExitCode> {
        let started = Instant::now();
        let (target, ui) = (&self.destination.target.clone().unwrap_or_else(Target::own), self.shipping.ui);
        let is_static = *target == Target::LinuxStatic;
        ensure!(!is_static || ui != Ui::Window, "a window needs the system's libraries, and cannot be static");
        let players = &self.players.resolve(ui, &[target.system()])?;
        let mut game = self.game.open()?;
        let mut bundle = game.bundle()?;
        Shape::Crates.check(&bundle)?;
        let output = self.destination.file(&game, target.system())?;
        if self.strict {
            let diagnostics = game.check(&mut bundle);
            report::summarise(&diagnostics);
            if report::refuses(&diagnostics) {
                return Ok(ExitCode::FAILURE);
            }
        }
        let Generated { code, stats } = generate::crates(&bundle);
        let shipment = self.shipping.gather(&game, &mut bundle)?;
        if self.stats {
            console::print(&format!("{}\n", stats.to_string().trim_end()))?;
        }

        let job = Job { game: &game, code: &code, contents: &shipment.inside, ui, players, target };
        let properties =
            (target.system() == System::Windows).then(|| shipment.properties(&game, self.players.has_browser()));
        // After a small edit cargo uses one core, which leaves another free for the warnings.
        let (compiled, diagnostics) = thread::scope(|scope| {
            let compiling = scope.spawn(|| job.compile(properties, &output));
            let diagnostics = if self.strict { Vec::new() } else { game.check(&mut bundle) };
            drop(bundle);
            (compiling.join().unwrap_or_else(|panic| resume_unwind(panic)), diagnostics)
        });
        report::summarise(&diagnostics);
        compiled?;
        shipment.finish(&output, started).map(|()| ExitCode::SUCCESS)
    }
}

/// Builds an executable that can only play walkthroughs.
pub fn for_scripts(game: &OpenGame, bundle: Bundle, output: &Path) -> Result<()> {
    Shape::Crates.check(&bundle)?;
    let (contents, code) = (&shipping::games_alone(game, &bundle)?, &generate::crates(&bundle).code);
    drop(bundle);
    Job { game, code, contents, ui: Ui::Auto, players: &Players::default(), target: &Target::own() }
        .compile(None, output)
}

/// From generated code to an executable.
struct Job<'a> {
    game: &'a OpenGame,
    code: &'a Crates,
    contents: &'a Contents,
    ui: Ui,
    players: &'a Players,
    target: &'a Target,
}

impl Job<'_> {
    /// Whatever is wrong with the cache shows as a failure, so one that has no other cause empties it and tries again.
    fn compile(&self, for_windows: Option<Properties<'_>>, output: &Path) -> Result<()> {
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
        let locations = console::count(self.game.project.main.locations.len(), "location");
        console::status("Compiling", format_args!("{}, {locations}", self.game.project.title));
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
        disk::write_executable(output, |file| match for_windows {
            Some(properties) => Ok(file.write_all(properties.apply(executable, None)?.data())?),
            None => Ok(file.write_all(&executable)?),
        })
    }

    /// The path of the executable in the cache.
    fn attempt(&self, cache: &Cache, toolchain: &Toolchain) -> Result<PathBuf> {
        let Self { game, code, contents, ui, players, target } = *self;
        let (key, root) = (&game.key(), cache.folder());
        let runtime = cache.runtime()?;
        let folder = cache.game(key)?;
        let parts = Workspace {
            package: key,
            title: &game.project.title,
            fingerprint: Fingerprint::of(&game.project.main),
            runtime: runtime.strip_prefix(root)?,
            game: folder.strip_prefix(root)?,
            code,
            contents,
            packing: Packing::Parcel,
            ui,
            players,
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
