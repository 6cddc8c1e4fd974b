//! Questions whose answers the engine computes.

use serde::{Deserialize, Serialize};

use super::{Datum, Debugger, RunError};
use crate::algorithm::names;
use crate::formula::Term;
use crate::input::{self, Hints};
use crate::machine::{Call, Machine, Motion, Name, Notation, Role, Watcher};
use crate::ring::Ring;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Question {
    /// Which block will be the pivot of the current call?
    Pivot,
    /// An expression over the current call's names, which may not be bound yet.
    Value(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Marking {
    Right,
    /// The block that was named is not invertible.
    SingularBlock,
    /// A block before it in turn is the pivot.
    EarlierBlock,
    /// The answer has this many rows and columns.
    WrongSize(usize, usize),
    /// These entries, from 0, out of so many.
    WrongEntries(Vec<(usize, usize)>, usize),
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum QuestionError {
    #[error("this call returns before that question has an answer")]
    NeverAnswered,
    #[error("answer A, B, C, D or none")]
    NotABlock,
}

impl Question {
    /// What a quiz asks here: before a pivot search, and before a Schur
    /// complement.
    pub fn at(call: &Call) -> Option<Self> {
        let line = call.next_line()?;
        match line.role {
            Role::Candidate(_) if call.failures() == 0 => Some(Self::Pivot),
            Role::Complement(_) => line
                .targets()
                .first()
                .map(|name| Self::Value(name.0.into())),
            _ => None,
        }
    }

    pub fn prompt(&self, call: &Call, notation: Notation) -> String {
        let Self::Value(expression) = self else {
            return "Which block will be the pivot: A, B, C, D or none?".into();
        };
        let named = call
            .lines
            .iter()
            .flat_map(|line| line.targets())
            .find(|Name(name)| name == expression);
        format!(
            "What is {}?",
            named.map_or_else(|| expression.clone(), |name| notation.name(name))
        )
    }
}

/// Stops wherever a quiz has a question, except within padding.
pub struct Quizzer;

impl<R: Ring> Watcher<R> for Quizzer {
    fn stops(&mut self, machine: &Machine<R>) -> bool {
        let is_padding = || {
            let (view, (rows, columns)) = (super::View::of(machine), machine.size());
            // A complement lies where D does.
            let corner = view
                .top()
                .get(names::D)
                .and_then(Datum::to_matrix)
                .filter(|_| view.top().call.pivot().is_some());
            corner.is_some_and(|corner| corner.is_padding(0, 0))
                || view
                    .top()
                    .region
                    .as_ref()
                    .is_some_and(|[down, across]| down.start >= rows || across.start >= columns)
        };
        Question::at(machine.top().call()).is_some() && !is_padding()
    }

    fn looks_inside(&self, _: &Machine<R>, callee: &'static crate::machine::Procedure) -> bool {
        callee.kind != crate::machine::Kind::Product
    }
}

impl Debugger {
    /// Steps on within the current call until the answer is known, and returns
    /// it.
    pub(crate) fn reveal(&mut self, question: &Question) -> Result<Datum, RunError> {
        let depth = self.view().frames.len();
        loop {
            let view = self.view();
            let call = &view.top().call;
            if view.frames.len() < depth {
                return Err(QuestionError::NeverAnswered.into());
            }
            match question {
                Question::Value(expression) => match self.evaluate(expression, depth) {
                    Err(RunError::Expression(_)) if !self.is_finished() => {}
                    answer => return answer,
                },
                Question::Pivot if call.first_candidate().is_none() => {
                    return Err(RunError::NoPivotSearch);
                }
                Question::Pivot if call.pivot() == call.expected_pivot() => {
                    let pivot = call
                        .pivot()
                        .map_or("none".into(), |pivot| pivot.to_string());
                    return Ok(Datum::Scalar(Term::name(pivot)));
                }
                Question::Pivot => {}
            }
            self.pass_breakpoints(Motion::Over)?;
        }
    }

    /// Equal values count as right in any spelling that the matrix reader
    /// takes.
    pub(crate) fn mark(&self, question: &Question, answer: &str) -> Result<Marking, RunError> {
        let mut ahead = self.clone();
        let truth = ahead.reveal(question)?;
        match question {
            Question::Value(expression) => {
                let table = input::read(
                    answer,
                    &Hints {
                        ring: Some(self.setup().ring.clone()),
                        ..Hints::default()
                    },
                )?;
                ahead.run().mark(expression, &table.entries)
            }
            Question::Pivot if answer.trim().eq_ignore_ascii_case(&truth.to_string()) => {
                Ok(Marking::Right)
            }
            Question::Pivot if answer.trim().eq_ignore_ascii_case("none") => {
                Ok(Marking::EarlierBlock)
            }
            Question::Pivot => match answer
                .parse()
                .map(|block| ahead.view().top().call.fate_of(block))
            {
                Ok(Some(_)) => Ok(Marking::SingularBlock),
                Ok(None) => Ok(Marking::EarlierBlock),
                Err(_) => Err(QuestionError::NotABlock.into()),
            },
        }
    }
}
