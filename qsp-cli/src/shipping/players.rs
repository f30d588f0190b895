//! The players that a compiled game has.

use clap::ValueEnum;
use qsp_player::Ui;

use super::licenses::{self, Part};
use crate::console::localized;
use crate::failure::{Result, ensure};
use crate::target::System;

#[derive(clap::Args, Default)]
pub struct PlayerChoice {
    #[arg(long, value_enum, value_name = "PLAYER", value_delimiter = ',')]
    #[arg(help = localized("Leave a player out, for a smaller executable", "Исключить плеер, чтобы файл стал меньше"))]
    without: Vec<Player>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Player {
    Browser,
    Terminal,
    Window,
}

const PLAYERS: [(Player, Ui, &str, Part); 3] = [
    (Player::Browser, Ui::Browser, "browser", Part::Browser),
    (Player::Terminal, Ui::Terminal, "terminal", Part::Terminal),
    (Player::Window, Ui::Window, "window", Part::Window),
];

pub struct Players {
    /// Of `qsp-player`.
    pub features: Vec<&'static str>,
    pub licenses: String,
}

impl Players {
    pub fn usual(system: System) -> Result<Self> {
        PlayerChoice::default().resolve(Ui::Auto, &[system])
    }

    /// Those of a player that games are packed into.
    pub fn for_packing(system: System) -> Result<Self> {
        PlayerChoice::default().resolve_with(Ui::Auto, &[system], vec![Part::Core, Part::Parcel])
    }

    pub fn has(&self, wanted: Ui) -> bool {
        PLAYERS.iter().any(|(_, ui, feature, _)| *ui == wanted && self.features.contains(feature))
    }
}

impl PlayerChoice {
    /// For an executable that starts in `first`, and may be built for any of these systems.
    pub fn resolve(&self, first: Ui, systems: &[System]) -> Result<Players> {
        self.resolve_with(first, systems, vec![Part::Core])
    }

    fn resolve_with(&self, first: Ui, systems: &[System], mut parts: Vec<Part>) -> Result<Players> {
        if systems == [System::Web] {
            ensure!(
                self.without.is_empty(),
                "--without is for an executable; the web has one player",
                "--without нужен только исполняемому файлу: в вебе плеер один"
            );
            return Ok(Players { features: vec!["page"], licenses: String::new() });
        }
        let mut features = Vec::new();
        for (player, ui, feature, part) in PLAYERS {
            let is_window = player == Player::Window;
            let is_refused = self.without.contains(&player) || (is_window && self.without.contains(&Player::Browser));
            ensure!(
                !is_refused || first != ui,
                "--ui {feature} needs the player that --without leaves out",
                "для `--ui {feature}` нужен плеер, исключённый флагом --without"
            );
            // On other systems a window needs libraries that a machine may lack.
            if !is_refused && (!is_window || first == ui || systems == [System::Windows]) {
                features.push(feature);
                parts.push(part);
            }
        }
        Ok(Players { features, licenses: licenses::notices(systems, &parts) })
    }
}
