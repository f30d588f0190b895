//! The web player that `pack` puts a game beside: a module with no game in it, compressed, and marked with its version.

use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use flate2::read::GzDecoder;

use super::release::{self, VERSION};

/// Within a release archive.
const PLACE: &str = "lib/qspc-web-player";
const MARK: &str = "qspc web player ";

pub fn wrap(module: &[u8]) -> io::Result<Vec<u8>> {
    crate::web::gzip(module, Some(&format!("{MARK}{VERSION}")))
}

/// The one that was named; else that of qspc's own release; else one from a release archive that lies near.
pub fn find(named: Option<&Path>) -> Result<Vec<u8>> {
    let path = named.map(Path::to_owned).or_else(own).or_else(|| release::near(|_| true)).context(
        "packing for the web needs a release archive of qspc, for any system; put it beside qspc, or name it with \
         --player. With cargo, `qspc build --target web` needs none",
    )?;
    read(&path).with_context(|| format!("cannot use {} as the player", path.display()))
}

fn own() -> Option<PathBuf> {
    Some(std::env::current_exe().ok()?.canonicalize().ok()?.ancestors().nth(2)?.join(PLACE)).filter(|it| it.is_file())
}

fn read(path: &Path) -> Result<Vec<u8>> {
    let player = release::file_in(path, &[PLACE], |bytes| version_of(bytes).is_some())?;
    let version = version_of(&player).context("it is not qspc's web player")?;
    ensure!(version == VERSION, "it is of qspc {version}, and this is {VERSION}");
    // Unpacked to its end, so that its checksum is checked.
    release::unpack(GzDecoder::new(player.as_slice()))?;
    Ok(player)
}

fn version_of(player: &[u8]) -> Option<String> {
    Some(str::from_utf8(GzDecoder::new(player).header()?.comment()?).ok()?.strip_prefix(MARK)?.to_owned())
}
