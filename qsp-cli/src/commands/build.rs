use std::io::Write;
use std::panic::resume_unwind;
use std::path::Path;
use std::process::ExitCode;
use std::thread;
use std::time::Instant;

use qsp_codegen::generate::{self, Generated, Shape, Thresholds};
use qsp_front::{Bundle, phrase};
use qsp_player::Ui;

use super::examples;
use crate::compiling::Job;
use crate::console::{self, localized};
use crate::failure::{Result, ensure};
use crate::game::{GameArgs, OpenGame};
use crate::shipping::{self, DestinationArgs, OutputKind, PlayOptions, PlayerChoice, Players, ShippingArgs};
use crate::target::{System, Target};
use crate::workspace::{AssetForm, CompiledGame, Subject};
use crate::{disk, report, web};

const EXAMPLES: &str = "
  qspc build game.qsp
  qspc build qsp-project.json -o dist/game --assets beside
  qspc build src --ui terminal --without browser
  qspc build game.qsp --target windows --icon cover.png
  qspc build game.qsp --target web -o game.zip";

#[derive(clap::Args)]
#[command(after_help = examples(EXAMPLES))]
#[command(about = localized(
    "Compile a game to one executable, or for the web",
    "Скомпилировать игру в один исполняемый файл или для веба"
))]
pub struct Build {
    #[command(flatten)]
    game: GameArgs,

    #[command(flatten)]
    destination: DestinationArgs,

    #[command(flatten)]
    shipping: ShippingArgs,

    #[command(flatten)]
    players: PlayerChoice,

    #[arg(long)]
    #[arg(help = localized(
        "Refuse to build a game in which `qspc check` finds errors",
        "Не собирать игру, если `qspc check` находит в ней ошибки"
    ))]
    strict: bool,

    #[arg(long)]
    #[arg(help = localized(
        "Report what was compiled, and what is left to the interpreter",
        "Показать, что скомпилировано, а что оставлено интерпретатору"
    ))]
    stats: bool,
}

impl Build {
    pub fn run(self) -> Result<ExitCode> {
        let started = Instant::now();
        let (target, ui) = (&self.destination.target()?.unwrap_or_else(Target::own), self.shipping.ui);
        let is_static = *target == Target::LinuxStatic;
        ensure!(
            !is_static || ui != Ui::Window,
            "a window needs the system's libraries, and cannot be static",
            "окну нужны системные библиотеки, поэтому со статической сборкой оно несовместимо"
        );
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
        let thresholds = if target.system() == System::Web { Thresholds::WEB } else { Thresholds::NATIVE };
        let Generated { code, stats, warnings } = generate::crates(&bundle, thresholds.into());
        report::compiler_faults(&warnings);
        let shipment = self.shipping.gather(&game, &mut bundle, OutputKind::of(target.system(), &output))?;
        if self.stats {
            console::print(&console::translated(phrase!("{stats}", "{stats:#}")))?;
        }

        let contents = &shipment.inside;
        let compiled = CompiledGame {
            game: &game,
            code: &code,
            contents,
            asset_form: AssetForm::Parcel,
            play_options: self.shipping.play_options(),
            players,
        };
        let job = Job { subject: Subject::Game(&compiled), target };
        // After a small edit cargo uses one core, which leaves another free for the warnings.
        let (compiled, diagnostics) = thread::scope(|scope| {
            let compiling = scope.spawn(|| job.compile());
            let diagnostics = if self.strict { Vec::new() } else { game.check(&mut bundle) };
            drop(bundle);
            (compiling.join().unwrap_or_else(|panic| resume_unwind(panic)), diagnostics)
        });
        report::summarise(&diagnostics);
        let executable = compiled?;
        match target.system() {
            System::Web => shipment.site(&game, &web::lzma(&executable)?, None)?.write(&output)?,
            System::Windows => {
                let image = shipment.properties(&game, players.has(Ui::Browser)).apply(executable, None)?;
                disk::write_executable(&output, |file| Ok(file.write_all(image.data())?))?;
            }
            System::Linux | System::Macos => disk::write_executable(&output, |file| Ok(file.write_all(&executable)?))?,
        }
        shipment.warn_if_no_id(&game);
        shipment.finish(&output, started).map(|()| ExitCode::SUCCESS)
    }
}

/// Builds an executable for playing walkthroughs. It has the usual players, so that it shares a runtime with `build`.
pub fn for_scripts(game: &OpenGame, bundle: Bundle, output: &Path) -> Result<()> {
    Shape::Crates.check(&bundle)?;
    let (contents, code) = (
        &shipping::games_alone(game, &bundle)?,
        &report::generated(generate::crates(&bundle, Thresholds::NATIVE.into())),
    );
    drop(bundle);
    let compiled = CompiledGame {
        game,
        code,
        contents,
        asset_form: AssetForm::Parcel,
        play_options: PlayOptions::default(),
        players: &Players::usual(Target::own().system())?,
    };
    let executable = Job { subject: Subject::Game(&compiled), target: &Target::own() }.compile()?;
    disk::write_executable(output, |file| Ok(file.write_all(&executable)?))
}
