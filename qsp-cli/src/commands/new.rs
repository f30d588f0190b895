use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, ensure};

use crate::{console, disk};

const TEMPLATE: [(&str, &str); 2] = [
    ("start.qsps", include_str!("../../template/start.qsps")),
    ("walkthrough.play", include_str!("../../template/walkthrough.play")),
];

/// Start a small game, with a walkthrough
#[derive(clap::Args)]
#[command(after_help = "Example:\n  qspc new cave && qspc run cave")]
pub struct New {
    /// The folder to make
    name: PathBuf,
}

impl New {
    pub fn run(self) -> Result<ExitCode> {
        let folder = self.name.display();
        ensure!(!self.name.is_file() && disk::entries(&self.name).is_empty(), "{folder} already exists");
        for (file, text) in TEMPLATE {
            disk::update(&self.name.join(file), text.as_bytes())?;
        }
        console::status("Created", format_args!("{folder}, with start.qsps and walkthrough.play"));
        let game = if folder.to_string().contains(' ') { format!("\"{folder}\"") } else { folder.to_string() };
        console::status("Play", format_args!("qspc run {game}"));
        console::status("Test", format_args!("qspc run {game} --script {game}/walkthrough.play"));
        console::status("Ship", format_args!("qspc pack {game} -o dist/"));
        Ok(ExitCode::SUCCESS)
    }
}
