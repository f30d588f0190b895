//! The web player that `pack` puts a game beside: a module with no game in it, compressed, and marked with its version.

use std::io;
use std::path::Path;

use flate2::read::GzDecoder;

use super::release::{self, VERSION};
use crate::failure::{Context, Result};
use crate::web;

/// Within a release archive.
const PLACE: &str = "lib/qspc-web-player";
const MARK: &str = "qspc web player ";

pub const MAIN: &str = "fn main() -> std::process::ExitCode {\n    qsp_player::interpret()\n}\n";

/// The gzip around it adds only the version and a checksum.
pub fn wrap(module: &[u8]) -> io::Result<Vec<u8>> {
    web::gzip(&web::lzma(module)?, Some(&format!("{MARK}{VERSION}")))
}

/// The one that was named; else that of qspc's own release; else one from a release archive that lies near.
pub fn find(named: Option<&Path>) -> Result<Vec<u8>> {
    let path = named.map(Path::to_owned).or_else(|| release::own(PLACE)).or_else(|| release::near(|_| true)).context(
        "packing for the web needs a release archive of qspc, for any system; put it beside qspc, or name it with \
         --player. With cargo, `qspc build --target web` needs none",
        "чтобы упаковать игру для веба, нужен архив выпуска qspc для любой системы; положите его рядом с qspc или укажите \
         через --player. Если есть cargo, `qspc build --target web` обойдётся без архива",
    )?;
    read(&path).with_context(|| release::cannot_use(&path))
}

fn read(path: &Path) -> Result<Vec<u8>> {
    let player = release::file_in(path, &[PLACE], |bytes| version_of(bytes).is_some())?;
    release::check_version(&version_of(&player).context("it is not qspc's web player", "это не веб-плеер qspc")?)?;
    // Unpacked to its end, so that its checksum is checked.
    release::unpack(GzDecoder::new(player.as_slice()))
}

fn version_of(player: &[u8]) -> Option<String> {
    Some(str::from_utf8(GzDecoder::new(player).header()?.comment()?).ok()?.strip_prefix(MARK)?.to_owned())
}
