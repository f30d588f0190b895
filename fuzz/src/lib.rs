//! What the targets share.

use qsp_runtime::{Dialect, Game, Limits};

pub const DIALECTS: [Dialect; 2] = [Dialect::V5_9, Dialect::V5_7];

/// A started game with limits so low that any step is quick.
pub fn small_game(dialect: Dialect) -> Game {
    let mut game = Game::interpret(b"# start\n-\n# f\nresult = args[0]\n-", Some(dialect)).unwrap();
    let mut limits = Limits::default();
    (limits.array_length, limits.text_length, limits.memory) = (2000, 20_000, 4 << 20);
    (limits.dynamic_nesting, limits.regex_steps, limits.step_budget) = (20, 50_000, Some(200));
    game.set_limits(limits);
    game.set_seed(1);
    game.start().unwrap();
    game
}
