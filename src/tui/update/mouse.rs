//! Clicking and scrolling, under `--mouse`.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Margin, Position, Rect};

use super::{Handled, act, panes, say};
use crate::tui::keys::action::Action;
use crate::tui::pane;
use crate::tui::state::State;
use crate::tui::state::overlay::Overlay;
use crate::tui::state::work::Focus;

/// A click this near the listing's left edge is on its breakpoint column.
const GUTTER: u16 = 2;

pub fn handle(state: &mut State, mouse: MouseEvent) -> Handled {
    let is_typing = matches!(
        state.overlays.last(),
        Some(Overlay::Prompt(_) | Overlay::Editor | Overlay::Confirm { .. })
    );
    match mouse.kind {
        MouseEventKind::ScrollUp if !is_typing => act(state, Action::Select(-1, 0)),
        MouseEventKind::ScrollDown if !is_typing => act(state, Action::Select(1, 0)),
        MouseEventKind::Down(MouseButton::Left) => {
            click(state, Position::new(mouse.column, mouse.row))
        }
        _ => Ok(None),
    }
}

fn click(state: &mut State, at: Position) -> Handled {
    let bands = pane::Bands::of(state, Rect::from((Position::ORIGIN, state.size)));
    if bands.bar.contains(at) {
        return pane::key_at(state, bands.bar, at.x)
            .map_or(Ok(None), |key| super::press(state, key));
    }
    if !state.overlays.is_empty() {
        return Ok(None);
    }
    if state.menu.is_some() {
        let Some(item) = pane::menu_item_at(state, bands.body, at.y) else {
            return Ok(None);
        };
        state.menu = Some(item);
        return act(state, Action::Accept);
    }
    let theme = state.preferences.theme;
    let Some(work) = state
        .work
        .as_mut()
        .filter(|work| work.replay.is_none() && work.exhibit.is_none())
    else {
        return Ok(None);
    };
    let regions = pane::Regions::of(work, bands.body, theme);
    let row_in = |pane: Rect| {
        pane.inner(Margin::new(1, 1))
            .contains(at)
            .then(|| usize::from(at.y - pane.y - 1))
    };
    if let Some(row) = row_in(regions.listing)
        .and_then(|row| pane::listing_row_at(work, theme, regions.listing, row))
    {
        work.focus = Focus::Listing;
        work.selected = Some(row);
        if at.x <= regions.listing.x + GUTTER {
            let said = panes::toggle_breakpoint(work);
            return say(state, said);
        }
    } else if let Some(row) =
        row_in(regions.calls).and_then(|row| pane::calls_window(work, regions.calls).nth(row))
    {
        work.focus = Focus::Calls;
        work.selected = Some(row);
        return act(state, Action::Accept);
    } else if regions.block.contains(at) {
        work.focus = Focus::Values;
        work.selected = Some(0);
        return act(state, Action::Inspect);
    } else if regions.value.contains(at) {
        return act(state, Action::Inspect);
    }
    Ok(None)
}
