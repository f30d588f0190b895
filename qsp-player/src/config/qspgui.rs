//! The classic player's `qspgui.cfg`: the colours and the font that a game has until it sets its own.

use qsp_runtime::Style;

/// The player writes these whether or not anybody chose them, and they would defeat a dark theme.
const STOCK_COLOURS: [(&str, i32); 3] = [("BackColor", 0xe0e0e0), ("FontColor", 0), ("LinkColor", 0xff0000)];

#[derive(Clone, Debug, Default)]
pub struct DefaultLook {
    style: Style,
    /// The size holds whatever the game sets.
    is_size_fixed: bool,
}

/// Every key that matters is the only one of its name, so sections need not be told apart.
pub fn value<'a>(ini: &'a str, key: &str) -> Option<&'a str> {
    let (_, value) = ini.lines().filter_map(|line| line.split_once('=')).find(|(name, _)| name.trim() == key)?;
    Some(value.trim().trim_matches('"')).filter(|value| !value.is_empty())
}

impl DefaultLook {
    pub fn parse(ini: &str) -> Self {
        let number = |key| value(ini, key)?.parse::<i64>().ok();
        let colours = STOCK_COLOURS.map(|(key, stock)| number(key).map_or(stock, |it| (it & 0xff_ffff) as i32));
        let mut style = Style::default();
        if colours != STOCK_COLOURS.map(|(_, stock)| stock) {
            [style.background, style.foreground, style.link] =
                colours.map(i32::to_le_bytes).map(|[red, green, blue, _]| Some([red, green, blue]));
        }
        style.font_name = value(ini, "FontName").map(str::to_owned);
        style.font_size = number("FontSize").and_then(|size| size.try_into().ok()).filter(|&size| size > 0);
        Self { is_size_fixed: number("UseFontSize") == Some(1) && style.font_size.is_some(), style }
    }

    pub fn fill_in(&self, style: &mut Style) {
        style.background = style.background.or(self.style.background);
        style.foreground = style.foreground.or(self.style.foreground);
        style.link = style.link.or(self.style.link);
        style.font_size = style.font_size.filter(|_| !self.is_size_fixed).or(self.style.font_size);
        style.font_name = style.font_name.take().or_else(|| self.style.font_name.clone());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn filled(ini: &str) -> Style {
        let mut style = Style::default();
        (style.link, style.font_size) = (Some([1, 2, 3]), Some(9));
        DefaultLook::parse(ini).fill_in(&mut style);
        style
    }

    #[test]
    fn chosen_settings_stand_where_the_game_has_none() {
        let style = filled("[Colors]\r\nBackColor=255\r\n[Font]\r\nFontSize=14\r\nFontName=Tahoma\r\n");
        assert_eq!([style.background, style.foreground, style.link], [[255, 0, 0], [0; 3], [1, 2, 3]].map(Some));
        assert_eq!((style.font_size, style.font_name.as_deref()), (Some(9), Some("Tahoma")));

        let style = filled("BackColor=14737632\nFontColor=0\nFontSize=14\nUseFontSize=1");
        assert_eq!((style.background, style.font_size), (None, Some(14)));
    }
}
