//! A text to read, and the place where it is at fault.

use crate::runtime::error::{Error, ErrorCode, Position, abridge};

/// What a field may hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Expected {
    Polynomial,
    PolynomialOrList,
    /// Here a new line or a semicolon begins a new polynomial, as a comma does.
    List,
}

/// One field of a request that holds polynomials.
pub struct Source<'a> {
    pub field: String,
    pub text: &'a str,
    pub expected: Expected,
}

/// A reason to refuse a text, and the offset of the character at fault.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    code: ErrorCode,
    at: usize,
    why: String,
}

impl Fault {
    pub fn invalid(at: usize, why: impl Into<String>) -> Self {
        Self { code: ErrorCode::InvalidPolynomial, at, why: why.into() }
    }

    pub fn too_large(at: usize, why: impl Into<String>) -> Self {
        Self { code: ErrorCode::TooLarge, at, why: why.into() }
    }

    pub fn is_too_large(&self) -> bool {
        self.code == ErrorCode::TooLarge
    }

    pub fn locate(self, source: &Source) -> Error {
        let mut position = Position { offset: self.at, line: 1, column: 1 };
        let mut characters = source.text.chars().peekable();
        for _ in 0..self.at {
            match characters.next() {
                Some('\r') if characters.peek() == Some(&'\n') => {}
                Some('\n' | '\r') => {
                    position.line += 1;
                    position.column = 1;
                }
                _ => position.column += 1,
            }
        }
        let rest: String = characters.take(17).take_while(|c| !matches!(c, '\n' | '\r')).collect();
        let place = match position {
            Position { line: 1, column, .. } => format!("column {column}"),
            Position { line, column, .. } => format!("line {line}, column {column}"),
        };
        let excerpt =
            if rest.is_empty() { String::new() } else { format!(", at `{}`", abridge(&rest, 16)) };
        let mut error = Error::new(self.code, format!("{} ({place}{excerpt})", self.why));
        error.position = Some(position);
        error.in_field(&source.field)
    }
}
