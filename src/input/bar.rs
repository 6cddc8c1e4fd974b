//! The bar of an augmented matrix, as in `[2 1 | 4; 5 3 | 9]`.

use super::pattern::pattern;

/// How many columns stand after the bar, if every row has one in the same
/// place. Also gives the text without its bars, at the same offsets.
pub fn take(source: &str) -> Option<(usize, String)> {
    if !source.contains('|') {
        return None;
    }
    if let Some(array) = pattern!(r"\\begin\{array\}\s*\{[lcr ]+\|([lcr ]+)\}").captures(source) {
        return Some((array[1].replace(' ', "").len(), source.into()));
    }
    // In Maple's angle brackets, bars part all the columns.
    if source.contains('<') {
        return None;
    }
    let has_brackets = source.contains('[');
    let rows = source
        .split([';', '\n'])
        .filter(|row| row.contains(char::is_alphanumeric) && !row.starts_with(['#', '%']));
    let mut counts = vec![];
    for row in rows {
        let (left, right) = row.split_once('|')?;
        // Without these signs, the bar may be the delimiter of two columns.
        let is_augmented = has_brackets || left.ends_with(' ') && fields(left) > 1;
        if right.contains('|') || !is_augmented {
            return None;
        }
        counts.push(fields(right));
    }
    let count = itertools::Itertools::all_equal_value(&mut counts.into_iter()).ok()?;
    let has_commas =
        source.contains(',') && !pattern!(r",\s*\||\|\s*,").is_match(source) && has_brackets;
    (count > 0).then(|| {
        (
            count,
            source.replace('|', if has_commas { "," } else { " " }),
        )
    })
}

fn fields(text: &str) -> usize {
    let text = text.trim_matches(|c: char| c.is_whitespace() || "[],".contains(c));
    if text.contains(',') {
        return text.split(',').count();
    }
    // A sign that stands alone joins its neighbours into one entry.
    let words = text.split_whitespace();
    let signs = words
        .clone()
        .filter(|word| ["+", "-", "*", "/"].contains(word))
        .count();
    words.count().saturating_sub(2 * signs)
}
