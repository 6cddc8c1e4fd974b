//! One labelled line of a listing.

use super::{Call, Expr, Name, Procedure, Verdict};
use crate::block::Quadrant;

pub struct Line {
    /// Unique among the lines that one call runs.
    pub label: String,
    pub statement: Statement,
    pub role: Role,
    pub on_failure: Handling,
    /// Whether a callee's rank below its order is a failure.
    pub needs_full_rank: bool,
    /// Why the line is there, for the user.
    pub why: String,
    /// Stands for the formula, where words say it better.
    pub caption: Option<String>,
    guards: Vec<Guard>,
}

/// Guards take a line that has not run yet to succeed, so they also foretell
/// the rest of a call.
type Guard = Box<dyn Fn(&Call) -> bool + Send + Sync>;

pub enum Statement {
    /// Every expression is evaluated before any name is bound. A name that is
    /// bound again hides its earlier value.
    Bind(Vec<(Name, Expr)>),
    /// Binds a call's results, in order.
    Receive(Vec<Name>, &'static Procedure, Vec<Expr>),
    Fail(Verdict),
}

/// What a line means to a reader, to a breakpoint and to the pivot search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    Split,
    Candidate(Quadrant),
    /// Brings the pivot to the top left.
    Exchange,
    /// The first line after every candidate has failed.
    Fallback,
    /// Forms the Schur complement of this quadrant.
    Complement(Quadrant),
    /// The recursive call on the Schur complement.
    Remainder,
    /// Inverts a Gram matrix, which has a scale of its own.
    Gram,
}

/// What a callee's failure does to its caller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Handling {
    /// The callee's verdict is the caller's.
    Propagate,
    BeStuck,
    TryNext,
    TryNextIfStuck,
}

impl Line {
    pub fn new(label: impl Into<String>, statement: Statement) -> Self {
        let (role, on_failure) = (Role::Plain, Handling::Propagate);
        Self {
            label: label.into(),
            statement,
            role,
            on_failure,
            needs_full_rank: false,
            why: String::new(),
            caption: None,
            guards: vec![],
        }
    }

    pub fn why(self, why: impl Into<String>) -> Self {
        Self {
            why: why.into(),
            ..self
        }
    }

    pub fn labelled(self, label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            ..self
        }
    }

    pub fn captioned(self, caption: impl Into<String>) -> Self {
        Self {
            caption: Some(caption.into()),
            ..self
        }
    }

    pub fn role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    pub fn on_failure(self, on_failure: Handling) -> Self {
        Self { on_failure, ..self }
    }

    pub fn needing_full_rank(self) -> Self {
        Self {
            needs_full_rank: true,
            ..self
        }
    }

    /// The line runs only if all its guards hold.
    pub fn when(mut self, guard: impl Fn(&Call) -> bool + Send + Sync + 'static) -> Self {
        self.guards.push(Box::new(guard));
        self
    }

    pub fn applies(&self, call: &Call) -> bool {
        self.guards.iter().all(|guard| guard(call))
    }

    pub fn call(&self) -> Option<(&'static Procedure, &[Expr])> {
        match &self.statement {
            Statement::Bind(bindings) => bindings.iter().find_map(|(_, expr)| expr.call()),
            Statement::Receive(_, procedure, arguments) => Some((procedure, arguments)),
            Statement::Fail(_) => None,
        }
    }

    pub fn targets(&self) -> Vec<Name> {
        match &self.statement {
            Statement::Bind(bindings) => bindings.iter().map(|(name, _)| *name).collect(),
            Statement::Receive(names, ..) => names.clone(),
            Statement::Fail(_) => vec![],
        }
    }

    /// The names that it reads, each once.
    pub fn operands(&self) -> Vec<Name> {
        let names: Vec<Name> = match &self.statement {
            Statement::Bind(bindings) => {
                bindings.iter().flat_map(|(_, expr)| expr.names()).collect()
            }
            Statement::Receive(_, _, arguments) => arguments.iter().flat_map(Expr::names).collect(),
            Statement::Fail(_) => vec![],
        };
        itertools::Itertools::unique_by(names.into_iter(), |name| name.0).collect()
    }
}
