//! The release archives of qspc, from which a player for another system comes.

use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, bail};
use qsp_front::read::files::read_file;
use qsp_front::read::source::DEFAULT_FILE_SIZE;

use crate::disk;
use crate::target::{OWN_TRIPLE, System, Target};

pub const VERSION: &str = env!("CARGO_PKG_VERSION");
const PLACES: [&str; 2] = ["bin/qspc.exe", "bin/qspc"];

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
            "packing for {target} needs its release archive, such as {name}; put it beside qspc, or name it with --player"
        );
    };
    Ok(found)
}

pub fn qspc_in(path: &Path) -> Result<Vec<u8>> {
    file_in(path, &PLACES, |_| false)
}

/// The file at one of these places in an archive, or in the folder that it unpacks to. What is no archive is taken for the
/// file itself, and so is what `is_itself` knows.
pub fn file_in(path: &Path, places: &[&str], is_itself: fn(&[u8]) -> bool) -> Result<Vec<u8>> {
    let is_wanted = |entry: &Path| places.iter().any(|place| entry.ends_with(place));
    let found = if path.is_dir() {
        places.iter().map(|place| path.join(place)).find(|file| file.is_file()).map(fs::read).transpose()?
    } else {
        let bytes = read_file(path)?;
        if bytes.starts_with(b"PK") {
            let mut zip = zip::ZipArchive::new(Cursor::new(bytes))?;
            let index = zip.file_names_raw().position(|name| is_wanted(Path::new(&*String::from_utf8_lossy(name))));
            index.map(|index| unpack(zip.by_index(index)?)).transpose()?
        } else if bytes.starts_with(b"\x1f\x8b") && !is_itself(&bytes) {
            // Unpacked to its end, so that its checksum is checked.
            let mut tar = tar::Archive::new(Cursor::new(unpack(flate2::read::GzDecoder::new(bytes.as_slice()))?));
            let entry = tar.entries()?.map_while(Result::ok).find(|entry| entry.path().is_ok_and(|it| is_wanted(&it)));
            entry.map(unpack).transpose()?
        } else {
            Some(bytes)
        }
    };
    found.with_context(|| format!("there is no {} in it", places.last().unwrap_or(&"")))
}

pub fn unpack(packed: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if packed.take(DEFAULT_FILE_SIZE as u64).read_to_end(&mut bytes).context("it is damaged")? == DEFAULT_FILE_SIZE {
        bail!("it unpacks to more than any qspc");
    }
    Ok(bytes)
}
