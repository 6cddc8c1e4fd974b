//! Cost against order, for the methods and the two products. Letters mark the
//! points, so it needs no colour.

use super::ReportRow;
use crate::algorithm::Algorithm;
use crate::machine::Multiplication;

const SERIES: [(char, Algorithm); 6] = [
    ('L', Algorithm::Lu),
    ('S', Algorithm::Schur),
    ('G', Algorithm::Gram),
    ('N', Algorithm::GramNested),
    ('E', Algorithm::Leu),
    ('F', Algorithm::FourSchur),
];

/// The axis doubles every four columns, from 1/2 to 64.
const TICKS: [&str; 8] = ["1/2", "1", "2", "4", "8", "16", "32", "64"];
const COLUMNS_PER_DOUBLING: usize = 4;
const WIDTH: usize = TICKS.len() * COLUMNS_PER_DOUBLING;

fn points(order: usize, multiplication: Multiplication) -> String {
    let mut row: Vec<char> = (0..WIDTH)
        .map(|column| {
            if column % COLUMNS_PER_DOUBLING == 0 {
                '∙'
            } else {
                ' '
            }
        })
        .collect();
    for (letter, algorithm) in SERIES {
        let ratio =
            algorithm.predict(order, multiplication).total() as f64 / (order as f64).powi(3);
        let column = ((ratio.log2() + 1.0) * COLUMNS_PER_DOUBLING as f64)
            .round()
            .clamp(0.0, WIDTH as f64 - 1.0) as usize;
        // A letter that would hide another stands just beside it.
        if let Some(cell) = row[column..]
            .iter_mut()
            .find(|cell| !cell.is_ascii_uppercase())
        {
            *cell = letter;
        }
    }
    row.into_iter().collect()
}

pub fn rows() -> Vec<ReportRow> {
    let axis: String = TICKS
        .map(|tick| format!("{tick:<COLUMNS_PER_DOUBLING$}"))
        .concat();
    let mut rows = vec![ReportRow::Heading(format!(
        "order  {:<WIDTH$}   Strassen products",
        "Classical products"
    ))];
    for level in 1..=10 {
        let order = 1 << level;
        let classical = points(order, Multiplication::Classical);
        let strassen = points(order, Multiplication::Strassen);
        rows.push(ReportRow::Figures(format!(
            "{order:>5} │{classical}  │{strassen}"
        )));
    }
    let legend = SERIES.map(|(letter, algorithm)| format!("{letter} {algorithm}"));
    rows.push(ReportRow::Figures(format!("       {axis}   {axis}")));
    rows.push(ReportRow::Figures(legend.join("   ")));
    rows.push(ReportRow::Prose(
        "The axis is all operations divided by n³. With no failed pivot, inverse is S.".into(),
    ));
    rows
}
