//! The resumable machine: it runs listings on an explicit stack of frames, and
//! knows no algorithm.

mod call;
mod environment;
mod evaluate;
mod expr;
mod frame;
mod line;
mod motion;
mod notation;
mod position;
mod procedure;
mod settings;
mod stack;
mod tally;
mod value;

pub use call::{Call, Fate, Verdict};
pub use environment::{Fault, Monitor};
pub use expr::{Expr, Literal, Name, Size, Triangle, Twist, Unary};
pub use frame::Frame;
pub use line::{Handling, Line, Role, Statement};
pub use motion::{Arrival, Motion, Unreachable};
pub use notation::{Notation, Piece};
pub use position::Position;
pub use procedure::{Case, Circumstances, Kind, Listing, Procedure, Shape};
pub use settings::{Mix, Multiplication, Settings, UnitDiagonal};
pub use stack::{Machine, Pivots, Watcher};
pub use tally::{Fallbacks, Ledger, Share, Tally};
pub use value::Value;
