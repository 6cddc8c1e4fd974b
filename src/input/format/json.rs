//! A JSON object that holds a matrix. Numbers are taken as text, so none passes
//! through a float.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use super::code::brackets;
use crate::input::error::Problem;
use crate::input::scan::{Span, check_nesting, limited};
use crate::input::table::{self, Cell, Draft, Rows};
use crate::wording::excerpt;

const USUAL_KEYS: [&str; 5] = ["matrix", "data", "rows", "values", "entries"];

pub fn read(text: &str) -> Result<Draft, Problem> {
    check_nesting(Span::whole(text))?;
    let object: BTreeMap<String, &RawValue> = serde_json::from_str(text)
        .map_err(|error| Problem::new(format!("the JSON is damaged: {error}")))?;
    let holds_rows = |value: &RawValue| {
        value
            .get()
            .strip_prefix('[')
            .is_some_and(|inside| inside.trim_start().starts_with('['))
    };
    let matrices: Vec<_> = object
        .iter()
        .filter(|(_, value)| holds_rows(value))
        .collect();
    if matrices.is_empty() && object.values().all(|value| value.get().starts_with('{')) {
        return read_columns(text);
    }
    let (key, rows) = match matrices[..] {
        [only] => only,
        _ => *matrices
            .iter()
            .find(|(key, _)| USUAL_KEYS.contains(&key.as_str()))
            .ok_or_else(|| {
                Problem::new(format!(
                    "this JSON object holds {} matrices; give one array of rows, or \
                 put it under \"matrix\"",
                    matrices.len()
                ))
            })?,
    };
    let rows = Span {
        text: rows.get(),
        offset: rows.get().as_ptr().addr() - text.as_ptr().addr(),
    };
    Ok(Draft {
        columns_after_bar: None,
        rows: brackets::nested_rows(rows.bracketed()?.0)?,
        ring: object
            .get("ring")
            .map(|ring| table::declared_ring(ring.get().trim_matches('"')))
            .transpose()?,
        notes: (matrices.len() > 1)
            .then(|| format!("read the matrix under {}", excerpt(key)))
            .into_iter()
            .collect(),
        factors: vec![],
    })
}

/// The keys and the values of an object, in the order in which they are
/// written.
fn members(object: Span<'_>) -> Result<Vec<[Span<'_>; 2]>, Problem> {
    let members = limited(object.trim().bracketed()?.0.split(|c| c == ','))?;
    let pairs = members.into_iter().map(|member| {
        itertools::Itertools::collect_array(member.split(|c| c == ':'))
            .ok_or_else(|| Problem::at(member.offset, "this is no key with a value"))
    });
    pairs.collect()
}

/// What pandas writes by default: an object of columns, each an object of
/// entries by row.
fn read_columns(text: &str) -> Result<Draft, Problem> {
    let mut rows = Rows::new();
    let mut labels: Vec<&str> = vec![];
    for [_, column] in members(Span::whole(text))? {
        let entries = members(column)?;
        if rows.is_empty() {
            labels = entries.iter().map(|[label, _]| label.text).collect();
            rows.resize(labels.len(), vec![]);
        }
        if !entries
            .iter()
            .map(|[label, _]| label.text)
            .eq(labels.iter().copied())
        {
            return Err(Problem::at(
                column.offset,
                "this column has other rows than the first, or has them in another order",
            ));
        }
        for (row, [_, entry]) in rows.iter_mut().zip(entries) {
            row.push(Cell::from(entry));
        }
    }
    Ok(Draft {
        notes: vec![
            "read the outer keys as columns and the inner keys as rows, as pandas writes them"
                .into(),
        ],
        ..rows.into()
    })
}
