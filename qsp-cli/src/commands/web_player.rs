use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;

use crate::compiling::Job;
use crate::disk;
use crate::packing::web_player;
use crate::target::{System, Target};
use crate::workspace::Subject;

/// Compile the player that `pack --target web` needs, for a release archive
#[derive(clap::Args)]
pub struct WebPlayer {
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

impl WebPlayer {
    pub fn run(self) -> Result<ExitCode> {
        let module = Job { subject: Subject::WebPlayer, target: &Target::System(System::Web) }.compile()?;
        disk::replace(&self.output, |file| Ok(file.write_all(&web_player::wrap(&module)?)?))?;
        Ok(ExitCode::SUCCESS)
    }
}
