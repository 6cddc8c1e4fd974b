//! A procedure: its signature, and the listing that it runs in each case.

use std::fmt;
use std::sync::LazyLock;

use itertools::Itertools;

use super::{Line, Multiplication, Name, Settings, Tally};
use crate::ring::Adjoint;

pub struct Procedure {
    /// As a call is written: `invert`.
    pub name: &'static str,
    /// Unique, and as the cost view names it: `Schur inverse`.
    pub title: &'static str,
    pub kind: Kind,
    pub parameters: &'static [Name],
    pub results: &'static [Name],
    pub listing: LazyLock<Listing>,
    /// The tally of a call of this order in which no candidate fails, by
    /// recurrence.
    pub predict: fn(usize, Multiplication) -> Tally,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Returns the product of its two arguments, so stepping over it can call
    /// the kernel.
    Product,
    Inversion,
    Factorisation,
}

/// What a call knows as it starts.
#[derive(Clone, Copy, Debug)]
pub struct Circumstances {
    pub order: usize,
    /// The shapes that `--skip-zeros` may exploit, for the first two arguments;
    /// `General` without it.
    pub skippable: [Shape; 2],
    /// Whether the first argument counts as zero.
    pub is_zero: bool,
    pub settings: Settings,
    pub adjoint: Adjoint,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Zero,
    Identity,
    General,
}

pub type Case = (fn(&Circumstances) -> bool, Vec<Line>);

/// The first special case that holds is run, or else the general one.
pub struct Listing {
    pub special: Vec<Case>,
    pub general: Vec<Line>,
}

impl Procedure {
    pub fn lines_for(&self, circumstances: &Circumstances) -> &[Line] {
        self.listing
            .special
            .iter()
            .find(|(holds, _)| holds(circumstances))
            .map_or(&self.listing.general, |(_, lines)| lines)
    }

    pub fn every_line(&self) -> impl Iterator<Item = &Line> {
        self.listing
            .general
            .iter()
            .chain(self.listing.special.iter().flat_map(|(_, lines)| lines))
    }

    /// The procedures that calls through lines with these labels can lead to.
    pub fn follow<'a>(&'static self, labels: impl Iterator<Item = &'a str>) -> Vec<&'static Self> {
        labels.fold(vec![self], |callers, label| {
            let lines = callers
                .into_iter()
                .flat_map(Self::every_line)
                .filter(|line| line.label == label);
            lines
                .filter_map(Line::call)
                .map(|(callee, _)| callee)
                .unique_by(|callee| callee.title)
                .collect()
        })
    }

    /// This procedure and every one that it can call, however deeply.
    pub fn reachable(&'static self) -> Vec<&'static Self> {
        let mut found = vec![self];
        let mut visited = 0;
        while let Some(&procedure) = found.get(visited) {
            for (callee, _) in procedure.every_line().filter_map(Line::call) {
                if !found.contains(&callee) {
                    found.push(callee);
                }
            }
            visited += 1;
        }
        found
    }
}

impl PartialEq for Procedure {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl fmt::Debug for Procedure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.title)
    }
}
