//! An Aero game's skin: the variables that place and dress its panes and dialogs. `client/aero.css` has their defaults.

use qsp_runtime::Value;
use serde::{Serialize, Serializer};

use crate::config::Stage;
use crate::session::Scene;

#[rustfmt::skip]
pub const VARIABLES: &[&str] = &[
    "$STYLESHEET", "$TOPIMAGE", "$UP_ARROW_IMAGE", "$DOWN_ARROW_IMAGE", "HIDE_SCROLL_ARROWS", "DISABLESHADE",
    "$NEWLOC_EFFECT", "NEWLOC_EFFECT_TIME", "NEWLOC_EFFECT_SEQ",
    "MAINDESC_X", "MAINDESC_Y", "MAINDESC_W", "MAINDESC_H", "$MAINDESC_BACKIMAGE", "$MAIN_FORMAT",
    "STATDESC_X", "STATDESC_Y", "STATDESC_W", "STATDESC_H", "$STATDESC_BACKIMAGE", "$STAT_FORMAT", "$STATS_FORMAT",
    "ACTIONS_X", "ACTIONS_Y", "ACTIONS_W", "ACTIONS_H", "$ACTIONS_BACKIMAGE", "$ACTION_FORMAT", "$SEL_ACTION_FORMAT",
    "INTEGRATED_ACTIONS",
    "OBJECTS_X", "OBJECTS_Y", "OBJECTS_W", "OBJECTS_H", "$OBJECTS_BACKIMAGE", "$OBJECT_FORMAT", "$SEL_OBJECT_FORMAT",
    "USERINPUT_X", "USERINPUT_Y", "USERINPUT_W", "USERINPUT_H",
    "VIEW_X", "VIEW_Y", "VIEW_W", "VIEW_H", "ALWAYS_SHOW_VIEW", "$VIEW_EFFECT", "VIEW_EFFECT_TIME",
    "MSG_X", "MSG_Y", "$MSG_BACKIMAGE", "$MSG_FORMAT", "$MSG_EFFECT", "MSG_EFFECT_TIME",
    "MSG_TEXT_X", "MSG_TEXT_Y", "MSG_TEXT_W", "MSG_TEXT_H", "$MSG_OK_IMAGE", "MSG_OK_X", "MSG_OK_Y",
    "INPUT_X", "INPUT_Y", "$INPUT_BACKIMAGE", "$INPUT_FORMAT", "$INPUT_EFFECT", "INPUT_EFFECT_TIME",
    "INPUT_TEXT_X", "INPUT_TEXT_Y", "INPUT_TEXT_W", "INPUT_TEXT_H", "$INPUT_OK_IMAGE", "INPUT_OK_X", "INPUT_OK_Y",
    "INPUT_BAR_X", "INPUT_BAR_Y", "INPUT_BAR_W", "INPUT_BAR_H", "$INPUT_CANCEL_IMAGE", "INPUT_CANCEL_X", "INPUT_CANCEL_Y",
    "MENU_X", "MENU_Y", "$MENU_BACKIMAGE", "$MENU_FORMAT", "$SEL_MENU_FORMAT", "$MENU_EFFECT", "MENU_EFFECT_TIME",
    "FIXED_SIZE_MENU", "MENU_PADDING", "MENU_BORDER", "MENU_BORDER_COLOR",
    "MENU_LIST_X", "MENU_LIST_Y", "MENU_LIST_W", "MENU_LIST_H",
];

/// Enough for a shadow or an outline, and too few to fill the memory.
const MOST_COPIES: usize = 9;

/// The variables that are set, by their names in lower case with hyphens.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Skin<'a> {
    #[serde(flatten)]
    stage: Stage,
    #[serde(serialize_with = "as_object")]
    #[cfg_attr(test, ts(type = "Partial<Record<string, number>>"))]
    numbers: Vec<(String, i32)>,
    #[serde(serialize_with = "as_object")]
    #[cfg_attr(test, ts(type = "Partial<Record<string, string>>"))]
    images: Vec<(String, String)>,
    #[serde(serialize_with = "as_object")]
    #[cfg_attr(test, ts(type = "Partial<Record<string, string>>"))]
    effects: Vec<(String, &'a str)>,
    /// A `<style>` element.
    style_sheet: String,
}

impl<'a> Skin<'a> {
    pub fn new(stage: Stage, set: &'a Scene, style_sheet: String, url: impl Fn(&str) -> Option<String>) -> Self {
        let (numbers, images, effects) = Default::default();
        let mut skin = Self { stage, numbers, images, effects, style_sheet };
        for (name, value) in &set.observed {
            let key = name.trim_start_matches('$').to_ascii_lowercase().replace('_', "-");
            match value {
                Value::Number(0) if !is_at_edge(name, set) => {}
                &Value::Number(number) => skin.numbers.push((key, number)),
                Value::Text(path) if name.ends_with("IMAGE") => skin.images.extend(url(path).map(|url| (key, url))),
                Value::Text(effect) if name.ends_with("EFFECT") => skin.effects.push((key, effect.trim())),
                _ => {}
            }
        }
        skin
    }
}

fn as_object<S: Serializer>(entries: &[(String, impl Serialize)], out: S) -> Result<S::Ok, S::Error> {
    out.collect_map(entries.iter().map(|(key, value)| (key, value)))
}

/// Zero asks for the default, but for a side of a box whose size the game has chosen too.
fn is_at_edge(name: &str, set: &Scene) -> bool {
    let is_chosen = |size: String| !matches!(set.get(&size), None | Some(Value::Number(0)));
    name.strip_suffix(['X', 'Y']).is_some_and(|box_| is_chosen(format!("{box_}W")) || is_chosen(format!("{box_}H")))
}

/// None if the game has no such template.
pub fn formatted(format: &str, text: &str, image: &str) -> Option<String> {
    let parts = format.splitn(MOST_COPIES + 1, "%TEXT%").map(|part| part.replacen("%IMAGE%", image, 1));
    (!format.is_empty()).then(|| parts.collect::<Vec<_>>().join(text))
}
