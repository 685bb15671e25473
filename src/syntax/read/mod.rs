//! Reading polynomials.
//!
//! Reading goes `lexer`, `statement`, `names`, `parser`. Each takes time linear in the text, and
//! `expand` bounds the arithmetic. Text with two readings is refused at the place where they part.

mod expand;
mod lexer;
mod names;
mod parser;
mod statement;
#[cfg(test)]
mod tests;

use rug::Rational;

use self::expand::Expander;
pub use self::expand::if_quick;
pub use self::names::check_declared as check_names;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::{Error, ErrorCode, Position, Result, abridge};

/// One field of a request that holds a polynomial.
pub struct Source<'a> {
    pub field: String,
    pub text: &'a str,
}

/// A reason to refuse a text, and the offset of the character at fault.
struct Fault {
    code: ErrorCode,
    at: usize,
    why: String,
}

impl Fault {
    fn invalid(at: usize, why: impl Into<String>) -> Self {
        Self { code: ErrorCode::InvalidPolynomial, at, why: why.into() }
    }

    fn too_large(at: usize, why: impl Into<String>) -> Self {
        Self { code: ErrorCode::TooLarge, at, why: why.into() }
    }

    fn locate(self, source: &Source) -> Error {
        let (mut line, mut column) = (1, 1);
        let mut characters = source.text.chars().peekable();
        for _ in 0..self.at {
            match characters.next() {
                Some('\r') if characters.peek() == Some(&'\n') => {}
                Some('\n' | '\r') => (line, column) = (line + 1, 1),
                _ => column += 1,
            }
        }
        let rest: String = characters.take(17).take_while(|c| !matches!(c, '\n' | '\r')).collect();
        let place = if line > 1 {
            format!("line {line}, column {column}")
        } else {
            format!("column {column}")
        };
        let excerpt =
            if rest.is_empty() { String::new() } else { format!(", at `{}`", abridge(&rest, 16)) };
        let mut error = Error::new(self.code, format!("{} ({place}{excerpt})", self.why));
        error.position = Some(Position { offset: self.at, line, column });
        error.in_field(&source.field)
    }
}

/// The polynomials of one request, in one set of variables. They share one allowance of work.
pub struct Reading {
    pub variables: Vec<String>,
    pub polynomials: Vec<Polynomial>,
    expander: Expander,
}

impl Reading {
    /// Without `declared` variables, they are the names that occur, in natural order.
    /// The parameters, whose names must have been checked, come after them.
    pub fn new(
        sources: &[Source],
        declared: Option<&[String]>,
        parameters: &[String],
    ) -> Result<Self> {
        let declared = declared
            .map(|names| check_names("variables", &[names, parameters].concat()))
            .transpose()?;
        let mut statements = Vec::new();
        for source in sources {
            let tokens = lexer::tokenize(source.text, declared.as_deref());
            let statement =
                tokens.and_then(|tokens| statement::unwrap(tokens, declared.as_deref()));
            statements.push(statement.map_err(|fault| fault.locate(source))?);
        }
        let mut resolver = names::Resolver::new(declared, parameters, &statements);
        let mut expressions = Vec::new();
        for (statement, source) in statements.into_iter().zip(sources) {
            expressions.push(resolver.resolve(statement).map_err(|fault| fault.locate(source))?);
        }
        let variables = resolver.into_variables();
        let mut expander = Expander::new(variables.len());
        let parse = |(tokens, source): (Vec<_>, &Source)| {
            parser::parse(&tokens, &variables, &mut expander).map_err(|fault| fault.locate(source))
        };
        let polynomials = expressions.into_iter().zip(sources).map(parse).collect::<Result<_>>()?;
        Ok(Self { variables, polynomials, expander })
    }

    /// The polynomials in coordinates centred on the point.
    pub fn centred_on(&mut self, point: &[Rational]) -> Result<Vec<Polynomial>> {
        let centre = |polynomial| {
            self.expander.translate(polynomial, point).map_err(|why| {
                Error::too_large(format!("in coordinates centred here, {why}")).in_field("point")
            })
        };
        self.polynomials.iter().map(centre).collect()
    }
}

/// Reads a rational number, such as `-1/2` or `0.25`.
pub fn read_rational(field: &str, text: &str) -> Result<Rational> {
    let source = Source { field: field.to_owned(), text };
    match Reading::new(&[source], Some(&[]), &[]) {
        Ok(reading) => Ok(reading.polynomials[0].as_constant().unwrap_or_default()),
        Err(error) if error.code == ErrorCode::TooLarge => Err(error),
        Err(_) => {
            let why =
                format!("`{}` is not a rational number such as -1/2 or 0.25", abridge(text, 40));
            Err(Error::invalid_field(field, why))
        }
    }
}

/// Reads polynomials in comma-separated variables.
#[cfg(test)]
pub fn read_for_tests(variables: &str, texts: &[&str]) -> Vec<Polynomial> {
    let variables: Vec<String> = variables.split(',').map(String::from).collect();
    let sources: Vec<Source> =
        texts.iter().map(|text| Source { field: "f".into(), text }).collect();
    Reading::new(&sources, Some(&variables), &[]).unwrap().polynomials
}
