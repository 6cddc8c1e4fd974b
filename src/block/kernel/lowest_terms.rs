//! Reducing many numerators against one denominator with a few gcds, not one
//! each.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::integer::{fraction, gcd};
use crate::ring::{Cancelled, Interrupt};

/// Divides out what the denominator shares with every numerator, and returns
/// what is left of it.
pub fn cancel_content(
    numerators: &mut [BigInt],
    denominator: &BigInt,
    interrupt: &Interrupt,
) -> Result<BigInt, Cancelled> {
    let mut content = denominator.clone();
    for k in 0..numerators.len() {
        if content.is_one() {
            break;
        }
        interrupt.check()?;
        let (mut quotient, rest) = numerators[k].div_rem(&content);
        if !rest.is_zero() {
            let smaller = gcd(&content, &rest);
            let excess = content / &smaller;
            numerators[..k]
                .iter_mut()
                .for_each(|earlier| *earlier *= &excess);
            quotient = quotient * excess + rest / &smaller;
            content = smaller;
        }
        numerators[k] = quotient;
    }
    Ok(denominator / content)
}

pub fn reduce(
    mut numerators: Vec<BigInt>,
    denominator: &BigInt,
    interrupt: &Interrupt,
) -> Result<Vec<BigRational>, Cancelled> {
    let denominator = cancel_content(&mut numerators, denominator, interrupt)?;
    let shared = shared_part(&numerators, &denominator, interrupt)?;
    let reduced = |numerator: BigInt| {
        if numerator.is_zero() {
            return BigRational::zero();
        }
        if shared == denominator {
            return fraction(numerator, denominator.clone());
        }
        match gcd(&numerator, &shared) {
            common if common.is_one() => BigRational::new_raw(numerator, denominator.clone()),
            common => BigRational::new_raw(numerator / &common, &denominator / common),
        }
    };
    numerators
        .into_iter()
        .map(|numerator| interrupt.check().map(|()| reduced(numerator)))
        .collect()
}

/// A divisor of the denominator that holds its gcd with each nonzero numerator:
/// its gcd with their product.
fn shared_part(
    numerators: &[BigInt],
    denominator: &BigInt,
    interrupt: &Interrupt,
) -> Result<BigInt, Cancelled> {
    if denominator.bits() <= 64 {
        return Ok(denominator.clone());
    }
    let mut product = BigInt::one();
    for numerator in numerators.iter().filter(|numerator| !numerator.is_zero()) {
        interrupt.check()?;
        product = product * numerator % denominator;
    }
    Ok(gcd(&product, denominator))
}
