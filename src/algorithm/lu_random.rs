//! Block LU after random triangular mixing: the paper's section 3.5.

use std::sync::LazyLock;

use super::lu_block::{self, LU_BLOCK};
use super::names::*;
use super::triangular_product::{self, times_triangular, triangular_times};
use super::writing::*;
use crate::machine::Triangle::{Lower, Upper};
use crate::machine::{Handling, Kind, Line, Listing, Literal, Mix, Procedure, Triangle, Verdict};

pub static LU_RANDOM: Procedure = Procedure {
    name: "randomised",
    title: "random mixing",
    kind: Kind::Factorisation,
    parameters: &[M],
    results: &[P, L, U, Q, left, right],
    listing: LazyLock::new(|| Listing {
        special: vec![(
            |circumstances| circumstances.settings.mix == Mix::UpperLower,
            draws(Upper, Lower),
        )],
        general: draws(Lower, Upper),
    }),
    predict: |order, multiplication| {
        triangular_product::predict(order, multiplication) * 2
            + lu_block::predict(order, multiplication)
    },
};

const REDRAWS: usize = 8;

fn draws(on_left: Triangle, on_right: Triangle) -> Vec<Line> {
    let mut lines = vec![];
    for failures in 0..=REDRAWS {
        let random = |triangle, side| whole(Literal::Random(triangle, 2 * failures as u64 + side));
        let draw = [
            bind(left, random(on_left, 0)).why(
                "Draw a random triangular factor from the seed. Its unit \
                     diagonal makes it invertible.",
            ),
            bind(right, random(on_right, 1)).why("Draw the factor for the other side."),
            bind(W, triangular_times(on_left, left, M)).why("Mix the rows of M."),
            bind(N, times_triangular(W, on_right, right))
                .why("Mix the columns. N has M's rank, and very likely an invertible block."),
            receive("draw", &[P, L, U, Q], &LU_BLOCK, N)
                .on_failure(Handling::TryNextIfStuck)
                .why("Factor N, not M, by block LU. If that is stuck, draw again."),
        ];
        lines.extend(draw.map(|line| {
            let label = format!("{}{}", line.label, failures + 1);
            line.labelled(label)
                .when(move |call| call.failures() == failures)
        }));
    }
    let why = "Every draw was stuck. M may be singular, or the field too small for luck.";
    lines.push(
        fail("stuck", Verdict::Stuck)
            .captioned("out of draws: stuck")
            .when(|call| call.failures() > REDRAWS)
            .why(why),
    );
    lines
}
