//! The latest value with its operands; or the one that was picked or printed;
//! or the result.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::working;
use crate::debugger::{Binding, Datum, Factor, Matrix, Question};
use crate::formula::Term;
use crate::machine::{Expr, Fate, Line, Name, Operator, Role, Statement};
use crate::report::sentence;
use crate::tui::Theme;
use crate::tui::drawing::canvas::{Border, Canvas, line_spans, operand_ink, wrapped};
use crate::tui::drawing::figure::{Figure, Look, Room};
use crate::tui::drawing::numbers::{self, Fidelity};
use crate::tui::drawing::theme::Ink;
use crate::tui::state::work::Work;

#[derive(Clone)]
struct Shown {
    /// The sign that stands before it, in an equation.
    sign: &'static str,
    name: String,
    datum: Datum,
    ink: Ink,
}

#[derive(Default)]
pub struct Exhibit {
    border: Border,
    /// Shown whatever the room.
    main: Vec<Shown>,
    /// Shown beside them if everything then fits exactly.
    operands: Vec<Shown>,
    /// Shown in place of the others if it fits exactly.
    equation: Vec<Shown>,
    /// Whether it is the last line, under which the working goes on.
    is_latest: bool,
}

fn shown_value(work: &Work, binding: &Binding, ink: Ink) -> Shown {
    let ink = operand_ink(work, binding.name).unwrap_or(ink);
    Shown {
        sign: "",
        name: work.view.notation().name(binding.name),
        datum: binding.datum.clone(),
        ink,
    }
}

fn value_named(work: &Work, name: Name) -> Option<Shown> {
    Some(shown_value(
        work,
        &Binding {
            name,
            datum: work.frame().get(name)?.clone(),
        },
        Ink::Plain,
    ))
}

impl Exhibit {
    pub fn is_empty(&self) -> bool {
        self.main.is_empty()
    }

    pub fn fits_as_equation(&self, theme: Theme, area: Rect) -> bool {
        !self.equation.is_empty()
            && row(theme, &self.equation, Room::inside(area), Fidelity::Exact).is_some()
    }

    pub fn is_exact(&self, theme: Theme, area: Rect) -> bool {
        exactly(theme, self, Room::inside(area)).is_some()
    }
}

pub fn exhibit(work: &Work, theme: Theme) -> Exhibit {
    let single = |value: Shown| Exhibit {
        border: Border::titled(theme, &value.name),
        main: vec![value],
        ..Exhibit::default()
    };
    if let Some((expression, datum)) = &work.printed {
        return single(Shown {
            sign: "",
            name: expression.clone(),
            datum: datum.clone(),
            ink: Ink::Result,
        });
    }
    if let Some(binding) = work.selected_value() {
        return single(shown_value(work, binding, Ink::Result));
    }
    if let Some(breach) = work.breach()
        && let [left, right] = breach.broken.sides()
    {
        let side = |sign, (name, matrix): &(String, Matrix)| Shown {
            sign,
            name: name.clone(),
            datum: Datum::Matrix(matrix.clone()),
            ink: Ink::Plain,
        };
        let border = Border {
            title: vec![theme.span(format!("Broken: {}", breach.broken.clause()), Ink::Bad)],
            ..Border::default()
        };
        // Where only one side fits, it is the one that was worked out, not a bare I or M.
        let computed = if left.0.len() < right.0.len() {
            right
        } else {
            left
        };
        return Exhibit {
            border,
            main: vec![side("", computed)],
            equation: vec![side("", left), side("≠", right)],
            ..Exhibit::default()
        };
    }
    let givens = givens(work);
    if !givens.is_empty() {
        let title = format!(
            "Given: {}",
            itertools::join(givens.iter().map(|value| &value.name), ", ")
        );
        return Exhibit {
            border: Border::titled(theme, &title),
            main: givens,
            ..Exhibit::default()
        };
    }
    let Some(outcome) = work.result() else {
        return latest(work, theme).unwrap_or_default();
    };
    let mut matrices = outcome.matrices();
    matrices.retain(|(name, _)| {
        [Factor::Left, Factor::Right]
            .iter()
            .all(|mixer| name != mixer.symbol())
    });
    matrices.splice(0..0, outcome.exchanges.clone().map(|p| ("P".into(), p)));
    let ink = if outcome.breach.is_some() {
        Ink::Bad
    } else {
        Ink::Result
    };
    let main: Vec<Shown> = matrices
        .into_iter()
        .map(|(name, matrix)| Shown {
            sign: "",
            name,
            datum: Datum::Matrix(matrix),
            ink,
        })
        .collect();
    let title = format!(
        "Result: {}",
        itertools::join(main.iter().map(|value| &value.name), ", ")
    );
    let checked = outcome
        .check
        .as_ref()
        .filter(|check| check.residual.is_none() && outcome.is_reliable())
        .map(|check| format!("✓ {}", check.equation))
        .or_else(|| Some(format!("✗ {}", outcome.breach.as_ref()?.broken.clause())));
    Exhibit {
        border: Border {
            caption: checked.unwrap_or_default(),
            ..Border::titled(theme, &title)
        },
        equation: outcome
            .equation(work.view.frames[0].arguments())
            .into_iter()
            .map(|(sign, name, matrix)| Shown {
                sign,
                ink: if main.iter().any(|value| value.name == name) {
                    ink
                } else {
                    Ink::Plain
                },
                name,
                datum: Datum::Matrix(matrix),
            })
            .collect(),
        main,
        ..Exhibit::default()
    }
}

fn in_block_pane(work: &Work) -> Vec<Name> {
    let call = &work.frame().call;
    let splits = call
        .records()
        .iter()
        .filter(|record| record.line.role == Role::Split);
    splits
        .flat_map(|record| record.line.targets())
        .chain(
            work.frame()
                .arguments()
                .iter()
                .chain(work.frame().exchanged())
                .map(|binding| binding.name),
        )
        .collect()
}

/// When the next line's value is asked for: those of its operands that the
/// block pane does not show.
fn givens(work: &Work) -> Vec<Shown> {
    let frame = work.frame();
    let is_asked = |line: &&Arc<Line>| match work.question() {
        Some(Question::Value(asked)) => line.targets().iter().any(|name| name.as_str() == asked),
        _ => false,
    };
    let shown = if work.tableau().is_some() {
        vec![]
    } else {
        in_block_pane(work)
    };
    let operands = frame
        .call
        .next_line()
        .filter(is_asked)
        .map(|line| line.operands())
        .unwrap_or_default();
    operands
        .into_iter()
        .filter(|name| !shown.contains(name))
        .filter_map(|name| value_named(work, name))
        .collect()
}

fn latest(work: &Work, theme: Theme) -> Option<Exhibit> {
    let (frame, notation) = (work.frame(), work.view.notation());
    let record =
        frame.call.records().last().filter(|record| {
            record.line.role != Role::Split || frame.call.procedure.eliminates()
        })?;
    // The working matrix shows all that these lines do.
    if matches!(
        record.line.role,
        Role::PivotRow | Role::Exchange | Role::Scaling
    ) && frame.call.procedure.eliminates()
    {
        return None;
    }
    let named = |name| value_named(work, name);
    let title = line_spans(theme, work, &record.line, |name| {
        name.and_then(|name| operand_ink(work, name))
            .unwrap_or(Ink::Strong)
    });
    let mut exhibit = Exhibit {
        border: Border {
            title,
            ..Border::default()
        },
        is_latest: true,
        ..Exhibit::default()
    };
    if record.fate != Fate::Done {
        exhibit.main.push(Shown {
            ink: Ink::Bad,
            ..named(*record.line.operands().first()?)?
        });
        exhibit.border.caption = format!("✗ {}", sentence::fate(record.fate, &work.view.traits));
        return Some(exhibit);
    }
    if record.line.role == Role::Exchange {
        exhibit.main.extend(named(frame.bindings[0].name));
        exhibit.border = Border::titled(
            theme,
            &format!(
                "{}, before the exchange",
                notation.name(frame.bindings[0].name)
            ),
        );
        return Some(exhibit);
    }
    let (matrices, others): (Vec<Shown>, Vec<Shown>) = frame
        .latest()
        .iter()
        .map(|binding| shown_value(work, binding, Ink::Result))
        .partition(|value| matches!(value.datum, Datum::Matrix(_)));
    (exhibit.main, exhibit.operands) = if matrices.is_empty() {
        (others, vec![])
    } else {
        (matrices, others)
    };
    let operand = |sign, expr: &Expr| match expr {
        Expr::Name(name) => Some(Shown {
            sign,
            ..named(*name)?
        }),
        Expr::Call(site) => Some(Shown {
            sign,
            name: notation.text(&notation.expr(expr)),
            datum: frame.returned_by(site.index)?,
            ink: Ink::Plain,
        }),
        _ => None,
    };
    if let Statement::Bind(bindings) = &record.line.statement
        && let [(_, expr)] = &bindings[..]
        && let [first, second] = expr.parts()
    {
        let sign = match expr {
            Expr::Binary(Operator::Add, _) => "+",
            Expr::Binary(Operator::Subtract, _) => "−",
            Expr::Binary(Operator::Multiply, _) => "·",
            Expr::Call(site) if site.name.is_none() => "·",
            _ => return Some(exhibit),
        };
        exhibit.operands.extend(
            operand("=", first)
                .zip(operand(sign, second))
                .into_iter()
                .flat_map(<[Shown; 2]>::from),
        );
    }
    if let Role::Complement(quadrant) = record.line.role {
        let keeps_pivot_row = frame
            .latest()
            .first()
            .and_then(|s| s.datum.to_matrix())
            .is_some_and(|s| s.rows() == frame.call.shape.rows);
        exhibit.border.caption = if frame.call.procedure.eliminates() && keeps_pivot_row {
            "the pivot's row, and its Schur complement".into()
        } else if frame.call.procedure.eliminates() {
            "the Schur complement of the pivot".into()
        } else {
            format!("the Schur complement of {quadrant}")
        };
    }
    Some(exhibit)
}

fn body(theme: Theme, value: &Shown, room: Room, fidelity: Fidelity) -> Option<Figure> {
    let look = Look::plain(theme, value.ink);
    let text = |text: &str| {
        let lines = wrapped(theme, text, value.ink, room.width as u16);
        let figure = Figure {
            lines: lines
                .into_iter()
                .map(|line| ratatui::text::Span::styled(line.to_string(), line.style).into())
                .collect(),
        };
        figure.fits(room).then_some(figure)
    };
    let scalar = |term: &Term| {
        let written = term.written(theme.script());
        if written.chars().count() > room.width * room.height {
            None
        } else {
            text(&written)
        }
    };
    match (
        &value.datum,
        value
            .datum
            .to_matrix()
            .map(|matrix| matrix.without_bulky_padding()),
        fidelity,
    ) {
        (Datum::Scalar(term), _, Fidelity::Exact) => scalar(term),
        (Datum::Scalar(term), ..) => scalar(term).or_else(|| {
            text(&format!(
                "{} characters; i shows them",
                term.to_string().len()
            ))
        }),
        (_, Some(matrix), Fidelity::Exact) => numbers::figure(&matrix, look, room, fidelity),
        (_, Some(matrix), _)
            if matrix.shape().area() == 1
                && matrix.at(0, 0).digits() < room.width * room.height =>
        {
            scalar(&matrix.term(0, 0)).or_else(|| Some(numbers::or_map(&matrix, look, room)))
        }
        (_, matrix, _) => Some(numbers::or_map(&matrix?, look, room)),
    }
}

/// Side by side, each under its name when there are several. With little
/// height, the name stands in front.
fn row(theme: Theme, values: &[Shown], room: Room, fidelity: Fidelity) -> Option<Figure> {
    const GAP: usize = 2;
    let tallest = values
        .iter()
        .filter_map(|value| value.datum.to_matrix())
        .map(|matrix| matrix.without_bulky_padding().rows())
        .max()
        .unwrap_or(1);
    let is_named_above = values.len() > 1 && tallest != room.height;
    let is_named_in_front = values.len() > 1 && !is_named_above;
    let share = if fidelity == Fidelity::Exact {
        room.width
    } else {
        (room.width + GAP) / values.len().max(1)
    };
    let each = Room {
        width: share,
        ..room
    }
    .less(
        if fidelity == Fidelity::Exact {
            0
        } else {
            GAP + 5 * usize::from(is_named_in_front)
        },
        usize::from(is_named_above),
    );
    let mut parts = vec![];
    for (index, value) in values.iter().enumerate() {
        let (name, body) = (
            Figure::from(theme.span(
                &value.name,
                if value.ink == Ink::Plain {
                    Ink::Strong
                } else {
                    value.ink
                },
            )),
            body(theme, value, each, fidelity)?,
        );
        let is_operand = ["−", "·"].contains(&value.sign)
            || values.get(index + 1).is_some_and(|next| next.sign == "·");
        let body = if is_operand {
            body.into_operand(theme)
        } else {
            body
        };
        let sign = Figure::from(theme.span(
            if value.sign.is_empty() {
                String::new()
            } else {
                value.sign.into()
            },
            Ink::Strong,
        ));
        parts.extend((index > 0).then_some((Figure::default(), sign)));
        parts.push(match () {
            () if is_named_above => (name, body),
            () if is_named_in_front && values.iter().all(|value| value.sign.is_empty()) => {
                (Figure::default(), Figure::level([name, body], 1))
            }
            () => (Figure::default(), body),
        });
    }
    // Names stand on their own matrices, whose middles are level with the
    // signs.
    let height = parts
        .iter()
        .map(|(_, body)| body.height())
        .max()
        .unwrap_or(0);
    let parts = parts
        .into_iter()
        .map(|(name, body)| Figure::above([name, body.raised(height)], 0));
    Some(Figure::beside(parts, 1))
        .filter(|figure| figure.fits(room) || fidelity == Fidelity::MayRound)
}

fn exactly(theme: Theme, exhibit: &Exhibit, room: Room) -> Option<Figure> {
    let stacked = || {
        let labelled = |value: &Shown| {
            let body = body(theme, value, room.less(6, 0), Fidelity::Exact)?;
            Some(Figure::beside(
                [
                    Figure::from(theme.span(format!("{:>4}", value.name), value.ink))
                        .raised(body.height()),
                    body,
                ],
                2,
            ))
        };
        Some(Figure::above(
            exhibit
                .main
                .iter()
                .map(labelled)
                .collect::<Option<Vec<_>>>()?,
            1,
        ))
        .filter(|figure| figure.fits(room))
    };
    let with_operands = || {
        row(
            theme,
            &[exhibit.main.clone(), exhibit.operands.clone()].concat(),
            room,
            Fidelity::Exact,
        )
    };
    (!exhibit.equation.is_empty())
        .then(|| row(theme, &exhibit.equation, room, Fidelity::Exact))
        .flatten()
        .or_else(|| (!exhibit.operands.is_empty()).then(with_operands).flatten())
        .or_else(|| row(theme, &exhibit.main, room, Fidelity::Exact))
        .or_else(stacked)
}

pub fn draw(canvas: &mut Canvas, area: Rect, work: &Work, mut exhibit: Exhibit) {
    let (theme, room) = (canvas.theme, Room::inside(area));
    // One side that stands in for an equation needs its name.
    if let [only] = &exhibit.main[..]
        && !exhibit.equation.is_empty()
        && exhibit.border.caption.is_empty()
        && !exhibit.fits_as_equation(theme, area)
    {
        exhibit.border.caption = format!("this is {}", only.name);
    }
    let figure = exactly(theme, &exhibit, room).unwrap_or_else(|| {
        exhibit.border.caption = match exhibit.border.caption.as_str() {
            "" => "press i for exact entries".into(),
            caption => format!("{caption}; i for exact"),
        };
        row(theme, &exhibit.main, room, Fidelity::MayRound).unwrap_or_default()
    });
    // Earlier values could give away the answer to a question.
    let has_working = !work.is_finished() && work.question().is_none();
    let spare = room.less(2, figure.height() + 2 * usize::from(!exhibit.is_empty()));
    let Some(mut working) = has_working
        .then(|| working::figure(work, theme, spare, exhibit.is_latest))
        .flatten()
    else {
        let border = if exhibit.is_empty() {
            Border::titled(theme, "The working so far")
        } else {
            exhibit.border
        };
        let inside = canvas.pane(area, border);
        return canvas.centred(inside, figure);
    };
    // The pane's title moves down, to stand over the figure that it names.
    let title = std::mem::replace(
        &mut exhibit.border.title,
        Border::titled(theme, "The working so far").title,
    );
    if !exhibit.is_empty() {
        let latest = Figure::above(
            [
                Figure {
                    lines: vec![title.into()],
                },
                figure,
            ],
            0,
        );
        working = Figure::above([working, latest], 1);
    }
    let inside = canvas.pane(area, exhibit.border);
    canvas.centred(inside, working);
}
