//! The player that a game was made for, and what the game counts on there. All such differences are in this table.

use qsp_front::Dialect;

use crate::GameConfig;

#[derive(Debug, PartialEq, Eq)]
pub struct Home {
    /// Defaults for the game's HTML. They have no specificity, so that the game's own styles win.
    pub defaults: &'static str,
    /// Its type, which a game gets in place of ours if it brings a style sheet.
    pub type_defaults: &'static str,
    /// A style sheet that it loads from beside the game.
    pub style_sheet: Option<&'static str>,
    /// Whether `$setmaindeschead` and `$setstathead` give styles to their panes.
    pub has_heads: bool,
    /// Whether `exec:*pl%201` runs `*pl 1`.
    pub decodes_links: bool,
    /// Whether `<font size=12>` is in pixels.
    pub font_size_is_pixels: bool,
}

/// Its HTML has no CSS to speak of.
pub const CLASSIC: Home = Home {
    defaults: "",
    type_defaults: "",
    style_sheet: None,
    has_heads: false,
    decodes_links: false,
    font_size_is_pixels: false,
};

pub const QQSP: Home = Home {
    defaults: "#qp-main { background-size: cover }",
    type_defaults: ":root:root { --qp-text-font: system-ui, sans-serif; --qp-leading: normal }",
    style_sheet: Some("custom.css"),
    has_heads: true,
    decodes_links: true,
    ..CLASSIC
};

pub const QSPIDER: Home = Home {
    defaults: ":where(.qp-text *), :where(.qp-text *)::before, :where(.qp-text *)::after { box-sizing: border-box }",
    type_defaults: ":root:root { --qp-text-font: system-ui, sans-serif; --qp-text-size: 12pt; --qp-leading: 1.2 }
        #qp-main-text { margin-block: 0.5rem }
        #qp-main { padding-inline: 0.5rem }
        :where(.qp-text) { tab-size: 8; overflow-wrap: normal }
        :where(.qp-text :is(ol, ul, pre)) { margin-block: 0 }
        :where(.qp-text table:not([cellspacing])) { border-spacing: 0 }
        :where(.qp-text table:not([cellpadding]) > * > tr > *) { padding: 1px }
        :where(.qp-text :is(h1, h2, h3, h4, h5, h6)) { margin-block: 1.5rem 1rem; font-weight: 600 }
        :where(.qp-text :is(h1, h2, h3, h4, h5, h6):first-child) { margin-top: 0 }
        :where(.qp-text h1) { font-size: 2.5rem }
        :where(.qp-text h2) { font-size: 2rem }
        :where(.qp-text h3) { font-size: 1.75rem }
        :where(.qp-text h4) { font-size: 1.5rem }
        :where(.qp-text h5) { font-size: 1.25rem }
        :where(.qp-text h6) { font-size: 1rem }",
    ..CLASSIC
};

pub const QSPIDER_AERO: Home = Home { type_defaults: "", font_size_is_pixels: true, ..QSPIDER };

pub const AERO_QSP: Home = Home {
    defaults: ":root { --qp-aero-size: 18px }
        .qp-stage.qp-stage { background-position: 0 0; background-size: auto; background-repeat: repeat }
        :where(.qp-text table:not([width])) { width: 100% }
        :where(.qp-text font[color='orange' i]) { color: #cc3232 }",
    font_size_is_pixels: true,
    ..CLASSIC
};

impl Home {
    pub fn of(config: &GameConfig, dialect: Dialect) -> &'static Self {
        match (config.stage, dialect) {
            (Some(_), _) if config.is_for_qspider => &QSPIDER_AERO,
            (Some(_), _) => &AERO_QSP,
            (None, Dialect::Qqsp) => &QQSP,
            (None, Dialect::V5_7) if config.resources.styles.is_empty() => &CLASSIC,
            (None, _) => &QSPIDER,
        }
    }
}
