//! A run under control: breakpoints, watches, what-ifs, and a view of it that
//! knows no ring. Generics stop here.

mod breakpoint;
mod check;
mod comparison;
mod control;
mod entries;
mod error;
mod expression;
mod matrix;
mod options;
mod outcome;
mod place;
mod public_error;
mod question;
mod run;
mod setup;
#[cfg(test)]
mod tests;
mod trace;
mod view;

pub use breakpoint::{Breakpoint, Hit, Trigger};
pub use check::Check;
pub use comparison::Contender;
pub use control::Debugger;
pub use error::RunError;
pub use expression::{FUNCTIONS, VARIABLES, parse as parse_expression};
pub use matrix::Matrix;
pub use options::Options;
pub use outcome::{Factor, Outcome, Status};
pub use public_error::Error;
pub use question::{Marking, Question};
pub use setup::Setup;
pub use trace::Traced;
pub use view::{Binding, Datum, FrameView, View};
