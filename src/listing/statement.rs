//! Taking one line apart:
//! `[label:] statement [with full rank] [else stuck] [as ROLE] ["caption"]`.

use super::{ListingError, Mistake};
use crate::block::Quadrant;
use crate::formula::Formula;
use crate::machine::{Handling, Name, Role, SourceLine, Verdict};
use crate::wording::suggestion;

const RESERVED: [&str; 17] = [
    "I",
    "and",
    "or",
    "not",
    "is",
    "if",
    "else",
    "as",
    "into",
    "after",
    "end",
    "split",
    "stuck",
    "singular",
    "return",
    "procedure",
    "attempt",
];

const ROLES: [(&str, Role); 9] = [
    ("scaling", Role::Scaling),
    ("exchange", Role::Exchange),
    ("fallback", Role::Fallback),
    ("gram", Role::Gram),
    ("complement", Role::Complement(Quadrant::A)),
    ("complement of A", Role::Complement(Quadrant::A)),
    ("complement of B", Role::Complement(Quadrant::B)),
    ("complement of C", Role::Complement(Quadrant::C)),
    ("complement of D", Role::Complement(Quadrant::D)),
];

/// A line whose names are not yet looked up.
pub struct Written {
    pub label: Option<String>,
    pub gist: Gist,
    pub role: Option<Role>,
    pub on_failure: Handling,
    pub needs_full_rank: bool,
    pub caption: Option<String>,
}

pub enum Gist {
    Bind {
        names: Vec<Name>,
        values: Vec<Formula>,
    },
    Split {
        whole: Formula,
        parts: [Option<Name>; 4],
        sides: Sides,
        after: Vec<Formula>,
    },
    Fail(Verdict),
}

/// Which sides a split cuts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sides {
    Both,
    Rows,
    Columns,
}

/// Checks the spelling of a name or a label.
fn word(text: &str) -> Result<Name, Mistake> {
    let text = text.trim();
    let is_well_formed = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    Name::new(text)
        .filter(|_| is_well_formed)
        .ok_or_else(|| Mistake::BadName(text.into()))
}

/// Reads a name that a listing may bind.
pub fn name(text: &str) -> Result<Name, Mistake> {
    let name = word(text)?;
    if RESERVED.contains(&name.as_str()) {
        Err(Mistake::Reserved(name.to_string()))
    } else {
        Ok(name)
    }
}

/// Reads formulas with commas between them from `text`, which is a part of the
/// line's code.
fn formulas(
    line: &SourceLine,
    text: &str,
    procedures: &[&str],
) -> Result<Vec<Formula>, ListingError> {
    Formula::parse_list(text, procedures).map_err(|misread| {
        let start = text
            .as_ptr()
            .addr()
            .saturating_sub(line.code.as_ptr().addr())
            .min(line.code.len());
        Mistake::from(misread.cause).at_byte(line, start + misread.offset)
    })
}

/// Reads the one condition in `text`, which is a part of the line's code.
pub fn condition(
    line: &SourceLine,
    text: &str,
    procedures: &[&str],
) -> Result<Formula, ListingError> {
    let mut formulas = formulas(line, text, procedures)?;
    if formulas.len() == 1 {
        Ok(formulas.remove(0))
    } else {
        Err(Mistake::Form("CONDITION and CONDITION").at(line))
    }
}

pub fn parse(line: &SourceLine, procedures: &[&str]) -> Result<Written, ListingError> {
    let at = |mistake: Mistake| mistake.at(line);
    let mut text = &*line.code;
    let mut caption = None;
    if let Some((before, quoted)) = text.split_once('"') {
        caption = Some(
            quoted
                .strip_suffix('"')
                .ok_or(Mistake::Form("STATEMENT \"caption\""))
                .map_err(at)?
                .into(),
        );
        text = before.trim_end();
    }
    let mut label = None;
    if let Some((before, after)) = text.split_once(':') {
        label = Some(word(before).map_err(at)?.to_string());
        text = after.trim_start();
    }
    if label.as_deref() == Some("end") {
        return Err(at(Mistake::Reserved("end".into())));
    }
    let role = take_ending(&mut text, " as ", &ROLES).map_err(at)?;
    let on_failure = take_ending(
        &mut text,
        " else ",
        &[("stuck", Handling::BeStuck), ("retry", Handling::Retry)],
    )
    .map_err(at)?;
    let needs_full_rank = take_ending(&mut text, " with ", &[("full rank", ())])
        .map_err(at)?
        .is_some();
    let gist = match (text, text.strip_prefix("split ")) {
        ("singular", _) => Gist::Fail(Verdict::Singular),
        ("stuck", _) => Gist::Fail(Verdict::Stuck),
        (_, Some(rest)) if !rest.trim_start().starts_with('=') => split(line, rest, procedures)?,
        _ => binding(line, text, procedures)?,
    };
    Ok(Written {
        label,
        gist,
        role,
        on_failure: on_failure.unwrap_or(Handling::Propagate),
        needs_full_rank,
        caption,
    })
}

/// Cuts an ending such as `else stuck` off the text, and gives what its words
/// mean.
fn take_ending<T: Copy>(
    text: &mut &str,
    keyword: &str,
    meanings: &[(&str, T)],
) -> Result<Option<T>, Mistake> {
    let Some((before, words)) = text.rsplit_once(keyword) else {
        return Ok(None);
    };
    let words = words.trim();
    let Some((_, meaning)) = meanings.iter().find(|(known, _)| *known == words) else {
        let suggestion = suggestion(words, meanings.iter().map(|(known, _)| known));
        return Err(Mistake::UnknownWord {
            word: words.into(),
            suggestion,
        });
    };
    *text = before.trim_end();
    Ok(Some(*meaning))
}

fn binding(line: &SourceLine, text: &str, procedures: &[&str]) -> Result<Gist, ListingError> {
    let Some((targets, values)) = text
        .split_once('=')
        .filter(|(_, values)| !values.starts_with('='))
    else {
        let first = text.split_whitespace().next().unwrap_or_default();
        let keywords = [
            "split", "ensures", "requires", "singular", "stuck", "return", "search", "if", "else",
        ];
        let mistake = match suggestion(first, keywords) {
            suggestion if suggestion.is_empty() || first.len() < 3 || keywords.contains(&first) => {
                Mistake::Form("NAME = EXPRESSION")
            }
            suggestion => Mistake::UnknownWord {
                word: first.into(),
                suggestion,
            },
        };
        return Err(mistake.at(line));
    };
    let mut names = vec![];
    for target in targets.split(',') {
        let target = name(target).map_err(|mistake| mistake.at(line))?;
        if names.contains(&target) {
            return Err(Mistake::NamedTwice(target.to_string()).at(line));
        }
        names.push(target);
    }
    Ok(Gist::Bind {
        names,
        values: formulas(line, values, procedures)?,
    })
}

fn split(line: &SourceLine, text: &str, procedures: &[&str]) -> Result<Gist, ListingError> {
    let misformed = || {
        Mistake::Form("split M into A B C D, or into LEFT | RIGHT, or into TOP; BOTTOM").at(line)
    };
    let (whole, rest) = text.split_once(" into ").ok_or_else(misformed)?;
    let (list, after) = match rest.split_once(" after ") {
        Some((list, after)) => (list, formulas(line, after, procedures)?),
        None => (rest, vec![]),
    };
    let words: Vec<&str> = list
        .split([' ', '\t', ',', '|', ';'])
        .filter(|word| !word.is_empty())
        .collect();
    let (sides, words) = match *words {
        [a, b, c, d] if after.len() <= 2 => (Sides::Both, [a, b, c, d]),
        [left, right] if list.contains('|') && after.len() <= 1 => {
            (Sides::Columns, [left, right, "_", "_"])
        }
        [top, bottom] if list.contains(';') && after.len() <= 1 => {
            (Sides::Rows, [top, "_", bottom, "_"])
        }
        _ => return Err(misformed()),
    };
    let mut parts = [None; 4];
    for (index, word) in words
        .into_iter()
        .enumerate()
        .filter(|(_, word)| *word != "_")
    {
        let part = name(word).map_err(|mistake| mistake.at(line))?;
        if parts.contains(&Some(part)) {
            return Err(Mistake::NamedTwice(part.to_string()).at(line));
        }
        parts[index] = Some(part);
    }
    Ok(Gist::Split {
        whole: condition(line, whole, procedures)?,
        parts,
        sides,
        after,
    })
}
