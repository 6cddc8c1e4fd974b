//! The ways in which brackets and separators lay out rows.

use itertools::Itertools;

use crate::input::cell::diagnosis::{ELIDED, is_elided};
use crate::input::error::Problem;
use crate::input::pattern::pattern;
use crate::input::scan::{MAX_PIECES, Span, limited};
use crate::input::table::{Cell, Rows, cells, rectangle_width};
use crate::wording::excerpt;

/// Round brackets make a row only around a list, since they also group within
/// an entry.
pub fn starts_with_row(text: Span) -> bool {
    text.text.starts_with(['[', '{'])
        || text.text.starts_with('(')
            && text
                .bracketed()
                .is_ok_and(|(inside, _)| inside.has_outer(','))
}

/// `1 2; 3 4`, with commas or spaces between entries, and semicolons or line
/// ends between rows.
pub fn matlab_rows(text: Span) -> Result<Rows, Problem> {
    if let Some(at) = text.text.find(";;") {
        return Err(Problem::at(
            text.offset + at,
            "`;;` is ambiguous: in Julia it starts a column; write the matrix as [1 2; 3 4]",
        ));
    }
    let row = |row: Span| {
        let mut entries = vec![];
        for piece in limited(
            row.trim_of(|c| c == ',' || c.is_whitespace())
                .split(|c| c == ','),
        )? {
            entries.extend(if piece.text.is_empty() {
                vec![piece]
            } else {
                piece.fields()?
            });
        }
        Ok(cells(limited(entries.into_iter())?))
    };
    limited(
        text.split(|c| c == ';' || c == '\n')
            .filter(|row| !row.text.is_empty()),
    )?
    .into_iter()
    .map(row)
    .collect()
}

/// `[1, 2], [3, 4]`, or NumPy's `[1 2] [3 4]`.
pub fn nested_rows(text: Span) -> Result<Rows, Problem> {
    let mut rows = Rows::new();
    let mut previous_end = None;
    refuse_stacked_entries(text)?;
    let pieces = text
        .split(|c| c == ',' || c == ';' || c.is_whitespace())
        .filter(|piece| !piece.text.is_empty());
    for piece in
        limited(pieces.filter(|piece| !piece.text.trim_matches(['[', ']', ' ']).is_empty()))?
    {
        if !piece.text.starts_with(['[', '{', '(']) {
            let cause = if is_elided(piece.text) {
                ELIDED.into()
            } else {
                format!("{} stands outside the rows", excerpt(piece.text))
            };
            return Err(Problem::at(piece.offset, cause));
        }
        let mut rest = piece;
        while !rest.text.is_empty() {
            let (inside, after) = rest.bracketed()?;
            let gap = previous_end
                .replace(after.offset)
                .map(|end| &text.text[end - text.offset..rest.offset - text.offset]);
            if inside.has_outer(';')
                || inside.has_outer(',')
                    && gap.is_some_and(|gap| !gap.is_empty() && gap.trim_matches(' ').is_empty())
            {
                return Err(Problem::at(
                    rest.offset,
                    "these brackets are ambiguous: they may hold columns or \
                     rows; write the matrix as [1 2; 3 4]",
                ));
            }
            if starts_with_row(inside.trim()) || rows.len() > MAX_PIECES {
                return Err(Problem::at(
                    inside.offset,
                    "brackets nest three deep here, but a matrix is a list of rows of entries",
                ));
            }
            rows.push(list(inside)?);
            rest = after;
        }
    }
    Ok(rows)
}

pub fn is_spacer(line: &Span) -> bool {
    pattern!(r"^\s*\[ +\]\s*$").is_match(line.text)
}

/// `[1 2] [3 4]; [5 6] [7 8]`: blocks side by side, in bands that semicolons
/// part. `None` for any other layout.
pub fn joined_blocks(text: Span) -> Result<Option<Rows>, Problem> {
    if !text.has_outer(';') || !text.text.contains('[') {
        return Ok(None);
    }
    let mut rows = Rows::new();
    for band in limited(
        text.split(|c| c == ';')
            .filter(|band| !band.text.is_empty()),
    )? {
        let mut band_rows = Rows::new();
        for block in limited(
            band.split(|c| c == ',' || c.is_whitespace())
                .filter(|block| !block.text.is_empty()),
        )? {
            let Some((inside, _)) = block.bracketed().ok().filter(|(inside, after)| {
                block.text.starts_with('[') && after.text.is_empty() && !inside.text.contains('[')
            }) else {
                return Ok(None);
            };
            let part = matlab_rows(inside)?;
            rectangle_width(&part)?;
            if !band_rows.is_empty() && part.len() != band_rows.len() {
                return Err(Problem::at(
                    block.offset,
                    "this block is not as tall as the one beside it",
                ));
            }
            band_rows.resize(part.len(), vec![]);
            for (row, more) in band_rows.iter_mut().zip(part) {
                row.extend(more);
            }
            rectangle_width(&band_rows)?;
        }
        rows.extend(band_rows);
        rectangle_width(&rows)?;
    }
    Ok(Some(rows))
}

/// Whether every mark of the upper line stands over a gap, just after a mark of
/// the lower one, as exponents do.
fn is_raised_over(upper: &Span, lower: &Span) -> bool {
    let lower: Vec<char> = lower.text.chars().collect();
    let mut digits = upper
        .text
        .chars()
        .enumerate()
        .filter(|(_, c)| !"[] ".contains(*c))
        .peekable();
    let has_letters = lower.iter().any(|c| c.is_alphabetic());
    has_letters
        && digits.peek().is_some()
        && digits.all(|(column, c)| {
            c.is_ascii_digit() && lower.get(column).is_some_and(|&under| under == ' ')
        })
}

/// A pretty printout parts its rows with empty ones, so two full lines together
/// are one row with raised or stacked parts.
fn refuse_stacked_entries(text: Span) -> Result<(), Problem> {
    let stacked = text
        .lines()
        .tuple_windows()
        .find(|(first, second)| !is_spacer(first) && !is_spacer(second));
    let cause = "this printout sets exponents or fractions on lines of their own; print \
         the matrix as plain text";
    let raised = text
        .lines()
        .tuple_windows()
        .find(|(upper, lower)| !upper.text.contains(',') && is_raised_over(upper, lower));
    stacked
        .filter(|_| text.lines().any(|line| is_spacer(&line)))
        .or(raised)
        .map_or(Ok(()), |(line, _)| Err(Problem::at(line.offset, cause)))
}

/// The entries of one row, which may run over several lines.
pub fn list(text: Span) -> Result<Vec<Cell>, Problem> {
    let text = text.trim_of(|c| c == ',' || c.is_whitespace());
    Ok(cells(if text.has_outer(',') {
        limited(text.split(|c| c == ','))?
    } else {
        text.fields()?
    }))
}

/// Maple's angle brackets: `|` sets things side by side, and `,` stacks them.
pub fn maple_rows(text: Span) -> Result<Rows, Problem> {
    if text.has_outer(';') {
        return limited(text.split(|c| c == ';'))?
            .into_iter()
            .map(list)
            .collect();
    }
    let side_by_side = text.has_outer('|');
    let part = |piece: Span| match piece.text.starts_with('<') {
        true => maple_rows(piece.bracketed()?.0),
        false if side_by_side && piece.has_outer(',') => maple_rows(piece),
        false => Ok(vec![vec![piece.into()]]),
    };
    let mut rows = Rows::new();
    for piece in limited(text.split(|c| c == if side_by_side { '|' } else { ',' }))? {
        let part = part(piece)?;
        if side_by_side {
            rows.resize(rows.len().max(part.len()), vec![]);
            rows.iter_mut()
                .zip(part)
                .for_each(|(row, more)| row.extend(more));
        } else {
            rows.extend(part);
        }
        rectangle_width(&rows)?;
    }
    Ok(rows)
}
