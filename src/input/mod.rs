//! Bytes to a table of entries. Forms are recognised by content, and nothing
//! ambiguous is guessed in silence.

mod bar;
mod cell;
mod decode;
mod error;
mod format;
mod hints;
mod pattern;
mod scan;
mod table;
#[cfg(test)]
mod tests;

use crate::ring::RingName;
pub use decode::{decode, read_limited};
pub use error::InputError;
use format::{code, delimited, json, latex, matrix_market, printout};
pub use hints::{DecimalMark, Delimiter, Hints, Presence};
use pattern::pattern;
use table::Draft;
pub use table::Table;

/// Reads a matrix in any form. Files, standard input, arguments and the editor
/// all come through here.
pub fn read(text: &str, hints: &Hints) -> Result<Table, InputError> {
    let source = decode::tidy(text);
    let (columns_after_bar, without_bars) = bar::take(&source).unzip();
    match draft(without_bars.as_deref().unwrap_or(&source), hints) {
        Ok(draft) => Draft {
            columns_after_bar,
            ring: declared_ring(&source).or(draft.ring),
            ..draft
        }
        .finish(source, hints),
        Err(problem) => Err(problem.located(&source)),
    }
}

/// Our own printed results name their ring in a comment, where the entries
/// would not give it away.
fn declared_ring(source: &str) -> Option<RingName> {
    let mut comments = source
        .lines()
        .take_while(|line| line.starts_with(['#', '%']));
    comments.find_map(|line| line[1..].strip_prefix(" ring: ")?.parse().ok())
}

fn draft(source: &str, hints: &Hints) -> Result<Draft, error::Problem> {
    if matrix_market::has_banner(source) {
        return matrix_market::read(source);
    }
    if source.trim_start().starts_with('{') && pattern!(r#"^\s*\{\s*""#).is_match(source) {
        return json::read(source);
    }
    let text = scan::without_comments(source);
    if latex::is_latex(&text) {
        return latex::read(&text);
    }
    let (text, scale) = printout::take_scale(text)?;
    let mut draft = if printout::has_column_blocks(&text) {
        printout::read_column_blocks(&text)?
    } else if let Some(statement) = code::find(&text) {
        code::read(&text, statement)?
    } else {
        delimited::read(&text, hints)?
    };
    printout::check_stated_size(&text, &draft)?;
    draft.factors.extend(scale);
    Ok(draft)
}
