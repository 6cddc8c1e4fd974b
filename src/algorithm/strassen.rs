//! Seven products in place of eight: V. Strassen, *Gaussian Elimination is not
//! Optimal*, 1969.

use super::names::*;
use super::writing::bind;
use crate::machine::Line;

/// From the quadrants of X and Y to those of Z.
pub fn lines() -> Vec<Line> {
    let product = |name, value, nth: &str, serves: &str| {
        bind(name, value).why(format!(
            "The {nth} of Strassen's seven products. It goes into {serves}."
        ))
    };
    let sum = |name, value| {
        bind(name, value)
            .why("The unwanted terms of these products cancel. Only sums are needed now.")
    };
    vec![
        product(m1, (X11 + X22) * (Y11 + Y22), "first", "Z₁₁ and Z₂₂"),
        product(m2, (X21 + X22) * Y11, "second", "Z₂₁ and Z₂₂"),
        product(m3, X11 * (Y12 - Y22), "third", "Z₁₂ and Z₂₂"),
        product(m4, X22 * (Y21 - Y11), "fourth", "Z₁₁ and Z₂₁"),
        product(m5, (X11 + X12) * Y22, "fifth", "Z₁₁ and Z₁₂"),
        product(m6, (X21 - X11) * (Y11 + Y12), "sixth", "Z₂₂"),
        product(m7, (X12 - X22) * (Y21 + Y22), "last", "Z₁₁"),
        sum(Z11, m1 + m4 - m5 + m7),
        sum(Z12, m3 + m5),
        sum(Z21, m2 + m4),
        sum(Z22, m1 - m2 + m3 + m6),
    ]
}
