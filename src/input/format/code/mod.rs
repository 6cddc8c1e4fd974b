//! Matrices in brackets, as programming languages accept and print them.

pub mod brackets;
mod constructor;
pub mod language;
mod transcript;

use crate::input::cell::diagnosis::{Content, content};
use crate::input::error::Problem;
use crate::input::pattern::{groups, pattern};
use crate::input::scan::{Span, blanked, check_nesting, has_any};
use crate::input::table::{Cell, Draft};
use crate::wording::excerpt;
use brackets::{maple_rows, matlab_rows, nested_rows, starts_with_row};
use transcript::Lead;

/// Where a matrix expression starts, past any prompt and assignment.
pub struct Statement {
    line_start: usize,
    start: usize,
    /// Whether it was typed at a prompt, so that any printout after it is only
    /// output.
    pub is_command: bool,
}

/// The first line that opens a matrix, unless a row of numbers comes before it.
pub fn find(text: &str) -> Option<Statement> {
    if !has_any(text, &['[', '{', '<', '(']) {
        return None;
    }
    // The commonest input needs none of the patterns, which are slow to compile.
    if is_bare_literal(text) {
        return Some(Statement {
            line_start: 0,
            start: 0,
            is_command: false,
        });
    }
    let opening = pattern!(
        r"^(?:[-+\d./()e ]+\*\s*",
        r"|-\s*)?(?:[\pL_][\w.]*(?:\{[\w{}, ]*\})?[(\[]\s*",
        r"|[mM]atrix\s+\(\s*)*(?:[\[{]|<[^\pL/]|<[xID]\b|$)|^(?:Int|UInt",
        r"|Float|Big|Rational|Complex|Any|Real",
        r"|Number)\w*(?:\{[\w{}, ]*\})?\["
    );
    for line in Span::whole(text).lines().take(200) {
        let lead = Lead::of(line.text);
        let rest = line.from(lead.length);
        let is_size = pattern!(r"^[\[(]\d+\s*(x|×|rows|by)\s*\d*\b.*[\])]\W*$").is_match(rest.text)
            && !rest.text.contains(',')
            && content(&rest.text[1..]) == Content::Word;
        let is_constructor = pattern!(
            r"^(?:[-+\d./()e ]+\*\s*)?(\w+\.)*(\w*[mM]atrix|mat|array|[rc]bind",
            r"|structure|t|reshape)\s?\((\s*$|[^)]*[\[({'\x22:])"
        )
        .is_match(rest.text);
        let is_tuple = || {
            rest.text.starts_with('(')
                && Span::whole(text)
                    .from(rest.offset)
                    .trim()
                    .bracketed()
                    .is_ok_and(|(inside, after)| {
                        after.text.trim().is_empty() && inside.text.contains([',', ';'])
                    })
        };
        if !rest.text.trim().is_empty()
            && !is_size
            && (opening.is_match(rest.text) || is_constructor || is_tuple())
        {
            return Some(Statement {
                line_start: line.offset,
                start: rest.offset,
                is_command: lead.is_command(),
            });
        }
        if line
            .text
            .split([',', ';', '\t', ' '])
            .filter(|word| !word.is_empty())
            .take(3)
            .all(|word| content(word) == Content::Number)
        {
            return None;
        }
    }
    None
}

/// Whether the text opens a bracket at once, and has no word on that line.
fn is_bare_literal(text: &str) -> bool {
    let first_line = text.lines().next().unwrap_or_default();
    first_line.starts_with(['[', '{'])
        && first_line.is_ascii()
        && !first_line.contains(char::is_alphabetic)
}

pub fn read(text: &str, statement: Statement) -> Result<Draft, Problem> {
    let lines_before = || Span::whole(&text[..statement.line_start]).lines();
    if let Some(last) = lines_before().last()
        && is_unfinished(last.text)
    {
        let lead = last.trim();
        return Err(Problem::before_matrix(lead.offset, lead.text));
    }
    let titles = lines_before().filter(|line| !line.text.trim_end().ends_with('='));
    let mut draft = Draft {
        notes: titles
            .map(|line| format!("skipped the line {}", excerpt(line.text)))
            .collect(),
        ..Draft::default()
    };
    let text = with_signs_attached(without_continuations(text));
    let mut rest = Span::whole(&text).from(statement.start).trim();
    check_nesting(rest)?;
    if let Some([whole, factor]) = groups(pattern!(r"^(?:([-+\d./()e ]+)\*|-)\s*"), rest.text) {
        refuse_sum(factor, rest.offset)?;
        draft.factors.push(Cell {
            text: if factor.is_empty() {
                "-1"
            } else {
                factor.trim()
            }
            .into(),
            offset: rest.offset,
        });
        rest = rest.from(whole.len());
    }
    let after = expression(rest, &mut draft)?;
    draft.notes.extend(transcript::account_for(
        after,
        &Lead::of(&text[statement.line_start..statement.start]),
    )?);
    Ok(draft)
}

/// Whether a line ends in an operator, whose operand is then on the next.
fn is_unfinished(line: &str) -> bool {
    let line = line.trim_end().trim_end_matches("...").trim_end();
    line.strip_suffix(['+', '-', '*', '/', '\\', '@'])
        .is_some_and(|rest| {
            rest.trim_end()
                .ends_with(|c: char| c.is_alphanumeric() || ")]".contains(c))
                && rest.contains('=')
        })
}

/// Refuses one line such as `A = c*[1 2; 3 4]`, in which [`find`] sees no
/// statement, so that it is not taken for a row of a table.
pub fn refuse_expression(text: &str) -> Result<(), Problem> {
    let line = Span::whole(text).trim();
    if line.text.contains('\n') || !has_any(line.text, &['[', '{']) {
        return Ok(());
    }
    let rest = line.from(Lead::of(line.text).length);
    match groups(pattern!(r"^([^,;\t\[{]+?)\(?[\[{][\s\[{]*[-\d]"), rest.text) {
        Some([_, lead]) => {
            let lead = rest.slice(0..lead.len()).trim();
            Err(Problem::before_matrix(lead.offset, lead.text))
        }
        None => Ok(()),
    }
}

/// What stands before a matrix multiplies all of it only if it is a single
/// term.
pub fn refuse_sum(factor: &str, offset: usize) -> Result<(), Problem> {
    let terms =
        Span::whole(factor.trim_start_matches(['+', '-', ' '])).split(|c| c == '+' || c == '-');
    // A sign after one of these belongs to an exponent or a factor.
    let ends_a_term = |term: &Span| !term.text.ends_with(['e', 'E', '*', '/', '^']);
    if terms.filter(ends_a_term).nth(1).is_none() {
        return Ok(());
    }
    Err(Problem::at(
        offset,
        format!(
            "{} stands before the matrix, and is a sum that changes it; give the matrix alone",
            excerpt(factor)
        ),
    ))
}

/// Maxima's printout sets a minus sign one space before its number, and parts
/// its columns by two or more.
fn with_signs_attached(text: String) -> String {
    if !text.contains("- ")
        || !Span::whole(&text)
            .lines()
            .any(|line| brackets::is_spacer(&line))
    {
        return text;
    }
    text.replace("  - ", "   -").replace("[ - ", "[  -")
}

/// Blanks the marks of a statement that goes on: MATLAB's trailing `...`, and
/// the second prompts of Python and R.
fn without_continuations(text: &str) -> String {
    let marks = if text.contains(">>>") || text.contains("...:") {
        pattern!(r"(?m)^[ \t]*(\.{3,4}:?)[ \t]+\S")
    } else if text.starts_with("> ") && text.contains("\n+ ") {
        pattern!(r"(?m)^(\+) ")
    } else if text.contains("...") && !pattern!(r"\[\s*\[").is_match(text) {
        pattern!(r"[^\s.][ \t]*(\.\.\.[ \t]*\n)")
    } else {
        return text.into();
    };
    blanked(
        text,
        marks
            .captures_iter(text)
            .filter_map(|mark| Some(mark.get(1)?.range())),
    )
}

/// Reads one matrix into the draft, and returns the text after it.
fn expression<'a>(text: Span<'a>, draft: &mut Draft) -> Result<Span<'a>, Problem> {
    let [head, name, bracket] = groups(
        pattern!(r"^([\pL_][\w.]*)(?:\{[\w{}, ]*\})?\s*([(\[])"),
        text.text,
    )
    .unwrap_or_default();
    let (inside, mut after) = text.from(head.len() - bracket.len()).bracketed()?;
    if bracket == "(" || name.ends_with("Form") {
        constructor::read(
            Span {
                text: name,
                offset: text.offset,
            },
            inside,
            expression,
            draft,
        )?;
    } else if !name.is_empty()
        && !pattern!(r"^(Int|UInt|Float|Big|Rational|Complex|Any|Real|Number)").is_match(name)
    {
        return Err(Problem::at(
            text.offset,
            format!(
                "{} is not a way of writing a matrix that blockstep reads",
                excerpt(name)
            ),
        ));
    } else if text.text.starts_with('<') {
        draft.rows = maple_rows(inside)?;
    } else if pattern!(r"^[\s,;]*\[").is_match(after.text) && !inside.text.contains([';', '[']) {
        // Sage, Maple and SymPy print each row in its own brackets, with none
        // around them all.
        while pattern!(r"^[\s,;]*\[").is_match(after.text) {
            after = after.from(after.text.find('[').unwrap_or(0)).bracketed()?.1;
        }
        draft.rows = nested_rows(text.slice(0..after.offset - text.offset))?;
    } else if let Some(rows) = brackets::joined_blocks(inside)? {
        draft.rows = rows;
    } else if starts_with_row(inside.trim()) {
        draft.rows = nested_rows(inside)?;
    } else {
        draft.rows = matlab_rows(inside)?;
    }
    if let Some([whole, rows, columns]) =
        groups(pattern!(r"^\.reshape\(\(?(\d+),\s*(\d+)\)?\)"), after.text)
    {
        let entries = std::mem::take(&mut draft.rows).concat();
        draft.rows = constructor::shaped(
            entries,
            [rows, columns].map(|size| size.parse().ok()),
            constructor::Filling::ByRows,
            after.offset,
        )?;
        after = after.from(whole.len());
    }
    Ok(after)
}
