//! The release archives of qspc, from which a player for another system comes.

use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};
use std::{env, fs};

use qsp_front::read::files::read_file;
use qsp_front::read::source::DEFAULT_FILE_SIZE;
use qsp_front::{Phrase, phrase};

use crate::disk;
use crate::failure::{Context, Result, bail, ensure};
use crate::target::{OWN_TRIPLE, System, Target};

pub const VERSION: &str = env!("CARGO_PKG_VERSION");
/// What can hold a packed game, the smallest first.
pub const PLAYER_PLACES: [&str; 3] = ["lib/qspc-player", "bin/qspc.exe", "bin/qspc"];

/// The file at this place in the release that this qspc is a part of.
pub fn own(place: &str) -> Option<PathBuf> {
    Some(env::current_exe().ok()?.canonicalize().ok()?.ancestors().nth(2)?.join(place)).filter(|it| it.is_file())
}

/// An archive for a suitable Rust target, or the folder that it unpacks to: in the current folder, beside qspc, or beside
/// its own release's folder.
pub fn near(suits: impl Fn(&str) -> bool) -> Option<PathBuf> {
    let own = env::current_exe().unwrap_or_default();
    let folders = [Path::new(".")].into_iter().chain(own.ancestors().skip(1).take(3));
    let fits = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let rest = name.strip_prefix(&format!("qspc-{VERSION}-")).unwrap_or_default();
        let triple =
            if path.is_dir() { Some(rest) } else { rest.strip_suffix(".zip").or(rest.strip_suffix(".tar.gz")) };
        triple.is_some_and(|triple| !triple.is_empty() && suits(triple))
    };
    folders.filter_map(|folder| disk::entries(folder).into_iter().filter(fits).max()).next()
}

pub fn find(target: &Target) -> Result<PathBuf> {
    let Some(found) = near(|triple| target.admits(triple)) else {
        let extension = if target.system() == System::Windows { "zip" } else { "tar.gz" };
        let name = format!("qspc-{VERSION}-{}.{extension}", target.triple(OWN_TRIPLE));
        bail!(
            "packing for {target} needs its release archive, such as {name}; put it beside qspc, or name it with --player",
            "чтобы упаковать игру для `{target}`, нужен архив выпуска для этой системы, например {name}; положите его рядом с qspc или укажите через --player"
        );
    };
    Ok(found)
}

/// A parcel's format can change with the version.
pub fn check_version(players: &str) -> Result<()> {
    ensure!(
        players == VERSION,
        "it is of qspc {players}, and this is {VERSION}",
        "он от qspc {players}, а это qspc {VERSION}"
    );
    Ok(())
}

pub fn cannot_use(player: &Path) -> Phrase {
    phrase!("cannot use {} as the player", "{} не годится как плеер", player.display())
}

/// The file at the first of these places in an archive, or in the folder that it unpacks to. What is no archive is taken for the
/// file itself, and so is what `is_itself` knows.
pub fn file_in(path: &Path, places: &[&str], is_itself: fn(&[u8]) -> bool) -> Result<Vec<u8>> {
    let rank = |entry: &Path| places.iter().position(|place| entry.ends_with(place));
    let found = if path.is_dir() {
        places.iter().map(|place| path.join(place)).find(|file| file.is_file()).map(fs::read).transpose()?
    } else {
        let bytes = read_file(path)?;
        if bytes.starts_with(b"PK") {
            let mut zip = zip::ZipArchive::new(Cursor::new(bytes))?;
            let ranks = zip.file_names_raw().map(|name| rank(Path::new(&*String::from_utf8_lossy(name))));
            let best = ranks.enumerate().filter_map(|(index, rank)| Some((rank?, index))).min();
            best.map(|(_, index)| unpack(zip.by_index(index)?)).transpose()?
        } else if bytes.starts_with(b"\x1f\x8b") && !is_itself(&bytes) {
            // Unpacked to its end, so that its checksum is checked.
            let mut tar = tar::Archive::new(Cursor::new(unpack(flate2::read::GzDecoder::new(bytes.as_slice()))?));
            let ranked = tar.entries()?.map_while(Result::ok).filter_map(|it| Some((rank(&it.path().ok()?)?, it)));
            let files: Result<Vec<_>> = ranked.map(|(rank, entry)| Ok((rank, unpack(entry)?))).collect();
            files?.into_iter().min().map(|(_, file)| file)
        } else {
            Some(bytes)
        }
    };
    found.with_context(|| phrase!("there is no {} in it", "в нём нет {}", places.last().unwrap_or(&"")))
}

pub fn unpack(packed: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if packed.take(DEFAULT_FILE_SIZE as u64).read_to_end(&mut bytes).context("it is damaged", "он повреждён")?
        == DEFAULT_FILE_SIZE
    {
        bail!("it unpacks to more than any qspc", "в распакованном виде он больше любого qspc");
    }
    Ok(bytes)
}
