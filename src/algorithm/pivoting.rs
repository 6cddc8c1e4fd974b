//! The search for an invertible block, and the exchanges that bring it to the
//! top left.

use super::cases::split_in_four;
use super::names::*;
use super::writing::*;
use crate::block::Quadrant;
use crate::machine::{Call, Expr, Handling, Line, Name, Procedure, Role, Verdict};

const BLOCKS: [Name; 4] = [A, B, C, D];
const INVERSES: [Name; 4] = [Ai, Bi, Ci, Di];

pub fn has_pivot(call: &Call) -> bool {
    call.expected_pivot().is_some()
}

pub fn has_no_pivot(call: &Call) -> bool {
    !has_pivot(call)
}

pub fn rows_exchanged(call: &Call) -> bool {
    call.expected_pivot().is_some_and(Quadrant::is_lower)
}

pub fn columns_exchanged(call: &Call) -> bool {
    call.expected_pivot().is_some_and(Quadrant::is_right)
}

pub fn pivot_is(pivot: Quadrant) -> impl Fn(&Call) -> bool + Send + Sync {
    move |call| call.expected_pivot() == Some(pivot)
}

/// Afterwards, if there is a pivot, it is A and `Ai` is its inverse.
pub fn search_by_inverting(invert: &'static Procedure) -> Vec<Line> {
    search(
        "inverting",
        |k| bind(INVERSES[k], call(invert, BLOCKS[k])),
        |k| Some((Ai, INVERSES[k].into())),
    )
}

/// Afterwards, if there is a pivot, it is A and `factors` are its factors.
pub fn search_by_factoring(factor: &'static Procedure, factors: &[Name]) -> Vec<Line> {
    search(
        "factoring",
        |k| receive(&format!("lu{}", BLOCKS[k].0), factors, factor, BLOCKS[k]),
        |_| None,
    )
}

fn search(
    verb: &str,
    attempt: impl Fn(usize) -> Line,
    renamed: impl Fn(usize) -> Option<(Name, Expr)>,
) -> Vec<Line> {
    let candidates = Quadrant::ALL.map(|block| {
        attempt(block as usize)
            .role(Role::Candidate(block))
            .on_failure(Handling::TryNext)
            .needing_full_rank()
            .when(move |call| call.expected_pivot() == Some(block) && call.pivot().is_none())
            .why(format!(
                "Try {block} as the pivot, by {verb} it. If {block} is \
                 invertible, the result is kept and used."
            ))
    });
    let exchanges = [
        (Quadrant::B, "columns", select(M, T)),
        (Quadrant::C, "rows", select(T, M)),
        (Quadrant::D, "rows and columns", select(select(T, M), T)),
    ];
    let exchanges = exchanges.map(|(pivot, lines, exchanged)| {
        let blocks = (0..4).map(|k| (BLOCKS[k], BLOCKS[k ^ pivot as usize].into()));
        let (names, values): (Vec<_>, Vec<_>) = [(Mp, exchanged)]
            .into_iter()
            .chain(blocks)
            .chain(renamed(pivot as usize))
            .unzip();
        bind_all("swap", &names, values)
            .role(Role::Exchange)
            .captioned(format!("exchange {lines}"))
            .when(pivot_is(pivot))
            .why(format!(
                "Exchange the block {lines} to bring the pivot {pivot} to the \
                 top left. From here on it is called A."
            ))
    });
    [split_in_four()]
        .into_iter()
        .chain(candidates)
        .chain(exchanges)
        .collect()
}

/// The search, then `with_pivot` if it found one and `without` if not.
pub fn branch(search: Vec<Line>, with_pivot: Vec<Line>, without: Vec<Line>) -> Vec<Line> {
    let with_pivot = with_pivot.into_iter().map(|line| line.when(has_pivot));
    search
        .into_iter()
        .chain(with_pivot)
        .chain(without.into_iter().map(|line| line.when(has_no_pivot)))
        .collect()
}

pub fn stuck() -> Vec<Line> {
    let why = "No block can be the pivot, so this method is stuck. That proves \
         nothing: M may still be invertible.";
    vec![
        fail("stuck", Verdict::Stuck)
            .captioned("no pivot: stuck")
            .why(why),
    ]
}

/// Binds P and Q: `rows` and `columns`, with the exchanges that were made.
pub fn record_exchanges(rows: Expr, columns: Expr) -> [Line; 4] {
    [
        bind(P, rows.clone())
            .when(|call| !rows_exchanged(call))
            .why("P gathers the row permutations. This call exchanged no block rows."),
        bind(P, select(T, rows)).when(rows_exchanged).why(
            "P gathers the row permutations. T = [0 I; I 0] is this call's \
                 exchange of block rows.",
        ),
        bind(Q, columns.clone())
            .when(|call| !columns_exchanged(call))
            .why("Q gathers the column permutations. This call exchanged no block columns."),
        bind(Q, select(columns, T)).when(columns_exchanged).why(
            "Q gathers the column permutations. T = [0 I; I 0] is this \
                 call's exchange of block columns.",
        ),
    ]
}
