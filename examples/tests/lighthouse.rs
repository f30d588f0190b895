//! A whole game through the build script and through the macro, under this crate's edition and lints.

use qsp_runtime::{Game, Program};

static BUILT: Program = include!(concat!(env!("OUT_DIR"), "/lighthouse.rs"));
static INCLUDED: Program = qsp_macros::include_qsp!("games/lighthouse");

#[test]
fn both_play_alike_with_no_files_at_hand() {
    let [built, included] = [&BUILT, &INCLUDED].map(|program| {
        let mut game = Game::new(program);
        game.set_seed(1);
        game.start().unwrap();
        game.run_action(0).unwrap();
        game.screen().snapshot()
    });
    assert!(built.actions.iter().any(|action| action.name == "Sign the book"));
    assert_eq!(built, included);
}
