//! Every method on one matrix.

use clap::ValueEnum;

use super::{Debugger, Error, Status};
use crate::algorithm::Algorithm;
use crate::machine::{Ledger, Motion, Pivots};

#[derive(Clone, Debug)]
pub struct Contender {
    pub algorithm: Algorithm,
    pub status: Status,
    pub ledger: Ledger,
}

impl Debugger {
    /// Runs each method that takes this matrix and this ring.
    pub(crate) fn compare(&self) -> Result<Vec<Contender>, Error> {
        let mut contenders = vec![];
        for &algorithm in Algorithm::value_variants() {
            let mut rival = match self.restarted(self.setup().with_algorithm(algorithm), Pivots::new()) {
                Err(Error::Invalid(_)) => continue,
                rival => rival?,
            };
            rival.glide(Motion::Continue)?;
            let view = rival.view();
            contenders.push(Contender {
                algorithm,
                status: Status::of(view.top().call.verdict()),
                ledger: view.ledger,
            });
        }
        Ok(contenders)
    }
}
