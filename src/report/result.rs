//! A result as text, CSV, Matrix Market or LaTeX. Everything but the matrices is a comment, so an inverse reads back.

use std::io::{self, Write};

use clap::ValueEnum;
use itertools::Itertools;
use lazy_regex::regex_captures;
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::{json, latex, sentence, summary, text};
use crate::debugger::{Factor, Matrix, Outcome, Setup};
use crate::ring::rational::Rationals;
use crate::ring::{self, Traits};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
    Csv,
    Mtx,
    Latex,
}

/// Beyond this many characters a row, aligning the columns would only add bulk.
const WIDEST_ALIGNED_ROW: usize = 400;

/// An entry that Matrix Market cannot hold gives an error of kind `InvalidData`, before anything is written.
pub fn write(out: &mut dyn Write, format: Format, setup: &Setup, traits: &Traits, outcome: &Outcome) -> io::Result<()> {
    let mark = match format {
        Format::Json => return json::result(out, setup, traits, outcome),
        Format::Text | Format::Csv => '#',
        Format::Mtx | Format::Latex => '%',
    };
    let comment = |line: &str| format!("{mark} {}\n", text::ascii(line));
    let comments: String = comments(setup, traits, outcome).iter().map(|line| comment(line)).collect();
    // A null vector must not be mistaken for an inverse, so it stays in the comments.
    let matrices = outcome.factors.iter().filter(|(factor, _)| *factor != Factor::NullVector);
    if format == Format::Mtx {
        let files: Vec<String> = matrices
            .map(|(factor, matrix)| matrix_market(matrix, &(comments.clone() + &comment(factor.symbol()))))
            .try_collect()?;
        return out.write_all(if files.is_empty() { comments } else { files.concat() }.as_bytes());
    }
    out.write_all(comments.as_bytes())?;
    for (factor, matrix) in matrices {
        out.write_all(comment(&format!("{} =", factor.symbol())).as_bytes())?;
        match format {
            Format::Latex => writeln!(out, "{}", latex::matrix(&matrix.to_rows()))?,
            _ => write_rows(out, matrix, format)?,
        }
    }
    Ok(())
}

fn comments(setup: &Setup, traits: &Traits, outcome: &Outcome) -> Vec<String> {
    let mut lines = vec![format!("{}: {}", sentence::heading(setup, traits), outcome.tally)];
    lines.extend((setup.ring != Default::default()).then(|| format!("ring: {}", setup.ring)));
    lines.extend(summary::sentences(setup, traits, outcome));
    lines.extend(
        outcome
            .determinant
            .iter()
            .filter(|value| value.len() > summary::LONGEST_QUOTED)
            .map(|value| format!("determinant = {value}")),
    );
    lines.extend(outcome.factor(Factor::NullVector).map(|vector| format!("v = {vector}")));
    if let Some([p, q]) = &outcome.permutations {
        lines.push(format!("The product of the factors has the rows {}", p.iter().map(|row| row + 1).join(" ")));
        lines.push(format!("and the columns {}, counted from 1.", q.iter().map(|column| column + 1).join(" ")));
    }
    lines
}

/// A band at a time, so that a large result is never all in memory as text.
fn write_rows(out: &mut dyn Write, matrix: &Matrix, format: Format) -> io::Result<()> {
    const BAND: usize = 64;
    let is_aligned = format == Format::Text && matrix.columns() * (matrix.most_digits() + 2) <= WIDEST_ALIGNED_ROW;
    let band = if is_aligned { matrix.rows() } else { BAND };
    for first in (0..matrix.rows()).step_by(band) {
        let rows = matrix.part(first..matrix.rows().min(first + band), 0..matrix.columns()).to_rows();
        let widths: Vec<usize> =
            (0..matrix.columns()).map(|column| rows.iter().map(|row| row[column].len()).max().unwrap_or(0)).collect();
        for row in rows {
            let line = match format {
                _ if is_aligned => row.iter().zip(&widths).map(|(entry, &width)| format!("{entry:>width$}")).join("  "),
                Format::Csv => row.join(","),
                _ => row.join(" "),
            };
            writeln!(out, "{line}")?;
        }
    }
    Ok(())
}

fn matrix_market(matrix: &Matrix, comments: &str) -> io::Result<String> {
    let rows = matrix.to_rows();
    let entries = (0..matrix.columns()).flat_map(|column| rows.iter().map(move |row| &row[column]));
    let parts: Vec<[String; 2]> = entries.map(|entry| decimal_parts(entry).ok_or(entry)).try_collect().map_err(|entry: &String| {
        let cause = format!("Matrix Market holds only finite decimals, and {} is not one; the formats text, json, csv and latex can hold it", crate::input::excerpt(entry));
        io::Error::new(io::ErrorKind::InvalidData, cause)
    })?;
    let is_complex = parts.iter().any(|[_, imaginary]| imaginary != "0");
    let body: String = parts
        .iter()
        .map(|[real, imaginary]| if is_complex { format!("{real} {imaginary}\n") } else { format!("{real}\n") })
        .collect();
    let field = if is_complex { "complex" } else { "real" };
    Ok(format!("%%MatrixMarket matrix array {field} general\n{comments}{} {}\n{body}", matrix.rows(), matrix.columns()))
}

fn decimal_parts(entry: &str) -> Option<[String; 2]> {
    let (real, imaginary) = match regex_captures!(r"^(.*?)([-+]?)(?:([\d/]+)\*)?i$", entry) {
        Some((_, real, sign, size)) => {
            (if real.is_empty() { "0" } else { real }, format!("{sign}{}", if size.is_empty() { "1" } else { size }))
        }
        None => (entry, "0".into()),
    };
    Some([decimal(real)?, decimal(&imaginary)?])
}

fn decimal(text: &str) -> Option<String> {
    let (numerator, denominator) = ring::read(&Rationals, text).ok()?.into_raw();
    let twos = denominator.trailing_zeros().unwrap_or(0) as usize;
    let (mut rest, mut fives) = (&denominator >> twos, 0);
    while (&rest % 5u8).is_zero() {
        (rest, fives) = (rest / 5u8, fives + 1);
    }
    let places = twos.max(fives);
    let digits =
        rest.is_one().then(|| (numerator.abs() * BigInt::from(10).pow(places as u32) / denominator).to_string())?;
    let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    let (whole, decimals) = digits.split_at(digits.len() - places);
    Some(format!(
        "{}{whole}{}{decimals}",
        if numerator.is_negative() { "-" } else { "" },
        if places > 0 { "." } else { "" }
    ))
}
