//! What must hold for any input, tried on seeded random ones.

use fastrand::Rng;
use qsp_front::read::source::{self, ActionSource, Code, GameSource, LocationSource};
use qsp_front::{Bundle, Dialect, Locale, check};
use qsp_generator::{Program, game_files};
use qsp_runtime::{Game, Limits, VariableLog};

/// Pieces of QSP, and characters that the containers treat specially.
const PIECES: &str = "if |else|elseif |end|loop |while |for | to |step |act |local |jump |gs |dynamic |exit|set |*pl |func|iif|no \
                      | and | mod |obj |x|$s|%t|#|@|я|1|99999999999|:|&|!|,|=|+=|-|*|/|<<|>>|(|)|[|]|{|}|'|\"| _| |\t\
                      |\r\n|\r\n|\r|\n|\u{5}|\u{1}|\u{12}\u{f}|\u{feff}|😀|\r\n-|\r\n--- a ---|\r\n# |\r\n! BASE|\r\nEND|\r\n! END BASE|!qspc:raw |%27";

fn text(rng: &mut Rng, most: usize) -> String {
    let pieces: Vec<_> = PIECES.split('|').collect();
    (0..rng.usize(..=most)).map(|_| pieces[rng.usize(..pieces.len())]).collect()
}

fn code(text: String) -> Code {
    Code { text, origin: None }
}

fn bounded(mut game: Game) -> Game {
    let mut limits = Limits::default();
    (limits.step_budget, limits.array_length) = (Some(100_000), 100_000);
    game.set_limits(limits);
    game
}

#[test]
fn any_text_lowers_and_upgrades_and_runs_and_play_goes_on() {
    let mut rng = Rng::with_seed(1);
    for &dialect in Dialect::ALL {
        let mut game = bounded(Game::interpret(b"# start\n-", Some(dialect)).unwrap());
        game.start().unwrap();
        for _ in 0..3000 {
            let (description, text) = (text(&mut rng, 8), text(&mut rng, 24));
            _ = game.exec(&text);
            assert_eq!(game.eval("2 + 3"), Ok(5.into()), "after {text:?}");

            let location = LocationSource { name: "a".into(), description, code: code(text), actions: Vec::new() };
            let source = GameSource::from_locations(vec![location]);
            let bundle = Bundle::new(source.clone(), dialect, |_| None).unwrap();
            let upgraded = check::upgraded(vec![source.clone()], dialect, Locale::English).unwrap().games;
            let lines = |game: &GameSource| {
                game.locations[0].code.text.split("\r\n").filter(|line| !line.contains("! upgrade:")).count()
            };
            assert_eq!(lines(&upgraded[0]).max(1), lines(&source), "{source:?}");
            assert!(bundle.faults().iter().all(|fault| !fault.to_string().is_empty()));
        }
    }
}

#[test]
fn any_game_survives_the_container_and_the_text() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..5000 {
        // Shifted, these two would be the line break that parts the container's fields.
        let mut text = || text(&mut rng, 6).replace("\u{12}\u{f}", "");
        let mut location = |actions| LocationSource {
            name: text(),
            description: text(),
            code: code(text()),
            actions: (0..actions)
                .map(|_| ActionSource { name: format!("a{}", text()), image: text(), code: code(text()) })
                .collect(),
        };
        let game = GameSource::from_locations((0..3).map(&mut location).collect());
        assert_eq!(source::read(&source::pack(&game)).unwrap().locations, game.locations);
        let text: String = game.locations.iter().map(source::write::location).collect();
        assert!(source::pack(&source::read(text.as_bytes()).unwrap()) == source::pack(&game), "{game:#?}\n{text}");
    }
}

#[test]
fn a_damaged_container_is_refused_or_packs_again() {
    let ([(_, file), ..], mut rng) = (game_files(&[], Dialect::V5_9), Rng::with_seed(3));
    for _ in 0..2000 {
        let mut file = file.clone();
        for _ in 0..3 {
            let at = rng.usize(..file.len());
            match rng.u32(..4) {
                0 => _ = file.remove(at),
                _ => file[at] = rng.u8(..64),
            }
        }
        match source::read(&file) {
            Ok(game) => assert_eq!(source::read(&source::pack(&game)).unwrap().locations.len(), game.locations.len()),
            Err(error) => assert!(!error.to_string().is_empty()),
        }
    }
}

#[test]
fn what_a_generated_program_leaves_survives_a_save() {
    for &dialect in Dialect::ALL {
        let seeds = 1000..1150;
        let programs: Vec<_> = seeds.clone().map(|seed| Program::new(seed, dialect)).collect();
        let [(_, file), ..] = game_files(&programs, dialect);
        let [mut played, mut loaded] = [(); 2].map(|()| bounded(Game::interpret(&file, Some(dialect)).unwrap()));
        played.set_seed(1);
        for seed in seeds {
            played.start().unwrap();
            _ = played.goto(&format!("p{seed}_main"), &[]);
            played.exec("killvar '$ongload'").unwrap();
            loaded.load(&played.save().unwrap()).unwrap();
            let state = |game: &mut Game| {
                let mut screen = game.screen().snapshot();
                // It counts for players, and is no part of a save.
                screen.visits = 0;
                let variables = VariableLog::default().changes(game);
                (screen, variables, game.eval("$curacts"))
            };
            assert_eq!(state(&mut loaded), state(&mut played), "p{seed}");
        }
    }
}
