//! Breakpoints. Each is a property of a stopped machine, so it fires alike in
//! both directions.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::RunError;
use super::expression::{self, ExpressionError, VARIABLES};
use crate::formula::Formula;
use crate::machine::{Call, Fate, Line, Machine, Procedure, Role, Watcher};
use crate::ring::Ring;
use crate::wording::{excerpt, suggestion};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
pub enum Trigger {
    /// Before a line with this label, in one procedure (by its title) or in
    /// any.
    Line {
        label: String,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        procedure: Option<String>,
    },
    /// Just after a pivot candidate has failed.
    Singular,
    /// Before a block exchange.
    Swap,
    /// Before the way out that four failed candidates leave.
    Fallback,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Breakpoint {
    #[serde(rename = "on")]
    pub trigger: Trigger,
    #[serde(rename = "if", default, skip_serializing_if = "Option::is_none")]
    pub condition: Option<String>,
    pub enabled: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BreakpointError {
    #[error("a condition follows the word if, as in :break S if order == 2")]
    MissingIf,
    #[error("this method has no line {}{suggestion}", excerpt(.label))]
    NoSuchLine { label: String, suggestion: String },
    #[error("this method has no {}{suggestion}", excerpt(.name))]
    NoSuchName { name: String, suggestion: String },
}

impl Trigger {
    pub const EVENTS: [&str; 3] = ["singular", "swap", "fallback"];

    /// Whether this line of this procedure is where it can fire.
    pub fn concerns(&self, owner: &Procedure, line: &Line) -> bool {
        match self {
            Self::Line { label, procedure } => {
                *label == line.label && procedure.as_ref().is_none_or(|title| title == owner.title)
            }
            Self::Singular => matches!(line.role, Role::Candidate(_)),
            Self::Swap => line.role == Role::Exchange,
            Self::Fallback => line.role == Role::Fallback,
        }
    }

    fn fires(&self, call: &Call) -> bool {
        let line = match self {
            Self::Singular => call
                .records()
                .last()
                .filter(|record| record.fate != Fate::Done)
                .map(|record| record.line),
            _ => call.next_line(),
        };
        line.is_some_and(|line| self.concerns(call.procedure, line))
    }

    fn can_fire_within(&self, procedure: &'static Procedure) -> bool {
        procedure
            .reachable()
            .iter()
            .any(|owner| owner.every_line().any(|line| self.concerns(owner, line)))
    }
}

impl Breakpoint {
    /// `LABEL|singular|swap|fallback [if CONDITION]`, for a run of this
    /// procedure.
    pub fn parse(text: &str, root: &'static Procedure) -> Result<Self, RunError> {
        let (target, rest) = text
            .trim()
            .split_once(char::is_whitespace)
            .unwrap_or((text.trim(), ""));
        let condition = match rest.trim().strip_prefix("if") {
            None if rest.is_empty() => None,
            None => return Err(BreakpointError::MissingIf.into()),
            Some(condition) => Some(condition.trim().to_string()),
        };
        let trigger = match target {
            "singular" => Trigger::Singular,
            "swap" => Trigger::Swap,
            "fallback" => Trigger::Fallback,
            label => Trigger::Line {
                label: label.into(),
                procedure: None,
            },
        };
        let procedures = root.reachable();
        let lines = || {
            procedures
                .iter()
                .flat_map(|procedure| procedure.every_line())
        };
        if matches!(trigger, Trigger::Line { .. }) && !trigger.can_fire_within(root) {
            let known = lines()
                .map(|line| line.label.as_str())
                .chain(Trigger::EVENTS);
            return Err(BreakpointError::NoSuchLine {
                label: target.into(),
                suggestion: suggestion(target, known),
            }
            .into());
        }
        if let Some(condition) = &condition {
            let names = lines().flat_map(Line::targets).chain(
                procedures
                    .iter()
                    .flat_map(|procedure| procedure.parameters)
                    .copied(),
            );
            check_condition(
                condition,
                names.map(|name| name.0).chain(VARIABLES).collect(),
            )?;
        }
        Ok(Self {
            trigger,
            condition,
            enabled: true,
        })
    }
}

fn check_condition(condition: &str, known: Vec<&str>) -> Result<(), RunError> {
    let formula = expression::parse(condition)?;
    let mut unknown = None;
    formula.walk(&mut |part| match part {
        // One letter may be a symbol of the ring.
        Formula::Name(name) if name.len() > 1 && !known.contains(&name.as_str()) => {
            unknown = Some(name.clone())
        }
        _ => {}
    });
    match (unknown, formula) {
        (Some(name), _) => Err(BreakpointError::NoSuchName {
            suggestion: suggestion(&name, known),
            name,
        }
        .into()),
        (_, Formula::Compare(..) | Formula::All(_) | Formula::Any(_)) => Ok(()),
        _ => Err(ExpressionError::NotACondition.into()),
    }
}

impl fmt::Display for Breakpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.trigger {
            Trigger::Line {
                label,
                procedure: Some(title),
            } => write!(f, "line {label} of the {title}"),
            Trigger::Line { label, .. } => write!(f, "line {label}"),
            Trigger::Singular => f.write_str("a singular candidate"),
            Trigger::Swap => f.write_str("a block exchange"),
            Trigger::Fallback => f.write_str("a fallback"),
        }?;
        self.condition
            .as_ref()
            .map_or(Ok(()), |condition| write!(f, " if {condition}"))
    }
}

/// A breakpoint that fired.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hit {
    pub index: usize,
    /// Its condition could not be evaluated, so it fired to say why.
    pub trouble: Option<RunError>,
}

/// A session file may hold one that does not parse.
type Condition = Result<Formula, RunError>;

/// The enabled breakpoints, ready to watch one motion.
pub struct Armed<'a> {
    breakpoints: Vec<(usize, &'a Trigger, Option<Condition>)>,
    walked: Vec<&'static Procedure>,
    pub hit: Option<Hit>,
}

impl<'a> Armed<'a> {
    pub fn new(breakpoints: &'a [Breakpoint], root: &'static Procedure) -> Self {
        let enabled = breakpoints
            .iter()
            .enumerate()
            .filter(|(_, breakpoint)| breakpoint.enabled);
        let breakpoints: Vec<_> = enabled
            .map(|(index, breakpoint)| {
                (
                    index,
                    &breakpoint.trigger,
                    breakpoint.condition.as_deref().map(expression::parse),
                )
            })
            .collect();
        let mut walked = if breakpoints.is_empty() {
            vec![]
        } else {
            root.reachable()
        };
        walked.retain(|procedure| {
            breakpoints
                .iter()
                .any(|(_, trigger, _)| trigger.can_fire_within(procedure))
        });
        Self {
            breakpoints,
            walked,
            hit: None,
        }
    }
}

impl<R: Ring> Watcher<R> for Armed<'_> {
    fn looks_inside(&self, _: &Machine<R>, callee: &'static Procedure) -> bool {
        self.walked.contains(&callee)
    }

    fn stops(&mut self, machine: &Machine<R>) -> bool {
        let mut triggered = self
            .breakpoints
            .iter()
            .filter(|(_, trigger, _)| trigger.fires(machine.top().call()));
        let hit = triggered.find_map(|(index, _, condition)| {
            let holds = |condition: &Condition| {
                expression::evaluate(
                    machine,
                    machine.depth(),
                    condition.as_ref().map_err(RunError::clone)?,
                )?
                .truth()
            };
            match condition.as_ref().map_or(Ok(true), holds) {
                Ok(false) | Err(RunError::Cancelled) => None,
                outcome => Some(Hit {
                    index: *index,
                    trouble: outcome.err(),
                }),
            }
        });
        hit.map(|hit| self.hit = Some(hit)).is_some()
    }
}
