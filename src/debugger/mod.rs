//! A run under control: breakpoints, watches, what-ifs and contracts, and a
//! view of it for panes and reports.

mod breakpoint;
mod check;
mod comparison;
mod contract;
mod control;
pub mod counterexample;
mod doubt;
mod error;
mod expression;
#[cfg(test)]
mod listing_tests;
pub mod marking;
mod matrix;
mod method;
mod null_vector;
mod options;
mod outcome;
mod place;
mod public_error;
mod question;
mod rendering;
mod setup;
mod solution;
mod substitution;
mod tableau;
#[cfg(test)]
mod tests;
mod trace;
mod view;
mod whole;

pub use breakpoint::{Breakpoint, Hit, Trigger};
pub use check::Check;
pub use comparison::Contender;
pub use contract::{Breach, Broken};
pub use control::Debugger;
pub use doubt::Doubt;
pub use error::RunError;
pub use expression::parse as parse_expression;
pub use matrix::Matrix;
pub use method::{Listing, Listings, Method};
pub use null_vector::Derivation;
pub use options::Options;
pub use outcome::{Factor, Outcome, Status};
pub use public_error::Error;
pub use question::{Marking, Question};
pub use rendering::{Obstacle, Rendering};
pub use setup::Setup;
pub use tableau::{Step, Tableau};
pub use trace::Reach;
pub use trace::Traced;
pub use view::{Binding, Datum, FrameView, View, sources};
pub use whole::Whole;
