//! Where each of a game's files goes in a site.
//!
//! A host minds letter case, may mangle other alphabets, hides some folders and goes by extensions. So a file gets a plain
//! name that changes with its content, and the page has a table of them.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};

use qsp_front::read::source::normalize_path;

use super::{Form, MEDIA};
use crate::disk;
use crate::failure::{Context, Result};

/// The page's script reads these itself, which it could not do from a disk.
const READ_BY_THE_PAGE: [&str; 2] = ["text/css", "audio/midi"];
const LONGEST_STEM: usize = 40;

pub struct MediaFile<'a> {
    /// In its normal spelling.
    pub path: String,
    pub file: &'a Path,
    pub kind: &'static str,
    /// None if it is in the page.
    pub url: Option<String>,
}

/// Leaves out what a browser has no use for.
pub fn place(media: &[(String, PathBuf)], form: Form) -> Result<Vec<MediaFile<'_>>> {
    let mut placed = std::collections::BTreeMap::new();
    for (path, file) in media {
        let context = || disk::cannot_read(file);
        let Some(kind) = qsp_player::media_type(path, &mut File::open(file).with_context(context)?) else { continue };
        let is_beside = form != Form::OneFile && !READ_BY_THE_PAGE.contains(&kind);
        let url = is_beside.then(|| checksum(file).map(|checksum| url(path, kind, checksum)));
        let media_file =
            MediaFile { path: normalize_path(path), file, kind, url: url.transpose().with_context(context)? };
        placed.insert(media_file.path.clone(), media_file);
    }
    Ok(placed.into_values().collect())
}

fn url(path: &str, kind: &str, checksum: u32) -> String {
    let stem = Path::new(path).file_stem().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let stem: String = stem.chars().filter(char::is_ascii_alphanumeric).take(LONGEST_STEM).collect();
    let extension = match kind {
        "image/svg+xml" => "svg",
        "image/x-icon" => "ico",
        "audio/mpeg" => "mp3",
        "audio/mp4" => "m4a",
        "video/ogg" => "ogv",
        _ => kind.rsplit('/').next().unwrap_or_default(),
    };
    // The path keeps apart two files whose checksums are the same by chance.
    format!("{MEDIA}/{stem}-{:08x}{checksum:08x}.{extension}", crc32fast::hash(path.as_bytes()))
}

fn checksum(file: &Path) -> io::Result<u32> {
    let (mut reader, mut hasher) = (BufReader::new(File::open(file)?), crc32fast::Hasher::new());
    while let bytes @ [_, ..] = reader.fill_buf()? {
        hasher.update(bytes);
        let length = bytes.len();
        reader.consume(length);
    }
    Ok(hasher.finalize())
}
