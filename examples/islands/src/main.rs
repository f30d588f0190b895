//! Click an island to sail there, and a button to trade.

mod voyage;

use macroquad::prelude::*;
use qsp_runtime::Error;
use voyage::{View, Voyage};

const SEA: Color = Color::from_hex(0x1f4e6b);
const SAND: Color = Color::from_hex(0xe3cf9a);
const PAPER: Color = Color::from_hex(0xf6efdd);
const INK: Color = Color::from_hex(0x2b241c);
const ISLAND_RADIUS: f32 = 46.0;
const CHART_HEIGHT: f32 = 470.0;

fn window() -> Conf {
    Conf {
        window_title: "Islands".into(),
        window_width: 860,
        window_height: 620,
        window_resizable: false,
        ..Conf::default()
    }
}

#[macroquad::main(window)]
async fn main() -> Result<(), Error> {
    let mut voyage = Voyage::new(miniquad::date::now() as u32)?;
    let (mut view, mut ship) = (voyage.view()?, Vec2::ZERO);
    loop {
        let berth = Vec2::from(view.ports[view.here].position) + vec2(ISLAND_RADIUS + 24.0, 0.0);
        ship = ship.lerp(berth, (4.0 * get_frame_time()).min(1.0));
        let (port, choice) = (chart(&view, ship), log(&view));
        if is_mouse_button_pressed(MouseButton::Left) {
            port.map(|port| voyage.sail(port)).or_else(|| choice.map(|choice| voyage.choose(choice))).transpose()?;
            view = voyage.view()?;
        }
        next_frame().await;
    }
}

/// Draws the sea, and gives the port under the mouse if the ship can sail there.
fn chart(view: &View, ship: Vec2) -> Option<usize> {
    clear_background(SEA);
    draw_text(&view.ledger, 20.0, 32.0, 26.0, PAPER);
    let mut pointed = None;
    for (index, port) in view.ports.iter().enumerate() {
        let (x, y) = port.position;
        if view.can_sail && index != view.here && vec2(x, y).distance(mouse_position().into()) < ISLAND_RADIUS {
            draw_poly(x, y, 9, ISLAND_RADIUS + 6.0, x, PAPER);
            pointed = Some(index);
        }
        draw_poly(x, y, 9, ISLAND_RADIUS, x, SAND);
        draw_poly(x - 6.0, y - 4.0, 7, ISLAND_RADIUS / 2.0, y, DARKGREEN);
        for (line, text) in [port.name.clone(), port.prices.join(", ")].iter().enumerate() {
            let width = measure_text(text, None, 20, 1.0).width;
            draw_text(text, x - width / 2.0, y + ISLAND_RADIUS + 24.0 + 20.0 * line as f32, 20.0, PAPER);
        }
    }
    draw_triangle(ship + vec2(-18.0, 6.0), ship + vec2(18.0, 6.0), ship + vec2(0.0, 18.0), BROWN);
    draw_triangle(ship + vec2(-4.0, 4.0), ship + vec2(14.0, 4.0), ship + vec2(-4.0, -26.0), WHITE);
    pointed
}

/// Draws the story and its choices, and gives the one under the mouse.
fn log(view: &View) -> Option<usize> {
    draw_rectangle(0.0, CHART_HEIGHT, screen_width(), screen_height() - CHART_HEIGHT, PAPER);
    for (line, sentence) in view.story.split_inclusive(". ").enumerate() {
        draw_text(sentence, 20.0, CHART_HEIGHT + 28.0 + 22.0 * line as f32, 22.0, INK);
    }
    let mut pointed = None;
    for (index, choice) in view.choices.iter().enumerate() {
        let button = Rect::new(20.0 + 275.0 * index as f32, CHART_HEIGHT + 96.0, 265.0, 38.0);
        let is_pointed = button.contains(mouse_position().into());
        draw_rectangle(button.x, button.y, button.w, button.h, if is_pointed { INK } else { SEA });
        draw_text(choice, button.x + 12.0, button.y + 25.0, 22.0, PAPER);
        pointed = pointed.or(is_pointed.then_some(index));
    }
    pointed
}
