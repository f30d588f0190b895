qsp_macros::include_qsp!(mod cave = "games/cave.qsps");
qsp_macros::include_qsp!(cave = "games/cave.qsps");
qsp_macros::include_qsp!(mod absent = "games/absent.qsps");

fn main() {
    let game = qsp_runtime::Game::new(&cave::PROGRAM);
    _ = game.read(cave::num::GLOD);
    _ = game.read(cave::num::HERO);
}
