//! The screen: keys become actions, [`update`] alone changes the state, and panes draw it.

mod action;
mod bindings;
mod command;
mod completion;
mod event;
mod event_loop;
mod guidance;
mod guide;
mod headless;
mod job;
mod key;
mod overlay;
mod pane;
pub mod picture;
mod replay;
mod state;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod update;
mod work;

pub use event::Begin;
pub use event_loop::run;
pub use headless::Headless;
pub use state::Preferences;
pub use theme::Theme;
