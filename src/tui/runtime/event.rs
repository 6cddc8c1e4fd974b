//! Everything that can happen to the state.

use std::time::Duration;

use crossterm::event::MouseEvent;
use ratatui::layout::Size;

use super::job::Done;
use crate::debugger::Error;
use crate::session::Opened;
use crate::tui::keys::key::Key;

pub enum Event {
    Begin(Box<Begin>),
    Key(Key),
    Paste(String),
    Mouse(MouseEvent),
    Resize(Size),
    /// With the time since the last job began.
    Tick(Duration),
    Done(Box<Result<Done, Error>>),
}

pub enum Begin {
    StartScreen,
    Debug(Opened),
    Replay(Opened),
}
