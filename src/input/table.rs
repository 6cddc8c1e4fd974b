//! What every reader produces, and the checks that all of them share.

use std::sync::Arc;

use super::cell::{diagnosis, spelling};
use super::error::Problem;
use super::pattern::pattern;
use super::scan::Span;
use super::{Hints, InputError};
use crate::block::{Grid, MAX_ORDER};
use crate::ring::{Clues, RingName};
use crate::wording::excerpt;

/// A matrix as text, each entry in the grammar that rings read.
#[derive(Debug)]
pub struct Table {
    pub entries: Arc<Grid<String>>,
    pub ring: RingName,
    /// What was skipped or assumed.
    pub notes: Vec<String>,
    /// The width of the right-hand side, if a bar marks one.
    pub columns_after_bar: Option<usize>,
    offsets: Grid<usize>,
    source: String,
}

impl Table {
    /// Whether it looks like a system of equations with its right-hand side.
    pub fn is_augmented(&self) -> bool {
        self.columns_after_bar.is_some() || self.entries.columns() == self.entries.rows() + 1
    }

    /// An error at the place where this entry was written.
    pub fn error_at(&self, entry: (usize, usize), cause: String) -> InputError {
        Problem::at(self.offsets[entry], cause).located(&self.source)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub text: String,
    pub offset: usize,
}

impl From<Span<'_>> for Cell {
    fn from(span: Span) -> Self {
        Self {
            text: span.text.into(),
            offset: span.offset,
        }
    }
}

pub type Rows = Vec<Vec<Cell>>;

pub fn cells<'a>(spans: impl IntoIterator<Item = Span<'a>>) -> Vec<Cell> {
    spans.into_iter().map(Cell::from).collect()
}

/// Rows as a reader found them: perhaps ragged, and in the spelling of their
/// source.
#[derive(Debug, Default)]
pub struct Draft {
    pub rows: Rows,
    /// Scalars that stand before the whole matrix.
    pub factors: Vec<Cell>,
    /// A ring that the source declares.
    pub ring: Option<RingName>,
    pub columns_after_bar: Option<usize>,
    pub notes: Vec<String>,
}

impl From<Rows> for Draft {
    fn from(rows: Rows) -> Self {
        Self {
            rows,
            ..Self::default()
        }
    }
}

impl Draft {
    pub fn finish(mut self, source: String, hints: &Hints) -> Result<Table, InputError> {
        let (entries, offsets) = self.entries().map_err(|problem| problem.located(&source))?;
        let mut table = Table {
            entries: entries.into(),
            offsets,
            source,
            ring: RingName::default(),
            notes: self.notes,
            columns_after_bar: self.columns_after_bar,
        };
        table.ring = match hints.ring.clone().or(self.ring) {
            Some(ring) => ring,
            None => infer_ring(&mut table)?,
        };
        Ok(table)
    }

    fn entries(&mut self) -> Result<(Grid<String>, Grid<usize>), Problem> {
        if self
            .rows
            .iter()
            .flatten()
            .any(|cell| cell.text.ends_with('I') && cell.text.trim_start_matches('-') == "I")
        {
            self.notes
                .push("read I as the square root of -1, not as an identity block".into());
        }
        for cell in self.rows.iter_mut().flatten().chain(&mut self.factors) {
            respell(cell)?;
        }
        let columns = rectangle_width(&self.rows)?;
        for Cell { text: factor, .. } in &self.factors {
            if factor.len() > 200 {
                return Err(Problem::new(format!(
                    "the common factor {} is too long",
                    excerpt(factor)
                )));
            }
            self.notes.push(format!(
                "multiplied every entry by the common factor {}",
                excerpt(factor)
            ));
            self.rows
                .iter_mut()
                .flatten()
                .for_each(|cell| cell.text = format!("({factor})*({})", cell.text));
        }
        let count = self.rows.len() * columns;
        let (mut entries, mut offsets) = (Vec::with_capacity(count), Vec::with_capacity(count));
        for cell in self.rows.drain(..).flatten() {
            entries.push(cell.text);
            offsets.push(cell.offset);
        }
        Ok((
            Grid::from_cells(columns, entries),
            Grid::from_cells(columns, offsets),
        ))
    }
}

/// A reader notes at most this many of the lines that it skips.
pub const MOST_NOTES: usize = 20;

/// The ring that a file names for itself.
pub fn declared_ring(name: &str) -> Result<RingName, Problem> {
    name.parse().map_err(|error| {
        Problem::new(format!(
            "the input declares the ring {}, but {error}",
            excerpt(name)
        ))
    })
}

fn respell(cell: &mut Cell) -> Result<(), Problem> {
    if spelling::is_plain_number(&cell.text) {
        return Ok(());
    }
    if let Some(cause) = diagnosis::known_fault(&cell.text) {
        return Err(Problem::at(cell.offset, cause));
    }
    cell.text = spelling::plain(&cell.text);
    Ok(())
}

pub fn rectangle_width(rows: &Rows) -> Result<usize, Problem> {
    let width = rows.first().map_or(0, Vec::len);
    if let Some(extra) = rows
        .get(MAX_ORDER)
        .and_then(|row| row.first())
        .or(rows.first().and_then(|row| row.get(MAX_ORDER)))
    {
        return Err(Problem::too_large(extra.offset));
    }
    if let Some((index, row)) = rows.iter().enumerate().find(|(_, row)| row.len() != width) {
        let count = |n: usize| {
            if n == 1 {
                "1 entry".into()
            } else {
                format!("{n} entries")
            }
        };
        let cause = format!(
            "row {} has {} but row 1 has {}: one is missing, empty or extra",
            index + 1,
            count(row.len()),
            count(width)
        );
        return Err(Problem::at(
            row.get(width).or(row.last()).map_or(0, |cell| cell.offset),
            cause,
        ));
    }
    if width == 0 {
        Err(Problem::new(
            "there is no matrix here: the input is empty, or holds no numbers",
        ))
    } else {
        Ok(width)
    }
}

fn infer_ring(table: &mut Table) -> Result<RingName, InputError> {
    let entries = table.entries.cells();
    let clues = Clues::gather(entries.iter().map(String::as_str));
    let two_readings = |entry: &String| {
        entry.contains('D') && pattern!(r"(^|[^.\d])\d+D[-+]\d($|\D)").is_match(entry)
    };
    if let Some(index) = entries
        .iter()
        .position(two_readings)
        .filter(|_| !clues.has("D"))
    {
        let cause = format!(
            "{} is ambiguous: D is an exponent with --ring rational, and an \
             operator with --ring weyl",
            excerpt(&entries[index])
        );
        return Err(table.error_at(
            (
                index / table.entries.columns(),
                index % table.entries.columns(),
            ),
            cause,
        ));
    }
    let ring = clues.ring();
    if ring == RingName::symbolic() {
        match clues.unknowns().as_slice() {
            [] => {}
            [only] => table.notes.push(format!("the unknown is {only}")),
            several => table
                .notes
                .push(format!("the unknowns are {}", several.join(", "))),
        }
    } else if clues.has("i") && clues.has("j") && !clues.has("k") {
        table.notes.push(
            "read i and j as two quaternion units; --ring complex reads both as the imaginary unit"
                .into(),
        );
    } else if clues.has_lone_k() {
        table.notes.push(
            "read k as a quaternion, with k² = -1; --ring symbolic, or :ring \
             symbolic, reads it as an unknown"
                .into(),
        );
    } else if clues.has("j") && !clues.has("i") && !clues.has("k") {
        table.notes.push(
            "read j as the imaginary unit; --ring quaternion reads it as a quaternion".into(),
        );
    }
    Ok(ring)
}
