qsp_macros::include_qsp!(mod cave = "tests/games/cave.qsps");

fn main() {
    let game = qsp_runtime::Game::new(&cave::PROGRAM);
    _ = game.read(cave::num::GLOD);
    _ = game.read(cave::num::HERO);
}
