//! The arguments that name a game, and the game they name.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::builder::PossibleValue;
use qsp_front::check::{self, Diagnostic, FileKind};
use qsp_front::read::load::{LoadOptions, Project, has_extension};
use qsp_front::read::source::{self, Encoding, library_names};
use qsp_front::{Bundle, Dialect};
use qsp_player::{GameConfig, GameFiles};

use crate::{console, disk};

#[derive(clap::Args)]
pub struct GameArgs {
    /// A .qsp or .gam binary, text sources, a folder, a .zip or .aqsp, or a project file
    #[arg(value_name = "GAME", required = true)]
    paths: Vec<PathBuf>,

    /// The version of QSP that the game is written for
    #[arg(long, value_enum, default_value_t)]
    dialect: DialectChoice,

    /// The encoding of text sources: utf-8, utf-16le, utf-16be or cp1251 [default: detected]
    #[arg(long)]
    encoding: Option<Encoding>,
}

#[derive(Clone, Copy, Default)]
enum DialectChoice {
    #[default]
    Auto,
    Given(Dialect),
}

impl clap::ValueEnum for DialectChoice {
    fn value_variants<'a>() -> &'a [Self] {
        let newest_first = Dialect::ALL.iter().rev().copied().map(Self::Given);
        Vec::from_iter([Self::Auto].into_iter().chain(newest_first)).leak()
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(if let Self::Given(dialect) = self { dialect.rules().name } else { "auto" }))
    }
}

pub struct OpenGame {
    pub project: Project,
    pub dialect: Dialect,
}

impl GameArgs {
    /// Reads the game, and says which dialect it is taken for unless one was given.
    pub fn open(&self) -> Result<OpenGame> {
        let mut options = LoadOptions::default();
        options.encoding = self.encoding;
        let project = Project::open(&self.paths, &options)?;
        let dialect = match self.dialect {
            DialectChoice::Given(dialect) => dialect,
            DialectChoice::Auto => {
                let detection = qsp_front::detect(&project.main);
                let reason = format_args!("{}: {}; --dialect overrides", detection.dialect, detection.reason);
                console::status("Dialect", reason);
                detection.dialect
            }
        };
        Ok(OpenGame { project, dialect })
    }

    pub fn first_path(&self) -> &Path {
        &self.paths[0]
    }
}

impl OpenGame {
    /// Lowers the game, with the libraries that it names.
    pub fn bundle(&mut self) -> Result<Bundle> {
        Ok(Bundle::new(self.project.main.clone(), self.dialect, |path| self.project.library(path))?)
    }

    /// What was wrong in reading the game, and then what is wrong in its code.
    pub fn check(&self, bundle: &mut Bundle) -> Vec<Diagnostic> {
        let exists = |path: &str, kind| match kind {
            FileKind::Picture | FileKind::Sound => self.project.has_file(path),
            FileKind::Library | FileKind::Game => library_names(path).any(|name| self.project.has_file(&name)),
        };
        self.project
            .warnings()
            .iter()
            .map(Diagnostic::from)
            .chain(check::diagnose(bundle, qsp_runtime::fault_in_pattern, exists))
            .collect()
    }

    /// What a project file builds or copies is not in the folder, so a player gets it as if packed.
    pub fn built_files(&self) -> qsp_player::Assets {
        let modules = self.project.modules.iter().map(|(path, game)| (path, source::pack(game)));
        let copies = self.project.copies.iter().filter_map(|(path, file)| Some((path, std::fs::read(file).ok()?)));
        let files = copies.chain(modules).map(|(path, bytes)| (&*path.clone().leak(), &*bytes.leak()));
        files.collect::<Vec<_>>().leak()
    }

    /// Its table in `game.cfg`. A player says what is wrong with one that cannot be read.
    pub fn config(&self) -> GameConfig {
        let files = GameFiles::new(&self.project.folder, &[]);
        GameConfig::read(&files, &self.project.title).unwrap_or_default()
    }

    /// Fit to name a crate. It stays the same through edits, and wherever the game lies, since it shapes the executable.
    pub fn key(&self) -> String {
        let Project { name, title, main, .. } = &self.project;
        let start = main.locations.first().map(|location| &location.name);
        format!("qsp_game_{:08x}", crc32fast::hash(format!("{:?}", (name, title, start)).as_bytes()))
    }

    /// The file that stands for the game on this machine: its archive, project file, binary or first source.
    pub fn file(&self) -> Option<PathBuf> {
        self.project.lasting_inputs().into_iter().next()
    }

    /// Refuses to write over a game.
    pub fn check_output(&self, output: &Path) -> Result<()> {
        let is_input = self.project.inputs().iter().any(|input| disk::is_same(input, output));
        let is_game = output.exists() && has_extension(output, &["qsp", "gam", "qsps", "qsrc"]);
        ensure!(!is_input && !is_game, "{} is a game's own file; choose another output", output.display());
        Ok(())
    }
}
