//! What MATLAB, Octave and R print around a matrix: a common scale factor, and
//! columns in several blocks.

use crate::input::cell::diagnosis::{ELIDED, is_elided};
use crate::input::error::Problem;
use crate::input::pattern::{groups, pattern};
use crate::input::scan::{MAX_PIECES, Span, blanked, has_any};
use crate::input::table::{Cell, Draft, Rows, cells, rectangle_width};
use crate::wording::excerpt;

/// Finds and blanks a line such as `1.0e+03 *`.
pub fn take_scale(text: String) -> Result<(String, Option<Cell>), Problem> {
    if !has_any(&text, &['*', '×', '·', '⋅']) && !text.contains("scale factor") {
        return Ok((text, None));
    }
    let pattern = pattern!(
        r"(?m)(?:^|=)[ \t]*(?:Common scale factor is[ \t]*(\S+)",
        r"|([-+]?[\d.]+(?:[eE][-+]?\d+|/\d+",
        r"|\^-?\d+)?)[ \t\u{a0}]*[*×·⋅])[ \t\u{a0},;]*$"
    );
    let mut lines = pattern
        .captures_iter(&text)
        .filter_map(|line| Some((line.get(0)?.range(), line.get(1).or(line.get(2))?)));
    let Some((range, factor)) = lines.next() else {
        return Ok((text.clone(), None));
    };
    if let Some((second, _)) = lines.next() {
        return Err(Problem::at(
            second.start,
            "this is a second scale factor; give one matrix at a time",
        ));
    }
    let factor = Cell {
        text: factor.as_str().into(),
        offset: factor.start(),
    };
    Ok((blanked(&text, [range]), Some(factor)))
}

/// Julia, MATLAB and pandas print the size, which shows whether a paste was cut
/// off.
pub fn check_stated_size(text: &str, draft: &Draft) -> Result<(), Problem> {
    if !text.contains('×') && !text.contains(" rows x ") {
        return Ok(());
    }
    let pattern =
        pattern!(r"(?m)^[ \t]*(?:\w+ = )?(\d+)×(\d+)(?: \pL.*)?$|^\[(\d+) rows x (\d+) columns\]");
    let Some(line) = pattern.captures(text) else {
        return Ok(());
    };
    let stated: Vec<usize> = line
        .iter()
        .skip(1)
        .flatten()
        .filter_map(|size| size.as_str().parse().ok())
        .collect();
    match [draft.rows.len(), draft.rows.first().map_or(0, Vec::len)] {
        found
            if stated == found
                || draft
                    .rows
                    .iter()
                    .flatten()
                    .any(|cell| is_elided(&cell.text)) =>
        {
            Ok(())
        }
        [rows, columns] => Err(Problem::at(
            line.get_match().start(),
            format!(
                "this line states another size than the {rows}×{columns} that \
                 follows; the paste may be cut off"
            ),
        )),
    }
}

fn is_block_heading(line: &str) -> bool {
    pattern!(r"^\s*(Columns? \d+( (through|and|to) \d+)?:?|(\[,\d+\]\s*)+)\s*$").is_match(line)
}

fn row_label(line: &str) -> Option<&str> {
    groups(pattern!(r"^(\s*\[\d+,\])\s+[^\s,\[\]]"), line).map(|[_, label]| label)
}

pub fn has_column_blocks(text: &str) -> bool {
    (text.contains("Column") || text.contains("[,") || text.contains(",]"))
        && Span::whole(text)
            .lines()
            .any(|line| is_block_heading(line.text) || row_label(line.text).is_some())
}

/// Sets the blocks side by side.
pub fn read_column_blocks(text: &str) -> Result<Draft, Problem> {
    let mut draft = Draft::default();
    let mut blocks: Vec<Rows> = vec![];
    let mut named_rows = false;
    let is_r = !text.contains("Column");
    for line in Span::whole(text).lines() {
        let label = row_label(line.text);
        if is_block_heading(line.text) {
            named_rows = line.text.contains("[,");
            blocks.push(vec![]);
            continue;
        }
        if label.is_some_and(|label| label.trim() == "[1,]")
            && blocks.last().is_none_or(|block| !block.is_empty())
        {
            blocks.push(vec![]);
        }

        match blocks.last_mut() {
            _ if line.text.contains("omitted") => return Err(Problem::at(line.offset, ELIDED)),
            Some(block) if block.len() > MAX_PIECES => return Err(Problem::too_large(line.offset)),
            Some(block)
                if (label.is_some() || named_rows || !is_r)
                    && !line.text.trim_start().starts_with('>') =>
            {
                block.push(cells(line.fields()?.into_iter().skip(usize::from(is_r))));
            }
            _ if draft.notes.len() > MAX_PIECES => return Err(Problem::too_large(line.offset)),
            _ => draft
                .notes
                .push(format!("skipped the line {}", excerpt(line.text))),
        }
        if blocks
            .iter()
            .filter_map(|block| block.first())
            .map(Vec::len)
            .sum::<usize>()
            .max(blocks.len())
            > MAX_PIECES
        {
            return Err(Problem::too_large(line.offset));
        }
    }
    for block in blocks {
        rectangle_width(&block)?;
        if !draft.rows.is_empty() && block.len() != draft.rows.len() {
            return Err(Problem::at(
                block[0][0].offset,
                format!(
                    "this block of columns has {} rows, but the first has {}",
                    block.len(),
                    draft.rows.len()
                ),
            ));
        }
        draft.rows.resize(block.len(), vec![]);
        draft
            .rows
            .iter_mut()
            .zip(block)
            .for_each(|(row, more)| row.extend(more));
    }
    Ok(draft)
}
