//! A matrix as a map of zeros and magnitudes. Drawing one takes time in its
//! cells, not in the matrix's entries.

use ratatui::style::Stylize;
use ratatui::text::Line;

use super::figure::{Figure, Look, Room};
use super::theme::Ink;
use crate::block::Grid;
use crate::debugger::Matrix;

const SHADES: [&str; 4] = ["░", "▒", "▓", "█"];
pub const LEGEND: &str = "∙ zero  ░▒▓█ by size";

/// A cell stands for a patch of entries. It is blank only if all are zero, and
/// is shaded by the first that is not.
pub fn figure(matrix: &Matrix, look: Look, room: Room, cursor: Option<(usize, usize)>) -> Figure {
    let (theme, rows, columns) = (look.theme, matrix.rows(), matrix.columns());
    if matrix.shape().is_empty() {
        return Figure::default();
    }
    let [row_rule, column_rule] = look.rules();
    let room = room.less(
        usize::from(column_rule.is_some()),
        usize::from(row_rule.is_some()),
    );
    let down = rows.min(room.height.max(1));
    // A character is about twice as tall as it is wide.
    let across = (2 * columns * down)
        .div_ceil(rows)
        .max(columns.min(4 * down))
        .min(room.width.max(1));
    let (across, glyphs) = if across >= 2 * columns {
        (columns, 2)
    } else {
        (across.min(columns), 1)
    };
    let [down, across] = [(down, rows), (across, columns)].map(|(cells, count)| {
        if look.partition.is_some() && cells < count && cells > 1 {
            cells / 2 * 2
        } else {
            cells
        }
    });
    let patch =
        |cell: usize, cells: usize, count: usize| cell * count / cells..(cell + 1) * count / cells;
    let samples = Grid::from_fn(down, across, |i, j| {
        matrix.sample(patch(i, down, rows), patch(j, across, columns))
    });
    let magnitudes = || samples.cells().iter().flatten().copied();
    let (least, most) = (
        magnitudes().fold(f64::INFINITY, f64::min),
        magnitudes().fold(f64::NEG_INFINITY, f64::max),
    );
    let crosses = |cell: usize, cells: usize, count: usize, rule: Option<usize>| {
        cell > 0 && rule.is_some_and(|rule| patch(cell, cells, count).contains(&rule))
    };
    let shades: Vec<_> = SHADES
        .iter()
        .enumerate()
        .map(|(level, shade)| theme.span(shade.repeat(glyphs), Ink::Level(level)))
        .collect();
    let [zero, padding, blank] = [
        format!("{:<glyphs$}", "∙"),
        format!("{:<glyphs$}", "\\"),
        " ".repeat(glyphs),
    ]
    .map(|text| theme.span(text, Ink::Faint));
    let mut lines = vec![];
    for i in 0..down {
        if crosses(i, down, rows, row_rule) {
            let rule: String = (0..across)
                .map(|j| {
                    if crosses(j, across, columns, column_rule) {
                        "┼"
                    } else {
                        ""
                    }
                    .to_string()
                        + &"─".repeat(glyphs)
                })
                .collect();
            lines.push(theme.span(rule, Ink::Faint).into());
        }
        let mut spans = vec![];
        for j in 0..across {
            spans.extend(
                crosses(j, across, columns, column_rule).then(|| theme.span("│", Ink::Faint)),
            );
            let (row_patch, column_patch) = (patch(i, down, rows), patch(j, across, columns));
            let span = match (
                samples[(i, j)],
                matrix.is_padding(row_patch.start, column_patch.start),
            ) {
                (None, true) => &blank,
                (Some(_), true) => &padding,
                (None, false) => &zero,
                (Some(_), false) if most <= least => &shades[2],
                (Some(magnitude), false) => {
                    &shades[(((magnitude - least) / (most - least) * 4.0) as usize).min(3)]
                }
            };
            let has_cursor = cursor.is_some_and(|(row, column)| {
                row_patch.contains(&row) && column_patch.contains(&column)
            });
            spans.push(if has_cursor {
                theme
                    .span(format!("{:<glyphs$}", "+"), Ink::Strong)
                    .reversed()
            } else {
                span.clone()
            });
        }
        lines.push(Line::from(spans));
    }
    Figure { lines }
}
