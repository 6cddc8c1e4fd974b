//! Seeded exercises with small whole entries. Each is built from unit
//! triangular factors, so its inverse is whole too.

use std::str::FromStr;

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};

use crate::block::{Grid, MAX_ORDER};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExerciseKind {
    Dense,
    SingularCorner,
    AllSingular,
    Rank(usize),
}

impl ExerciseKind {
    pub const NAMES: [&str; 4] = ["dense", "singular-corner", "all-singular", "rank:R"];
}

#[derive(Debug, thiserror::Error)]
pub enum ExerciseError {
    #[error("the kinds are {}", ExerciseKind::NAMES.join(", "))]
    UnknownKind,
    #[error("the order must be from 1 to {MAX_ORDER}")]
    Order,
    #[error("a matrix of order 1 has no corner block; singular-corner needs order 2 or more")]
    NoCorner,
    #[error(
        "below order 3 a singular block is a zero entry, and four of them leave \
         no inverse; all-singular needs order 3 or more"
    )]
    NoInverse,
    #[error("a matrix of order {order} has rank {order} at most, not {rank}")]
    Rank { order: usize, rank: usize },
}

impl FromStr for ExerciseKind {
    type Err = ExerciseError;

    fn from_str(text: &str) -> Result<Self, ExerciseError> {
        match (
            text,
            text.strip_prefix("rank:")
                .and_then(|rank| rank.parse().ok()),
        ) {
            (_, Some(rank)) => Ok(Self::Rank(rank)),
            ("dense", _) => Ok(Self::Dense),
            ("singular-corner", _) => Ok(Self::SingularCorner),
            ("all-singular", _) => Ok(Self::AllSingular),
            _ => Err(ExerciseError::UnknownKind),
        }
    }
}

type Whole = Grid<i64>;

/// The exercise as CSV.
pub fn exercise(order: usize, kind: ExerciseKind, seed: u64) -> Result<String, ExerciseError> {
    match kind {
        _ if !(1..=MAX_ORDER).contains(&order) => return Err(ExerciseError::Order),
        ExerciseKind::SingularCorner if order < 2 => return Err(ExerciseError::NoCorner),
        ExerciseKind::AllSingular if order < 3 => return Err(ExerciseError::NoInverse),
        ExerciseKind::Rank(rank) if rank > order => {
            return Err(ExerciseError::Rank { order, rank });
        }
        _ => {}
    }
    let mut maker = Maker {
        random: ChaCha8Rng::seed_from_u64(seed),
        order,
    };
    // Of several draws, the first with one-digit entries and the fewest zeros
    // is the best to work by hand.
    let awkwardness = |m: &Whole| {
        (
            m.cells().iter().map(|x| x.abs().max(9)).max(),
            m.cells().iter().filter(|&&x| x == 0).count(),
        )
    };
    let best = (0..if order <= 16 { 12 } else { 1 })
        .map(|_| maker.make(kind))
        .min_by_key(awkwardness);
    Ok(best
        .iter()
        .flat_map(Whole::each_row)
        .map(|row| itertools::join(row, ",") + "\n")
        .collect())
}

fn product(x: &Whole, y: &Whole) -> Whole {
    let rows = x.each_row().flat_map(|row| {
        let mut sums = vec![0; y.columns()];
        for (a, y_row) in row.iter().zip(y.each_row()).filter(|(a, _)| **a != 0) {
            sums.iter_mut()
                .zip(y_row)
                .for_each(|(sum, b)| *sum += a * b);
        }
        sums
    });
    Grid::from_cells(y.columns(), rows.collect())
}

struct Maker {
    random: ChaCha8Rng,
    order: usize,
}

impl Maker {
    /// Lower triangular with ±1 on the diagonal, and zero wherever `keep` says
    /// no.
    fn lower(&mut self, keep: impl Fn(usize, usize) -> bool) -> Whole {
        let choices: &[i64] = if self.order <= 4 {
            &[-1, 1, -2, 2, 1, 3]
        } else {
            &[-1, 1]
        };
        Grid::from_fn(self.order, self.order, |i, j| {
            match self.random.next_u32() as usize {
                draw if i == j => choices[draw % 2],
                draw if i > j && keep(i, j) => choices[draw % choices.len()],
                _ => 0,
            }
        })
    }

    fn make(&mut self, kind: ExerciseKind) -> Whole {
        let (n, half) = (self.order, self.order.next_power_of_two() / 2);
        let same_half = |i, j| kind != ExerciseKind::AllSingular || (i < half) == (j < half);
        let (mut l, mut u) = (self.lower(same_half), self.lower(same_half).transposed());
        let rotated = |m: &Whole, rows: usize, columns: usize| {
            Grid::from_fn(n, n, |i, j| m[((i + rows) % n, (j + columns) % n)])
        };
        match kind {
            ExerciseKind::Dense => product(&l, &u),
            ExerciseKind::Rank(rank) => product(
                &l,
                &Grid::from_fn(n, n, |i, j| if i < rank { u[(i, j)] } else { 0 }),
            ),
            // A zero row in U's corner makes B singular, and exchanging the
            // block columns moves B to the top left.
            ExerciseKind::SingularCorner if n.is_power_of_two() => {
                (half..n).for_each(|j| u[(half - 1, j)] = 0);
                rotated(&product(&l, &u), 0, half)
            }
            // Padding leaves only D as a pivot. So make the trailing block
            // singular, and rotate it to the top left.
            ExerciseKind::SingularCorner => {
                let lead = n - half;
                (0..lead).for_each(|k| l[(n - 1, k)] = l[(n - 2, k)] + i64::from(k == 0));
                (lead..n).for_each(|j| {
                    u[(0, j)] = (lead..n)
                        .map(|k| (l[(n - 2, k)] - l[(n - 1, k)]) * u[(k, j)])
                        .sum()
                });
                rotated(&product(&l, &u), lead, lead)
            }
            // One line from each half changes sides, which leaves every block
            // short of full rank.
            ExerciseKind::AllSingular => {
                let crossed = |i| {
                    if i == 0 {
                        half
                    } else if i == half {
                        0
                    } else {
                        i
                    }
                };
                let mixed = product(
                    &self.lower(same_half).transposed(),
                    &Grid::from_fn(n, n, |i, j| u[(crossed(i), j)]),
                );
                product(&product(&l, &mixed), &self.lower(same_half))
            }
        }
    }
}
