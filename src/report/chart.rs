//! Cost against order, as lines. Each chart compares ways of doing one job.

use super::ReportRow;
use crate::algorithm::Algorithm;
use crate::machine::Multiplication::{self, Classical, Strassen};

type Series = (&'static str, Algorithm, Multiplication);

const CHARTS: [(&str, &[Series]); 3] = [
    (
        "Inverting by schur, with each product",
        &[
            ("classical", Algorithm::Schur, Classical),
            ("Strassen", Algorithm::Schur, Strassen),
        ],
    ),
    (
        "Inverting, with classical products",
        &[
            ("schur", Algorithm::Schur, Classical),
            ("gram", Algorithm::Gram, Classical),
            ("gram-nested", Algorithm::GramNested, Classical),
        ],
    ),
    (
        "Factoring, with classical products",
        &[
            ("lu", Algorithm::Lu, Classical),
            ("leu", Algorithm::Leu, Classical),
        ],
    ),
];

/// The orders are 2, 4, … 1024.
const LEVELS: usize = 10;
const COLUMNS_PER_LEVEL: usize = 5;
const WIDTH: usize = (LEVELS - 1) * COLUMNS_PER_LEVEL + 1;
const STEPS: f64 = 10.0;
const STROKES: [char; 3] = ['─', '═', '∙'];

/// All operations over n³, at each column. It is interpolated between the
/// powers of two.
fn ratios(&(_, algorithm, multiplication): &Series) -> Vec<f64> {
    let at_levels: Vec<f64> = (1..=LEVELS)
        .map(|level| {
            algorithm.predict(1 << level, multiplication).total() as f64 / 8f64.powi(level as i32)
        })
        .collect();
    let at_column = |column: usize| {
        let (level, along) = (
            column / COLUMNS_PER_LEVEL,
            (column % COLUMNS_PER_LEVEL) as f64 / COLUMNS_PER_LEVEL as f64,
        );
        at_levels[level] * (1.0 - along) + at_levels[(level + 1).min(LEVELS - 1)] * along
    };
    (0..WIDTH).map(at_column).collect()
}

/// Draws a line through these heights, over whatever is there.
fn draw(cells: &mut [Vec<char>], heights: &[usize], stroke: char) {
    for (column, &height) in heights.iter().enumerate() {
        let next = heights.get(column + 1).copied().unwrap_or(height);
        for row in &mut cells[height.min(next)..height.max(next)] {
            row[column] = '│';
        }
        (cells[height][column], cells[next][column]) = match next.cmp(&height) {
            std::cmp::Ordering::Greater => ('╯', '╭'),
            std::cmp::Ordering::Less => ('╮', '╰'),
            std::cmp::Ordering::Equal => (stroke, stroke),
        };
    }
}

fn chart(title: &str, series: &[Series]) -> Vec<ReportRow> {
    let lines: Vec<Vec<f64>> = series.iter().map(ratios).collect();
    let all = || lines.iter().flatten().copied();
    let (lowest, highest) = (
        all().fold(f64::INFINITY, f64::min),
        all().fold(0.0, f64::max),
    );
    let step = ((highest - lowest) / STEPS * 4.0).round().max(1.0) / 4.0;
    let base = (lowest / step).round() * step;
    let height_of = |ratio: f64| ((ratio - base) / step).round() as usize;
    let mut cells = vec![vec![' '; WIDTH]; height_of(highest) + 1];
    let mut legend = vec![];
    for ((line, (name, ..)), stroke) in lines.iter().zip(series).zip(STROKES) {
        let heights: Vec<usize> = line.iter().copied().map(height_of).collect();
        draw(&mut cells, &heights, stroke);
        legend.push(format!("{stroke}{stroke}{stroke} {name}"));
    }
    let mut rows = vec![ReportRow::Heading(format!("{title}: operations / n³"))];
    let legend = legend
        .iter()
        .map(String::as_str)
        .chain(std::iter::repeat(""));
    for ((height, cells), entry) in cells.iter().enumerate().rev().zip(legend) {
        rows.push(ReportRow::Figures(format!(
            "{:>5.2} ┤{}    {entry}",
            base + height as f64 * step,
            String::from_iter(cells)
        )));
    }
    let orders: String = (1..=LEVELS)
        .map(|level| format!("{:<COLUMNS_PER_LEVEL$}", 1 << level))
        .collect();
    rows.push(ReportRow::Figures(format!("  n =  {orders}")));
    rows
}

pub fn rows() -> Vec<ReportRow> {
    CHARTS
        .iter()
        .flat_map(|(title, series)| chart(title, series))
        .collect()
}
