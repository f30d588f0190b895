//! The game, in the words of the interface.

use qsp_runtime::{Error, Game, Value};

qsp_macros::include_qsp!(mod islands = "islands.qsps", strict = true);

use islands::{loc, num, text, tuple};

pub struct Voyage(Game);

pub struct Port {
    pub name: String,
    pub position: (f32, f32),
    /// A line for each kind of goods.
    pub prices: Vec<String>,
}

/// What is drawn. It changes only with a move.
pub struct View {
    pub ports: Vec<Port>,
    pub here: usize,
    pub can_sail: bool,
    pub ledger: String,
    pub story: String,
    pub choices: Vec<String>,
}

impl Voyage {
    pub fn new(seed: u32) -> Result<Self, Error> {
        let mut game = Game::new(&islands::PROGRAM);
        game.seed_once(seed);
        game.register_fn("leagues", |from: Vec<i32>, to: Vec<i32>| -> i32 {
            from.iter().zip(to).map(|(from, to)| (from - to).pow(2)).sum::<i32>().isqrt()
        })?;
        game.start()?;
        Ok(Self(game))
    }

    pub fn sail(&mut self, port: usize) -> Result<(), Error> {
        self.0.goto(loc::SAIL, &[number(port)])
    }

    pub fn choose(&mut self, choice: usize) -> Result<(), Error> {
        self.0.run_action(choice)
    }

    pub fn view(&mut self) -> Result<View, Error> {
        let ports = (0..self.0.array_len(text::PORT)?).map(|port| self.port(port)).collect::<Result<_, _>>()?;
        let game = &self.0;
        let (gold, debt, days) = (game.read(num::GOLD)?, game.read(num::DEBT)?, game.read(num::DAYS_LEFT)?);
        Ok(View {
            ports,
            here: game.read(num::HERE)? as usize,
            can_sail: game.location() == Some(loc::HARBOUR.name()),
            ledger: format!("{gold} crowns    {debt} owed    {} days left", days.max(0)),
            story: game.main_text().trim().to_owned(),
            choices: game.actions().into_iter().map(|action| action.name).collect(),
        })
    }

    fn port(&mut self, port: usize) -> Result<Port, Error> {
        let game = &mut self.0;
        let point: Vec<i32> = Value::from(game.read_at(tuple::CHART, number(port))?).try_into()?;
        let mut prices = Vec::new();
        for kind in 0..game.array_len(text::GOODS)? {
            let price: i32 = game.call(loc::PRICE, &[number(kind), number(port)])?.try_into()?;
            prices.push(format!("{} {price}", game.read_at(text::GOODS, number(kind))?));
        }
        Ok(Port { name: game.read_at(text::PORT, number(port))?, position: (point[0] as f32, point[1] as f32), prices })
    }
}

fn number(index: usize) -> Value {
    (index as i32).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Sells, loads and sails on, until the story ends.
    fn trade(route: [usize; 3]) -> Result<String, Error> {
        let mut voyage = Voyage::new(1)?;
        for port in route.into_iter().cycle() {
            for wanted in ["Sell", "Pay", "Load"] {
                if let Some(choice) = voyage.view()?.choices.iter().position(|choice| choice.starts_with(wanted)) {
                    voyage.choose(choice)?;
                }
            }
            if !voyage.view()?.can_sail {
                break;
            }
            voyage.sail(port)?;
        }
        Ok(voyage.view()?.story)
    }

    #[test]
    fn a_round_of_the_islands_pays_the_debt() {
        assert!(trade([2, 1, 0]).unwrap().ends_with("The sloop is yours."));
    }

    #[test]
    fn staying_away_from_the_lender_loses_the_sloop() {
        assert!(trade([1, 2, 1]).unwrap().ends_with("mending nets."));
    }
}
