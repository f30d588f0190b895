//! A Linux game in a window of its own.

use std::process::Command;

use crate::common::{Folder, Run};
use crate::screen::{Screen, wait_for};
use crate::{ICON_COLOUR, TITLE, assert_names_no_folder, assert_plays_in_the_browser};

fn built() -> (Folder, impl Fn() -> Command) {
    let folder = Folder::with_the_game();
    assert_names_no_folder(&folder.ship("build игра --ui window --without terminal -o cave", "cave"));
    let home = folder.0.path().to_owned();
    (folder, move || {
        let mut game = Command::new(home.join("cave"));
        game.args(["--saves", "saves"]).current_dir(&home).env("HOME", &home).env_remove("WAYLAND_DISPLAY");
        game
    })
}

#[test]
#[ignore = "needs WebKitGTK, Xvfb, Openbox and xdotool"]
fn the_window_is_as_the_game_describes_it_and_closing_it_saves() {
    let ((folder, game), screen) = (built(), Screen::start());
    let mut playing = screen.show(&mut game());
    let window = screen.window(TITLE);
    assert!(screen.ask(&format!("xdotool getwindowgeometry {window}")).ends_with("700x500"));
    let [red, green, blue, alpha] = ICON_COLOUR;
    let icon = screen.ask(&format!("xprop -id {window} -len 24 -f _NET_WM_ICON 32c _NET_WM_ICON"));
    assert!(icon.ends_with(&u32::from_be_bytes([alpha, red, green, blue]).to_string()), "{icon}");

    wait_for("the page to take a key", || {
        screen.ask("xdotool key 1");
        folder.path("saves/named").exists().then_some(())
    });
    screen.ask("xdotool key alt+F4");
    assert_eq!(playing.status(), Some(0));

    folder.write("yes", "y\n");
    let yes = std::fs::File::open(folder.path("yes")).unwrap();
    let resumed = Run::from(game().args(["--ui", "plain"]).stdin(yes).output().unwrap());
    let (_, after) = resumed.out.split_once("Continue where you left off?").unwrap();
    assert!(after.contains("Золото: ") && !after.contains("Золото: 0"), "{resumed:?}");
}

#[test]
#[ignore = "needs WebKitGTK"]
fn with_no_display_the_browser_takes_its_place() {
    let (_folder, game) = built();
    assert_plays_in_the_browser(game().arg("--no-open").env_remove("DISPLAY"), "there is no display");
}
