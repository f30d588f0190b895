//! The kinds of file that a game shows or plays.

use qsp_front::source::path_parts;

/// The file beside a game that gives its title and style sheets.
pub const CONFIG_FILE: &str = "game.cfg";

/// Whether a player can use this file: a picture, sound, video, style sheet or font, or the `game.cfg`.
///
/// The path is relative to the game's folder. Sources, saves and anything under a name with a leading dot are not assets.
pub fn is_asset(path: &str) -> bool {
    path.eq_ignore_ascii_case(CONFIG_FILE) || media_type(path).is_some()
}

/// The MIME type of a file that the browser may be given.
pub fn media_type(path: &str) -> Option<&'static str> {
    let parts = path_parts(path);
    if parts.iter().any(|part| part.starts_with('.')) {
        return None;
    }
    let (_, extension) = parts.last()?.rsplit_once('.')?;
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
