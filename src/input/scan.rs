//! Cutting text into pieces that remember where they stand.

use std::ops::Range;

use super::error::Problem;
use super::pattern::pattern;
use crate::block::MAX_ORDER;
use crate::formula::MAX_NESTING;

/// No row or column of a readable table is longer, even with its margins.
pub const MAX_PIECES: usize = MAX_ORDER + 64;

#[derive(Clone, Copy, Debug)]
pub struct Span<'a> {
    pub text: &'a str,
    pub offset: usize,
}

impl<'a> Span<'a> {
    pub fn whole(text: &'a str) -> Self {
        Self { text, offset: 0 }
    }

    pub fn slice(self, range: Range<usize>) -> Self {
        Self {
            offset: self.offset + range.start,
            text: &self.text[range],
        }
    }

    pub fn from(self, start: usize) -> Self {
        self.slice(start..self.text.len())
    }

    pub fn trim(self) -> Self {
        self.trim_of(char::is_whitespace)
    }

    pub fn trim_of(self, unwanted: impl Fn(char) -> bool + Copy) -> Self {
        let rest = self.text.trim_start_matches(unwanted);
        Self {
            text: rest.trim_end_matches(unwanted),
            offset: self.offset + self.text.len() - rest.len(),
        }
    }

    /// The lines of this span that are not blank.
    pub fn lines(self) -> impl Iterator<Item = Self> + Clone {
        let lines = self.text.split('\n').scan(self.offset, |offset, text| {
            let line = Self {
                text,
                offset: *offset,
            };
            *offset += text.len() + 1;
            Some(line)
        });
        lines.filter(|line| !line.text.trim().is_empty())
    }

    /// Its characters outside all brackets and double quotes. An outermost
    /// bracket counts as outside.
    fn outer_characters(self) -> impl Iterator<Item = (usize, char)> {
        let (mut depth, mut quoted) = (0usize, false);
        self.text.char_indices().filter(move |&(_, c)| {
            let was_outside = depth == 0 && !quoted;
            match c {
                '"' => quoted = !quoted,
                '(' | '[' | '{' | '<' if !quoted => depth += 1,
                ')' | ']' | '}' | '>' if !quoted => depth = depth.saturating_sub(1),
                _ => {}
            }
            was_outside || depth == 0 && !quoted
        })
    }

    pub fn has_outer(self, wanted: char) -> bool {
        self.outer_characters().any(|(_, c)| c == wanted)
    }

    /// The trimmed pieces between outer separators, empty ones too.
    pub fn split(self, is_separator: impl Fn(char) -> bool) -> impl Iterator<Item = Self> {
        let cuts = self
            .outer_characters()
            .filter(move |&(_, c)| is_separator(c))
            .map(|(at, c)| (at, at + c.len_utf8()));
        cuts.chain([(self.text.len(), 0)])
            .scan(0, move |start, (end, next)| {
                Some(self.slice(std::mem::replace(start, next)..end).trim())
            })
    }

    /// For text that starts with a bracket: what is inside it, and what follows
    /// it.
    pub fn bracketed(self) -> Result<(Self, Self), Problem> {
        let open = self.text.chars().next().unwrap_or_default();
        let partner = "([{<".find(open).and_then(|k| ")]}>".chars().nth(k));
        match self.outer_characters().nth(1) {
            Some((close, c)) if Some(c) == partner => {
                Ok((self.slice(1..close), self.from(close + 1)))
            }
            _ => Err(Problem::at(
                self.offset,
                format!("this `{}` is never closed", open.escape_debug()),
            )),
        }
    }

    /// Entries parted by spaces, as MATLAB reads them: `1 -2` is two entries
    /// and `1 - 2` is one.
    pub fn fields(self) -> Result<Vec<Self>, Problem> {
        let mut fields: Vec<Self> = vec![];
        for word in self
            .split(|c| c.is_whitespace() && c != '\u{202f}')
            .filter(|word| !word.text.is_empty())
        {
            match fields.last_mut() {
                Some(last) if continues(last.text, word.text) => {
                    *last = self.slice(
                        last.offset - self.offset..word.offset - self.offset + word.text.len(),
                    );
                }
                _ => fields.push(word),
            }
            if fields.len() > MAX_PIECES {
                return Err(Problem::too_large(word.offset));
            }
        }
        Ok(fields)
    }
}

fn continues(before: &str, word: &str) -> bool {
    // NumPy pads between the parts of a complex number: `1. +2.j`.
    let padded_imaginary = || {
        pattern!(r"^[-+]?\d+\.\d*(e[-+]\d+)?$").is_match(before)
            && pattern!(r"^[-+]\d+\.\d*(e[-+]\d+)?j$").is_match(word)
    };
    before.ends_with(['+', '-', '*', '/', '^', '×'])
        || matches!(word, "+" | "-" | "×")
        || word.starts_with(['*', '/', '^'])
        || word.ends_with('j') && padded_imaginary()
}

/// Collects pieces, unless there are more than any matrix has in a row or a
/// column.
pub fn limited<'a>(pieces: impl Iterator<Item = Span<'a>>) -> Result<Vec<Span<'a>>, Problem> {
    let pieces: Vec<Span> = pieces.take(MAX_PIECES + 1).collect();
    pieces
        .get(MAX_PIECES)
        .map(|extra| extra.offset)
        .map_or(Ok(pieces), |offset| Err(Problem::too_large(offset)))
}

pub fn check_nesting(span: Span) -> Result<(), Problem> {
    let mut depth = 0usize;
    let too_deep = span.text.bytes().position(|byte| {
        depth = (depth + usize::from(b"([{<".contains(&byte)))
            .saturating_sub(usize::from(b")]}>".contains(&byte)));
        depth > MAX_NESTING
    });
    too_deep.map_or(Ok(()), |at| {
        Err(Problem::at(
            span.offset + at,
            format!("brackets nest deeper than the limit of {MAX_NESTING}"),
        ))
    })
}

/// Overwrites these ranges with spaces, byte for byte. They come in order and
/// do not overlap.
pub fn blanked(text: &str, ranges: impl IntoIterator<Item = Range<usize>>) -> String {
    let mut result = String::with_capacity(text.len());
    for range in ranges {
        result.push_str(&text[result.len()..range.start]);
        result.extend(std::iter::repeat_n(' ', range.len()));
    }
    result.push_str(&text[result.len()..]);
    result
}

/// `text.contains(marks)`, but much faster on a long text, since a search for
/// one character takes many bytes at a time.
pub fn has_any(text: &str, marks: &[char]) -> bool {
    marks.iter().any(|&mark| text.contains(mark))
}
