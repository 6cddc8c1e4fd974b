//! A user's work: the run, what they recorded about it, the saved file, lessons and replay.

mod catalogue;
mod digest;
mod exercise;
mod file;
mod lesson;
mod moves;
mod replay;
mod source;
mod storage;
#[cfg(test)]
mod tests;
mod work;

pub use catalogue::LESSONS;
pub use exercise::{ExerciseKind, exercise};
pub use file::SessionFile;
pub use lesson::{Show, Stop};
pub use moves::Move;
pub use replay::first_difference;
pub use source::{Opened, Overrides, Source};
pub use storage::write_atomically;
pub use work::{Note, Session};
