//! Every method on one matrix.

use clap::ValueEnum;

use super::{Debugger, RunError, Status};
use crate::algorithm::Algorithm;
use crate::machine::{Ledger, Motion, Pivots};

#[derive(Clone, Debug)]
pub struct Contender {
    pub algorithm: Algorithm,
    /// `None` after an overflow.
    pub status: Option<Status>,
    pub ledger: Ledger,
}

impl Debugger {
    /// Runs each method that takes this matrix and this ring.
    pub(crate) fn compare(&self) -> Result<Vec<Contender>, RunError> {
        let mut contenders = vec![];
        for &algorithm in Algorithm::value_variants() {
            let mut rival =
                match self.restarted(self.setup().with_algorithm(algorithm), Pivots::new()) {
                    Err(RunError::Setup(_)) => continue,
                    rival => rival?,
                };
            rival.pass_breakpoints(Motion::Continue)?;
            let status = match rival.status() {
                Err(RunError::Overflow) => None,
                status => Some(status?),
            };
            contenders.push(Contender {
                algorithm,
                status,
                ledger: rival.view().ledger,
            });
        }
        Ok(contenders)
    }
}
