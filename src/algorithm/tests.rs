//! The listings themselves, and their recurrences. Their results are tested
//! through the debugger.

use clap::ValueEnum;

use super::*;
use crate::machine::Multiplication::{Classical, Strassen};
use crate::machine::{Expr, Notation, Statement};

fn procedures() -> Vec<&'static Procedure> {
    let all = Algorithm::value_variants()
        .iter()
        .flat_map(|algorithm| algorithm.procedure().reachable());
    all.fold(vec![], |mut distinct, procedure| {
        if !distinct.contains(&procedure) {
            distinct.push(procedure);
        }
        distinct
    })
}

#[test]
fn titles_are_unique_because_they_key_the_calls_on_zeros() {
    assert!(itertools::Itertools::all_unique(
        &mut procedures().iter().map(|procedure| procedure.title)
    ));
}

#[test]
fn each_line_has_one_call_at_most_and_a_sentence_that_fits_two_rows() {
    fn calls(expr: &Expr) -> usize {
        usize::from(matches!(expr, Expr::Call(..))) + expr.parts().iter().map(calls).sum::<usize>()
    }
    for line in procedures()
        .iter()
        .flat_map(|procedure| procedure.every_line())
    {
        assert!(
            (1..=2).contains(&textwrap::wrap(&line.why, 78).len()) && line.why.ends_with('.'),
            "{}: {}",
            line.label,
            line.why
        );
        if let Statement::Bind(bindings) = &line.statement {
            assert!(
                bindings.iter().map(|(_, expr)| calls(expr)).sum::<usize>() <= 1,
                "{}",
                line.label
            );
        }
    }
}

#[test]
fn the_listings_read_as_mathematics() {
    let notation = Notation::default();
    let listing = |procedure: &Procedure| {
        let lines = procedure.listing.general.iter().take(30);
        let lines = lines.map(|line| {
            format!(
                "  {:8}{}\n",
                line.label,
                notation.text(&notation.line(line))
            )
        });
        format!("{}\n{}", procedure.title, lines.collect::<String>())
    };
    insta::assert_snapshot!(
        procedures()
            .into_iter()
            .map(listing)
            .collect::<Vec<_>>()
            .join("\n")
    );
}

#[test]
fn triangular_recurrences_give_the_known_counts() {
    let counts = |predict: fn(usize, Multiplication) -> Tally| {
        [2, 4, 8, 16]
            .map(|order| predict(order, Classical))
            .map(|tally| (tally.mul, tally.add, tally.inv))
    };
    assert_eq!(
        counts(triangular_product::predict),
        [(6, 2, 0), (40, 24, 0), (288, 224, 0), (2176, 1920, 0)]
    );
    assert_eq!(
        counts(triangular_inverse::predict),
        [(2, 0, 2), (16, 4, 4), (112, 56, 8), (800, 560, 16)]
    );
}

#[test]
fn the_manual_has_each_methods_tally() {
    for algorithm in Algorithm::value_variants() {
        let Tally { mul, add, inv } = algorithm.predict(8, Classical);
        let mut rows = include_str!("../../docs/algorithms.md").lines();
        let row = rows
            .find(|row| row.starts_with(&format!("| `{algorithm}` |")))
            .unwrap();
        assert!(row.ends_with(&format!("| {mul}, {add}, {inv} |")), "{row}");
    }
}

#[test]
fn the_closed_forms_are_the_papers() {
    let figures = |algorithm, multiplication| {
        [2, 4, 8, 16]
            .map(|order| paper::claims(algorithm, order, multiplication).remove(0))
            .map(|claim| (claim.paper, claim.ours))
    };
    assert_eq!(
        figures(Algorithm::GramNested, Classical),
        [22, 204, 1688, 13616].map(|n| (n, n))
    );
    assert_eq!(
        figures(Algorithm::GramNested, Strassen),
        [20, 166, 1214, 8602].map(|n| (n, n))
    );
    assert_eq!(
        figures(Algorithm::LuBlock, Classical),
        [(7, 7), (40, 42), (244, 268), (1648, 1864)]
    );
    assert_eq!(
        figures(Algorithm::LuBlock, Strassen).map(|(paper, _)| paper),
        [7, 39, 223, 1361]
    );
    for multiplication in [Classical, Strassen] {
        assert_eq!(
            paper::claims(Algorithm::Lu, 1024, multiplication)[2].difference(),
            None
        );
    }
}
