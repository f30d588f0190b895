//! A game's locations, called from Rust as functions.

use qsp_macros::include_qsp;
use qsp_runtime::{Error, Game, Program};

static RULES: Program = include_qsp!("games/rules.qsps", strict = true);

fn main() -> Result<(), Error> {
    let mut market = Game::new(&RULES);
    market.start()?;
    market.set("gold", 50)?;
    market.watch("gold", |old, new| println!("gold: {old} -> {new}"))?;

    for (goods, count) in [("lamp", 2), ("rope", 3)] {
        let order = [goods.into(), count.into()];
        println!("{count} x {goods}: {}", market.call("quote", &order)?);
        market.call("buy", &order)?;
    }
    let ropes: i32 = market.get_at("bag", "rope")?;
    println!("ropes in the bag: {ropes}");
    Ok(())
}
