/// A player for people.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(not(target_family = "wasm"), derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Ui {
    /// The browser on a desktop, else the terminal; plain if input is redirected; a window after a double-click on Windows
    #[default]
    Auto,
    /// A page in the default browser, with pictures and sound
    Browser,
    /// Full screen in the terminal
    Terminal,
    /// Line by line, with numbered choices
    Plain,
    /// The browser's page in a window of the game's own; the browser where there is no web view
    Window,
}
