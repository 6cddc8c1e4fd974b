//! An outcome in sentences. Singular and stuck are explained, not just
//! announced.

use crate::algorithm::Algorithm;
use crate::debugger::{Check, Factor, Outcome, Setup, Status};
use crate::machine::{Fallbacks, Mix};
use crate::ring::Traits;

/// A longer determinant is described, not quoted.
pub const LONGEST_QUOTED: usize = 60;

/// What was found, then how it was checked, then any warning.
pub fn sentences(setup: &Setup, traits: &Traits, outcome: &Outcome) -> Vec<String> {
    let rounds = traits.rounds();
    let mut sentences = vec![match outcome.status {
        Status::Ok => found(setup, outcome),
        Status::Singular => singular(setup, outcome, rounds),
        Status::Stuck => stuck(setup),
    }];
    sentences.extend(outcome.caveat.clone());
    sentences.extend(fallbacks(&outcome.fallbacks));
    sentences.extend(
        outcome
            .check
            .iter()
            .flat_map(|check| checked(check, rounds)),
    );
    sentences.extend(warning(outcome, traits).map(|warning| format!("Warning: {warning}.")));
    sentences
}

fn found(setup: &Setup, outcome: &Outcome) -> String {
    let rank = outcome
        .rank
        .map_or(String::new(), |rank| format!(" M has rank {rank}"));
    let determinant = match &outcome.determinant {
        Some(value) if value.len() > LONGEST_QUOTED => {
            format!(" and a determinant of {} characters", value.len())
        }
        Some(value) => format!(" and determinant {value}"),
        None => String::new(),
    };
    let unpermuted = outcome
        .permutations
        .iter()
        .flatten()
        .all(|order| order.is_sorted());
    match (setup.options.algorithm, setup.options.mix) {
        (Algorithm::Lu, _) => format!("M = P·L·U·Q.{rank}{determinant}."),
        (Algorithm::Leu, _) => format!("L·M·U = E.{rank}."),
        (Algorithm::LuBlock, _) => "M = P·L·U·Q.".into(),
        (Algorithm::Ldu, _) => "M = P·L·D·U·Q, where D is block diagonal: not a true LU.".into(),
        (Algorithm::LuRandom, Mix::LowerUpper) if unpermuted => {
            "This factors left·M·right. No pivoting was needed, so it does give \
             an LU of M: (left⁻¹·L)·(U·right⁻¹)."
                .into()
        }
        (Algorithm::LuRandom, Mix::LowerUpper) => {
            "This factors left·M·right, with pivoting, so it gives no LU of M. \
             The method lu gives M = P·L·U·Q."
                .into()
        }
        (Algorithm::LuRandom, _) => {
            "This factors left·M·right. It gives no LU of M, since left⁻¹·L is \
             not triangular. The method lu gives M = P·L·U·Q."
                .into()
        }
        _ => "M is invertible.".into(),
    }
}

fn fallbacks(Fallbacks { count, largest, .. }: &Fallbacks) -> Option<String> {
    let (order, labels) = largest.as_ref()?;
    let place = format!(
        "at the position {}, where a block of order {order} has four singular quadrants",
        itertools::join(labels.iter().rev(), "/")
    );
    Some(if *count == 1 {
        format!("It fell back {place}.")
    } else {
        format!("It fell back {count} times, above all {place}.")
    })
}

fn singular(setup: &Setup, outcome: &Outcome, rounds: bool) -> String {
    let numerically = format!(
        "M is numerically singular: a pivot fell below {:e} of the scale, which is no proof.",
        setup.options.tolerance
    );
    match (rounds, outcome.factor(Factor::NullVector)) {
        (false, _) => {
            "M is singular: it sends the nonzero vector v to zero, and no inverse could undo that."
                .into()
        }
        (true, Some(_)) => numerically,
        (true, None) => {
            numerically
                + " Elimination on M itself finds full rank; try another method, or --tolerance."
        }
    }
}

fn stuck(setup: &Setup) -> String {
    let (order, _) = setup.size();
    let cause = match setup.options.algorithm {
        Algorithm::FourSchur if !order.is_power_of_two() => {
            format!(
                "four-schur needs an order of 2^k, a power of two, and padding \
                 order {order} makes B and C singular"
            )
        }
        Algorithm::FourSchur => "four-schur needs all four blocks and their complements to be \
             invertible, at every level"
            .into(),
        Algorithm::LuRandom => "no random draw gave an invertible block at every level".into(),
        _ => "at some level, no block could be the pivot".into(),
    };
    format!(
        "Stuck: {cause}. M may still be invertible; the method {} is never stuck.",
        setup.options.algorithm.never_stuck()
    )
}

fn checked(check: &Check, rounds: bool) -> Vec<String> {
    let equation = check.equation;
    let mut sentences = vec![match (check.residual, rounds) {
        (None, false) => format!("Checked by multiplying back: {equation}."),
        (Some(_), false) => {
            format!(
                "The check failed: multiplying back does not give {equation}. \
                 Please report this matrix."
            )
        }
        (residual, true) => format!(
            "The residual of {equation} is {}.",
            short(residual.unwrap_or(0.0))
        ),
    }];
    sentences.extend(
        check
            .error
            .map(|error| format!("The error against the exact answer is {}.", short(error))),
    );
    sentences
}

/// For a ring that rounds: why the outcome should not be trusted.
pub fn warning(outcome: &Outcome, traits: &Traits) -> Option<&'static str> {
    let check = outcome.check.as_ref().filter(|_| traits.rounds())?;
    match (outcome.status, check.exact_status) {
        (Status::Ok, Some(Status::Singular)) => {
            Some("in exact arithmetic M is singular, so this result is noise")
        }
        (Status::Singular, Some(Status::Ok)) => Some("in exact arithmetic M is invertible"),
        (Status::Ok, _) if check.is_poor() => {
            Some("this result is poor; rounding has cost half of its digits or more")
        }
        _ => None,
    }
}

fn short(relative: f64) -> String {
    if relative == 0.0 {
        "0".into()
    } else {
        format!("{relative:.1e}")
    }
}
