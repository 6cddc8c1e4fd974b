//! The control state of one call: which lines ran, how they ended, and which
//! runs next. It holds no values.

use std::sync::Arc;

use super::{
    Circumstances, Fallbacks, Handling, Kind, Ledger, Line, Procedure, Role, Share, Statement,
    Tally,
};
use crate::block::Quadrant;

/// Why a call has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Proved to have no inverse.
    Singular,
    /// This method found no pivot, which says nothing about the matrix.
    Stuck,
}

/// How a line ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Done,
    Failed(Verdict),
    /// Its callee found this rank, and it needed a full one.
    Deficient(usize),
}

#[derive(Clone)]
pub struct Record {
    /// The line's place in [`Call::lines`].
    pub index: usize,
    pub line: &'static Line,
    pub fate: Fate,
    /// The whole machine's tally once the line had run.
    pub so_far: Tally,
    pub callee: Option<Arc<Ledger>>,
}

#[derive(Clone)]
pub struct Call {
    pub procedure: &'static Procedure,
    pub circumstances: Circumstances,
    pub lines: &'static [Line],
    /// The whole machine's tally as the call began.
    pub start: Tally,
    forced: Option<Quadrant>,
    records: Vec<Record>,
    next: Option<usize>,
}

impl Call {
    pub fn new(
        procedure: &'static Procedure,
        circumstances: Circumstances,
        start: Tally,
        forced: Option<Quadrant>,
    ) -> Self {
        let mut call = Self {
            procedure,
            circumstances,
            lines: procedure.lines_for(&circumstances),
            start,
            forced,
            records: vec![],
            next: None,
        };
        call.next = call.find_next();
        call
    }

    pub fn records(&self) -> &[Record] {
        &self.records
    }

    pub fn next_index(&self) -> Option<usize> {
        self.next
    }

    /// `None` once the call has finished.
    pub fn next_line(&self) -> Option<&'static Line> {
        self.lines.get(self.next?)
    }

    /// The lines still to run, if none of them fails.
    pub fn expected_lines(&self) -> impl Iterator<Item = &'static Line> {
        self.lines[self.next.unwrap_or(self.lines.len())..]
            .iter()
            .filter(|line| line.applies(self))
    }

    pub(super) fn push(&mut self, record: Record) {
        self.records.push(record);
        self.next = self.find_next();
    }

    pub(super) fn pop(&mut self) -> Option<Record> {
        let record = self.records.pop()?;
        self.next = Some(record.index);
        Some(record)
    }

    /// No candidate has been tried yet.
    pub(super) fn force(&mut self, pivot: Quadrant) {
        self.forced = Some(pivot);
        self.next = self.find_next();
    }

    fn find_next(&self) -> Option<usize> {
        let from = match self.records.last() {
            _ if self.verdict().is_some() => return None,
            // A forced candidate runs out of turn, so after a failure the
            // search may go back up.
            Some(Record {
                line:
                    Line {
                        role: Role::Candidate(_),
                        ..
                    },
                fate,
                ..
            }) if *fate != Fate::Done => self.first_candidate()?,
            Some(last) => last.index + 1,
            None => 0,
        };
        (from..self.lines.len()).find(|&index| self.lines[index].applies(self))
    }

    pub fn verdict(&self) -> Option<Verdict> {
        let last = self.records.last()?;
        let verdict = match (&last.line.statement, last.fate) {
            (Statement::Fail(verdict), _) => return Some(*verdict),
            (_, Fate::Done) => return None,
            (_, Fate::Failed(verdict)) => verdict,
            (_, Fate::Deficient(_)) => Verdict::Singular,
        };
        match last.line.on_failure {
            Handling::Propagate => Some(verdict),
            Handling::BeStuck => Some(Verdict::Stuck),
            Handling::TryNext => None,
            Handling::TryNextIfStuck => (verdict == Verdict::Singular).then_some(verdict),
        }
    }

    pub fn failures(&self) -> usize {
        self.records
            .iter()
            .filter(|record| record.fate != Fate::Done)
            .count()
    }

    /// Where the pivot search begins, in a call that has one.
    pub fn first_candidate(&self) -> Option<usize> {
        self.lines
            .iter()
            .position(|line| matches!(line.role, Role::Candidate(_)))
    }

    pub fn forced(&self) -> Option<Quadrant> {
        self.forced
    }

    /// `None` for a candidate that has not been tried.
    pub fn fate_of(&self, candidate: Quadrant) -> Option<Fate> {
        // The search follows the split at once.
        let search = self.records.iter().take(1 + Quadrant::ALL.len());
        search
            .filter(|record| record.line.role == Role::Candidate(candidate))
            .map(|record| record.fate)
            .next()
    }

    /// The pivot, or the candidate that is tried next; `None` when all four
    /// have failed.
    pub fn expected_pivot(&self) -> Option<Quadrant> {
        let mut candidates = self.forced.into_iter().chain(Quadrant::ALL);
        candidates.find(|&candidate| matches!(self.fate_of(candidate), None | Some(Fate::Done)))
    }

    pub fn pivot(&self) -> Option<Quadrant> {
        self.expected_pivot()
            .filter(|&pivot| self.fate_of(pivot).is_some())
    }

    /// The whole machine's tally after this call's last finished line.
    pub fn so_far(&self) -> Tally {
        self.records
            .last()
            .map_or(self.start, |record| record.so_far)
    }

    /// What the line of `records()[k]` cost, with its call.
    pub fn cost_of(&self, k: usize) -> Tally {
        self.records[k].so_far
            - k.checked_sub(1)
                .map_or(self.start, |before| self.records[before].so_far)
    }

    /// The work of the call, up to the moment when the machine's tally was
    /// `now`.
    pub fn ledger(&self, now: Tally) -> Ledger {
        let mut ledger = Ledger::default();
        for record in self
            .records
            .iter()
            .filter(|_| self.procedure.kind != Kind::Product)
        {
            let Some(callee) = &record.callee else {
                continue;
            };
            ledger.absorb(callee);
            if record.fate != Fate::Done
                && matches!(
                    record.line.on_failure,
                    Handling::TryNext | Handling::TryNextIfStuck
                )
            {
                ledger.lost += callee.total - callee.lost;
            } else if record.line.role == Role::Fallback {
                ledger.fallbacks.count += 1;
                let own = Fallbacks {
                    count: 1,
                    work: callee.total,
                    largest: Some((self.circumstances.order, vec![])),
                };
                ledger.fallbacks.keep(&own, &record.line.label);
            } else {
                ledger.fallbacks.keep(&callee.fallbacks, &record.line.label);
            }
        }
        ledger.spend(Share {
            procedure: self.procedure,
            order: self.circumstances.order,
            tally: now - self.start - ledger.total,
        });
        ledger
    }
}
