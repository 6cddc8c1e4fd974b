//! Text to tokens. Numbers are read exactly, and their size is checked before
//! they are built.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Comparison, FormulaError, LetterD, MAX_DIGITS};
use crate::integer::times_power_of_ten;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(BigRational),
    Name(String),
    Compare(Comparison),
    And,
    Or,
    /// One of `+ - * / ^ ( ) '`.
    Sign(char),
}

const OPERATORS: [(&str, Token); 12] = [
    ("==", Token::Compare(Comparison::Is(Ordering::Equal))),
    ("!=", Token::Compare(Comparison::IsNot(Ordering::Equal))),
    ("<=", Token::Compare(Comparison::IsNot(Ordering::Greater))),
    (">=", Token::Compare(Comparison::IsNot(Ordering::Less))),
    ("=", Token::Compare(Comparison::Is(Ordering::Equal))),
    ("<", Token::Compare(Comparison::Is(Ordering::Less))),
    (">", Token::Compare(Comparison::Is(Ordering::Greater))),
    ("&&", Token::And),
    ("||", Token::Or),
    ("**", Token::Sign('^')),
    ("·", Token::Sign('*')),
    ("−", Token::Sign('-')),
];

pub fn tokens(text: &str, letter_d: LetterD) -> Result<Vec<Token>, FormulaError> {
    let mut tokens = vec![];
    let mut rest = text.trim_start();
    let mut digits_left = MAX_DIGITS;
    while let Some(first) = rest.chars().next() {
        if tokens.len() > 4 * MAX_DIGITS {
            return Err(FormulaError::TooLarge);
        }
        tokens.push(if first.is_ascii_digit() || first == '.' {
            Token::Number(number(&mut rest, letter_d, &mut digits_left)?)
        } else if first.is_alphabetic() {
            match take_while(&mut rest, char::is_alphanumeric) {
                "and" => Token::And,
                "or" => Token::Or,
                name => Token::Name(name.into()),
            }
        } else if let Some((spelling, token)) = OPERATORS
            .iter()
            .find(|(spelling, _)| rest.starts_with(spelling))
        {
            rest = &rest[spelling.len()..];
            token.clone()
        } else if "+-*/^()'".contains(first) {
            rest = &rest[1..];
            Token::Sign(first)
        } else {
            return Err(FormulaError::StrayCharacter(first));
        });
        rest = rest.trim_start();
    }
    Ok(tokens)
}

fn take_while<'a>(rest: &mut &'a str, wanted: impl Fn(char) -> bool) -> &'a str {
    let (taken, after) = rest.split_at(rest.find(|c| !wanted(c)).unwrap_or(rest.len()));
    *rest = after;
    taken
}

fn take_digits<'a>(rest: &mut &'a str) -> &'a str {
    take_while(rest, |c| c.is_ascii_digit())
}

fn number(
    rest: &mut &str,
    letter_d: LetterD,
    digits_left: &mut usize,
) -> Result<BigRational, FormulaError> {
    let whole = take_digits(rest);
    let mut decimals = "";
    if let Some(after) = rest.strip_prefix('.') {
        *rest = after;
        decimals = take_digits(rest);
    }
    let exponent = exponent(rest, letter_d)?;
    let size = (whole.len() + decimals.len()).saturating_add(exponent.unsigned_abs() as usize);
    *digits_left = digits_left
        .checked_sub(size)
        .ok_or(FormulaError::TooLarge)?;
    let mantissa: BigInt = [whole, decimals]
        .concat()
        .parse()
        .map_err(|_| FormulaError::LonePoint)?;
    Ok(times_power_of_ten(
        mantissa,
        i64::from(exponent) - decimals.len() as i64,
    ))
}

fn exponent(rest: &mut &str, letter_d: LetterD) -> Result<i32, FormulaError> {
    let is_marker = |c| matches!(c, 'e' | 'E' | 'd') || c == 'D' && letter_d == LetterD::Exponent;
    let Some(signed) = rest.strip_prefix(is_marker) else {
        return Ok(0);
    };
    let mut after = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    if take_digits(&mut after).is_empty() {
        return Ok(0);
    }
    *rest = after;
    signed[..signed.len() - after.len()]
        .parse()
        .map_err(|_| FormulaError::TooLarge)
}
