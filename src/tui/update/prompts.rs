//! Opening the command line and the editor, with the right text in them.

use ratatui_textarea::TextArea;

use crate::report::text::inert;
use crate::session::Session;
use crate::tui::completion;
use crate::tui::overlay::{Overlay, Prompt, Purpose};
use crate::tui::state::State;

pub fn open_command_line(state: &mut State, text: &str) {
    state.overlays.push(Prompt::open(Purpose::Command, text));
    offer_candidates(state);
}

/// With the current matrix, unless a draft is waiting or the start screen is up.
pub fn open_editor(state: &mut State) {
    fill_draft(state);
    state.overlays.push(Overlay::Editor);
}

/// A stop brings back its own matrix, so one that the user typed meanwhile goes back to the editor.
pub fn rescue_typed_matrix(state: &mut State) {
    let is_at_risk = |session: &Session| {
        let matrix = &session.debugger.setup().matrix;
        session.has_unsaved_work
            && !session.stops.is_empty()
            && session.stops.iter().all(|stop| stop.setup.matrix != *matrix)
    };
    if state.work.as_ref().is_some_and(|work| !work.guide.is_quiz && is_at_risk(&work.session)) {
        fill_draft(state);
        state.is_draft_changed = true;
    }
}

fn fill_draft(state: &mut State) {
    if !state.is_draft_changed {
        let matrix =
            state.work.as_ref().filter(|_| state.menu.is_none()).map(|work| &work.session.debugger.setup().matrix);
        let rows = matrix.iter().flat_map(|matrix| {
            let width = matrix.cells().iter().map(String::len).max().filter(|&width| width <= 12).unwrap_or(0);
            matrix.each_row().map(move |row| {
                itertools::join(row.iter().map(|entry| format!("{:>width$}", inert(entry).replace(' ', ""))), "  ")
            })
        });
        state.draft = TextArea::new(rows.collect());
    }
}

pub fn offer_candidates(state: &mut State) {
    if let Some(Overlay::Prompt(prompt)) = state.overlays.last_mut()
        && prompt.purpose == Purpose::Command
    {
        prompt.candidates = completion::candidates(&prompt.text(), state.work.as_ref()).1;
    }
}
