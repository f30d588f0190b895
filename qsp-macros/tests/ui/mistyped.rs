qsp_macros::include_qsp!(mod cave = "tests/games/cave.qsps");

fn main() {
    let mut game = qsp_runtime::Game::new(&cave::PROGRAM);
    _ = game.write(cave::num::GOLD, "plenty");
    _ = game.goto(cave::num::GOLD, &[]);
    let _: Result<i32, _> = game.read(cave::text::HERO);
}
