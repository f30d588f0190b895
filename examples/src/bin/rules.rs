//! A game's locations, called from Rust as functions.

use qsp_runtime::{Error, Game};

qsp_macros::include_qsp!(mod rules = "games/rules.qsps", strict = true);

fn main() -> Result<(), Error> {
    let mut market = Game::new(&rules::PROGRAM);
    market.start()?;
    market.write(rules::num::GOLD, 50)?;
    market.watch(rules::num::GOLD, |old, new| println!("gold: {old} -> {new}"))?;

    for (goods, count) in [("lamp", 2), ("rope", 3)] {
        let order = [goods.into(), count.into()];
        println!("{count} x {goods}: {}", market.call(rules::loc::QUOTE, &order)?);
        market.call(rules::loc::BUY, &order)?;
    }
    let ropes = market.read_at(rules::num::BAG, "rope")?;
    println!("ropes in the bag: {ropes}");
    Ok(())
}
