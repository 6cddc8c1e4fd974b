//! Tables: text parted by commas, semicolons, tabs, spaces or Markdown's bars.

use clap::ValueEnum;

use super::code::brackets;
use super::{margins, matrix_market};
use crate::input::cell::diagnosis::{is_entry, known_fault};
use crate::input::cell::separators;
use crate::input::cell::spelling::{bare, is_plain_number};
use crate::input::error::Problem;
use crate::input::pattern::{groups, pattern};
use crate::input::scan::{MAX_PIECES, Span, blanked};
use crate::input::table::{Cell, Draft, Rows, cells};
use crate::input::{Delimiter, Hints};
use crate::wording::excerpt;

/// How many lines are looked at to choose the delimiter.
const SAMPLE_LINES: usize = 40;
/// The width of a spreadsheet: no export has more empty columns than this.
const MAX_FIELDS: usize = 16_384;

pub fn read(text: &str, hints: &Hints) -> Result<Draft, Problem> {
    let (original, (text, declared)) = (text, without_markup(text));
    let text = Span::whole(&text);
    let given = hints.delimiter.or(declared);
    if given.is_none() && is_one_line_of_rows(text) {
        return Ok(brackets::matlab_rows(text)?.into());
    }
    let delimiter = given
        .or_else(|| is_markdown(original).then_some(Delimiter::Bar))
        .unwrap_or_else(|| best_delimiter(text));
    if delimiter == Delimiter::Space && given.is_none() {
        matrix_market::refuse_if_banner_is_missing(text)?;
    }
    let mut draft = margins::trim(split(text, delimiter)?, delimiter, hints);
    draft.notes.extend(gap_between_rows(original, &draft.rows));
    separators::normalise(&mut draft, delimiter, hints.decimal)?;
    let in_brackets = |cell: &&Cell| {
        cell.text.starts_with('(')
            && pattern!(r"^\([\d.,]+\)$").is_match(&cell.text)
            && known_fault(&cell.text).is_none()
    };
    if let Some(cell) = draft.rows.iter().flatten().find(in_brackets) {
        let cause = format!(
            "{} is ambiguous: in accounts, brackets mean a negative number; \
             write it with or without a minus sign",
            excerpt(&cell.text)
        );
        return Err(Problem::at(cell.offset, cause));
    }
    Ok(draft)
}

/// A rule of dashes between bars, under a first line with bars.
fn is_markdown(text: &str) -> bool {
    let mut lines = Span::whole(text).lines().take(SAMPLE_LINES);
    text.contains('|')
        && lines.any(|line| {
            pattern!(r"^\s*\|?(\s*:?-+:?\s*\|)+\s*:?-+:?\s*\|?\s*$").is_match(line.text)
        })
}

/// An empty line between some rows, but not between all, may part two matrices.
fn gap_between_rows(text: &str, rows: &Rows) -> Option<String> {
    let starts: Vec<usize> = rows
        .iter()
        .filter_map(|row| Some(row.first()?.offset))
        .collect();
    let has_gap = |pair: &[usize]| {
        text.get(pair[0]..pair[1]).is_some_and(|between| {
            between
                .split('\n')
                .rev()
                .skip(1)
                .any(|line| line.trim().is_empty())
        })
    };
    let gaps: Vec<bool> = starts.windows(2).map(has_gap).collect();
    let row = gaps
        .iter()
        .position(|&gap| gap)
        .filter(|_| gaps.contains(&false))?;
    Some(format!(
        "read on past the empty line after row {}, as one matrix",
        row + 1
    ))
}

/// Blanks Excel's `sep=;` line, whose delimiter it returns, and the rules of
/// Markdown and ASCII tables.
fn without_markup(text: &str) -> (String, Option<Delimiter>) {
    let declaration = text
        .starts_with(['s', '"'])
        .then(|| groups(pattern!(r#"^"?sep=(.)"?.*"#), text))
        .flatten();
    let declared = declaration.and_then(|[_, mark]| {
        Delimiter::value_variants()
            .iter()
            .find(|known| mark.as_bytes() == [known.byte()])
    });
    let is_rule = |line: &Span| {
        line.text.chars().all(|c| "-=:|+ \t┌┐└┘─".contains(c))
            && pattern!(r"[┌└─]|--|==|:-|-:|\|\s*-\s*\|").is_match(line.text)
    };
    let rules = Span::whole(text)
        .lines()
        .filter(is_rule)
        .map(|line| line.offset..line.offset + line.text.len());
    (
        blanked(
            text,
            declaration
                .map(|[line, _]| 0..line.len())
                .into_iter()
                .chain(rules),
        ),
        declared.copied(),
    )
}

/// `1 2; 3 4`, typed without its brackets.
fn is_one_line_of_rows(text: Span) -> bool {
    let rows = || text.split(|c| c == ';').filter(|row| !row.text.is_empty());
    text.lines().nth(1).is_none()
        && rows().nth(1).is_some()
        && rows().all(|row| row.text.contains([' ', ',']))
}

/// The one under which most lines are wholly numbers, or else most cells.
fn best_delimiter(text: Span) -> Delimiter {
    let end = text
        .lines()
        .take(SAMPLE_LINES)
        .last()
        .map_or(0, |line| line.offset + line.text.len());
    let sample = text.slice(0..end);
    let score = |&delimiter: &Delimiter| {
        let is_number = |cell: &&Cell| {
            let text = bare(&cell.text);
            let stands_alone = || {
                Span::whole(text)
                    .fields()
                    .is_ok_and(|fields| fields.len() == 1)
            };
            is_plain_number(text)
                || separators::is_local_number(text, delimiter)
                || pattern!(r"^[-+]?\d+ +\d+/\d+$").is_match(text)
                || (text.is_empty() || stands_alone())
                    && (known_fault(text).is_some() || is_entry(text))
        };
        let rows = split(sample, delimiter).unwrap_or_default();
        let rows = rows
            .iter()
            .filter(|row| row.iter().filter(|cell| !cell.text.is_empty()).count() > 1);
        // The first cell may be a label.
        let counts = rows.map(|row| {
            (
                row.iter()
                    .skip(1)
                    .take(SAMPLE_LINES)
                    .filter(is_number)
                    .count(),
                (row.len() - 1).min(SAMPLE_LINES),
                is_number(&&row[0]),
            )
        });
        let (lines, firsts, total) = counts.fold(
            (0, 0, 0),
            |(lines, firsts, total), (numbers, all, first)| {
                (
                    lines + usize::from(numbers == all),
                    firsts + usize::from(first),
                    total + numbers,
                )
            },
        );
        // Spaces also stand inside numbers, as in `1 000` and `1 1/2`, so
        // cutting more cells must not break a tie.
        (lines, firsts, if lines == 0 { total } else { 0 })
    };
    let present: Vec<Delimiter> = Delimiter::value_variants()
        .iter()
        .copied()
        .filter(|&mark| mark == Delimiter::Space || sample.text.as_bytes().contains(&mark.byte()))
        .collect();
    match present[..] {
        [only, Delimiter::Space]
            if sample.text.is_ascii() && !sample.text.contains([' ', '\t']) =>
        {
            only
        }
        _ => present
            .into_iter()
            .rev()
            .max_by_key(score)
            .unwrap_or(Delimiter::Space),
    }
}

/// Rows that are not empty, without their trailing empty cells.
fn split(text: Span, delimiter: Delimiter) -> Result<Rows, Problem> {
    let mut rows = Rows::new();
    let mut keep = |mut row: Vec<Cell>| {
        if let Some(last) = row.iter_mut().rfind(|cell| !cell.text.is_empty()) {
            last.text
                .truncate(last.text.trim_end_matches([';', ',']).len());
        }
        row.truncate(
            row.iter()
                .rposition(|cell| !cell.text.is_empty())
                .map_or(0, |last| last + 1),
        );
        let Some(offset) = row.last().map(|last| last.offset) else {
            return Ok(());
        };
        rows.push(row);
        if rows.len() > MAX_PIECES || rows[rows.len() - 1].len() > MAX_PIECES {
            Err(Problem::too_large(offset))
        } else {
            Ok(())
        }
    };
    if delimiter == Delimiter::Space {
        text.lines().try_for_each(|line| {
            let fields = line
                .trim_of(|c| c.is_whitespace() || "|│;,".contains(c))
                .fields()?;
            keep(cells(
                fields
                    .into_iter()
                    .filter(|field| !matches!(field.text, "|" | "│")),
            ))
        })?;
        return Ok(rows);
    }
    if let Some(line) = text.lines().find(|line| {
        line.text
            .bytes()
            .filter(|&byte| byte == delimiter.byte())
            .count()
            > MAX_FIELDS
    }) {
        return Err(Problem::too_large(line.offset));
    }
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter.byte())
        .has_headers(false)
        .flexible(true)
        .from_reader(text.text.as_bytes());
    let mut record = csv::StringRecord::new();
    while reader
        .read_record(&mut record)
        .map_err(|error| Problem::new(error.to_string()))?
    {
        let start = record
            .position()
            .map_or(0, |position| position.byte() as usize);
        if record.iter().any(|field| !field.trim().is_empty()) {
            keep(located(&record, text, start))?;
        }
    }
    Ok(rows)
}

/// The `csv` crate tells where a record starts, but not where its fields do.
fn located(record: &csv::StringRecord, text: Span, start: usize) -> Vec<Cell> {
    let bytes = text.text.as_bytes();
    let mut offset = start
        + bytes
            .iter()
            .skip(start)
            .take_while(|&&byte| byte == b'\n')
            .count();
    let cell = |field: &str| {
        let cell = Span {
            text: field,
            offset,
        }
        .trim()
        .into();
        let quotes = if bytes.get(offset) == Some(&b'"') {
            2 + field.matches('"').count()
        } else {
            0
        };
        offset += field.len() + quotes + 1;
        cell
    };
    record.iter().take(MAX_FIELDS).map(cell).collect()
}
