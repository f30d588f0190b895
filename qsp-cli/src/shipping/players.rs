//! The players that a compiled game has.

use anyhow::{Result, ensure};
use clap::ValueEnum;
use qsp_player::Ui;

use super::licenses::{self, Part};
use crate::target::System;

#[derive(clap::Args)]
pub struct PlayerChoice {
    /// Leave a player out, for a smaller executable
    #[arg(long, value_enum, value_name = "PLAYER", value_delimiter = ',')]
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

/// By default, only those that every game has.
#[derive(Default)]
pub struct Players {
    /// Of `qsp-player`.
    pub features: Vec<&'static str>,
    pub licenses: String,
}

impl PlayerChoice {
    /// For an executable that starts in `first`, and may be built for any of these systems.
    pub fn resolve(&self, first: Ui, systems: &[System]) -> Result<Players> {
        if systems == [System::Web] {
            ensure!(self.without.is_empty(), "--without is for an executable; the web has one player");
            return Ok(Players::default());
        }
        let (mut features, mut parts) = (Vec::new(), vec![Part::Core]);
        for (player, ui, feature, part) in PLAYERS {
            let is_window = player == Player::Window;
            let is_refused = self.without.contains(&player) || (is_window && self.without.contains(&Player::Browser));
            ensure!(!is_refused || first != ui, "--ui {feature} needs the player that --without leaves out");
            // On other systems a window needs libraries that a machine may lack.
            if !is_refused && (!is_window || first == ui || systems == [System::Windows]) {
                features.push(feature);
                parts.push(part);
            }
        }
        Ok(Players { features, licenses: licenses::notices(systems, &parts) })
    }

    pub fn has_browser(&self) -> bool {
        !self.without.contains(&Player::Browser)
    }
}
