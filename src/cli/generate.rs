//! `blockstep generate`.

use std::io::Write;

use super::arguments::order;
use super::failure::{Ended, Exit};
use crate::session::{ExerciseKind, exercise};

#[derive(clap::Args)]
pub struct Arguments {
    /// The number of rows and columns
    #[arg(long, value_parser = order)]
    order: usize,
    /// dense, singular-corner, all-singular or rank:R
    #[arg(long, default_value = "dense")]
    kind: ExerciseKind,
    /// The same seed gives the same matrix
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

pub fn execute(Arguments { order, kind, seed }: Arguments, out: &mut dyn Write) -> Ended {
    out.write_all(exercise(order, kind, seed)?.as_bytes())?;
    Ok(Exit::Done)
}
