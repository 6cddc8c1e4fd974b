//! The start screen: the lessons, and the ways to bring a matrix.

use std::sync::LazyLock;

use ratatui::layout::{Margin, Rect};
use ratatui::style::Stylize;
use ratatui::text::Line;

use super::canvas::{Canvas, Frame, spread};
use crate::session::LESSONS;
use crate::tui::action::Action;
use crate::tui::command::Verb;
use crate::tui::overlay::window;
use crate::tui::state::State;
use crate::tui::theme::Ink;

/// The items that follow the lessons.
pub const MENU: [(&str, Action); 3] = [
    ("Type or paste a matrix", Action::Do(Verb::Edit)),
    ("Open a file", Action::Type("open ")),
    ("Generate an exercise", Action::Type("generate 4 ")),
];

static TITLES: LazyLock<Vec<String>> = LazyLock::new(|| LESSONS.iter().map(|lesson| lesson.title()).collect());

enum Row {
    Heading(&'static str),
    Item(usize),
}

fn rows(selected: usize, height: u16) -> Vec<Row> {
    let lessons = [Row::Heading("Lessons")].into_iter().chain((0..LESSONS.len()).map(Row::Item));
    let others = [Row::Heading(""), Row::Heading("Your own matrix")]
        .into_iter()
        .chain((0..MENU.len()).map(|index| Row::Item(LESSONS.len() + index)));
    let mut rows: Vec<Row> = lessons.chain(others).collect();
    let focus = rows.iter().position(|row| matches!(row, Row::Item(item) if *item == selected)).unwrap_or(0);
    rows.drain(window(focus, rows.len(), usize::from(height.saturating_sub(2)))).collect()
}

pub fn item_at(state: &State, area: Rect, y: u16) -> Option<usize> {
    match rows(state.menu?, area.height).get(usize::from(y.checked_sub(area.y + 1)?))? {
        Row::Item(item) => Some(*item),
        Row::Heading(_) => None,
    }
}

pub fn draw(canvas: &mut Canvas, area: Rect, selected: usize) {
    let theme = canvas.theme;
    let inside = canvas.pane(area, Frame::titled(theme, "Start")).inner(Margin::new(1, 0));
    let lines = rows(selected, area.height).into_iter().map(|row| {
        let item = match row {
            Row::Heading(text) => return Line::from(theme.span(text, Ink::Key)),
            Row::Item(item) => item,
        };
        let (text, name) = match LESSONS.get(item) {
            Some(lesson) => (format!("{:>2}  {}", item + 1, TITLES[item]), lesson.short_name()),
            None => (format!("    {}", MENU[item - LESSONS.len()].0), ""),
        };
        let left = theme.span(format!("{} {text}", if item == selected { "▶" } else { " " }), Ink::Plain);
        let line = spread(vec![left], vec![theme.span(name, Ink::Faint)], inside.width.min(76));
        if item == selected { line.reversed() } else { line }
    });
    canvas.lines(inside, lines);
}
