//! Tokens to a formula, by recursive descent.

use std::iter::Peekable;
use std::vec::IntoIter;

use super::lexer::Token;
use super::{Formula, FormulaError, MAX_NESTING};

type Parsed = Result<Formula, FormulaError>;

pub fn parse(tokens: Vec<Token>) -> Parsed {
    let mut parser = Parser {
        tokens: tokens.into_iter().peekable(),
        depth: 0,
    };
    let formula = parser.any()?;
    match parser.tokens.next() {
        None => Ok(formula),
        Some(Token::Sign(')')) => Err(FormulaError::Unopened(')')),
        Some(_) => Err(FormulaError::MissingOperator),
    }
}

fn gathered(mut parts: Vec<Formula>, gather: fn(Vec<Formula>) -> Formula) -> Formula {
    if parts.len() == 1 {
        parts.remove(0)
    } else {
        gather(parts)
    }
}

struct Parser {
    tokens: Peekable<IntoIter<Token>>,
    depth: usize,
}

impl Parser {
    fn eat(&mut self, token: &Token) -> bool {
        self.tokens.next_if_eq(token).is_some()
    }

    fn nested(&mut self, rule: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        if self.depth == MAX_NESTING {
            return Err(FormulaError::TooDeep);
        }
        self.depth += 1;
        let formula = rule(self);
        self.depth -= 1;
        formula
    }

    fn list(
        &mut self,
        between: Token,
        rule: fn(&mut Self) -> Parsed,
        gather: fn(Vec<Formula>) -> Formula,
    ) -> Parsed {
        let mut parts = vec![rule(self)?];
        while self.eat(&between) {
            parts.push(rule(self)?);
        }
        Ok(gathered(parts, gather))
    }

    fn any(&mut self) -> Parsed {
        self.list(
            Token::Or,
            |parser| parser.list(Token::And, Self::comparison, Formula::All),
            Formula::Any,
        )
    }

    fn comparison(&mut self) -> Parsed {
        let left = self.sum()?;
        match self
            .tokens
            .next_if(|token| matches!(token, Token::Compare(_)))
        {
            Some(Token::Compare(how)) => Ok(Formula::Compare(left.into(), how, self.sum()?.into())),
            _ => Ok(left),
        }
    }

    fn sum(&mut self) -> Parsed {
        let mut terms = vec![self.product()?];
        while matches!(self.tokens.peek(), Some(Token::Sign('+' | '-'))) {
            terms.push(self.product()?);
        }
        Ok(gathered(terms, Formula::Sum))
    }

    fn product(&mut self) -> Parsed {
        let mut factors = vec![self.signed()?];
        loop {
            if self.eat(&Token::Sign('/')) {
                factors.push(Formula::Reciprocal(self.signed()?.into()));
            } else if self.eat(&Token::Sign('*'))
                || matches!(self.tokens.peek(), Some(Token::Name(_) | Token::Sign('(')))
            {
                factors.push(self.signed()?);
            } else {
                return Ok(gathered(factors, Formula::Product));
            }
        }
    }

    fn signed(&mut self) -> Parsed {
        let mut negative = false;
        while let Some(sign) = self
            .tokens
            .next_if(|token| matches!(token, Token::Sign('+' | '-')))
        {
            negative ^= sign == Token::Sign('-');
        }
        let value = self.atom().and_then(|atom| self.suffixed(atom))?;
        Ok(if negative {
            Formula::Negative(value.into())
        } else {
            value
        })
    }

    fn suffixed(&mut self, base: Formula) -> Parsed {
        let formula = if self.eat(&Token::Sign('\'')) {
            Formula::Transpose(base.into())
        } else if !self.eat(&Token::Sign('^')) {
            return Ok(base);
        } else if self.eat(&Token::Name("T".into())) {
            Formula::Transpose(base.into())
        } else {
            Formula::Power(base.into(), self.nested(Self::signed)?.into())
        };
        self.nested(|parser| parser.suffixed(formula))
    }

    fn atom(&mut self) -> Parsed {
        match self.tokens.next() {
            Some(Token::Number(value)) => Ok(Formula::Number(value)),
            // Names of one or two letters are values, so that `x(x+1)` is a
            // product.
            Some(Token::Name(name)) if name.len() > 2 && self.eat(&Token::Sign('(')) => {
                Ok(Formula::Call(name, self.bracketed()?.into()))
            }
            Some(Token::Name(name)) => Ok(Formula::Name(name)),
            Some(Token::Sign('(')) => self.bracketed(),
            _ => Err(FormulaError::MissingValue),
        }
    }

    fn bracketed(&mut self) -> Parsed {
        let inside = self.nested(Self::any)?;
        if self.eat(&Token::Sign(')')) {
            Ok(inside)
        } else {
            Err(FormulaError::Unclosed('('))
        }
    }
}
