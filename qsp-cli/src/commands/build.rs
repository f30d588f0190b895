use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::thread;
use std::time::Instant;

use anyhow::{Result, ensure};
use qsp_codegen::generate::{self, Crates, Generated, Shape};
use qsp_front::{Bundle, Fingerprint};

use crate::assets::Assets;
use crate::cache::{self, Cache};
use crate::game::{GameArgs, OpenGame};
use crate::shipping::{Placement, ShippingArgs};
use crate::workspace::Workspace;
use crate::{cargo, console, disk, report};

/// Compile a game to one executable
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  qspc build game.qsp
  qspc build qsp-project.json -o dist/game --assets beside
  qspc build src --ui terminal --without browser
  qspc build game.qsp --target x86_64-pc-windows-gnu")]
pub struct Build {
    #[command(flatten)]
    game: GameArgs,

    /// The executable, or a folder for it [default: the game's name]
    #[arg(short, long, value_name = "EXE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    shipping: ShippingArgs,

    /// Build for another system, by its Rust target name
    #[arg(long, value_name = "TRIPLE")]
    target: Option<String>,

    /// Refuse to build a game in which `qspc check` finds errors
    #[arg(long)]
    strict: bool,

    /// Report what was compiled, and what is left to the interpreter
    #[arg(long)]
    stats: bool,
}

impl Build {
    pub fn run(self) -> Result<ExitCode> {
        let start = Instant::now();
        self.shipping.players()?;
        let mut game = self.game.open()?;
        let mut bundle = game.bundle()?;
        Shape::Crates.check(&bundle)?;
        let output = self.output(&game)?;
        if self.strict {
            let diagnostics = game.check(&mut bundle);
            report::summarise(&diagnostics);
            if report::errors(&diagnostics) > 0 {
                console::error("the game has errors, and --strict was given");
                return Ok(ExitCode::FAILURE);
            }
        }
        let Generated { code, stats } = generate::crates(&bundle);
        let assets = self.shipping.assets(&game.project, &mut bundle)?;
        if self.stats {
            console::print(&format!("{}\n", stats.to_string().trim_end()))?;
        }

        let job = Job { key: self.game.key(), game: &game, shipping: &self.shipping, target: self.target.as_deref() };
        // After a small edit cargo uses one core, which leaves another free for the warnings.
        let (compiled, diagnostics) = thread::scope(|scope| {
            let compiling = scope.spawn(|| job.compile(&code, &assets, &output));
            let diagnostics = if self.strict { Vec::new() } else { game.check(&mut bundle) };
            drop(bundle);
            (compiling.join().unwrap_or_else(|panic| resume_unwind(panic)), diagnostics)
        });
        report::summarise(&diagnostics);
        compiled?;

        if self.shipping.assets == Placement::Beside {
            place_beside(&assets, disk::folder_of(&output))?;
        }
        let (size, seconds) = (console::size(disk::size(&output)), start.elapsed().as_secs_f32());
        console::status("Finished", format_args!("{} ({size}) in {seconds:.1} s", output.display()));
        Ok(ExitCode::SUCCESS)
    }

    fn output(&self, game: &OpenGame) -> Result<PathBuf> {
        let is_windows = self.target.as_ref().map_or(cfg!(windows), |target| target.contains("windows"));
        let name = format!("{}{}", game.project.name, if is_windows { ".exe" } else { "" });
        let mut output = self.output.clone().unwrap_or_else(|| name.clone().into());
        if output.is_dir() || output.to_string_lossy().ends_with(std::path::is_separator) {
            output.push(name);
        }
        ensure!(!output.is_dir(), "{} is a folder; name the executable with -o", output.display());
        game.check_output(&output)?;
        Ok(output)
    }
}

/// Builds an executable that can only play walkthroughs.
pub fn for_scripts(args: &GameArgs, game: &OpenGame, bundle: Bundle, output: &Path) -> Result<()> {
    Shape::Crates.check(&bundle)?;
    let (assets, code) = (Assets::find(&game.project, &bundle, false)?, generate::crates(&bundle).code);
    drop(bundle);
    Job { key: args.key(), game, shipping: &ShippingArgs::for_scripts(), target: None }.compile(&code, &assets, output)
}

/// From generated code to an executable.
struct Job<'a> {
    key: String,
    game: &'a OpenGame,
    shipping: &'a ShippingArgs,
    target: Option<&'a str>,
}

impl Job<'_> {
    /// Whatever is wrong with the cache shows as a failure, so one that has no other cause empties it and tries again.
    fn compile(&self, code: &Crates, assets: &Assets, output: &Path) -> Result<()> {
        let cache = Cache::lock(cache::root()?)?;
        let locations = console::count(self.game.project.main.locations.len(), "location");
        console::status("Compiling", format_args!("{}, {locations}", self.game.project.title));
        let was_empty = cache.is_empty();
        let mut built = self.attempt(&cache, code, assets);
        let is_explained = |error: &anyhow::Error| error.downcast_ref().is_some_and(cargo::Failure::has_outer_cause);
        if !was_empty && built.as_ref().is_err_and(|error| !is_explained(error)) {
            console::status("Repairing", "the build cache, which seems to be damaged");
            cache.clear()?;
            built = self.attempt(&cache, code, assets);
        }
        disk::copy(&built?, output)
    }

    /// The path of the executable in the cache.
    fn attempt(&self, cache: &Cache, code: &Crates, assets: &Assets) -> Result<PathBuf> {
        let Self { key, game, .. } = self;
        let runtime = cache.runtime()?;
        let folder = cache.game(key)?;
        let parts = Workspace {
            package: key,
            title: &game.project.title,
            fingerprint: Fingerprint::of(&game.project.main),
            runtime: &runtime,
            code,
            assets: self.packed(assets, &folder)?,
            ui: self.shipping.ui,
            players: self.shipping.players()?,
        }
        .write(&folder)?;
        for stale in disk::entries(&folder.join("parts")).iter().filter(|part| !parts.contains(part)) {
            cache.discard(stale, &format!("{key}_{}-", stale.file_name().unwrap_or_default().display()))?;
        }

        let build = cargo::Build {
            workspace: &folder,
            target_folder: &cache.target(),
            target: self.target,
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

    fn packed(&self, assets: &Assets, workspace: &Path) -> Result<Vec<(String, PathBuf)>> {
        let mut packed = assets.write_games(workspace)?;
        if self.shipping.assets != Placement::Beside {
            for (path, file) in &assets.media {
                packed.push((path.clone(), std::path::absolute(file)?));
            }
        }
        Ok(packed)
    }
}

/// Copies the media that the folder lacks, or has from before their last change.
fn place_beside(assets: &Assets, folder: &Path) -> Result<()> {
    let modified = |file: &Path| file.metadata().and_then(|file| file.modified()).ok();
    for (path, file) in &assets.media {
        let copy = folder.join(path);
        if modified(&copy) < modified(file) || disk::size(&copy) != disk::size(file) {
            disk::copy(file, &copy)?;
        }
    }
    Ok(())
}
