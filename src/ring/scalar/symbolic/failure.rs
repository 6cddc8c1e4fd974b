//! Where denominators are zero: their evident factors, and the rational roots
//! of those in one unknown.

use itertools::Itertools;
use num_rational::BigRational;
use num_traits::Zero;

use super::{Expression, Symbolic};
use crate::formula::Term;
use crate::ring::polynomial::roots::candidate_roots;
use crate::ring::polynomial::sparse::Sparse;

/// A longer factor is counted, not written out.
const MOST_TERMS: usize = 30;

/// The coefficients of a polynomial in one variable, with that variable.
fn in_one_variable(polynomial: &Sparse) -> Option<(usize, Vec<BigRational>)> {
    let [variable] = polynomial.variables()[..] else {
        return None;
    };
    let coefficients = polynomial
        .coefficients_in(variable)
        .iter()
        .map(|part| part.as_constant().map(BigRational::from_integer))
        .collect::<Option<_>>();
    Some((variable, coefficients?))
}

impl Symbolic {
    pub(super) fn places_of_failure(&self, entries: &[&Expression]) -> Option<String> {
        let mut factors: Vec<Sparse> = vec![];
        let denominators = entries
            .iter()
            .filter_map(|entry| entry.parts())
            .map(|(_, under)| under);
        let mut pending: Vec<Sparse> = denominators.dedup().cloned().collect();
        while let Some(polynomial) = pending.pop().filter(|_| !self.interrupt.is_raised()) {
            if polynomial.as_constant().is_some() {
                continue;
            }
            let shared = factors.iter().enumerate().find_map(|(index, known)| {
                let parts = known.cofactors(&polynomial, &self.interrupt);
                parts[0].as_constant().is_none().then_some((index, parts))
            });
            match shared {
                Some((index, [common, known_rest, rest])) => {
                    factors[index] = common;
                    pending.extend([known_rest, rest]);
                }
                None => match self.evident_factors(&polynomial) {
                    Some(parts) => pending.extend(parts),
                    None => factors.push(polynomial),
                },
            }
        }
        let places = factors
            .iter()
            .map(|factor| self.place(factor))
            .sorted()
            .join(" or ");
        (!places.is_empty()).then_some(places)
    }

    /// Two factors, if one of the easy ways finds them.
    fn evident_factors(&self, polynomial: &Sparse) -> Option<[Sparse; 2]> {
        let divided_by = |divisor: &Sparse| {
            let [common, rest, _] = polynomial.cofactors(divisor, &self.interrupt);
            (common.as_constant().is_none() && rest.as_constant().is_none())
                .then_some([common, rest])
        };
        for variable in polynomial.variables() {
            // The derivative shares every repeated factor, and every factor
            // that is free of this variable.
            let found = divided_by(&polynomial.derivative(variable))
                .or_else(|| divided_by(&Sparse::variable(variable)));
            if found.is_some() {
                return found;
            }
        }
        let (variable, coefficients) = in_one_variable(polynomial)?;
        let value_at = |x: &BigRational| {
            coefficients
                .iter()
                .rev()
                .fold(BigRational::zero(), |sum, coefficient| {
                    sum * x + coefficient
                })
        };
        let mut candidates = candidate_roots(&coefficients)
            .into_iter()
            .take_while(|_| !self.interrupt.is_raised());
        let root = candidates.find(|root| value_at(root).is_zero())?;
        let scaled = Sparse::variable(variable)
            .times(&Sparse::constant(root.denom().clone()), &self.interrupt);
        divided_by(&scaled.plus(&Sparse::constant(-root.numer())))
    }

    fn place(&self, factor: &Sparse) -> String {
        if let Some((variable, coefficients)) = in_one_variable(factor)
            && let [constant, slope] = coefficients.as_slice()
        {
            return format!(
                "at {} = {}",
                self.up_to_sign(&Sparse::variable(variable)),
                Term::Rational(-constant / slope)
            );
        }
        match factor.terms().len() {
            count if count > MOST_TERMS => format!("where a polynomial of {count} terms is zero"),
            _ => format!("where {} = 0", self.up_to_sign(factor)),
        }
    }
}
