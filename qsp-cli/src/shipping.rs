//! The choices about an executable that `build` and `emit --project` share.

use anyhow::{Result, ensure};
use clap::ValueEnum;
use qsp_front::load::Project;
use qsp_front::{Bundle, lint};
use qsp_player::Ui;

use crate::assets::Assets;
use crate::console;

/// Beyond this, linkers give up.
const MAX_PACKED: u64 = 1_500_000_000;
const SHOWN_NAMES: usize = 5;

#[derive(clap::Args)]
pub struct ShippingArgs {
    /// Where the game's pictures, sounds, styles and fonts go
    #[arg(long, value_enum, default_value_t)]
    pub assets: Placement,

    /// The player that the executable starts in
    #[arg(long, value_enum, default_value_t)]
    pub ui: Ui,

    /// Leave a player out, for a smaller executable
    #[arg(long, value_enum, value_name = "PLAYER", value_delimiter = ',')]
    without: Vec<Player>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Placement {
    /// Into the executable, from the game's folder and the subfolders that the game names
    #[default]
    Pack,
    /// Into the executable, from every subfolder
    All,
    /// Next to the executable
    Beside,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Player {
    Browser,
    Terminal,
}

impl ShippingArgs {
    /// For an executable that only plays walkthroughs, and so needs no player and no media.
    pub fn for_scripts() -> Self {
        Self { assets: Placement::Beside, ui: Ui::Auto, without: vec![Player::Browser, Player::Terminal] }
    }

    /// The features of `qsp-player` that are wanted.
    pub fn players(&self) -> Result<Vec<&'static str>> {
        let mut features = Vec::new();
        for (player, ui, feature) in
            [(Player::Browser, Ui::Browser, "browser"), (Player::Terminal, Ui::Terminal, "terminal")]
        {
            let is_wanted = !self.without.contains(&player);
            ensure!(is_wanted || self.ui != ui, "--ui {feature} needs the player that --without leaves out");
            features.extend(is_wanted.then_some(feature));
        }
        Ok(features)
    }

    /// Finds the game's files, and says what becomes of them.
    pub fn assets(&self, project: &Project, bundle: &mut Bundle) -> Result<Assets> {
        let mut assets = Assets::find(project, bundle, self.assets == Placement::All)?;
        assets.add_named(project, lint::named_media(bundle));
        let (size, is_beside) = (assets.media_size(), self.assets == Placement::Beside);
        let media = format!("{} ({})", assets.media_summary(), console::size(size));
        ensure!(is_beside || size <= MAX_PACKED, "{media} are too much for one executable; use --assets beside");
        if !assets.media.is_empty() {
            console::status(if is_beside { "Beside" } else { "Packing" }, media);
        }
        if !assets.games.is_empty() {
            console::status("Packing", assets.games.keys().cloned().collect::<Vec<_>>().join(", "));
        }
        if !assets.unnamed.is_empty() {
            let folders = first_few(&assets.unnamed);
            console::status("Left out", format_args!("{folders}: the game names no such folder; see --assets all"));
        }
        if !assets.missing.is_empty() {
            let files = first_few(&assets.missing);
            console::status("Not found", format_args!("{files}: the game names them, and will play without them"));
        }
        Ok(assets)
    }
}

fn first_few(names: &[String]) -> String {
    match names.split_at(names.len().min(SHOWN_NAMES)) {
        (shown, []) => shown.join(", "),
        (shown, rest) => format!("{} and {} more", shown.join(", "), rest.len()),
    }
}
