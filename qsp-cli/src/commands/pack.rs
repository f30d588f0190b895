use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use anyhow::Result;
use qsp_player::Ui;

use crate::game::GameArgs;
use crate::packing::{self, Player, web_player};
use crate::shipping::{DestinationArgs, ShippingArgs, Vessel};
use crate::target::{System, Target};
use crate::{console, report};

/// Make one executable or a web page of a game at once, interpreted, with no Rust toolchain
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  qspc pack game.qsp
  qspc pack src -o dist/cave --icon cover.png
  qspc pack game.qsp --target windows
  qspc pack game.qsp --target web -o game.html")]
pub struct Pack {
    #[command(flatten)]
    game: GameArgs,

    #[command(flatten)]
    destination: DestinationArgs,

    /// The release archive of qspc for that system, or the player from it [default: one that lies beside this qspc]
    #[arg(long, value_name = "FILE")]
    player: Option<PathBuf>,

    #[command(flatten)]
    shipping: ShippingArgs,

    /// Refuse to pack a game in which `qspc check` finds errors
    #[arg(long)]
    strict: bool,

    #[command(flatten)]
    language: console::LanguageArgs,
}

enum Prebuilt {
    Qspc(Player),
    Web(Vec<u8>),
}

impl Pack {
    pub fn run(self) -> Result<ExitCode> {
        console::speak(self.language.lang);
        let started = Instant::now();
        let target = self.destination.target()?;
        let mut game = self.game.open()?;
        let (target, named) = (target.as_ref(), self.player.as_deref());
        let (system, player) = match target.map(Target::system) {
            Some(System::Web) => (System::Web, Prebuilt::Web(web_player::find(named)?)),
            _ => Player::find(target, named).map(|player| (player.system(), Prebuilt::Qspc(player)))?,
        };
        let output = self.destination.file(&game, system)?;
        let mut bundle = game.bundle()?;
        let diagnostics = game.check(&mut bundle);
        report::summarise(&diagnostics);
        if self.strict && report::refuses(&diagnostics) {
            return Ok(ExitCode::FAILURE);
        }
        if self.shipping.ui == Ui::Window && matches!(&player, Prebuilt::Qspc(player) if !player.has_window()) {
            console::warning(
                "this player has no window, so the game will open in the browser; `qspc build` can add one",
            );
        }
        let mut shipment = self.shipping.gather(&game, &mut bundle, Vessel::of(system, &output))?;
        packing::add_game(&mut shipment.inside, &game, &bundle, self.shipping.manner())?;
        drop(bundle);
        match player {
            Prebuilt::Qspc(player) => {
                player.write_with(&shipment.inside, &shipment.properties(&game, true), &output)?
            }
            Prebuilt::Web(module) => {
                let mut parcel = Vec::new();
                shipment.inside.write_parcel(&mut parcel)?;
                shipment.site(&game, &module, Some(&parcel))?.write(&output)?;
            }
        }
        shipment.warn_if_no_id(&game);
        shipment.finish(&output, started).map(|()| ExitCode::SUCCESS)
    }
}
