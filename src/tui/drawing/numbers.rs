//! A matrix as numbers. What does not fit is rounded and marked `≈`, or ends in
//! `…`; nothing is cut silently.

use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::figure::{Figure, Look, Room};
use super::theme::Ink;
use crate::block::{Grid, Quadrant};
use crate::debugger::Matrix;
use crate::tui::Theme;

/// Below this, a rounded entry says less than a map does.
const NARROWEST_ROUNDED: usize = 6;

/// The exact entry, if it is no wider than this.
pub fn exact(
    theme: Theme,
    matrix: &Matrix,
    row: usize,
    column: usize,
    width: usize,
) -> Option<String> {
    // Counting digits spares printing an entry that cannot fit.
    let may_fit = matrix.digits(row, column) <= 4 * width + 40;
    may_fit
        .then(|| matrix.term(row, column).written(theme.script()))
        .filter(|text| text.width() <= width)
}

pub fn shortened(theme: Theme, matrix: &Matrix, row: usize, column: usize, width: usize) -> String {
    let mut rounded = (1..=6)
        .rev()
        .map_while(|digits| matrix.approximate(row, column, digits))
        .map(|term| theme.text(&format!("≈{}", term.written(theme.script()))));
    rounded
        .find(|text| text.width() <= width)
        .unwrap_or_else(|| {
            let ellipsis = theme.text("…");
            // The leading digits of a number would mislead; the leading terms
            // of a polynomial do not.
            let start = if matrix.approximate(row, column, 1).is_some() {
                String::new()
            } else {
                matrix.term(row, column).written(theme.script())
            };
            start
                .chars()
                .take(width.saturating_sub(ellipsis.width()))
                .chain(ellipsis.chars())
                .collect()
        })
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fidelity {
    Exact,
    MayRound,
}

/// `None` when even rounded entries do not fit.
pub fn figure(matrix: &Matrix, look: Look, room: Room, fidelity: Fidelity) -> Option<Figure> {
    let (rows, columns, theme) = (matrix.rows(), matrix.columns(), look.theme);
    let half = Some(matrix.half()).filter(|&half| look.is_divided && half > 0);
    let room = room.less(
        2 * usize::from(half.is_some_and(|half| half < columns)),
        usize::from(half.is_some_and(|half| half < rows)),
    );
    if rows > room.height || 2 * columns - 1 > room.width {
        return None;
    }
    let widest = room.width + 2 - 2 * columns;
    let texts = Grid::from_fn(rows, columns, |row, column| {
        exact(theme, matrix, row, column, widest)
    });
    let widths: Vec<usize> = (0..columns)
        .map(|column| {
            texts
                .column(column)
                .map(|text| text.as_deref().map_or(usize::MAX, str::width))
                .max()
                .unwrap_or(0)
        })
        .collect();
    let total =
        |cap: usize| widths.iter().map(|&width| width.min(cap)).sum::<usize>() + columns - 1;
    let cap = (1..=widest + 1)
        .rev()
        .find(|&cap| total(cap) <= room.width)?;
    if widths.iter().any(|&width| width > cap)
        && (fidelity == Fidelity::Exact || cap < NARROWEST_ROUNDED)
    {
        return None;
    }
    let texts = Grid::from_fn(rows, columns, |row, column| {
        texts[(row, column)]
            .clone()
            .filter(|text| text.width() <= cap)
            .unwrap_or_else(|| shortened(theme, matrix, row, column, cap))
    });
    let is_lost = |text: &String| *text == theme.text("…");
    (!texts.cells().iter().any(is_lost)).then(|| arranged(matrix, &texts, look, half, room))
}

fn arranged(
    matrix: &Matrix,
    texts: &Grid<String>,
    look: Look,
    half: Option<usize>,
    room: Room,
) -> Figure {
    let (theme, columns) = (look.theme, texts.columns());
    let widths: Vec<usize> = (0..columns)
        .map(|column| {
            texts
                .column(column)
                .map(|text| text.width())
                .max()
                .unwrap_or(0)
        })
        .collect();
    let gap = if widths.iter().sum::<usize>() + 2 * (columns - 1) <= room.width {
        "  "
    } else {
        " "
    };
    let line = |cell: &dyn Fn(usize) -> Span<'static>, between: &str, divider: &str| {
        let joint = |column| {
            theme.span(
                if Some(column) == half {
                    divider
                } else {
                    between
                },
                Ink::Faint,
            )
        };
        Line::from(
            (0..columns)
                .flat_map(|column| {
                    (column > 0)
                        .then(|| joint(column))
                        .into_iter()
                        .chain([cell(column)])
                })
                .collect::<Vec<_>>(),
        )
    };
    let mut lines = vec![];
    for row in 0..texts.rows() {
        if Some(row) == half {
            lines.push(line(
                &|column| theme.span("─".repeat(widths[column]), Ink::Faint),
                &"─".repeat(gap.len()),
                "─┼─",
            ));
        }
        let cell = |column: usize| {
            let quadrant = Quadrant::at(row >= matrix.half(), column >= matrix.half());
            let ink = if matrix.is_padding(row, column) {
                Ink::Faint
            } else {
                look.inks[quadrant as usize]
            };
            theme.span(
                " ".repeat(widths[column] - texts[(row, column)].width()) + &texts[(row, column)],
                ink,
            )
        };
        lines.push(line(&cell, gap, " │ "));
    }
    Figure { lines }
}

/// The best that fits: numbers, or else a map.
pub fn or_map(matrix: &Matrix, look: Look, room: Room) -> Figure {
    figure(matrix, look, room, Fidelity::MayRound)
        .unwrap_or_else(|| super::map::figure(matrix, look, room, None))
}
