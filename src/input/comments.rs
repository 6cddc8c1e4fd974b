//! Comments, which each kind of text marks in its own way.

use std::ops::Range;

use super::cell::diagnosis::is_spreadsheet_error;
use super::cell::spelling::is_plain_number;
use super::pattern::pattern;
use super::scan::{Span, blanked, has_any};
use super::table::MOST_NOTES;
use crate::wording::excerpt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// Every bare `%` begins a comment.
    Latex,
    /// Tables and code, where `%` may also be a percentage, or begin one of
    /// Maxima's names.
    Plain,
}

/// The text with its comments blanked, and a note for each that looks like a
/// row of the matrix.
pub fn remove(text: &str, style: Style) -> (String, Vec<String>) {
    if !has_any(text, &['#', '%', '`']) && !text.contains("//") && !text.contains("(*") {
        return (text.into(), vec![]);
    }
    // A notebook's printout has a mark before every line.
    let marks = || {
        pattern!(r"(?m)^(##|#>) ")
            .find_iter(text)
            .map(|mark| mark.range())
    };
    if text.starts_with('#') && marks().count() == Span::whole(text).lines().count() {
        return (blanked(text, marks()), vec![]);
    }
    let text = blanked(
        text,
        pattern!(r"\(\*.*?\*\)")
            .find_iter(text)
            .map(|comment| comment.range()),
    );
    let (mut comments, mut notes): (Vec<Range<usize>>, _) = (vec![], vec![]);
    let mut depth = 0;
    for line in Span::whole(&text).lines() {
        let Some(start) = start_of_comment(line.text, style, &mut depth) else {
            continue;
        };
        comments.push(line.offset + start..line.offset + line.text.len());
        if line.text[..start].trim().is_empty()
            && holds_a_row(line.text)
            && notes.len() < MOST_NOTES
        {
            notes.push(format!(
                "skipped the line {} as a comment",
                excerpt(line.text)
            ));
        }
    }
    (blanked(&text, comments), notes)
}

fn holds_a_row(comment: &str) -> bool {
    let mut words = comment
        .split(|c: char| "#%/,;&\\[]".contains(c) || c.is_whitespace())
        .filter(|word| !word.is_empty())
        .peekable();
    words.peek().is_some() && words.all(is_plain_number)
}

/// `depth` counts the square brackets that are open, from line to line.
fn start_of_comment(line: &str, style: Style, depth: &mut usize) -> Option<usize> {
    let first = line.len() - line.trim_start().len();
    if line[first..].starts_with("//") || line[first..].starts_with("```") {
        return Some(first);
    }
    for (at, c) in line.char_indices() {
        let (before, after) = (&line[..at], &line[at + c.len_utf8()..]);
        match c {
            '[' => *depth += 1,
            ']' => *depth = depth.saturating_sub(1),
            '%' if style == Style::Latex && !before.ends_with('\\') => return Some(at),
            '%' if style == Style::Plain
                && (at == first || is_comment_after_percent(before, after, *depth > 0)) =>
            {
                return Some(at);
            }
            '#' if at == first || before.ends_with([' ', '\t']) => {
                let first_cell = line[at..]
                    .split([',', ';', '\t', ' '])
                    .next()
                    .unwrap_or_default();
                let is_rule = line[at..].trim_end().bytes().all(|byte| byte == b'#')
                    || line[at..].starts_with("### ");
                return (is_rule || !is_spreadsheet_error(first_cell)).then_some(at);
            }
            _ => {}
        }
    }
    None
}

fn is_comment_after_percent(before: &str, after: &str, is_in_brackets: bool) -> bool {
    let words = after.trim_start_matches([' ', '\t', '%']);
    let is_maximas_name = after
        .strip_prefix(['i', 'o'])
        .is_some_and(|rest| !rest.trim_start().starts_with(char::is_alphabetic));
    if is_maximas_name {
        return false;
    }
    let follows_separator = before.trim_end().ends_with([';', ',', '[', ']']);
    // In code, a percentage touches its number or ends its entry.
    let stands_apart =
        is_in_brackets && before.ends_with([' ', '\t']) && !words.starts_with([',', ';', ']']);
    words.starts_with(char::is_alphabetic) || follows_separator || stands_apart
}
