//! A worked solution: every line to a chosen depth, with its reason, its value
//! and the user's notes.

use std::ops::ControlFlow;

use itertools::Itertools;

use super::document::{Document, Part};
use super::{elimination, latex, markdown, sentence, summary};
use crate::debugger::{Binding, Datum, Matrix, Outcome, Reach, RunError, Tableau, Traced, View};
use crate::formula::Script;
use crate::machine::{Notation, Piece, Pivoting, Position, Purpose, Role, Statement};
use crate::ring::Traits;
use crate::session::{Note, Session};

#[derive(Clone, Copy, Debug)]
pub struct Detail {
    /// Calls this many levels deep are written out.
    pub depth: usize,
    /// Whether products are among those calls.
    pub products: bool,
    /// Leave the answers for the reader to fill in.
    pub blank: bool,
}

impl Default for Detail {
    fn default() -> Self {
        Self {
            depth: 1,
            products: false,
            blank: false,
        }
    }
}

pub fn markdown(session: &Session, detail: Detail) -> Result<String, RunError> {
    Ok(markdown::write(&document(session, detail)?))
}

pub fn latex(session: &Session, detail: Detail) -> Result<String, RunError> {
    Ok(latex::write(&document(session, detail)?))
}

fn document(session: &Session, detail: Detail) -> Result<Document, RunError> {
    let mut debugger = session.debugger.restarted(
        session.debugger.setup().clone(),
        session.debugger.pivots().clone(),
    )?;
    let view = debugger.view();
    let mut notes = session.notes.clone();
    notes.retain(|note| note.setup == *debugger.setup());
    // A narration may give an answer away, unless it leads up to a question.
    let stops = session
        .stops
        .iter()
        .filter(|stop| stop.is_in_run_of(&debugger) && (stop.ask.is_some() || !detail.blank));
    for stop in stops {
        let there = stop.visit(&debugger)?;
        let question = stop
            .ask
            .iter()
            .map(|question| question.prompt(&there.view().top().call, view.notation()));
        let text = [stop.narrate(&there)?]
            .into_iter()
            .chain(question)
            .join(" ");
        notes.push(Note::here(&there, text));
    }
    let mut writer = Writer {
        parts: vec![],
        traits: view.traits.clone(),
        pivoting: view.pivoting,
        detail,
        notes,
        call: vec![],
    };
    writer.problem(session, &view);
    debugger.trace(Reach::AllColumns(detail.depth), &mut |traced| {
        writer.line(&traced);
        ControlFlow::Continue(())
    })?;
    let outcome = debugger.checked_outcome()?;
    writer.result(&outcome, summary::sentences(&debugger, &outcome));
    let title = session.title.clone().unwrap_or_else(|| {
        if detail.blank {
            "Exercise"
        } else {
            "Worked solution"
        }
        .into()
    });
    Ok(Document {
        title,
        parts: writer.parts,
    })
}

struct Writer {
    parts: Vec<Part>,
    traits: Traits,
    pivoting: Pivoting,
    detail: Detail,
    /// The notes that are not yet written.
    notes: Vec<Note>,
    /// The labels that lead to the call whose lines are being written.
    call: Vec<String>,
}

/// Each entry as an empty box, if `blank`.
fn typeset(matrix: &Matrix, blank: bool) -> String {
    let (rows, columns) = (matrix.rows(), matrix.columns());
    if rows * columns == 0 {
        return format!("\\text{{(empty, {rows} by {columns})}}");
    }
    if rows.max(columns) > 16 || columns * matrix.most_digits() > 240 {
        return format!("\\text{{({rows} by {columns}, too large to print)}}");
    }
    let cells = if blank {
        vec![vec!["\\boxed{\\phantom{\\frac{000}{0}}}".into(); columns]; rows]
    } else {
        matrix.to_rows_in(Script::Latex)
    };
    if rows * columns == 1 {
        cells[0][0].clone()
    } else {
        latex::matrix(&cells)
    }
}

impl Writer {
    fn notation(&self) -> Notation {
        Notation(self.traits.adjoint)
    }

    fn value(&self, datum: &Datum, blank: bool) -> String {
        datum.to_matrix().map_or_else(
            || {
                if blank {
                    "\\boxed{\\phantom{00}}".into()
                } else {
                    datum.to_string()
                }
            },
            |matrix| typeset(&matrix, blank),
        )
    }

    fn equations(&self, bindings: &[Binding], blank: bool) -> Part {
        let equation = |binding: &Binding| {
            format!(
                "{} = {}",
                self.notation().latex(&[Piece::Name(binding.name)]),
                self.value(&binding.datum, blank)
            )
        };
        Part::Maths(bindings.iter().map(equation).join(",\\quad "))
    }

    fn write_notes(&mut self, is_due: impl Fn(&Position) -> bool) {
        self.parts.extend(
            self.notes
                .extract_if(.., |note| is_due(&note.position))
                .map(|note| Part::Quotation(note.text)),
        );
    }

    fn problem(&mut self, session: &Session, view: &View) {
        let (setup, order) = (session.debugger.setup(), view.top().call.order);
        let padding = if view.top().bindings[0]
            .datum
            .to_matrix()
            .is_some_and(|matrix| matrix.shape() == setup.shape())
        {
            String::new()
        } else {
            format!(" M is padded to order {order}, so that it halves evenly.")
        };
        self.parts.push(Part::Paragraph(format!(
            "Method: {}.{padding}",
            sentence::heading(setup, &self.traits)
        )));
        self.parts.push(self.equations(&view.top().bindings, false));
        self.parts.push(Part::Section("Steps".into()));
    }

    fn line(&mut self, traced: &Traced) {
        let Traced {
            position,
            line,
            frame,
            depth,
            ..
        } = traced;
        let call = &frame.call;
        // The caller's line says all there is to say of a call of order 1.
        if *depth > 0
            && (call.order == 1
                || call.procedure.purpose == Purpose::Product && !self.detail.products)
        {
            return;
        }
        let path = &position.labels()[..*depth];
        if path != self.call {
            let is_new = call.records().len() == 1 || !self.call.starts_with(path);
            self.write_notes(|note| !note.labels().is_empty() && path.starts_with(note.labels()));
            self.parts
                .push(Part::Subsection(match (is_new, path.is_empty()) {
                    (true, _) => {
                        format!(
                            "Inside {}: {}, order {}",
                            path.join("/"),
                            call.procedure.title,
                            call.order
                        )
                    }
                    (false, true) => "Back in the outermost call".into(),
                    (false, false) => format!("Back in {}", path.join("/")),
                }));
            if is_new {
                self.parts
                    .push(self.equations(frame.arguments(), self.detail.blank));
            }
            self.call = path.into();
        }
        self.write_notes(|note| note == position || note.labels().starts_with(position.labels()));
        let failure = sentence::failure(line, traced.fate, &self.traits);
        self.parts.push(Part::Paragraph(
            [&line.why].into_iter().chain(&failure).join(" "),
        ));
        if let Some(tableau) = &traced.tableau {
            self.row_operations(tableau);
            if matches!(line.role, Role::PivotRow | Role::Exchange | Role::Scaling) {
                return;
            }
        }
        let formula = self.notation().latex(&self.notation().line(line));
        match (frame.latest(), &line.statement) {
            ([], _) => {}
            ([only], Statement::Bind(_) | Statement::Receive(..)) => self.parts.push(Part::Maths(
                format!("{formula} = {}", self.value(&only.datum, self.detail.blank)),
            )),
            ([exchanged, ..], _) if line.role == Role::Exchange => self
                .parts
                .push(self.equations(std::slice::from_ref(exchanged), self.detail.blank)),
            (several, Statement::Receive(..)) => self.parts.extend([
                Part::Maths(formula),
                self.equations(several, self.detail.blank),
            ]),
            (several, _) => self
                .parts
                .push(self.equations(several, self.detail.blank && line.role != Role::Split)),
        }
    }

    /// The pivot that was chosen, or the row operations with the matrix that
    /// they leave.
    fn row_operations(&mut self, tableau: &Tableau) {
        let blank = self.detail.blank;
        self.parts.extend(
            elimination::finding(tableau, self.pivoting)
                .filter(|_| !blank)
                .map(Part::Paragraph),
        );
        let operations = elimination::operations(tableau, Script::Latex);
        if !operations.is_empty() {
            let listed = operations
                .iter()
                .map(|(_, operation)| operation)
                .join(",\\quad ");
            self.parts.extend((!blank).then_some(Part::Maths(listed)));
            self.parts
                .push(Part::Maths(typeset(&tableau.matrix(), blank)));
        }
    }

    fn result(&mut self, outcome: &Outcome, sentences: Vec<String>) {
        self.parts.push(Part::Section("Result".into()));
        if !self.detail.blank {
            self.parts.push(Part::Paragraph(format!(
                "{} The work was {}.",
                sentences.join(" "),
                outcome.tally
            )));
            let orders = outcome
                .permutations
                .iter()
                .filter(|_| outcome.exchanges.is_none())
                .map(|orders| {
                    orders
                        .each_ref()
                        .map(|order| order.iter().map(|line| line + 1).join(" "))
                });
            self.parts.extend(orders.map(|[p, q]| {
                Part::Paragraph(format!(
                    "The product of the factors has the rows {p} and the columns {q}."
                ))
            }));
        }
        for (name, datum) in &outcome.others {
            self.parts.push(self.equations(
                &[Binding {
                    name: *name,
                    datum: datum.clone(),
                }],
                self.detail.blank,
            ));
        }
        if let Some(p) = &outcome.exchanges {
            self.parts.push(Part::Maths(format!(
                "P = {}",
                typeset(p, self.detail.blank)
            )));
        }
        for (factor, matrix) in outcome
            .factors
            .iter()
            .filter(|(_, matrix)| !matrix.shape().is_empty())
        {
            self.parts.push(Part::Maths(format!(
                "\\mathit{{{}}} = {}",
                factor.symbol().replace("⁻¹", "}^{-1"),
                typeset(matrix, self.detail.blank)
            )));
        }
        self.write_notes(|_| true);
    }
}
