//! Evaluating a line's expressions, and counting what they cost.

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use num_rational::BigRational;

use super::environment::Environment;
use super::value::look_up;
use super::{Expr, Fault, Literal, Name, Size, Tally, Triangle, Unary, Value};
use crate::block::{Block, Grid, Permutation};
use crate::ring::Ring;

/// Random entries lie within ± this: short enough to read, and wide enough that
/// a minor is rarely zero.
const RANDOM_RANGE: i64 = 30;

pub struct Evaluator<'a, R: Ring> {
    pub environment: &'a Environment<R>,
    pub bindings: &'a [(Name, Value<R>)],
    /// The order of the call that the line belongs to.
    pub order: usize,
    /// What the line's call returned, once it has.
    pub returned: Option<&'a Value<R>>,
    pub spent: Tally,
}

impl<R: Ring> Evaluator<'_, R> {
    pub fn value(&mut self, expr: &Expr) -> Result<Value<R>, Fault> {
        let ring = &self.environment.ring;
        Ok(match expr {
            Expr::Name(name) => look_up(self.bindings, name.0)
                .ok_or(Fault::Listing)?
                .clone(),
            Expr::Literal(literal, size) => self.literal(*literal, *size),
            Expr::Quadrant(name, quadrant) => {
                Value::Block(self.block(&Expr::Name(*name))?.quadrant(ring, *quadrant))
            }
            Expr::Unary(operation, operand) => self.unary(*operation, operand)?,
            Expr::Add(terms) => match (self.value(&terms[0])?, self.value(&terms[1])?) {
                (Value::Rank(a), Value::Rank(b)) => Value::Rank(a + b),
                (Value::Block(a), Value::Block(b)) => self.sum(&a, &b)?,
                _ => return Err(Fault::Listing),
            },
            Expr::Sub(terms) => {
                let (a, b) = (self.block(&terms[0])?, self.block(&terms[1])?);
                self.sum(&a, &b.neg(ring))?
            }
            Expr::Scalars(factors) => {
                self.spent += Tally::MUL;
                Value::Block(self.block(&factors[0])?.mul(
                    ring,
                    &self.block(&factors[1])?,
                    &self.environment.monitor.interrupt,
                )?)
            }
            Expr::Select(factors) => match (self.value(&factors[0])?, self.value(&factors[1])?) {
                (Value::Permutation(p), Value::Permutation(q)) => Value::Permutation(p.times(&q)),
                (Value::Permutation(p), Value::Block(x)) => Value::Block(x.with_rows(ring, &p)),
                (Value::Block(x), Value::Permutation(q)) => Value::Block(x.with_columns(ring, &q)),
                _ => return Err(Fault::Listing),
            },
            Expr::Join(parts) => {
                match [
                    self.value(&parts[0])?,
                    self.value(&parts[1])?,
                    self.value(&parts[2])?,
                    self.value(&parts[3])?,
                ] {
                    [
                        Value::Block(a),
                        Value::Block(b),
                        Value::Block(c),
                        Value::Block(d),
                    ] => Value::Block(Block::join([a, b, c, d])),
                    [
                        Value::Permutation(a),
                        Value::Permutation(b),
                        Value::Permutation(c),
                        Value::Permutation(d),
                    ] => Value::Permutation(Permutation::join([&a, &b, &c, &d])),
                    _ => return Err(Fault::Listing),
                }
            }
            Expr::Call(..) => self.returned.ok_or(Fault::Listing)?.clone(),
        })
    }

    pub fn block(&mut self, expr: &Expr) -> Result<Block<R>, Fault> {
        if let Value::Block(block) = self.value(expr)? {
            Ok(block)
        } else {
            Err(Fault::Listing)
        }
    }

    fn permutation(&mut self, expr: &Expr) -> Result<Permutation, Fault> {
        self.value(expr)?
            .permutation()
            .cloned()
            .ok_or(Fault::Listing)
    }

    fn sum(&mut self, a: &Block<R>, b: &Block<R>) -> Result<Value<R>, Fault> {
        if !(self.environment.settings.skip_zeros && (a.is_zero() || b.is_zero())) {
            self.spent += Tally::block_sum(a.order());
        }
        Ok(Value::Block(a.add(
            &self.environment.ring,
            b,
            &self.environment.monitor.interrupt,
        )?))
    }

    fn unary(&mut self, operation: Unary, operand: &Expr) -> Result<Value<R>, Fault> {
        let ring = &self.environment.ring;
        Ok(match operation {
            Unary::Negate => Value::Block(self.block(operand)?.neg(ring)),
            Unary::Reciprocal => {
                self.spent += Tally::INV;
                let inverse = ring.inverse(&self.block(operand)?.entry(ring, 0, 0));
                Value::Block(Block::scalar(ring, inverse.ok_or(Fault::Listing)?))
            }
            Unary::Adjoint(twist) => {
                let block = self.block(operand)?;
                Value::Block(block.adjoint(
                    ring,
                    twist as i64 * block.order() as i64,
                    &self.environment.monitor.interrupt,
                )?)
            }
            Unary::FillDiagonal => Value::Block(self.block(operand)?.with_full_diagonal(ring)),
            Unary::Transpose => Value::Permutation(self.permutation(operand)?.transposed()),
            Unary::FreeRows => Value::Permutation(self.permutation(operand)?.free_rows()),
            Unary::FreeColumns => {
                Value::Permutation(self.permutation(operand)?.transposed().free_rows())
            }
            Unary::RowsWithOnesFirst => {
                Value::Permutation(self.permutation(operand)?.ones_first().0)
            }
            Unary::ColumnsWithOnesFirst => {
                Value::Permutation(self.permutation(operand)?.ones_first().1)
            }
            Unary::Rank => Value::Rank(self.permutation(operand)?.rank()),
        })
    }

    fn literal(&self, literal: Literal, size: Size) -> Value<R> {
        let order = self.order / if size == Size::Half { 2 } else { 1 };
        match literal {
            Literal::Zero => Value::Block(Block::zero(order)),
            Literal::Identity => Value::Block(Block::identity(order)),
            Literal::Unmoved => Value::Permutation(Permutation::identity(order)),
            Literal::NoOnes => Value::Permutation(Permutation::zero(order)),
            Literal::Exchange => Value::Permutation(Permutation::exchange(order)),
            Literal::Rank(rank) => Value::Rank(rank),
            Literal::Random(triangle, draw) => Value::Block(self.random(triangle, draw)),
        }
    }

    /// Drawn at the user's size and then padded. Session files depend on these
    /// exact draws.
    fn random(&self, triangle: Triangle, draw: u64) -> Block<R> {
        let Environment {
            ring,
            settings,
            size,
            ..
        } = self.environment;
        let mut random = ChaCha8Rng::seed_from_u64(settings.seed);
        random.set_stream(draw);
        let entry = |row: usize, column: usize| match triangle {
            _ if row == column => ring.one(),
            Triangle::Lower if row < column => ring.zero(),
            Triangle::Upper if row > column => ring.zero(),
            _ => {
                let value = i64::from(random.next_u32()) % (2 * RANDOM_RANGE + 1) - RANDOM_RANGE;
                ring.embed(&BigRational::from_integer(value.into()))
                    .unwrap_or_else(|_| ring.zero())
            }
        };
        Block::embed(ring, Grid::from_fn(size.0, size.0, entry))
    }
}
