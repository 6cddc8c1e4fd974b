//! What surrounds a machine: its ring and settings, and the means to follow and
//! cancel it.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use super::Settings;
use super::value::Return;
use crate::block::Block;
use crate::ring::{Cancelled, Interrupt, Ring, Traits};

/// Why the machine did not move. It still stands at a valid position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("cancelled")]
    Cancelled,
    #[error(
        "a listing is inconsistent; this is a fault in blockstep, so please \
         report it with the matrix"
    )]
    Listing,
}

impl From<Cancelled> for Fault {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

/// How another thread follows and cancels the machine's work.
#[derive(Clone, Debug, Default)]
pub struct Monitor {
    pub interrupt: Interrupt,
    operations: Arc<AtomicU64>,
}

impl Monitor {
    /// The total of the tally, at the line that the machine finished last.
    pub fn operations(&self) -> u64 {
        self.operations.load(Ordering::Relaxed)
    }

    pub(super) fn report(&self, operations: u64) {
        self.operations.store(operations, Ordering::Relaxed);
    }
}

/// What all frames, and all clones of a machine, share.
pub struct Environment<R: Ring> {
    pub ring: R,
    pub traits: Traits,
    pub settings: Settings,
    /// Rows and columns before padding.
    pub size: (usize, usize),
    pub matrix: Block<R>,
    pub monitor: Monitor,
    pub calls_on_zeros: Mutex<HashMap<(&'static str, usize), Return<R>>>,
}
