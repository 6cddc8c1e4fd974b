//! Calls that build a matrix: `np.array(…)`, `Matrix(…)`, Sage's and R's
//! `matrix(…)`, `rbind(…)`.

use super::brackets;
use crate::block::{Grid, MAX_ORDER};
use crate::input::error::Problem;
use crate::input::pattern::{groups, pattern};
use crate::input::scan::{Span, limited};
use crate::input::table::{Cell, Draft, Rows, cells, rectangle_width};
use crate::wording::excerpt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Filling {
    ByRows,
    ByColumns,
}

/// The calls that hand on their rows as they are, in lower case. Any other may
/// change them.
const CONSTRUCTORS: [&str; 26] = [
    "matrix",
    "mat",
    "array",
    "asarray",
    "asmatrix",
    "asfortranarray",
    "ascontiguousarray",
    "tensor",
    "constant",
    "sym",
    "dataframe",
    "structure",
    "immutablematrix",
    "mutablematrix",
    "densematrix",
    "immutabledensematrix",
    "mutabledensematrix",
    "smatrix",
    "mmatrix",
    "matrixform",
    "tableform",
    "inputform",
    "traditionalform",
    "standardform",
    "fmpq_mat",
    "fmpz_mat",
];

/// The element types that hold their entries as they are written, or as nearly
/// as a float does.
const ELEMENT_TYPES: [&str; 21] = [
    "QQ",
    "ZZ",
    "RR",
    "RDF",
    "CC",
    "CDF",
    "SR",
    "QQbar",
    "float",
    "float32",
    "float64",
    "float128",
    "double",
    "longdouble",
    "complex",
    "complex64",
    "complex128",
    "object",
    "anything",
    "rational",
    "float[8]",
];

/// Reads a matrix that is an argument, and returns the text after it.
type Expression = for<'a> fn(Span<'a>, &mut Draft) -> Result<Span<'a>, Problem>;

/// An argument that is not understood is refused, since it might change the
/// matrix.
pub fn read(
    name: Span,
    arguments: Span,
    expression: Expression,
    draft: &mut Draft,
) -> Result<(), Problem> {
    let arguments = limited(
        arguments
            .trim_of(|c| c == ',' || c.is_whitespace())
            .split(|c| c == ','),
    )?;
    if let Some(empty) = arguments.iter().find(|argument| argument.text.is_empty()) {
        return Err(Problem::at(
            empty.offset,
            "an argument is left empty here; name the others, as in ncol = 2",
        ));
    }
    let function = name
        .text
        .rsplit('.')
        .next()
        .unwrap_or_default()
        .to_lowercase();
    if let "rbind" | "cbind" = function.as_str() {
        let rows: Rows = arguments
            .into_iter()
            .map(|argument| flat(keyword(argument).1))
            .collect::<Result<_, _>>()?;
        let size = [rows.len(), rectangle_width(&rows)?].map(Some);
        draft.rows = if function == "rbind" {
            rows
        } else {
            shaped(
                rows.concat(),
                [size[1], size[0]],
                Filling::ByColumns,
                name.offset,
            )?
        };
        return Ok(());
    }
    if !CONSTRUCTORS.contains(&function.as_str()) {
        return Err(Problem::at(
            name.offset,
            format!(
                "{} may change the matrix; give the matrix alone",
                excerpt(name.text)
            ),
        ));
    }
    let mut call = Call::default();
    arguments
        .into_iter()
        .try_for_each(|argument| call.take(argument, draft))?;
    call.build(name.offset, expression, draft)
}

#[derive(Default)]
struct Call<'a> {
    data: Vec<Span<'a>>,
    size: [Option<usize>; 2],
    by_row: bool,
    truncates: bool,
}

fn keyword(argument: Span<'_>) -> (&str, Span<'_>) {
    let [whole, name] = groups(pattern!(r"^([\w.]+)\s*=\s*"), argument.text).unwrap_or_default();
    (name, argument.from(whole.len()))
}

impl<'a> Call<'a> {
    fn take(&mut self, argument: Span<'a>, draft: &mut Draft) -> Result<(), Problem> {
        let (name, value) = keyword(argument);
        let number = value.text.trim_end_matches('L').parse::<usize>().ok();
        let modulus = groups(
            pattern!(r"^(?:GF|Zmod|Integers|FiniteField)\((\d+)\)$"),
            value.text,
        );
        let dimensions = groups(pattern!(r"^c\((\d+)L?,\s*(\d+)L?\)$"), value.text);
        let kind = value
            .text
            .trim_matches(['\'', '"'])
            .rsplit('.')
            .next()
            .unwrap_or_default();
        match (name, value.text, modulus, dimensions) {
            ("" | "ring" | "base_ring", _, Some([_, modulus]), _) => {
                draft.ring = Some(
                    format!("mod:{modulus}")
                        .parse()
                        .map_err(|error| Problem::at(value.offset, format!("{error}")))?,
                );
            }
            ("dim" | ".Dim", _, _, Some([_, rows, columns])) => {
                self.size = [rows, columns].map(|size| size.parse().ok())
            }
            ("nrow" | "nrows" | "nr", ..) if number.is_some() => self.size[0] = number,
            ("ncol" | "ncols" | "nc", ..) if number.is_some() => self.size[1] = number,
            ("", ..) if number.is_some() && self.size.contains(&None) => {
                self.size[usize::from(self.size[0].is_some())] = number;
            }
            ("" | "byrow", "TRUE" | "T" | "FALSE" | "F", ..) => {
                self.by_row = value.text.starts_with('T')
            }
            ("dtype" | "datatype" | "", ..)
                if pattern!(r"^(u?int\d*|integer|long)$").is_match(kind) =>
            {
                self.truncates = true
            }
            ("dtype" | "datatype" | "ring" | "base_ring" | "", ..)
                if ELEMENT_TYPES.contains(&kind) => {}
            ("dimnames" | "storage" | "order" | "sparse" | "columns" | "index", ..)
            | ("shape", "[]", ..) => {}
            ("" | "data" | "entries", ..) if number.is_none() => self.data.push(value),
            _ => {
                return Err(Problem::at(
                    argument.offset,
                    format!(
                        "the argument {} may change the matrix; leave it out",
                        excerpt(argument.text)
                    ),
                ));
            }
        }
        Ok(())
    }

    fn build(
        self,
        offset: usize,
        expression: Expression,
        draft: &mut Draft,
    ) -> Result<(), Problem> {
        if self.truncates
            && self
                .data
                .iter()
                .any(|data| pattern!(r"\.\d*[1-9]|/|[eE]-").is_match(data.text))
        {
            return Err(Problem::at(
                offset,
                "an integer dtype would cut off these fractions; leave it out",
            ));
        }
        let is_sized = self.size != [None, None];
        draft.rows = match self.data[..] {
            [data] if pattern!(r"^(c\(|\d+:\d+$)").is_match(data.text) => {
                let size = if is_sized { self.size } else { [None, Some(1)] };
                shaped(
                    flat(data)?,
                    size,
                    if self.by_row {
                        Filling::ByRows
                    } else {
                        Filling::ByColumns
                    },
                    offset,
                )?
            }
            [data] if data.text.starts_with(['\'', '"']) => {
                brackets::matlab_rows(data.trim_of(|c| "'\"[]".contains(c)))?
            }
            [data] if pattern!(r"^\{\s*(\(\d+,\s*\d+\)\s*[=:]|\})").is_match(data.text) => {
                indexed(data.bracketed()?.0, self.size)?
            }
            [data]
                if is_sized
                    && data
                        .bracketed()
                        .is_ok_and(|(inside, _)| !brackets::starts_with_row(inside.trim())) =>
            {
                shaped(flat(data)?, self.size, Filling::ByRows, offset)?
            }
            [data] => {
                let after = expression(data, draft)?.trim();
                let found = [draft.rows.len(), rectangle_width(&draft.rows)?];
                if !after.text.is_empty()
                    || self
                        .size
                        .iter()
                        .zip(found)
                        .any(|(size, found)| size.is_some_and(|size| size != found))
                {
                    return Err(Problem::at(
                        data.offset,
                        "the rest of this call changes the matrix or its size; \
                         give the matrix alone",
                    ));
                }
                return Ok(());
            }
            // Maxima takes one row an argument.
            ref rows => rows
                .iter()
                .map(|&row| flat(row))
                .collect::<Result<_, _>>()?,
        };
        Ok(())
    }
}

/// The entries of `c(…)`, `[…]` or `1:4`.
fn flat(list: Span) -> Result<Vec<Cell>, Problem> {
    const MOST: usize = MAX_ORDER * MAX_ORDER;
    let range = groups(pattern!(r"^(\d+):(\d+)$"), list.text)
        .and_then(|[_, from, to]| Some(from.parse::<u64>().ok()?..=to.parse().ok()?));
    let entries: Vec<Cell> = match range {
        Some(range) => range
            .take(MOST + 1)
            .map(|number| Cell {
                text: number.to_string(),
                offset: list.offset,
            })
            .collect(),
        None => {
            let opened = list.from(usize::from(list.text.starts_with("c(")));
            let (inside, _) = opened
                .bracketed()
                .ok()
                .filter(|(_, after)| after.text.is_empty())
                .ok_or_else(|| {
                    Problem::at(
                        list.offset,
                        format!("{} is not a plain list of entries", excerpt(list.text)),
                    )
                })?;
            cells(
                inside
                    .trim_of(|c| c == ',' || c.is_whitespace())
                    .split(|c| c == ',')
                    .take(MOST + 1),
            )
        }
    };
    if entries.len() > MOST {
        Err(Problem::too_large(list.offset))
    } else {
        Ok(entries)
    }
}

pub fn shaped(
    entries: Vec<Cell>,
    size: [Option<usize>; 2],
    filling: Filling,
    offset: usize,
) -> Result<Rows, Problem> {
    let other = |known: Option<usize>| entries.len().checked_div(known?);
    let (rows, columns) = (
        size[0].or(other(size[1])).unwrap_or(0),
        size[1].or(other(size[0])).unwrap_or(0),
    );
    if rows.max(columns) > MAX_ORDER {
        return Err(Problem::too_large(offset));
    }
    if rows * columns != entries.len() || entries.is_empty() {
        return Err(Problem::at(
            offset,
            format!(
                "{} entries do not fill {rows} rows and {columns} columns",
                entries.len()
            ),
        ));
    }
    let grid = match filling {
        Filling::ByRows => Grid::from_cells(columns, entries),
        Filling::ByColumns => Grid::from_cells(rows, entries).transposed(),
    };
    Ok(grid.each_row().map(<[Cell]>::to_vec).collect())
}

/// Maple's `(1, 2) = 5` counts from 1; the `(0, 1): 5` of Python counts from 0.
fn indexed(list: Span, size: [Option<usize>; 2]) -> Result<Rows, Problem> {
    let [Some(rows @ ..=MAX_ORDER), Some(columns @ ..=MAX_ORDER)] = size else {
        return Err(Problem::at(
            list.offset,
            format!("entries by index need the numbers of rows and columns, up to {MAX_ORDER}"),
        ));
    };
    let mut matrix = vec![
        vec![
            Cell {
                text: "0".into(),
                offset: list.offset
            };
            columns
        ];
        rows
    ];
    for item in list
        .split(|c| c == ',')
        .filter(|item| !item.text.is_empty())
    {
        let [head, row, column, sign] =
            groups(pattern!(r"^\((\d+),\s*(\d+)\)\s*([=:])\s*"), item.text).unwrap_or_default();
        let index = |text: &str| {
            text.parse::<usize>()
                .ok()?
                .checked_sub(usize::from(sign == "="))
        };
        let slot = index(row)
            .zip(index(column))
            .and_then(|(row, column)| matrix.get_mut(row)?.get_mut(column));
        *slot.ok_or_else(|| {
            Problem::at(
                item.offset,
                format!("{} has no index within the matrix", excerpt(item.text)),
            )
        })? = item.from(head.len()).into();
    }
    Ok(matrix)
}
