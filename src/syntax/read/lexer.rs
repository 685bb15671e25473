//! Turns pasted text into tokens, whether it came from a program, a PDF or LaTeX.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::Fault;
use super::expand::coefficient_excess;
use super::names::segments;
use crate::runtime::error::abridge;
use crate::syntax::characters::{Class, GREEK, normalize};
use crate::syntax::limits::MAX_COEFFICIENT_BITS;

/// The most decimal digits that fit the limit on bits.
const MAX_DIGITS: usize = MAX_COEFFICIENT_BITS * 3 / 10;

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Number(Rational),
    /// Letters, digits and underscores that `names` has yet to cut into names.
    Word(String),
    Name(String),
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    /// LaTeX's `\frac`.
    Fraction,
    Open(char),
    Close(char),
    Equals,
    Comma,
    /// What ends a statement or a sentence: `;`, `$`, `.` or `:`.
    Stop,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Gap {
    None,
    Space,
    LineBreak,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub at: usize,
    /// What parts it from the token before.
    pub gap: Gap,
}

struct Lexer<'a> {
    /// Normalised characters, each with its offset in the text.
    characters: Vec<(Class, usize)>,
    next: usize,
    declared: Option<&'a [String]>,
    tokens: Vec<Token>,
    gap: Gap,
}

/// The tokens, of which the last is `End`.
pub fn tokenize(text: &str, declared: Option<&[String]>) -> Result<Vec<Token>, Fault> {
    let characters = normalize(text);
    let mut lexer = Lexer { characters, next: 0, declared, tokens: Vec::new(), gap: Gap::None };
    while let Some(&(class, at)) = lexer.characters.get(lexer.next) {
        lexer.token(class, at)?;
    }
    lexer.push(Kind::End, text.chars().count());
    Ok(lexer.tokens)
}

impl Lexer<'_> {
    fn push(&mut self, kind: Kind, at: usize) {
        self.tokens.push(Token { kind, at, gap: std::mem::replace(&mut self.gap, Gap::None) });
    }

    fn skip(&mut self, gap: Gap) {
        if gap > self.gap {
            self.gap = gap;
        }
    }

    fn plain(&self, ahead: usize) -> Option<char> {
        match self.characters.get(self.next + ahead) {
            Some(&(Class::Plain(character), _)) => Some(character),
            _ => None,
        }
    }

    fn is_digit(&self, ahead: usize) -> bool {
        self.plain(ahead).is_some_and(|character| character.is_ascii_digit())
    }

    fn eat(&mut self, wanted: char) -> bool {
        let found = self.plain(0) == Some(wanted);
        self.next += usize::from(found);
        found
    }

    fn take(&mut self, pick: impl Fn(Class) -> Option<char>) -> String {
        let run: String = self.characters[self.next..].iter().map_while(|c| pick(c.0)).collect();
        self.next += run.chars().count();
        run
    }

    fn take_plain(&mut self, test: impl Fn(&char) -> bool) -> String {
        self.take(|class| if let Class::Plain(c) = class { Some(c).filter(&test) } else { None })
    }

    fn token(&mut self, class: Class, at: usize) -> Result<(), Fault> {
        let character = match class {
            Class::Plain(character) => character,
            Class::Superscript(_) => return self.superscript(at),
            Class::Subscript(_) => {
                return Err(Fault::invalid(at, "a subscript must follow a name"));
            }
            Class::Greek(name) => {
                self.next += 1;
                return self.word(name.to_owned(), at);
            }
            Class::Vulgar(numerator, denominator) => {
                self.next += 1;
                self.push(Kind::Number((numerator, denominator).into()), at);
                return Ok(());
            }
        };
        if character.is_ascii_digit() || character == '.' && self.is_digit(1) {
            return self.number(at);
        }
        if character.is_ascii_alphabetic() {
            let letters = self.take_plain(char::is_ascii_alphanumeric);
            return self.word(letters, at);
        }
        self.next += 1;
        let kind = match character {
            '+' => Kind::Plus,
            '-' => Kind::Minus,
            '*' if self.eat('*') => Kind::Power,
            '*' => Kind::Times,
            '/' => Kind::Divide,
            '^' => Kind::Power,
            '(' | '[' | '{' => Kind::Open(character),
            ')' => Kind::Close('('),
            ']' => Kind::Close('['),
            '}' => Kind::Close('{'),
            '=' => Kind::Equals,
            ':' if self.eat('=') => Kind::Equals,
            ',' => Kind::Comma,
            '$' if self.tokens.is_empty() => return Ok(()),
            ';' | '$' | '.' | ':' => Kind::Stop,
            '\\' => return self.command(at),
            '\u{8}' | '\u{c}' => {
                let why =
                    "this is a control character; in JSON, LaTeX's backslashes must be doubled";
                return Err(Fault::invalid(at, why));
            }
            _ if character.is_whitespace() || matches!(character, '&' | '~') => {
                self.skip(if matches!(character, '\n' | '\r') {
                    Gap::LineBreak
                } else {
                    Gap::Space
                });
                return Ok(());
            }
            _ => {
                let shown = character.escape_debug();
                let why = format!(
                    "`{shown}` (U+{:04X}) has no meaning in a polynomial",
                    character as u32
                );
                return Err(Fault::invalid(at, why));
            }
        };
        self.push(kind, at);
        Ok(())
    }

    fn superscript(&mut self, at: usize) -> Result<(), Fault> {
        let digits =
            self.take(|class| if let Class::Superscript(c) = class { Some(c) } else { None });
        let value = integer(&digits, at)?;
        self.push(Kind::Power, at);
        self.push(Kind::Number(value.into()), at);
        Ok(())
    }

    fn number(&mut self, at: usize) -> Result<(), Fault> {
        let mut digits = self.take_plain(char::is_ascii_digit);
        let mut scale = 0i64;
        if self.eat('.') {
            let decimals = self.take_plain(char::is_ascii_digit);
            scale -= decimals.len() as i64;
            digits += &decimals;
        }
        scale += self.decimal_exponent(at)?;
        if digits.len() as u64 + scale.unsigned_abs() > MAX_DIGITS as u64 {
            return Err(Fault::too_large(at, coefficient_excess()));
        }
        let value = Rational::from(integer(&digits, at)?);
        let value = if scale == 0 { value } else { value * Rational::from(10).pow(scale as i32) };
        self.push(Kind::Number(value), at);
        Ok(())
    }

    /// The `e-3` of `1.5e-3`, unless that `e` could be a variable.
    fn decimal_exponent(&mut self, at: usize) -> Result<i64, Fault> {
        let Some(letter @ ('e' | 'E')) = self.plain(0) else { return Ok(0) };
        let sign = self.plain(1).filter(|sign| matches!(sign, '+' | '-'));
        if !self.is_digit(1 + usize::from(sign.is_some())) {
            return Ok(0);
        }
        let Some(declared) = self.declared else {
            let why = format!("`{letter}` may be a power of ten or a variable: give `variables`");
            return Err(Fault::invalid(at, why));
        };
        if declared.iter().any(|name| name.starts_with(letter)) {
            return Ok(0);
        }
        self.next += 1 + usize::from(sign.is_some());
        // The bound keeps a short text from standing for a huge number many times over.
        let digits = self.take_plain(char::is_ascii_digit);
        let exponent = digits.parse::<i64>().ok().filter(|&exponent| exponent < 1000);
        let exponent = exponent
            .ok_or_else(|| Fault::too_large(at, "write so large a power of ten as 10^n"))?;
        Ok(if sign == Some('-') { -exponent } else { exponent })
    }

    /// Completes a word with its subscripts: `x_1`, `x_{12}`, `x₁` and `x[1]` all give `x_1`.
    fn word(&mut self, mut word: String, at: usize) -> Result<(), Fault> {
        loop {
            let lowered =
                self.take(|class| if let Class::Subscript(c) = class { Some(c) } else { None });
            let digits = (1..).take_while(|&ahead| self.is_digit(ahead)).count();
            let index = if !lowered.is_empty() {
                lowered
            } else if self.plain(0) == Some('[')
                && digits > 0
                && self.plain(digits + 1) == Some(']')
            {
                self.next += 1;
                let index = self.take_plain(char::is_ascii_digit);
                self.next += 1;
                index
            } else if self.eat('_') {
                if !self.eat('{') {
                    let rest = self.take_plain(char::is_ascii_alphanumeric);
                    if rest.is_empty() {
                        return Err(Fault::invalid(at, "the subscript is missing after `_`"));
                    }
                    word = word + "_" + &rest;
                    continue;
                }
                self.braced_subscript(at)?
            } else {
                break;
            };
            word = word + "_" + &index;
            if self.plain(0) != Some('[') {
                break;
            }
        }
        self.push(Kind::Word(word), at);
        Ok(())
    }

    /// What follows `_{`, as it stands in a name: `{1, 2}` gives `1_2`.
    fn braced_subscript(&mut self, at: usize) -> Result<String, Fault> {
        let written = self.take_plain(|c| c.is_ascii_alphanumeric() || matches!(c, ',' | ' '));
        let index = written.replace(' ', "").replace(',', "_");
        if index.split('_').any(str::is_empty) || !self.eat('}') {
            let why = "a subscript holds only letters and digits, with commas between its parts";
            return Err(Fault::invalid(at, why));
        }
        // The braces are not kept, and without them `x_{1y}` would read as a product.
        let ending = format!("_{index}");
        let is_declared =
            self.declared.unwrap_or_default().iter().any(|name| name.ends_with(&ending));
        if !is_declared && segments(&format!("x{ending}")).len() > 1 {
            let why =
                format!("list the name that ends in `{}` in `variables`", abridge(&ending, 20));
            return Err(Fault::invalid(at, why));
        }
        Ok(index)
    }

    fn command(&mut self, at: usize) -> Result<(), Fault> {
        let name = self.take_plain(char::is_ascii_alphabetic);
        match name.as_str() {
            "" => {
                let symbol = self.plain(0);
                self.next += 1;
                match symbol {
                    Some('{') => self.push(Kind::Open('{'), at),
                    Some('}') => self.push(Kind::Close('{'), at),
                    Some(')' | ']') => self.push(Kind::Stop, at),
                    Some('(' | '[') if self.tokens.is_empty() => {}
                    Some(',' | ';' | ':' | '!' | ' ' | '\\' | '\n' | '\r') => self.skip(Gap::Space),
                    _ => return Err(Fault::invalid(at, "a backslash must begin a LaTeX command")),
                }
            }
            "cdot" | "times" | "ast" => self.push(Kind::Times, at),
            "div" => self.push(Kind::Divide, at),
            "coloneqq" => self.push(Kind::Equals, at),
            "frac" | "dfrac" | "tfrac" | "cfrac" => self.fraction(at),
            "left" | "right" => drop(self.eat('.')),
            "big" | "Big" | "bigg" | "Bigg" | "bigl" | "bigr" | "Bigl" | "Bigr" | "biggl"
            | "biggr" | "Biggl" | "Biggr" | "quad" | "qquad" | "displaystyle" | "textstyle"
            | "nonumber" | "notag" | "mathrm" | "mathit" => self.skip(Gap::Space),
            "begin" | "end" if self.eat('{') => {
                self.take_plain(|c| c.is_ascii_alphabetic() || *c == '*');
                if !self.eat('}') {
                    return Err(Fault::invalid(at, "the environment's name is not closed"));
                }
            }
            _ => {
                let letter = name.strip_prefix("var").unwrap_or(&name);
                if !GREEK.iter().any(|(_, greek)| *greek == letter) {
                    let why = format!("`\\{}` has no meaning in a polynomial", abridge(&name, 20));
                    return Err(Fault::invalid(at, why));
                }
                self.word(letter.to_owned(), at)?;
            }
        }
        Ok(())
    }

    /// Without braces an argument is one digit, as in `\frac12`.
    fn fraction(&mut self, at: usize) {
        self.push(Kind::Fraction, at);
        for _ in 0..2 {
            self.take_plain(|character| *character == ' ');
            let Some(digit) = self.plain(0).and_then(|character| character.to_digit(10)) else {
                return;
            };
            let at = self.characters[self.next].1;
            self.next += 1;
            for kind in [Kind::Open('{'), Kind::Number(digit.into()), Kind::Close('{')] {
                self.push(kind, at);
            }
        }
    }
}

pub fn integer(digits: &str, at: usize) -> Result<Integer, Fault> {
    if digits.len() > MAX_DIGITS {
        return Err(Fault::too_large(at, coefficient_excess()));
    }
    digits.parse().map_err(|_| Fault::invalid(at, "this is not a whole number"))
}
