//! The kinds of file that a game shows or plays.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use qsp_front::read::source::{is_hidden, path_parts};

/// The settings that lie beside a game: qSpider's, the classic player's, and Aero's.
pub const GAME_CFG: &str = "game.cfg";
pub const QSPGUI_CFG: &str = "qspgui.cfg";
pub const CONFIG_XML: &str = "config.xml";
const SIGNATURE_LENGTH: u64 = 512;

/// Whether a player can use this file: a picture, sound, video, style sheet or font, or a file of settings.
///
/// The path is relative to the game's folder. Sources, saves and anything under a name with a leading dot are not assets.
pub fn is_asset(path: &str) -> bool {
    is_settings(path) || (!is_hidden(path) && type_by_name(path).is_some())
}

/// Whether a player reads this file for settings.
#[doc(hidden)]
pub fn is_settings(path: &str) -> bool {
    [GAME_CFG, QSPGUI_CFG, CONFIG_XML].iter().any(|name| path.eq_ignore_ascii_case(name))
}

/// Whether a file holds a picture, sound, video or font, whatever it is called.
#[doc(hidden)]
pub fn holds_media(file: &Path) -> bool {
    File::open(file).is_ok_and(|mut file| type_by_content(&mut file).is_some())
}

/// The MIME type of a file that the browser may be given.
#[doc(hidden)]
pub fn media_type(path: &str, content: &mut impl Read) -> Option<&'static str> {
    type_by_content(content).or_else(|| type_by_name(path))
}

fn type_by_content(file: &mut impl Read) -> Option<&'static str> {
    let mut start = Vec::new();
    file.take(SIGNATURE_LENGTH).read_to_end(&mut start).ok()?;
    let text = String::from_utf8_lossy(&start);
    let text = text.trim_start_matches('\u{feff}').trim_start();
    if text.starts_with("<svg") || (text.starts_with("<?xml") && text.contains("<svg")) {
        return type_by_extension("svg");
    }
    // A few signatures are plain letters, which a text may start with.
    let is_text = start.iter().all(|byte| *byte >= b' ' || byte.is_ascii_whitespace());
    type_by_extension(infer::get(&start).filter(|_| !is_text)?.extension())
}

fn type_by_name(path: &str) -> Option<&'static str> {
    type_by_extension(path_parts(path).last()?.rsplit_once('.')?.1)
}

fn type_by_extension(extension: &str) -> Option<&'static str> {
    Some(match extension.to_ascii_lowercase().as_str() {
        "apng" => "image/apng",
        "avif" => "image/avif",
        "bmp" => "image/bmp",
        "gif" => "image/gif",
        "ico" | "cur" => "image/x-icon",
        "jpg" | "jpeg" | "jpe" | "jfif" => "image/jpeg",
        "png" => "image/png",
        "svg" => "image/svg+xml",
        "webp" => "image/webp",
        "aac" => "audio/aac",
        "flac" => "audio/flac",
        "m4a" => "audio/mp4",
        "mid" | "midi" | "rmi" => "audio/midi",
        "mp3" => "audio/mpeg",
        "oga" | "ogg" | "opus" => "audio/ogg",
        "wav" => "audio/wav",
        "mp4" | "m4v" => "video/mp4",
        "ogv" => "video/ogg",
        "webm" => "video/webm",
        "css" => "text/css",
        "otf" => "font/otf",
        "ttf" => "font/ttf",
        "woff" => "font/woff",
        "woff2" => "font/woff2",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn media_are_assets_and_nothing_else_is() {
        for path in ["a.PNG", "Музыка\\тема 1.mid", "skins/fonts/a.woff2", "game.cfg"] {
            assert!(is_asset(path), "{path}");
        }
        for path in ["game.qsp", "a.qsps", "1.sav", "a.js", "a.html", ".git/a.png", ".a.png", "../a.png", "png", ""] {
            assert!(!is_asset(path), "{path}");
        }
    }
}
