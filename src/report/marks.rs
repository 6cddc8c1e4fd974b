//! A marked answer, in sentences and as JSON.

use std::io::{self, Write};

use itertools::Itertools;
use serde_json::json;

use super::json::Object;
use super::text::ascii;
use crate::debugger::marking::{Claim, Judgement, Remark, Slip, Working};
use crate::formula::{Script, Term};

/// The verdict, and then what there is to say, with at most so many slips.
pub fn sentences(judgement: &Judgement, most_slips: usize) -> Vec<String> {
    let count = judgement.slips.len();
    let mut sentences = vec![match count {
        _ if judgement.is_right() => "Right.".into(),
        0 => "Wrong.".into(),
        1 if judgement.remarks.iter().any(Remark::is_a_fault) => "Wrong.".into(),
        1 => "Wrong, with just one slip.".into(),
        _ => format!("Wrong, with {count} slips."),
    }];

    let (faults, others): (Vec<_>, Vec<_>) = judgement
        .remarks
        .iter()
        .partition(|remark| remark.is_a_fault());
    sentences.extend(faults.into_iter().map(remark));
    sentences.extend(judgement.slips.iter().take(most_slips).map(slip));
    if count > most_slips {
        sentences.push(format!("And {} more.", count - most_slips));
    }
    sentences.extend(others.into_iter().map(remark));
    sentences
}

fn remark(remark: &Remark) -> String {
    match remark {
        Remark::Equation(equation) => format!("It was held to {equation}."),
        Remark::Alone(claim) => format!(
            "Only {claim} was given, so the other factor and the pivots were inferred from it."
        ),
        Remark::Rounded(decimals) => format!("Rounding to {decimals} decimals was allowed for."),
        Remark::SaysNone { is_right: true } => "There is indeed none.".into(),
        Remark::SaysNone { is_right: false } => "There is one.".into(),
        Remark::HasNone(Claim::Inverse) => "M is singular, so it has no inverse.".into(),
        Remark::HasNone(_) => "This system has no solution.".into(),
        Remark::WrongShape {
            claim,
            found,
            wanted,
        } => format!("{claim} should be {wanted}, but is {found}."),
        Remark::NoPermutation(claim) => format!("{claim} is not a permutation that fits M."),
        Remark::MissingP(rows) => format!(
            "These factors take the rows of M in the order {}, so they need a P.",
            rows.iter().map(|row| row + 1).join(" ")
        ),
        Remark::Multiple(factor) => {
            format!("Every entry is {} times the right one.", operand(factor))
        }
        Remark::Transposed => "This is the transpose of the inverse.".into(),
    }
}

/// A term, in brackets unless it is a plain number or name.
fn operand(term: &Term) -> String {
    let text = term.written(Script::Unicode);
    if text.contains(['+', '-', '/']) {
        format!("({text})")
    } else {
        text
    }
}

/// Gives `None` where there is nothing to work out.
fn sum(
    Working {
        start,
        products,
        pivot,
    }: &Working,
) -> Option<String> {
    let mut text = start.written(Script::Unicode);
    for [a, b] in products {
        text += &format!(" − {}·{}", operand(a), operand(b));
    }
    match (products.is_empty(), operand(pivot).as_str()) {
        (true, "1") => None,
        (false, "1") => Some(text),
        (true, pivot) => Some(format!("{}/{pivot}", operand(start))),
        (false, pivot) => Some(format!("({text})/{pivot}")),
    }
}

fn slip(slip: &Slip) -> String {
    let found = format!(
        "Row {}, column {} of {} is {}",
        slip.row + 1,
        slip.column + 1,
        slip.claim,
        slip.found.written(Script::Unicode)
    );
    let expected = slip
        .expected
        .as_ref()
        .map(|value| value.written(Script::Unicode));
    match (expected, slip.working.as_ref().and_then(sum)) {
        (Some(expected), Some(sum)) => format!("{found}, but should be {sum} = {expected}."),
        (Some(expected), None) => format!("{found}, but should be {expected}."),
        (None, _) => {
            format!("{found}, but its pivot is 0, so no value will do: rows must be exchanged.")
        }
    }
}

pub fn write_json(out: &mut dyn Write, judgement: &Judgement) -> io::Result<()> {
    let described = |own: &Slip| {
        json!({
            "name": own.claim,
            "row": own.row,
            "column": own.column,
            "found": own.found.to_string(),
            "expected": own.expected.as_ref().map(Term::to_string),
            "message": ascii(&slip(own)),
        })
    };
    Object::write(out, &|object| {
        object.put(
            "status",
            if judgement.is_right() {
                "right"
            } else {
                "wrong"
            },
        )?;
        object.put("slips", judgement.slips.iter().map(described).collect_vec())?;
        object.put("message", ascii(&sentences(judgement, 3).join(" ")))
    })
}
