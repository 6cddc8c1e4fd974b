//! Costs as lines of text: measured, predicted by recurrence, and claimed by
//! the paper.

use itertools::Itertools;
use serde::Serialize;

use super::ReportRow;
use super::text::grouped;
use crate::algorithm::paper::claims;
use crate::debugger::{Contender, Options, Status};
use crate::machine::{Ledger, Tally};

fn columns(label: &str, cells: [String; 3]) -> String {
    format!(
        "{label:<34}{:>15}{:>15}{:>11}",
        cells[0], cells[1], cells[2]
    )
}

fn heading(label: &str, names: [&str; 3]) -> ReportRow {
    ReportRow::Heading(columns(label, names.map(Into::into)))
}

fn tally_row(label: &str, tally: Tally) -> ReportRow {
    ReportRow::Figures(columns(
        label,
        [tally.mul, tally.add, tally.inv].map(grouped),
    ))
}

const KINDS: [&str; 3] = ["mul", "add", "inv"];

#[derive(Serialize)]
pub struct Prediction {
    tally: Tally,
    paper: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    measured: Option<Tally>,
}

pub fn prediction(options: Options, order: usize, measured: Option<&Ledger>) -> Prediction {
    let Options {
        algorithm,
        multiplication,
        ..
    } = options;
    Prediction {
        tally: algorithm.predict(order, multiplication),
        paper: claims(algorithm, order, multiplication)
            .first()
            .map(|claim| claim.paper),
        measured: measured.map(|ledger| ledger.total),
    }
}

/// `measured` is the work of a run, and whether that run has finished.
pub fn report(options: Options, order: usize, measured: Option<(&Ledger, bool)>) -> Vec<ReportRow> {
    let (padded, predicted) = (
        order.next_power_of_two(),
        options.algorithm.predict(order, options.multiplication),
    );
    let mut rows = vec![
        heading(&format!("{} at order {padded}", options.algorithm), KINDS),
        tally_row("predicted by recurrence", predicted),
    ];
    if let Some((ledger, is_finished)) = measured {
        rows.push(tally_row(
            if is_finished {
                "measured"
            } else {
                "measured so far"
            },
            ledger.total,
        ));
        rows.push(tally_row("  of which lost on failed pivots", ledger.lost));
        if ledger.fallbacks.work.total() > 0 {
            rows.push(tally_row("  of which in fallbacks", ledger.fallbacks.work));
        }
        if is_finished && ledger.total != predicted {
            let cause = if options.skip_zeros {
                "They differ because work on zero and identity blocks was skipped."
            } else if ledger.total - ledger.lost == predicted {
                "They differ by exactly the work that was lost on failed pivots."
            } else {
                "They differ because the recurrence takes every first candidate \
                 to be invertible, and this matrix has singular blocks."
            };
            rows.push(ReportRow::Prose(cause.into()));
        }
    }
    if padded != order {
        rows.push(ReportRow::Prose(format!(
            "Order {order} is padded to {padded}, and the padding is counted."
        )));
    }
    rows.extend(against_the_paper(options, order));
    if let Some((ledger, _)) = measured.filter(|(ledger, _)| !ledger.shares.is_empty()) {
        rows.push(heading("By procedure and block order", KINDS));
        let shares = ledger
            .shares
            .iter()
            .sorted_by_key(|share| (share.procedure.title, std::cmp::Reverse(share.order)));
        rows.extend(shares.map(|share| {
            tally_row(
                &format!("{}, order {}", share.procedure.title, share.order),
                share.tally,
            )
        }));
    }
    rows
}

fn against_the_paper(options: Options, order: usize) -> Vec<ReportRow> {
    let claims = claims(options.algorithm, order, options.multiplication);
    if claims.is_empty() {
        return vec![ReportRow::Prose(
            "The paper has no closed form for this method; it has them for gram and lu-block."
                .into(),
        )];
    }
    let figures = claims.iter().map(|claim| {
        let verdict = if claim.difference().is_some() {
            "differs"
        } else {
            "agrees"
        };
        ReportRow::Figures(columns(
            claim.name,
            [grouped(claim.paper), grouped(claim.ours), verdict.into()],
        ))
    });
    let causes = claims
        .iter()
        .filter_map(|claim| claim.difference())
        .map(|cause| ReportRow::Prose(cause.into()));
    [heading(
        "The paper's count: mul + inv",
        ["paper", "recurrence", ""],
    )]
    .into_iter()
    .chain(figures)
    .chain(causes)
    .collect()
}

pub fn comparison(contenders: &[Contender]) -> Vec<ReportRow> {
    let line = |cells: [String; 6]| {
        format!(
            "{:<13}{:<10}{:>14}{:>14}{:>10}{:>14}",
            cells[0], cells[1], cells[2], cells[3], cells[4], cells[5]
        )
    };
    let rows = contenders.iter().map(
        |Contender {
             algorithm,
             status,
             ledger,
         }| {
            let outcome = match status {
                Some(Status::Ok) => "✓ done",
                Some(Status::Singular) => "✗ singular",
                Some(Status::Stuck) => "✗ stuck",
                None => "✗ overflow",
            };
            let [mul, add, inv, lost] = [
                ledger.total.mul,
                ledger.total.add,
                ledger.total.inv,
                ledger.lost.total(),
            ]
            .map(grouped);
            ReportRow::Figures(line([
                algorithm.to_string(),
                outcome.into(),
                mul,
                add,
                inv,
                lost,
            ]))
        },
    );
    let legend = ReportRow::Prose(
        "Lost is the work on failed pivots. Stuck says nothing about the matrix.".into(),
    );
    [ReportRow::Heading(line(
        ["method", "outcome", "mul", "add", "inv", "lost"].map(Into::into),
    ))]
    .into_iter()
    .chain(rows)
    .chain([legend])
    .collect()
}
