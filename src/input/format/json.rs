//! A JSON object that holds a matrix. Numbers are taken as text, so none passes
//! through a float.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use super::code::brackets;
use crate::input::error::Problem;
use crate::input::scan::{Span, check_nesting};
use crate::input::table::Draft;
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
            .and_then(|ring| serde_json::from_str(ring.get()).ok()),
        notes: (matrices.len() > 1)
            .then(|| format!("read the matrix under {}", excerpt(key)))
            .into_iter()
            .collect(),
        factors: vec![],
    })
}
