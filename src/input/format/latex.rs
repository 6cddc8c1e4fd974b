//! LaTeX matrix environments.

use regex::{Captures, Regex};

use super::{code, margins};
use crate::formula::{MAX_DIGITS, MAX_NESTING, letters};
use crate::input::cell::diagnosis::{is_entry, is_entry_with_unknowns, known_fault};
use crate::input::error::Problem;
use crate::input::pattern::{groups, pattern};
use crate::input::scan::{Span, check_nesting, limited};
use crate::input::table::{Cell, Draft};
use crate::input::{Delimiter, Hints};
use crate::wording::excerpt;

fn opening() -> &'static Regex {
    pattern!(
        r"\\begin\s*\{\w*[mM]atrix\*?\}(?:\[[rlc]\])?|\\begin\s*\{(?:array",
        r"|tabular)\}(?:\[\w\])?\s*\{(?:[^{}]|\{[^{}]*\})*\}|\\p?matrix\s*\{"
    )
}

pub fn is_latex(text: &str) -> bool {
    text.contains('\\') && opening().is_match(text)
}

pub fn read(text: &str, hints: &Hints) -> Result<Draft, Problem> {
    let whole = Span::whole(text);
    check_nesting(whole)?;
    let mut openings = opening().find_iter(text);
    let begin = openings
        .next()
        .ok_or_else(|| Problem::new("there is no matrix environment"))?;
    if let Some(second) = openings.next() {
        return Err(Problem::at(
            second.start(),
            "this is a second matrix; give one at a time",
        ));
    }
    let (body, after) = match pattern!(r"\\end\s*\{[^{}]*\}").find_at(text, begin.end()) {
        _ if begin.as_str().ends_with('{') => whole.from(begin.end() - 1).bracketed()?,
        Some(end) => (whole.slice(begin.end()..end.start()), whole.from(end.end())),
        None => return Err(Problem::at(begin.start(), "this environment has no \\end")),
    };
    let note = account_for(after)?;
    if let Some(comma) = pattern!(r"(^|[^\d])[1-9]\d{0,2}\{,\}\d{3}($|\D)").find(body.text) {
        return Err(Problem::at(
            body.offset + comma.start(),
            "this comma is ambiguous, since it may group thousands; write a point, or nothing",
        ));
    }
    let rows = pieces(body, pattern!(r"\\\\(?:\s*\[[\d.]+\s*[a-z]{2}\])?|\\cr"))
        .filter(|row| !plain(row.text).is_empty());
    // A table may have names in its margins, where a matrix has only formulas.
    let is_table = begin.as_str().contains("tabular");
    let cell = |span: Span| Cell {
        text: if is_table {
            plain(span.text)
        } else {
            with_products(span.text)
        },
        offset: span.trim().offset,
    };
    let row = |row| {
        Ok(limited(pieces(row, pattern!("&")))?
            .into_iter()
            .map(cell)
            .collect())
    };
    let rows = limited(rows)?
        .into_iter()
        .map(row)
        .collect::<Result<Vec<_>, Problem>>()?;
    let mut draft = if is_table {
        margins::trim(rows, Delimiter::Bar, hints)
    } else {
        rows.into()
    };
    draft.notes.extend(note);
    account_for_lead(&text[..begin.start()], &mut draft)?;
    Ok(draft)
}

/// After the matrix, a formula may only close. Anything beyond its end is
/// skipped with a note.
fn account_for(after: Span) -> Result<Option<String>, Problem> {
    let closing = pattern!(
        r"^(?:\s|~|\\[,;:! ]|\\q?quad|\\right\s*(?:\\\w+|\\?\S)|\\(?:label|tag)\{[^{}]*\}|\\no(?:number|tag)|[)\]}])*"
    );
    let rest = after.from(closing.find(after.text).map_or(0, |found| found.end()));
    let ending = pattern!(r"^(?:[.,;$]|\\[\])\\]|\\end\s*\{[^{}]*\}|\s)*");
    let beyond = rest.from(ending.find(rest.text).map_or(0, |found| found.end()));
    let has_ended = beyond.offset > rest.offset
        || rest.text.starts_with('=')
        || pattern!(r"^\pL{3,}\s").is_match(rest.text);
    if beyond.text.is_empty() {
        Ok(None)
    } else if has_ended && !pattern!(r"^[-+*/^']|\\[pb]?mod\b").is_match(beyond.text) {
        Ok(Some(format!(
            "skipped {} after the matrix",
            excerpt(beyond.text)
        )))
    } else {
        Err(Problem::at(
            after.offset,
            format!(
                "{} follows the matrix and changes it; give the matrix alone",
                excerpt(after.text)
            ),
        ))
    }
}

fn pieces<'a>(text: Span<'a>, separator: &'static Regex) -> impl Iterator<Item = Span<'a>> {
    separator.split(text.text).map(move |piece| Span {
        text: piece,
        offset: text.offset + piece.as_ptr().addr() - text.text.as_ptr().addr(),
    })
}

/// What stands between the equals sign, or the start of the formula, and the
/// matrix. A scalar multiplies the matrix, words are skipped with a note, and
/// anything else is refused.
fn account_for_lead(before: &str, draft: &mut Draft) -> Result<(), Problem> {
    let mark = pattern!(r"=\s*&|[=$:]|\\[\[(]|\\begin\{[^{}]*\}|\n\s*\n")
        .find_iter(before)
        .last();
    let skipped = |text: &str| format!("skipped {} before the matrix", excerpt(text.trim()));
    let start = mark.map_or(0, |mark| mark.end());
    let opening_and_name =
        pattern!(r"^(?:[\s${]|\\[\[(]|\\begin\{[^{}]*\}|\\displaystyle)*(?:[^$=\n]*=\s*&?)?$");
    if !opening_and_name.is_match(&before[..start]) {
        draft.notes.push(skipped(&before[..start]));
    }
    let is_in_formula = match mark.map_or("", |mark| mark.as_str()) {
        "$" => pattern!(r"\$+").find_iter(before).count() % 2 == 1,
        "\\[" | "\\(" => true,
        other => other.starts_with('='),
    };
    let lead = pattern!(r"(\\left\s*(\\\w+|\\?\S)|[(\[])\s*$")
        .replace_all(&before[start..], "")
        .replace('&', " ");
    let text = if is_in_formula {
        with_products(&lead)
    } else {
        plain(&lead)
    };
    // Braces that are still open only group the matrix.
    let text = match text.trim_matches(['{', ' ']).trim_end_matches('*').trim() {
        "" => return Ok(()),
        "-" => "-1",
        text => text,
    };
    // A capital is likelier to name a matrix, and `(a)` an exercise.
    let is_a_name = pattern!(r"[A-Z]|^\([a-z]\)$").is_match(text);
    let is_scalar = is_entry(text) || !is_a_name && is_entry_with_unknowns(text);
    if is_scalar && known_fault(text).is_none() {
        code::refuse_sum(text, start)?;
        draft.factors.push(Cell {
            text: text.into(),
            offset: start,
        });
        return Ok(());
    }
    let may_be_formula = is_in_formula && text.contains(char::is_alphabetic)
        || pattern!(r"[\d)*/+-]\s*$|\\").is_match(text);
    let is_numbered_heading = pattern!(r"^\pL{3,}[\pL ]* \d+$").is_match(text);
    if may_be_formula && !is_numbered_heading {
        return Err(Problem::before_matrix(start, lead.trim()));
    }
    draft.notes.push(skipped(text));
    Ok(())
}

/// In a formula, a few letters side by side are a product. Longer runs, and
/// text, stay as they are for the ring to judge.
fn with_products(latex: &str) -> String {
    let text = plain(latex);
    if latex.contains("\\text") || latex.contains("\\mathit") || known_fault(&text).is_some() {
        return text;
    }
    let spaced = pattern!(r"\\?\p{Alphabetic}{2,}").replace_all(&text, |run: &Captures| {
        let is_word = run[0].starts_with('\\')
            || run[0].chars().count() > 4
            || ["sqrt", "sin", "cos", "tan", "exp", "log", "ln", "im"].contains(&&run[0]);
        if is_word {
            run[0].into()
        } else {
            itertools::join(run[0].chars(), "*")
        }
    });
    spaced.into()
}

/// Greek letters, subscripts, sines and cosines.
fn plain_symbols(latex: &str) -> String {
    let text = pattern!(r"\\(?:var)?([A-Za-z]+)").replace_all(latex, |command: &Captures| {
        letters::greek(&command[1]).map_or_else(|| command[0].into(), |letter| format!(" {letter}"))
    });
    let text = pattern!(r"(\p{Alphabetic})\s*_(?:(\d)|\{(\d+)\})").replace_all(&text, "$1$2$3 ");
    let call = pattern!(
        r"\\(sin|cos)\s*(\^\d|\^\{\d+\})?\s*(?:\(([^()]*)\)|\{([^{}]*)\}|(\d*\s*\p{Alphabetic}\d*))"
    );
    call.replace_all(&text, " $1($3$4$5)$2 ").into()
}

fn plain(latex: &str) -> String {
    let mut text = latex.trim().to_string();
    if !text.contains(['\\', '{', '~', '$', '_']) || text.len() > 4 * MAX_DIGITS {
        return text;
    }
    text = pattern!(r"(\d)\\,(\d{3})")
        .replace_all(&text, "$1$2")
        .replace("\\%", "%");
    text = pattern!(
        r"\\(text)?color\s*\{[^{}]*\}|\\[hv]?phantom\s*(\{[^{}]*\}|\S)",
        r"|\\(hline|toprule|midrule|bottomrule|displaystyle|textstyle|q?quad",
        r"|left|right|[,;:! ]|math(rm|bf|it)|text(bf)?|boldsymbol|num)|[~$]"
    )
    .replace_all(&text, " ")
    .into();
    for (command, meaning) in [
        ("{,}", "."),
        ("{-}", "-"),
        ("\\cdots", "..."),
        ("\\cdot", "*"),
        ("\\times", "*"),
        ("\\partial", " D"),
        ("\\imath", " i"),
    ] {
        text = text.replace(command, meaning);
    }
    text = plain_symbols(&text);
    text = pattern!(r"\\(?:[dtcs]|nice)?frac")
        .replace_all(&text, "\\frac")
        .into();
    text = pattern!(r"\\frac\s*(\w)")
        .replace_all(&text, "\\frac{$1}")
        .into();
    text = pattern!(r"(\\frac\s*\{[^{}]*\}|\\sqrt)\s*(\w)")
        .replace_all(&text, "$1{$2}")
        .into();
    if let Some([_, sign, whole, over, under]) = groups(
        pattern!(r"^\s*([-+]?)\s*(\d+)\s*\\frac\{(\d+)\}\{(\d+)\}\s*$"),
        &text,
    ) {
        return format!("{sign}({whole}+{over}/{under})");
    }
    // Innermost braces first. Any that outlast the limit on nesting are left
    // for the ring to refuse.
    for _ in 0..MAX_NESTING {
        let next = pattern!(r"\\frac\s*\{([^{}]*)\}\s*\{([^{}]*)\}|\{([^{}]*)\\over\b([^{}]*)\}")
            .replace_all(&text, "(($1$3)/($2$4))");
        let next = pattern!(r"\\sqrt\s*\{([^{}]*)\}").replace_all(&next, " sqrt($1)");
        let next = pattern!(r"(^|[^}c\s])\s*\{([^{}]*)\}")
            .replace_all(&next, "$1($2)")
            .into_owned();
        if std::mem::replace(&mut text, next) == text {
            break;
        }
    }
    text.trim().into()
}
