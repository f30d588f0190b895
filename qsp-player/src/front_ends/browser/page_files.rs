//! The page's files, built into the executable.

macro_rules! files {
    ($($folder:literal: [$($name:literal)*])*) => { &[$($(($name, include_str!(concat!($folder, $name))),)*)*] };
}

const FILES: &[(&str, &str)] = files! {
    "../page/script/": [
        "index.html" "player.css" "game.css"
        "appearance.js" "dom.js" "keys.js" "links.js" "main.js" "midi.js" "notices.js" "panes.js" "preferences.js"
        "prompts.js" "saves.js" "sound.js" "strings.js" "synthesiser.js" "toolbar.js"
    ]
    "script/": ["connection.js" "media.js" "settings.js"]
};

/// A file's MIME type and text.
pub fn file(name: &str) -> Option<(&'static str, &'static str)> {
    let &(_, text) = FILES.iter().find(|(it, _)| *it == name)?;
    let kind = match name.rsplit_once('.')? {
        (_, "html") => "text/html; charset=utf-8",
        (_, "css") => "text/css; charset=utf-8",
        _ => "text/javascript; charset=utf-8",
    };
    Some((kind, text))
}
