//! Questions whose answers the engine computes.

use serde::{Deserialize, Serialize};

use super::marking::read_typed;
use super::setup::read;
use super::solution::Solution;
use super::{Datum, Debugger, Factor, RunError, View, expression};
use crate::block::{Block, Grid, Shape};
use crate::formula::Term;
use crate::machine::{Call, Machine, Mode, Motion, Name, Prospect, Purpose, Role, Watcher};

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
        let line = call.next_line().filter(|_| !call.is_within_line())?;
        match line.role {
            Role::Candidate(_) if call.failures() == 0 => Some(Self::Pivot),
            Role::Complement(_) => line
                .targets()
                .first()
                .map(|name| Self::Value(name.to_string())),
            _ => None,
        }
    }

    /// The question as it is put: in an author's wording, if there is one.
    pub fn prompt(&self, wording: Option<&str>, view: &View) -> String {
        if let Some(wording) = wording {
            return wording.into();
        }
        let Self::Value(expression) = self else {
            return "Which block will be the pivot: A, B, C, D or none?".into();
        };
        let named = view
            .top()
            .call
            .procedure
            .lines()
            .flat_map(|line| line.targets())
            .find(|name| name == expression.as_str());
        format!(
            "What is {}?",
            named.map_or_else(|| expression.clone(), |name| view.notation().name(name))
        )
    }
}

/// Stops wherever a quiz has a question, except within padding.
pub struct Quizzer;

impl Watcher for Quizzer {
    fn stops(&mut self, machine: &Machine) -> bool {
        Question::at(machine.top().call()).is_some() && !is_in_padding(machine)
    }

    fn looks_inside(&self, _: &Machine, callee: &Prospect) -> bool {
        callee.procedure.purpose != Purpose::Product
    }
}

/// Whether the current call, or the complement that it is about to form, lies
/// in the padding.
fn is_in_padding(machine: &Machine) -> bool {
    let (view, size) = (View::of(machine), machine.environment().size);
    let frame = view.top();
    if let Some([rows, columns]) = &frame.region
        && (rows.start >= size.rows || columns.start >= size.columns)
    {
        return true;
    }
    // A complement lies where the block that it is taken from does.
    let line = frame
        .call
        .next_line()
        .filter(|line| matches!(line.role, Role::Complement(_)));
    let corner = line.and_then(|line| frame.get(*line.operands().first()?)?.to_matrix());
    corner.is_some_and(|corner| corner.shape().is_empty() || corner.is_padding(0, 0))
}

impl Debugger {
    /// Steps on within the current call until the answer is known, and returns
    /// it.
    pub(crate) fn reveal(&mut self, question: &Question) -> Result<Datum, RunError> {
        let depth = self.machine.depth();
        loop {
            if self.machine.depth() < depth {
                return Err(QuestionError::NeverAnswered.into());
            }
            let call = self.machine.top().call();
            match question {
                Question::Value(expression) => match self.evaluate(expression, depth) {
                    Err(RunError::Expression(_)) if !self.is_finished() => {}
                    answer => return answer,
                },
                Question::Pivot if !self.view().top().has_search() => {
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
                let table = read_typed(answer, &self.setup().ring)?;
                mark_value(&ahead.machine, expression, &table.entries)
            }
            Question::Pivot if answer.trim().eq_ignore_ascii_case(&truth.to_string()) => {
                Ok(Marking::Right)
            }
            Question::Pivot if answer.trim().eq_ignore_ascii_case("none") => {
                Ok(Marking::EarlierBlock)
            }
            Question::Pivot => match answer
                .parse()
                .map(|block| ahead.machine.top().call().fate_of(block))
            {
                Ok(Some(_)) => Ok(Marking::SingularBlock),
                Ok(None) => Ok(Marking::EarlierBlock),
                Err(_) => Err(QuestionError::NotABlock.into()),
            },
        }
    }
}

fn mark_value(machine: &Machine, text: &str, answer: &Grid<String>) -> Result<Marking, RunError> {
    let algebra = &*machine.environment().algebra;
    let answer = read(algebra, answer)?;
    let value = expression::evaluate(machine, machine.depth(), &expression::parse(text)?)?;
    let mut truth = machine
        .top()
        .evaluator(machine.environment(), Mode::Typed)
        .to_block(value, Shape::ENTRY)?;
    // The factors of a finished run are cropped as its result is.
    if machine.is_finished() {
        let is_named =
            |(factor, _): &(Factor, Block)| *factor != Factor::D && factor.symbol() == text;
        truth = Solution::of(machine)?
            .factors
            .into_iter()
            .find(is_named)
            .map_or(truth, |(_, block)| block);
    }
    // The screen shows padding, so an answer may include it.
    let padded =
        Name::new(text).and_then(|name| machine.top().get(name)?.clone().into_block(algebra));
    let truth = padded
        .filter(|block| block.shape() == answer.shape())
        .unwrap_or(truth);
    let shape = truth.shape();
    if answer.shape() != shape {
        return Ok(Marking::WrongSize(shape.rows, shape.columns));
    }
    let difference = algebra.subtract(&answer, &truth)?;
    let is_wrong = |&(row, column): &(usize, usize)| {
        !difference
            .entry(row, column)
            .is_negligible(truth.entry(row, column).weight())
    };
    let wrong: Vec<_> = itertools::iproduct!(0..shape.rows, 0..shape.columns)
        .filter(is_wrong)
        .collect();
    Ok(if wrong.is_empty() {
        Marking::Right
    } else {
        Marking::WrongEntries(wrong, shape.area())
    })
}
