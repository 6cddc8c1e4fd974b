//! Sentences about where a run stands.

use crate::debugger::Setup;
use crate::machine::{Call, Fate, Line, Role, Verdict};
use crate::ring::Traits;

/// What is being run, as in `inverse over ℚ, 4×4`.
pub fn heading(setup: &Setup, traits: &Traits) -> String {
    let (rows, columns) = setup.size();
    format!(
        "{} over {}, {rows}×{columns}",
        setup.options.algorithm, traits.symbol
    )
}

/// A line's end in a word or two. Rounding proves nothing, so a rounded verdict
/// says that it is numerical.
pub fn fate(fate: Fate, traits: &Traits) -> String {
    match fate {
        Fate::Done => "invertible".into(),
        Fate::Failed(Verdict::Singular) if traits.rounds() => "numerically singular".into(),
        Fate::Failed(Verdict::Singular) => "singular".into(),
        Fate::Failed(Verdict::Stuck) => "stuck".into(),
        Fate::Deficient(rank) => format!("rank {rank}"),
    }
}

/// What it means that this line failed.
pub fn failure(line: &Line, fate: Fate, traits: &Traits) -> Option<String> {
    let subject = line.operands().first().map_or(String::new(), |name| {
        crate::machine::Notation(traits.adjoint).name(*name)
    });
    let finding = match fate {
        Fate::Done => return None,
        Fate::Failed(Verdict::Singular) => format!("{subject} is {}", self::fate(fate, traits)),
        Fate::Failed(Verdict::Stuck) => format!("The call on {subject} was stuck"),
        Fate::Deficient(rank) => format!("{subject} has only rank {rank}"),
    };
    Some(if matches!(line.role, Role::Candidate(_)) {
        format!("{finding}, so it is no pivot.")
    } else {
        finding + "."
    })
}

/// What has just failed, if anything has, and why the next line is there.
pub fn current(call: &Call, traits: &Traits) -> String {
    let failed = call
        .records()
        .last()
        .and_then(|record| failure(record.line, record.fate, traits));
    itertools::join(
        failed.iter().chain(call.next_line().map(|line| &line.why)),
        " ",
    )
}
