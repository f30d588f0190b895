use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, ensure};
use qsp_codegen::generate::{self, Crates, Shape, Thresholds};
use qsp_front::Bundle;

use crate::game::{GameArgs, OpenGame};
use crate::shipping::{PlayerChoice, ShippingArgs, Vessel};
use crate::target::System;
use crate::workspace::{self, CompiledGame, Packing, Subject, Workspace};
use crate::{console, disk, report, rustfmt};

/// The folder of the carried crates in an emitted project, and the sign that it is one.
const RUNTIME: &str = "qsp";

/// Write the Rust that a game compiles to
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  qspc emit game.qsp | less
  qspc emit game.qsp -o game.rs
  qspc emit game.qsp --project game-rs && cd game-rs && cargo run --release")]
#[command(mut_group("ShippingArgs", |group| group.requires("project")))]
#[command(mut_group("PlayerChoice", |group| group.requires("project")))]
pub struct Emit {
    #[command(flatten)]
    game: GameArgs,

    /// Write one file [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Write a Cargo project that builds the executable
    #[arg(long, value_name = "DIR", conflicts_with = "output")]
    project: Option<PathBuf>,

    #[command(flatten, next_help_heading = "With --project")]
    shipping: ShippingArgs,

    #[command(flatten)]
    players: PlayerChoice,

    #[command(flatten, next_help_heading = None)]
    language: console::LanguageArgs,
}

impl Emit {
    pub fn run(self) -> Result<ExitCode> {
        console::speak(self.language.lang);
        let mut game = self.game.open()?;
        let mut bundle = game.bundle()?;
        Shape::File.check(&bundle)?;
        report::summarise(&game.check(&mut bundle));
        if let Some(folder) = &self.project {
            self.write_project(folder, &game, &mut bundle)?;
            console::status("Wrote", format_args!("{}; build it there with `cargo build --release`", folder.display()));
        } else if let Some(file) = &self.output {
            game.check_output(file)?;
            disk::update(file, one_file(&bundle).as_bytes())?;
            console::status("Wrote", file.display());
        } else {
            console::print(&one_file(&bundle))?;
        }
        Ok(ExitCode::SUCCESS)
    }

    fn write_project(&self, folder: &Path, game: &OpenGame, bundle: &mut Bundle) -> Result<()> {
        let is_free = disk::entries(folder).is_empty() || folder.join(RUNTIME).join("qsp-runtime").is_dir();
        ensure!(is_free, "{} holds other files; name a new folder", folder.display());
        let players = self.players.resolve(self.shipping.ui, &[System::Windows, System::Linux, System::Macos])?;
        let shipment = self.shipping.gather(game, bundle, Vessel::Executable)?;
        workspace::write_runtime(&folder.join(RUNTIME))?;
        shipment.place_beside(&folder.join(workspace::ASSETS))?;
        let mut files = report::generated(generate::files(bundle, Thresholds::NATIVE.into())).into_iter();
        let root = files.next().map(|(_, root)| root).unwrap_or_default();
        files.try_for_each(|(path, code)| disk::update(&folder.join("src").join(path), code.as_bytes()).map(drop))?;
        let compiled = CompiledGame {
            game,
            code: &Crates { root, parts: Vec::new() },
            contents: &shipment.inside,
            packing: Packing::Loose,
            manner: self.shipping.manner(),
            players: &players,
        };
        let (runtime, subject) = (Path::new(RUNTIME), Subject::Game(&compiled));
        Workspace { package: "game", runtime, game: Path::new(""), subject, is_for_web: false }.write(folder)?;
        rustfmt::project(folder)
    }
}

fn one_file(bundle: &Bundle) -> String {
    rustfmt::text(report::generated(generate::file(bundle, Thresholds::NATIVE.into())))
}
