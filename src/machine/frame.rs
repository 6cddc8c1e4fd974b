//! One call with its values. Running a line binds values; undoing it unbinds
//! them.

use std::sync::Arc;

use super::call::Record;
use super::environment::Environment;
use super::evaluate::Evaluator;
use super::value::{Return, look_up};
use super::{
    Call, Circumstances, Fate, Fault, Kind, Name, Procedure, Shape, Statement, Tally, Value,
};
use crate::block::{Block, Quadrant};
use crate::ring::Ring;

#[derive(Clone)]
pub struct Frame<R: Ring> {
    call: Call,
    /// What a rounded pivot is measured against.
    scale: f64,
    /// The arguments, then what each finished line bound.
    bindings: Vec<(Name, Value<R>)>,
    marks: Vec<Mark<R>>,
}

/// Kept for each finished line.
#[derive(Clone)]
struct Mark<R: Ring> {
    bindings_before: usize,
    returned: Option<Value<R>>,
}

/// A call that is about to be made.
pub struct Invocation<R: Ring> {
    pub procedure: &'static Procedure,
    pub arguments: Vec<Block<R>>,
    pub scale: f64,
    /// The machine's tally once the arguments are evaluated.
    pub start: Tally,
}

impl<R: Ring> Frame<R> {
    pub(super) fn new(
        environment: &Environment<R>,
        invocation: Invocation<R>,
        forced: Option<Quadrant>,
    ) -> Self {
        let Invocation {
            procedure,
            arguments,
            scale,
            start,
        } = invocation;
        let shape = |k: usize| match arguments.get(k).filter(|_| environment.settings.skip_zeros) {
            Some(block) if block.is_zero() => Shape::Zero,
            Some(block) if block.is_identity(&environment.ring) => Shape::Identity,
            _ => Shape::General,
        };
        let circumstances = Circumstances {
            order: arguments[0].order(),
            skippable: [shape(0), shape(1)],
            is_zero: procedure.kind != Kind::Product
                && arguments[0].is_negligible(&environment.ring, scale),
            settings: environment.settings,
            adjoint: environment.traits.adjoint,
        };
        let bindings = procedure
            .parameters
            .iter()
            .copied()
            .zip(arguments.into_iter().map(Value::Block))
            .collect();
        Self {
            call: Call::new(procedure, circumstances, start, forced),
            scale,
            bindings,
            marks: vec![],
        }
    }

    pub fn call(&self) -> &Call {
        &self.call
    }

    /// In the order of binding, hidden ones included.
    pub fn bindings(&self) -> &[(Name, Value<R>)] {
        &self.bindings
    }

    pub fn get(&self, name: &str) -> Option<&Value<R>> {
        look_up(&self.bindings, name)
    }

    /// What the last finished line bound.
    pub fn latest(&self) -> &[(Name, Value<R>)] {
        self.marks
            .last()
            .map_or(&[], |mark| &self.bindings[mark.bindings_before..])
    }

    /// What the last finished line's call returned.
    pub fn latest_returned(&self) -> Option<&Value<R>> {
        self.marks.last()?.returned.as_ref()
    }

    fn evaluator<'a>(
        &'a self,
        environment: &'a Environment<R>,
        returned: Option<&'a Value<R>>,
    ) -> Evaluator<'a, R> {
        Evaluator {
            environment,
            bindings: &self.bindings,
            order: self.call.circumstances.order,
            returned,
            spent: Tally::default(),
        }
    }

    /// The call in the next line, if it has one.
    pub(super) fn invocation(
        &self,
        environment: &Environment<R>,
    ) -> Result<Option<Invocation<R>>, Fault> {
        let Some((line, (procedure, arguments))) = self
            .call
            .next_line()
            .and_then(|line| Some((line, line.call()?)))
        else {
            return Ok(None);
        };
        let mut evaluator = self.evaluator(environment, None);
        let arguments: Vec<Block<R>> = arguments
            .iter()
            .map(|argument| evaluator.block(argument))
            .collect::<Result<_, _>>()?;
        let scale = match line.role {
            super::Role::Gram => environment
                .ring
                .gram_scale(arguments[0].scale(&environment.ring), self.scale),
            _ => self.scale,
        };
        environment.monitor.interrupt.check()?;
        Ok(Some(Invocation {
            procedure,
            arguments,
            scale,
            start: self.call.so_far() + evaluator.spent,
        }))
    }

    /// Finishes the next line. `callee` is what its call returned, with the
    /// tally as that call began.
    pub(super) fn run_line(
        &mut self,
        environment: &Environment<R>,
        callee: Option<(Return<R>, Tally)>,
    ) -> Result<(), Fault> {
        let Some((index, line)) = self.call.next_index().zip(self.call.next_line()) else {
            return Ok(());
        };
        let (results, ledger, so_far) = match callee {
            Some((Return { results, ledger }, start)) => {
                (results, Some(ledger.clone()), start + ledger.total)
            }
            None => (Ok(vec![]), None, self.call.so_far()),
        };
        let rank = results
            .iter()
            .flatten()
            .find_map(Value::rank)
            .filter(|_| line.needs_full_rank);
        let order = results.iter().flatten().find_map(|value| {
            if let Value::Block(block) = value {
                Some(block.order())
            } else {
                None
            }
        });
        let (fate, results) = match (results, rank) {
            (Err(verdict), _) => (Fate::Failed(verdict), vec![]),
            (Ok(_), Some(rank)) if Some(rank) < order => (Fate::Deficient(rank), vec![]),
            (Ok(results), _) => (Fate::Done, results),
        };
        let returned = results.first().cloned();
        let mut evaluator = self.evaluator(environment, returned.as_ref());
        let bound: Result<Vec<_>, Fault> = match &line.statement {
            Statement::Bind(bindings) if fate == Fate::Done => bindings
                .iter()
                .map(|(name, expr)| Ok((*name, evaluator.value(expr)?)))
                .collect(),
            Statement::Receive(names, ..) => Ok(names.iter().copied().zip(results).collect()),
            _ => Ok(vec![]),
        };
        let so_far = so_far + evaluator.spent;
        environment.monitor.interrupt.check()?;
        let bindings_before = self.bindings.len();
        self.bindings.extend(bound?);
        self.marks.push(Mark {
            bindings_before,
            returned,
        });
        self.call.push(Record {
            index,
            line,
            fate,
            so_far,
            callee: ledger,
        });
        Ok(())
    }

    /// Takes back the last finished line; false if there is none.
    pub(super) fn undo_line(&mut self) -> bool {
        let Some(mark) = self.marks.pop() else {
            return false;
        };
        self.bindings.truncate(mark.bindings_before);
        self.call.pop().is_some()
    }

    /// Goes back to the pivot search, if it has begun, and tries this candidate
    /// first.
    pub(super) fn force(&mut self, pivot: Quadrant) {
        while Quadrant::ALL
            .into_iter()
            .any(|candidate| self.call.fate_of(candidate).is_some())
        {
            self.undo_line();
        }
        self.call.force(pivot);
    }

    /// The call has finished.
    pub(super) fn to_return(&self) -> Result<Return<R>, Fault> {
        let results = match self.call.verdict() {
            Some(verdict) => Err(verdict),
            None => Ok(self
                .call
                .procedure
                .results
                .iter()
                .map(|name| self.get(name.0).cloned())
                .collect::<Option<_>>()
                .ok_or(Fault::Listing)?),
        };
        Ok(Return {
            results,
            ledger: Arc::new(self.call.ledger(self.call.so_far())),
        })
    }
}
