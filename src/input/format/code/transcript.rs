//! What follows a matrix in a script or in a pasted session: its echo, later
//! commands, and their output.

use crate::input::error::Problem;
use crate::input::pattern::{groups, pattern};
use crate::input::scan::Span;
use crate::input::table::MOST_NOTES;
use crate::wording::excerpt;

/// A line that names the matrix more often is refused unread, which keeps
/// reading linear.
const MOST_MENTIONS: usize = 64;

/// The prompt and the assignment that a line begins with. Either may be empty.
#[derive(Default)]
pub struct Lead<'a> {
    pub length: usize,
    pub prompt: &'a str,
    pub name: &'a str,
}

impl<'a> Lead<'a> {
    pub fn of(line: &'a str) -> Self {
        if line.is_empty() {
            return Self::default();
        }
        let lead = pattern!(
            r"^\s*(?:(>>>?|>|julia>|sage:|octave:\d+>|(?:In|Out)\s?\[\d+\](?://\w+)?:?=?|\(%[io]\d+\))\s*)?",
            r"(?:(?:(?:export\s+)?(?:const|let|var|val)\s+(?:mut\s+)?)?([\pL_][\w.]*)\s*(?::=|=|<-|:)\s*)?"
        );
        let [whole, prompt, name] = groups(lead, line).unwrap_or_default();
        Self {
            length: whole.len(),
            prompt,
            name,
        }
    }

    /// Whether a person typed the line at a prompt.
    pub fn is_command(&self) -> bool {
        !self.prompt.is_empty()
            && !self.prompt.starts_with("Out")
            && !self.prompt.starts_with("(%o")
    }
}

/// Whether a command gives the matrix, or a part of it, a new value.
fn changes(command: &str, name: &str) -> bool {
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
    let mut mentions = command
        .match_indices(name)
        .map(|(start, _)| (&command[..start], &command[start + name.len()..]))
        .filter(|(before, after)| {
            !name.is_empty() && !before.ends_with(is_in_name) && !after.starts_with(is_in_name)
        });
    let has_target = mentions
        .by_ref()
        .take(MOST_MENTIONS)
        .any(|(before, after)| {
            let own_statement = before.rsplit([';', '$']).next().unwrap_or_default();
            is_a_target(own_statement.trim(), after)
        });
    has_target || mentions.next().is_some()
}

/// Whether the name that stands between these parts of a statement is changed
/// by it.
fn is_a_target(before: &str, after: &str) -> bool {
    // An index, the end of R's `diag(K)`, or other targets may come first.
    let is_assigned = pattern!(
        r"^\s*(?:\[[^=;]*\]|\([^=;]*\))?(?:\s*[)\]]|(?:\s*,\s*\w+)*\s*\])?",
        r"\s*(?:<<?-|:=|[-+*/@%.]*=[^=]|\+\+|--)"
    )
    .is_match(after);
    // In `inv(K, tol=1)` the name is an argument, and not the first of two targets.
    let is_one_of_several =
        !before.contains(['(', '=']) && pattern!(r"^(?:\s*,\s*\w+)+\s*=[^=]").is_match(after);
    let is_assigned_by_maxima =
        before.is_empty() && pattern!(r"^\s*(?:\[[^\]]*\])*\s*:").is_match(after);
    // Julia marks a function that changes its argument, and Python's methods may.
    let is_changed_in_place = pattern!(r"!\(|(?:fill_diagonal|shuffle|copyto|put|To)[(\[]$|->$")
        .is_match(before)
        || before.is_empty() && after.starts_with('.') && !after.starts_with(".inv");
    is_assigned || is_one_of_several || is_assigned_by_maxima || is_changed_in_place
}

/// Gives a note for what is skipped after the matrix that `definition` begins,
/// and refuses what could change it.
pub fn account_for(after: Span, definition: &Lead) -> Result<Vec<String>, Problem> {
    let refusal = |line: Span| {
        Problem::at(
            line.trim().offset,
            format!(
                "{} follows the matrix and may change it; give the matrix alone",
                excerpt(line.text)
            ),
        )
    };
    let first_line_end = after.offset + after.text.find('\n').unwrap_or(after.text.len());
    // In a session, whatever stands between the prompts is output.
    let mut is_output = definition.is_command();
    let mut notes = vec![];
    for line in after.lines() {
        let lead = Lead::of(line.text);
        if pattern!(r"^[\s;:,.$]*(//\s*\w+Form)?[\s;]*$").is_match(line.text)
            || lead.name.is_empty() && lead.length == line.text.len()
        {
            continue;
        }
        let command = line
            .text
            .trim_start()
            .strip_prefix(lead.prompt)
            .unwrap_or(line.text);
        let is_echo =
            lead.name == definition.name && !lead.name.is_empty() && lead.length == line.text.len();
        is_output |= is_echo;
        if line.offset < first_line_end {
            // Only a statement of its own may share the matrix's line.
            let next = command
                .trim_start()
                .strip_prefix(';')
                .ok_or_else(|| refusal(line))?;
            if changes(next, definition.name) || !is_harmless(next) {
                return Err(refusal(line));
            }
        } else if (lead.is_command() || !is_output)
            && (changes(command, definition.name) || !is_harmless(command))
        {
            return Err(refusal(line));
        }
        if notes.len() < MOST_NOTES {
            notes.push(format!("skipped the line {}", excerpt(line.text)));
        }
    }
    Ok(notes)
}

/// Whether it is words or a call, and neither a second matrix nor the rest of
/// an expression.
fn is_harmless(command: &str) -> bool {
    let command = command.trim_start();
    let has_several_targets = pattern!(r"^\[[\w\s,~]+\]\s*=\s*\pL").is_match(command);
    let holds_a_matrix =
        pattern!(r"[\[{]\s*[-\d.][^\]}]*[\d,;\s][-\d.]|c\(\s*[-\d]").is_match(command);
    (command.starts_with(char::is_alphabetic) || has_several_targets) && !holds_a_matrix
}
