//! Games that are built for Windows or with a window, played as a person would. `.ci/systems` installs what they need.

#![cfg(target_os = "linux")]

#[allow(dead_code, reason = "these tests need only a part of it")]
#[path = "../common/mod.rs"]
mod common;
mod screen;
mod window;
mod windows;

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use common::{Folder, Run};
use screen::Running;

const TITLE: &str = "Тёмная пещера";
const GAME: [(&str, &str); 3] = [
    (
        "игра/cave.qsps",
        "# вход\n'Золото: <<gold>>. <<$name>>'\n\
         act 'Копать': gold += 1 & savegame 'con' & gt 'вход'\n\
         act 'Назваться': $name = $input('Кто вы?') & gt 'вход'\n\
         act 'Вспомнить': opengame 'con'\n-",
    ),
    (
        "игра/game.cfg",
        "[[game]]\nid = 'cave'\ntitle = 'Тёмная пещера'\nversion = '1.2.3'\nfile = 'cave.qsps'\n\
         [game.resources]\nicon = 'icon.png'\n[game.window]\nwidth = 700\nheight = 500",
    ),
    ("dig.play", "act 1"),
];
const ICON_COLOUR: [u8; 4] = [200, 30, 60, 255];

impl Folder {
    fn with_the_game() -> Self {
        let folder = Self::with(&GAME);
        image::RgbaImage::from_pixel(32, 32, ICON_COLOUR.into()).save(folder.path("игра/icon.png")).unwrap();
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Runs a command that makes `made`, and gives its bytes.
    fn ship(&self, command: &str, made: &str) -> Vec<u8> {
        let shipped = Run::from(
            self.command(command).env("QSPC_CACHE", concat!(env!("CARGO_TARGET_TMPDIR"), "/systems")).output().unwrap(),
        );
        assert_eq!(shipped.status, Some(0), "{shipped:?}");
        fs::read(self.path(made)).unwrap()
    }
}

#[track_caller]
fn assert_names_no_folder(executable: &[u8]) {
    let home = std::env::home_dir().unwrap();
    for folder in [format!("{}/.", home.display()), env!("CARGO_TARGET_TMPDIR").to_owned(), "/tmp/.tmp".into()] {
        assert_eq!(memchr::memmem::find(executable, folder.as_bytes()), None, "{folder}");
    }
}

/// For a game that is asked for a window, with `--no-open`.
fn assert_plays_in_the_browser(game: &mut Command, reason: &str) {
    let mut playing = Running(game.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap());
    let address = BufReader::new(playing.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    assert!(address.starts_with("http://127.0.0.1:"), "{address}");
    let mut said = BufReader::new(playing.0.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(said.any(|line| line.starts_with(&format!("Playing in the browser: {reason}"))));
}
