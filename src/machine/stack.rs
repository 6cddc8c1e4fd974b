//! The stack of frames, and the one step from which every forward motion is
//! made.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::environment::Environment;
use super::frame::Invocation;
use super::value::Return;
use super::{Fault, Frame, Kind, Ledger, Monitor, Position, Procedure, Settings, Tally, Value};
use crate::block::{Block, Quadrant};
use crate::ring::Ring;

/// The candidate to try first, by the labels that lead to the call, joined by
/// `/`. The outermost call's key is empty.
pub type Pivots = BTreeMap<String, Quadrant>;

/// Looks on while the machine runs.
pub trait Watcher<R: Ring> {
    /// Whether a call must be walked line by line, with no shortcut.
    fn looks_inside(&self, _machine: &Machine<R>, _callee: &'static Procedure) -> bool {
        false
    }

    /// Whether to stop where the machine now stands.
    fn stops(&mut self, _machine: &Machine<R>) -> bool {
        false
    }

    /// The top frame has just finished a line, and may be about to return.
    fn line_finished(&mut self, _machine: &Machine<R>) {}
}

/// Watches nothing.
impl<R: Ring> Watcher<R> for () {}

/// Cloning shares every value, and gives an independent machine at the same
/// position.
#[derive(Clone)]
pub struct Machine<R: Ring> {
    environment: Arc<Environment<R>>,
    pivots: Arc<Pivots>,
    callers: Vec<Frame<R>>,
    /// Finished only when it is the outermost frame, at the end.
    pub(super) top: Frame<R>,
}

impl<R: Ring> Machine<R> {
    /// Stands at the first line, having done no arithmetic. `size` is the
    /// matrix's rows and columns before padding.
    pub fn new(
        ring: R,
        procedure: &'static Procedure,
        matrix: Block<R>,
        size: (usize, usize),
        settings: Settings,
        pivots: Pivots,
        monitor: Monitor,
    ) -> Self {
        let invocation = Invocation {
            procedure,
            scale: matrix.scale(&ring),
            arguments: vec![matrix.clone()],
            start: Tally::default(),
        };
        let environment = Environment {
            traits: ring.traits(),
            ring,
            settings,
            size,
            matrix,
            monitor,
            calls_on_zeros: Mutex::default(),
        };
        let top = Frame::new(&environment, invocation, pivots.get("").copied());
        Self {
            environment: Arc::new(environment),
            pivots: Arc::new(pivots),
            callers: vec![],
            top,
        }
    }

    pub fn ring(&self) -> &R {
        &self.environment.ring
    }

    /// The matrix that the run began with, padding included.
    pub fn matrix(&self) -> Block<R> {
        self.environment.matrix.clone()
    }

    /// Rows and columns before padding.
    pub fn size(&self) -> (usize, usize) {
        self.environment.size
    }

    pub fn monitor(&self) -> &Monitor {
        &self.environment.monitor
    }

    pub fn pivots(&self) -> &Pivots {
        &self.pivots
    }

    pub fn top(&self) -> &Frame<R> {
        &self.top
    }

    pub fn root(&self) -> &Frame<R> {
        self.callers.first().unwrap_or(&self.top)
    }

    /// From the outermost call inwards.
    pub fn frames(&self) -> impl Iterator<Item = &Frame<R>> {
        self.callers.iter().chain([&self.top])
    }

    /// 0 in the outermost call.
    pub fn depth(&self) -> usize {
        self.callers.len()
    }

    pub fn is_finished(&self) -> bool {
        self.top.call().next_line().is_none()
    }

    pub fn tally(&self) -> Tally {
        self.top.call().so_far()
    }

    /// The labels of the lines that the open frames are at.
    pub fn labels(&self) -> impl Iterator<Item = &'static str> {
        self.frames()
            .filter_map(|frame| frame.call().next_line())
            .map(|line| line.label.as_str())
    }

    pub fn position(&self) -> Position {
        Position::of(self.labels())
    }

    /// The work so far, open calls included.
    pub fn ledger(&self) -> Ledger {
        let mut ledger = Ledger::default();
        let ends = self
            .frames()
            .skip(1)
            .map(|callee| callee.call().start)
            .chain([self.tally()]);
        for (frame, end) in self.frames().zip(ends) {
            let is_product = frame.call().procedure.kind == Kind::Product;
            let own = frame
                .call()
                .ledger(if is_product { self.tally() } else { end });
            ledger.absorb(&own);
            ledger.fallbacks.work += own.fallbacks.work;
            if is_product {
                break;
            }
        }
        ledger
    }

    /// Makes the call at `depth` try this candidate first, and goes back to its
    /// pivot search if that has begun.
    pub fn force_pivot(&mut self, depth: usize, pivot: Quadrant) {
        while self.depth() > depth && self.leave() {}
        let path = itertools::join(self.labels().take(depth), "/");
        Arc::make_mut(&mut self.pivots).insert(path, pivot);
        self.top.force(pivot);
    }

    /// Abandons the top frame, and so stands at the line that called it. False
    /// in the outermost call.
    pub(super) fn leave(&mut self) -> bool {
        self.callers.pop().map(|caller| self.top = caller).is_some()
    }

    /// Opens the next line's call; false if it has none.
    pub(super) fn enter(&mut self) -> Result<bool, Fault> {
        Ok(self
            .top
            .invocation(&self.environment)?
            .map(|invocation| self.open(invocation))
            .is_some())
    }

    fn open(&mut self, invocation: Invocation<R>) {
        let may_be_forced = !self.pivots.is_empty() && invocation.procedure.kind != Kind::Product;
        let forced = may_be_forced
            .then(|| {
                self.pivots
                    .get(&itertools::join(self.labels(), "/"))
                    .copied()
            })
            .flatten();
        let callee = Frame::new(&self.environment, invocation, forced);
        self.callers.push(std::mem::replace(&mut self.top, callee));
    }

    /// Opens the next line's call, or runs the line. Finished frames deeper
    /// than `floor` return to their callers.
    pub(super) fn advance(
        &mut self,
        floor: usize,
        watcher: &mut dyn Watcher<R>,
    ) -> Result<(), Fault> {
        let Some(invocation) = self.top.invocation(&self.environment)? else {
            return self.finish_line(None, floor, watcher);
        };
        if !watcher.looks_inside(self, invocation.procedure)
            && let Some(returned) = self.shortcut(&invocation)?
        {
            return self.finish_line(Some((returned, invocation.start)), floor, watcher);
        }
        self.open(invocation);
        Ok(())
    }

    pub(super) fn finish_line(
        &mut self,
        callee: Option<(Return<R>, Tally)>,
        floor: usize,
        watcher: &mut dyn Watcher<R>,
    ) -> Result<(), Fault> {
        self.top.run_line(&self.environment, callee)?;
        watcher.line_finished(self);
        if !self.is_finished() || self.depth() <= floor {
            return Ok(());
        }
        let returned = (self.top.to_return()?, self.top.call().start);
        let Some(caller) = self.callers.pop() else {
            return Ok(());
        };
        let mut callee = std::mem::replace(&mut self.top, caller);
        self.finish_line(Some(returned), floor, watcher)
            .inspect_err(|_| {
                // A frame may not rest finished, so the callee goes back to its
                // last line.
                callee.undo_line();
                self.callers.push(std::mem::replace(&mut self.top, callee));
            })
    }

    pub(super) fn report_progress(&self) {
        self.environment.monitor.report(self.tally().total());
    }

    /// The outcome of a call, where it can be had without walking the call.
    fn shortcut(&self, invocation: &Invocation<R>) -> Result<Option<Return<R>>, Fault> {
        let (environment, procedure) = (&*self.environment, invocation.procedure);
        match invocation.arguments.as_slice() {
            blocks @ [first, ..] if blocks.iter().all(Block::is_zero) => {
                self.call_on_zeros(procedure, first.order()).map(Some)
            }
            // Skipping makes the tally depend on every zero that turns up on
            // the way, so those products are walked.
            [x, y] if procedure.kind == Kind::Product && !environment.settings.skip_zeros => {
                let product =
                    Value::Block(x.mul(&environment.ring, y, &environment.monitor.interrupt)?);
                Ok(Some(Return {
                    results: Ok(vec![product]),
                    ledger: self.call_on_zeros(procedure, x.order())?.ledger,
                }))
            }
            _ => Ok(None),
        }
    }

    /// A call on zero blocks, run once and remembered. A product's tally does
    /// not depend on its entries, so this is also how the kernel's work gets
    /// the tally that the listing prescribes.
    fn call_on_zeros(
        &self,
        procedure: &'static Procedure,
        order: usize,
    ) -> Result<Return<R>, Fault> {
        let calls_on_zeros = || {
            self.environment
                .calls_on_zeros
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        if let Some(known) = calls_on_zeros().get(&(procedure.title, order)) {
            return Ok(known.clone());
        }
        let arguments = vec![Block::zero(order); procedure.parameters.len()];
        let top = Frame::new(
            &self.environment,
            Invocation {
                procedure,
                arguments,
                scale: 0.0,
                start: Tally::default(),
            },
            None,
        );
        let mut machine = Self {
            environment: self.environment.clone(),
            pivots: Arc::default(),
            callers: vec![],
            top,
        };
        while !machine.is_finished() {
            machine.advance(0, &mut ())?;
        }
        let returned = machine.top.to_return()?;
        calls_on_zeros().insert((procedure.title, order), returned.clone());
        Ok(returned)
    }
}
