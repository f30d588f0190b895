use std::process::ExitCode;

use anyhow::Result;

use crate::{cache, console, disk};

/// Show or clear the build cache
#[derive(clap::Args)]
#[command(after_help = "The cache is in the user's cache folder, or in the folder that QSPC_CACHE names.")]
pub struct Cache {
    #[arg(value_enum, default_value_t)]
    action: Action,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Action {
    /// Print its place and its size
    #[default]
    Show,
    /// Empty it; the next build prepares the runtime again
    Clear,
}

impl Cache {
    pub fn run(self) -> Result<ExitCode> {
        let root = cache::root()?;
        let contents =
            format!("{}, {}", console::count(cache::game_count(&root), "game"), console::size(disk::size(&root)));
        match self.action {
            Action::Show => console::print(&format!("{}\n{contents}\n", root.display()))?,
            Action::Clear => {
                cache::Cache::lock(root)?.clear()?;
                console::status("Cleared", contents);
            }
        }
        Ok(ExitCode::SUCCESS)
    }
}
