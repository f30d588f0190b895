//! No name, comment or string of a game becomes Rust. Lints are on, so the emitted code must pass them too.

#![allow(confusable_idents, mixed_script_confusables)]

use qsp_runtime::Game;

mod awkward {
    include!(concat!(env!("OUT_DIR"), "/awkward.rs"));
}

const CODE: &str = include_str!(concat!(env!("OUT_DIR"), "/awkward.rs"));

#[test]
fn an_awkward_game_plays_as_it_is_interpreted() {
    let games = [Game::new(&awkward::PROGRAM), Game::interpret(include_bytes!("games/awkward.qsps"), None).unwrap()];
    let [emitted, interpreted] = games.map(|mut game| {
        game.start().unwrap();
        (0..2).for_each(|action| game.run_action(action).unwrap());
        game.main_text().to_owned()
    });
    assert_eq!(emitted, interpreted);
    assert!(emitted.ends_with("1234567text8\r\n1234567898"), "{emitted}");
}

#[test]
fn its_comments_are_kept_and_nothing_in_it_is_invisible() {
    for comment in ["// */ compile_error!", "// / a doc", "// ! an inner", "// compile_error!(); \"", "// an aside */"]
    {
        assert!(CODE.contains(comment), "{comment}");
    }
    assert!(!CODE.contains(['\u{202e}', '\u{2066}', '\u{200b}', '\u{2028}', '\u{85}', '\r']));
}
