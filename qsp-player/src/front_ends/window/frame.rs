//! The window's title, icon and size.

use std::io::Cursor;

use png::{ColorType, Decoder, Transformations};
use tao::dpi::{LogicalSize, LogicalUnit};
use tao::window::{Fullscreen, Icon, WindowBuilder, WindowSizeConstraints};

use crate::config::GameConfig;
use crate::launch::parcel::DEFAULT_ICON;

/// It fits a laptop's screen.
const DEFAULT_SIZE: (u16, u16) = (1024, 680);
/// Less would hide the toolbar, and more is past what window systems can draw.
const SIDES: (u16, u16) = (240, 8192);
const BAR_HEIGHT: u16 = 49;
const LARGEST_ICON: u32 = 1024;

pub fn describe(
    title: &str,
    own_icon: Option<Icon>,
    GameConfig { window: config, stage, .. }: &GameConfig,
) -> WindowBuilder {
    let side = |pixels: u16| f64::from(pixels.clamp(SIDES.0, SIDES.1));
    let bound = |pixels: Option<u16>| pixels.map(|pixels| LogicalUnit(side(pixels)).into());
    let size = stage.map_or(DEFAULT_SIZE, |stage| (stage.width.get(), stage.height.get().saturating_add(BAR_HEIGHT)));
    let (width, height) = (config.width.unwrap_or(size.0), config.height.unwrap_or(size.1));
    // A greatest size below the least would be a panic.
    let most = |most: Option<u16>, least: Option<u16>| bound(most.and(most.max(least)));
    WindowBuilder::new()
        .with_title(title.replace(char::is_control, " "))
        .with_window_icon(own_icon.or_else(|| icon(DEFAULT_ICON)))
        .with_inner_size(LogicalSize::new(side(width), side(height)))
        .with_inner_size_constraints(WindowSizeConstraints::new(
            bound(config.min_width),
            bound(config.min_height),
            most(config.max_width, config.min_width),
            most(config.max_height, config.min_height),
        ))
        .with_resizable(config.resizable.unwrap_or(true))
        .with_fullscreen((config.fullscreen == Some(true)).then_some(Fullscreen::Borderless(None)))
}

/// None unless it is a PNG picture of a size fit for an icon.
pub fn icon(png: &[u8]) -> Option<Icon> {
    let mut decoder = Decoder::new(Cursor::new(png));
    decoder.set_transformations(Transformations::ALPHA | Transformations::STRIP_16);
    let mut reader = decoder.read_info().ok().filter(|it| it.info().width.max(it.info().height) <= LARGEST_ICON)?;
    let mut pixels = vec![0; reader.output_buffer_size()?];
    let picture = reader.next_frame(&mut pixels).ok()?;
    if picture.color_type == ColorType::GrayscaleAlpha {
        pixels = pixels.chunks_exact(2).flat_map(|pixel| [pixel[0], pixel[0], pixel[0], pixel[1]]).collect();
    }
    Icon::from_rgba(pixels, picture.width, picture.height).ok()
}
