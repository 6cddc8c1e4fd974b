//! The current call's argument, with its quadrants named.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;

use crate::algorithm::names;
use crate::block::Quadrant;
use crate::debugger::Matrix;
use crate::machine::{Expr, Name, Statement};
use crate::tui::Theme;
use crate::tui::drawing::canvas::{Border, Canvas, operand_ink};
use crate::tui::drawing::figure::{Figure, Look, Room};
use crate::tui::drawing::map;
use crate::tui::drawing::numbers::{self, Fidelity};
use crate::tui::drawing::theme::Ink;
use crate::tui::state::work::Work;

struct Subject {
    name: Name,
    matrix: Matrix,
    /// The names of its quadrants, once it has been split.
    quadrants: [Option<Name>; 4],
}

fn subjects(work: &Work) -> Vec<Subject> {
    let frame = work.frame();
    if let Some(outcome) = work.result() {
        return vec![Subject {
            name: names::M,
            matrix: outcome.matrix.clone(),
            quadrants: [None; 4],
        }];
    }
    let subject = |&parameter: &Name| {
        let mut quadrants = [None; 4];
        for record in frame.call.records() {
            let Statement::Bind(bindings) = &record.line.statement else {
                continue;
            };
            for (name, expr) in bindings {
                if let Expr::Quadrant(whole, quadrant) = expr
                    && *whole == parameter
                {
                    quadrants[*quadrant as usize] = Some(*name);
                }
            }
        }
        // After an exchange, A to D name the quadrants of M′.
        let name = if frame.get(names::Mp).is_some() {
            names::Mp
        } else {
            parameter
        };
        Some(Subject {
            name,
            matrix: frame.get(name)?.to_matrix()?,
            quadrants,
        })
    };
    frame
        .call
        .procedure
        .parameters
        .iter()
        .filter_map(subject)
        .collect()
}

/// The figure, and whether it is a map.
fn labelled_figure(work: &Work, theme: Theme, subject: &Subject, room: Room) -> (Figure, bool) {
    let ink = |name: Option<Name>| name.and_then(|name| operand_ink(work, name));
    let is_divided = subject.quadrants != [None; 4];
    let look = Look {
        theme,
        is_divided,
        inks: subject.quadrants.map(|name| {
            ink(name)
                .or(ink(Some(subject.name)).filter(|_| is_divided))
                .unwrap_or(Ink::Plain)
        }),
    };
    let labels = subject.quadrants.map(|name| {
        let label = theme.span(
            name.map_or(String::new(), |name| work.view.notation().name(name)),
            ink(name).unwrap_or(Ink::Strong),
        );
        if ink(name).is_some() {
            label.reversed()
        } else {
            label
        }
    });
    let margin = labels
        .iter()
        .map(|label| label.width())
        .max()
        .filter(|_| is_divided)
        .map_or(0, |width| 2 * (width + 2));
    let within = |margin| {
        numbers::figure(&subject.matrix, look, room.less(margin, 0), Fidelity::Exact)
            .map(|body| (body, margin > 0))
    };
    let numbers = within(margin)
        .or_else(|| {
            numbers::figure(
                &subject.matrix,
                look,
                room.less(margin, 0),
                Fidelity::MayRound,
            )
            .map(|body| (body, is_divided))
        })
        .or_else(|| within(0));
    let is_map = numbers.is_none();
    let (body, is_labelled) = numbers.unwrap_or_else(|| {
        (
            map::figure(&subject.matrix, look, room.less(margin, 0), None),
            is_divided,
        )
    });
    if !is_labelled || body.height() < 2 {
        return (body, is_map);
    }
    let side = |top: Quadrant, bottom: Quadrant| {
        let between = std::iter::repeat_n(Line::default(), body.height() - 2);
        Figure {
            lines: [labels[top as usize].clone().into()]
                .into_iter()
                .chain(between)
                .chain([labels[bottom as usize].clone().into()])
                .collect(),
        }
    };
    (
        Figure::beside(
            [
                side(Quadrant::A, Quadrant::C),
                body.clone(),
                side(Quadrant::B, Quadrant::D),
            ],
            2,
        ),
        is_map,
    )
}

fn figure(work: &Work, theme: Theme, room: Room) -> (Figure, bool) {
    let subjects = subjects(work);
    let each = Room {
        width: room.less(5 * subjects.len().saturating_sub(1), 0).width / subjects.len().max(1),
        ..room
    };
    let (figures, maps): (Vec<Figure>, Vec<bool>) = subjects
        .iter()
        .map(|subject| labelled_figure(work, theme, subject, each))
        .unzip();
    let times = Figure::from(theme.span("·", Ink::Strong))
        .raised(figures.first().map_or(0, Figure::height));
    (
        Figure::beside(itertools::intersperse(figures, times), 2),
        maps.contains(&true),
    )
}

/// The width and height that the pane would like. A map can use any height, and
/// asks for more than there is.
pub fn size(work: &Work, theme: Theme, within: Rect) -> (u16, u16) {
    if work.frame().call.circumstances.order >= usize::from(within.height)
        && work.result().is_none()
    {
        return (within.width, u16::MAX);
    }
    let (figure, is_map) = figure(work, theme, Room::inside(within));
    (
        figure.width() as u16 + 6,
        if is_map {
            u16::MAX
        } else {
            figure.height() as u16 + 2
        },
    )
}

pub fn draw(canvas: &mut Canvas, area: Rect, work: &Work) {
    let (theme, subjects) = (canvas.theme, subjects(work));
    let (figure, is_map) = figure(work, theme, Room::inside(area));
    let names = itertools::join(
        subjects
            .iter()
            .map(|subject| work.view.notation().name(subject.name)),
        " and ",
    );
    let mut border = Border::titled(theme, &names);
    let lines = |range: &std::ops::Range<usize>| {
        if range.len() == 1 {
            range.end.to_string()
        } else {
            format!("{}–{}", range.start + 1, range.end)
        }
    };
    if let Some([rows, columns]) = work.frame().region.as_ref().filter(|_| work.depth > 0) {
        let plural = if rows.len() > 1 { "s" } else { "" };
        let argument = work.view.frames[work.depth - 1]
            .call
            .next_line()
            .and_then(|line| line.call());
        let origin = match argument {
            Some((_, [Expr::Name(name)])) => {
                format!("  the caller's {},", work.view.notation().name(*name))
            }
            _ => " ".into(),
        };
        border.title.push(theme.span(
            format!(
                "{origin} row{plural} {}, col{plural} {}",
                lines(rows),
                lines(columns)
            ),
            Ink::Plain,
        ));
    }
    let is_padded = subjects.iter().any(|Subject { matrix, .. }| {
        [0, matrix.half().saturating_sub(1), matrix.rows() - 1]
            .iter()
            .any(|&k| k < matrix.columns() && matrix.is_padding(k, k))
    });
    border.caption = match () {
        () if is_map => map::LEGEND,
        () if is_padded => "faint entries are padding",
        () => "",
    }
    .into();
    let inside = canvas.pane(area, border);
    canvas.centred(inside, figure);
}
