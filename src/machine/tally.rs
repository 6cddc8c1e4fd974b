//! Counts of scalar operations, and where they were spent.

use std::ops::{Add, AddAssign, Mul, Sub};

use serde::{Deserialize, Serialize};

use super::Procedure;

/// Scalar operations, as the listings prescribe them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tally {
    /// Multiplications.
    pub mul: u64,
    /// Additions and subtractions.
    pub add: u64,
    /// Inversions.
    pub inv: u64,
}

impl Tally {
    pub(crate) const MUL: Self = Self {
        mul: 1,
        add: 0,
        inv: 0,
    };
    pub(crate) const INV: Self = Self {
        mul: 0,
        add: 0,
        inv: 1,
    };

    /// One sum of two blocks of this order.
    pub(crate) fn block_sum(order: usize) -> Self {
        Self {
            add: (order * order) as u64,
            ..Self::default()
        }
    }

    /// All three kinds together.
    pub fn total(self) -> u64 {
        self.mul + self.add + self.inv
    }
}

impl std::fmt::Display for Tally {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} mul, {} add, {} inv", self.mul, self.add, self.inv)
    }
}

impl Add for Tally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            mul: self.mul + other.mul,
            add: self.add + other.add,
            inv: self.inv + other.inv,
        }
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

/// Stops at zero.
impl Sub for Tally {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        let [mul, add, inv] = [
            (self.mul, other.mul),
            (self.add, other.add),
            (self.inv, other.inv),
        ]
        .map(|(a, b)| a.saturating_sub(b));
        Self { mul, add, inv }
    }
}

impl Mul<u64> for Tally {
    type Output = Self;

    fn mul(self, times: u64) -> Self {
        Self {
            mul: self.mul * times,
            add: self.add * times,
            inv: self.inv * times,
        }
    }
}

/// What one procedure spent at one order, not counting its calls. A product
/// counts whole, at its outermost order.
#[derive(Clone, Debug, PartialEq)]
pub struct Share {
    pub procedure: &'static Procedure,
    pub order: usize,
    pub tally: Tally,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ledger {
    pub total: Tally,
    /// The part of the total that went into failed attempts.
    pub lost: Tally,
    pub shares: Vec<Share>,
    pub fallbacks: Fallbacks,
}

/// The calls that found all four of their blocks singular and went another way.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fallbacks {
    pub count: u64,
    /// The work of those that are not inside a failed attempt.
    pub work: Tally,
    /// The order of the largest of those, and the labels that lead to it,
    /// innermost first.
    pub largest: Option<(usize, Vec<&'static str>)>,
}

impl Fallbacks {
    /// Takes in those of a call that the line with this label made.
    pub fn keep(&mut self, inner: &Self, label: &'static str) {
        self.work += inner.work;
        if let Some((order, labels)) = &inner.largest
            && self.largest.as_ref().is_none_or(|(known, _)| known < order)
        {
            self.largest = Some((*order, [labels.as_slice(), &[label]].concat()));
        }
    }
}

impl Ledger {
    pub fn spend(&mut self, share: Share) {
        self.total += share.tally;
        match self
            .shares
            .iter_mut()
            .find(|known| known.order == share.order && known.procedure == share.procedure)
        {
            Some(known) => known.tally += share.tally,
            None if share.tally.total() > 0 => self.shares.push(share),
            None => {}
        }
    }

    pub fn absorb(&mut self, other: &Self) {
        self.lost += other.lost;
        self.fallbacks.count += other.fallbacks.count;
        other
            .shares
            .iter()
            .for_each(|share| self.spend(share.clone()));
    }
}
