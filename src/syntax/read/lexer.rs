//! Turns pasted text into tokens, whether it came from a program, a PDF or LaTeX.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::expand::coefficient_excess;
use super::fault::Fault;
use super::token::{Gap, Kind, Token, pair_brackets};
use super::words::segments;
use crate::runtime::error::abridge;
use crate::syntax::characters::{Class, GREEK, normalize};
use crate::syntax::limits::MAX_COEFFICIENT_BITS;

/// The most decimal digits that fit the limit on bits.
const MAX_DIGITS: usize = MAX_COEFFICIENT_BITS * 3 / 10;

/// A text with more unreadable places is refused at the first, whatever they stand in.
const MAX_UNREADABLE: usize = 1000;

struct Lexer<'a> {
    /// Normalised characters, each with its offset in the text.
    characters: Vec<(Class, usize)>,
    next: usize,
    declared: Option<&'a [String]>,
    tokens: Vec<Token>,
    gap: Gap,
    /// Whether the text began with `$`. Otherwise that ends a statement, as in Risa/Asir.
    is_between_dollars: bool,
}

/// The tokens, with their brackets paired. The last is `End`.
pub fn tokenize(text: &str, declared: Option<&[String]>) -> Result<Vec<Token>, Fault> {
    let mut lexer = Lexer {
        characters: normalize(text),
        next: 0,
        declared,
        tokens: Vec::new(),
        gap: Gap::None,
        is_between_dollars: false,
    };
    let mut faults = Vec::new();
    while let Some(&(class, at)) = lexer.characters.get(lexer.next) {
        let start = lexer.next;
        match lexer.token(class, at) {
            Ok(()) => {}
            Err(fault) if fault.is_too_large() => return Err(fault),
            Err(_) if faults.len() == MAX_UNREADABLE => return Err(faults.swap_remove(0)),
            Err(fault) => {
                faults.push(fault.clone());
                lexer.push(Kind::Unreadable(fault.into()), at);
                lexer.next = lexer.next.max(start + 1);
            }
        }
    }
    lexer.push(Kind::End, text.chars().count());
    pair_brackets(&mut lexer.tokens)
        .map_err(|unpaired| faults.into_iter().next().unwrap_or(unpaired))?;
    Ok(lexer.tokens)
}

impl Lexer<'_> {
    fn push(&mut self, kind: Kind, at: usize) {
        let gap = std::mem::replace(&mut self.gap, Gap::None);
        self.tokens.push(Token { gap, ..Token::new(kind, at) });
    }

    fn skip(&mut self, gap: Gap) {
        self.gap = self.gap.max(gap);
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
            if ["sqrt", "Sqrt"].contains(&letters.as_str())
                && matches!(self.plain(0), Some('(' | '['))
            {
                self.push(Kind::SquareRoot, at);
                return Ok(());
            }
            // SymPy's functions may come with the name of their module.
            if ["sp", "sympy"].contains(&letters.as_str()) && self.eat('.') {
                return Ok(());
            }
            return self.word(letters, at);
        }
        self.next += 1;
        match character {
            '\\' => return self.command(at),
            '\n' | '\r' => self.skip(Gap::LineBreak),
            '&' if self.eat('&') => self.push(Kind::Comma, at),
            '\t' | '&' => self.skip(Gap::Column),
            '$' if self.tokens.is_empty() || self.is_between_dollars => {
                self.is_between_dollars = true;
                self.skip(Gap::Column);
            }
            '\u{8}' | '\u{c}' => {
                let why =
                    "this is a control character; in JSON, LaTeX's backslashes must be doubled";
                return Err(Fault::invalid(at, why));
            }
            _ if character.is_whitespace() || character == '~' => self.skip(Gap::Space),
            _ => {
                let kind = self.symbol(character).ok_or_else(|| meaningless(character, at))?;
                self.push(kind, at);
            }
        }
        Ok(())
    }

    /// The token that begins with this character, which has been taken.
    fn symbol(&mut self, character: char) -> Option<Kind> {
        Some(match character {
            '+' => Kind::Plus,
            '-' => Kind::Minus,
            '*' if self.eat('*') => Kind::Power,
            '*' => Kind::Times,
            '/' => {
                self.eat('/');
                Kind::Divide
            }
            '^' => Kind::Power,
            '(' | '[' | '{' | '<' => Kind::Open(character),
            ')' => Kind::Close('('),
            ']' => Kind::Close('['),
            '}' => Kind::Close('{'),
            '>' => Kind::Close('<'),
            '=' if self.eat('=') => Kind::DoubleEquals,
            '=' if self.eat('>') => Kind::Arrow,
            '=' => Kind::Equals,
            ':' if self.eat('=') => Kind::Defines,
            ',' => Kind::Comma,
            ';' => Kind::Semicolon,
            '.' if self.eat('.') => Kind::Range,
            '.' if self.plain(0).is_some_and(|c| c.is_ascii_alphabetic() || c == '<') => Kind::Dot,
            ':' => Kind::Colon,
            '$' | '.' => Kind::Stop,
            '|' => Kind::Bar,
            '√' => Kind::SquareRoot,
            '∈' | '⊂' | '⊆' => Kind::In,
            '"' | '\'' => Kind::Quoted(self.quotation(character)?),
            _ => return None,
        })
    }

    /// The text up to the closing mark, if the line has one.
    fn quotation(&mut self, mark: char) -> Option<String> {
        let start = self.next;
        let text = self.take_plain(|&character| ![mark, '\n', '\r'].contains(&character));
        if self.eat(mark) {
            return Some(text);
        }
        self.next = start;
        None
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
        if self.plain(1) != Some('.') && self.eat('.') {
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

    /// Completes a word with its subscripts: `x_1`, `x_{1}`, `x_(1)`, `x₁` and `x[1]` all give `x_1`.
    fn word(&mut self, mut word: String, at: usize) -> Result<(), Fault> {
        loop {
            if let Some(index) = self.closed_index(&word, at)? {
                word.extend(["_", &index]);
                if !matches!(self.plain(0), Some('[' | '(')) {
                    break;
                }
            } else if self.eat('_') {
                let rest = self.take_plain(char::is_ascii_alphanumeric);
                // Mathematica writes a function's arguments as `f[x_, y_]`.
                if rest.is_empty() && matches!(self.plain(0), Some(',' | ']')) {
                    break;
                } else if rest.is_empty() {
                    return Err(Fault::invalid(at, "the subscript is missing after `_`"));
                }
                word.extend(["_", &rest]);
            } else {
                break;
            }
        }
        self.push(Kind::Word(word), at);
        Ok(())
    }

    /// An index whose end is marked, as that of `x_1y` is not.
    fn closed_index(&mut self, word: &str, at: usize) -> Result<Option<String>, Fault> {
        let lowered =
            self.take(|class| if let Class::Subscript(c) = class { Some(c) } else { None });
        Ok(match (self.plain(0), self.plain(1)) {
            _ if !lowered.is_empty() => Some(lowered),
            (Some('['), _) => self.numbers_before(1, ']'),
            (Some('('), _) if self.has_only_indexed_forms(word) => self.numbers_before(1, ')'),
            (Some('_'), Some('(')) => self.numbers_before(2, ')'),
            (Some('_'), Some('{')) => {
                self.next += 2;
                Some(self.braced_subscript(at)?)
            }
            _ => None,
        })
    }

    /// Only then is Singular's `x(1)` beyond doubt a name.
    fn has_only_indexed_forms(&self, word: &str) -> bool {
        let declared = self.declared.unwrap_or_default();
        let is_indexed =
            |name: &String| name.strip_prefix(word).is_some_and(|s| s.starts_with('_'));
        declared.iter().any(is_indexed) && !declared.iter().any(|name| name == word)
    }

    /// Takes `opening` characters, numbers such as `1,2` and the closing bracket, or else nothing.
    fn numbers_before(&mut self, opening: usize, close: char) -> Option<String> {
        let start = self.next;
        self.next += opening;
        let index = self.take_plain(|c| c.is_ascii_digit() || *c == ',').replace(',', "_");
        if !index.split('_').any(str::is_empty) && self.eat(close) {
            return Some(index);
        }
        self.next = start;
        None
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
                    Some('\\') => self.skip(Gap::LineBreak),
                    // Before a line's end it joins two lines, as in Python and Mathematica.
                    Some('\r') if self.eat('\n') => self.skip(Gap::Space),
                    Some(',' | ';' | ':' | '!' | ' ' | '\n' | '\r') => self.skip(Gap::Space),
                    _ => return Err(Fault::invalid(at, "a backslash must begin a LaTeX command")),
                }
            }
            "cdot" | "times" | "ast" => self.push(Kind::Times, at),
            "div" => self.push(Kind::Divide, at),
            "coloneqq" => self.push(Kind::Defines, at),
            "sqrt" if self.plain(0) == Some('[') => {
                return Err(Fault::invalid(
                    at,
                    "only square roots are read: declare any other in `algebraic_numbers`",
                ));
            }
            "sqrt" => self.push(Kind::SquareRoot, at),
            "langle" => self.push(Kind::Open('<'), at),
            "rangle" => self.push(Kind::Close('<'), at),
            "in" | "subset" | "subseteq" => self.push(Kind::In, at),
            "mathbb" => self.number_system(at),
            "quad" | "qquad" => self.skip(Gap::Column),
            "frac" | "dfrac" | "tfrac" | "cfrac" => self.fraction(at),
            "left" | "right" => drop(self.eat('.')),
            "big" | "Big" | "bigg" | "Bigg" | "bigl" | "bigr" | "Bigl" | "Bigr" | "biggl"
            | "biggr" | "Biggl" | "Biggr" | "displaystyle" | "textstyle" | "nonumber" | "notag"
            | "mathrm" | "mathit" => self.skip(Gap::Space),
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

    /// `\mathbb{Q}` and `\mathbb Q` are `QQ`.
    fn number_system(&mut self, at: usize) {
        let is_braced = self.eat('{');
        self.eat(' ');
        let letter = self.take_plain(char::is_ascii_alphabetic);
        if is_braced {
            self.eat('}');
        }
        let kind = match letter.len() {
            1 => Kind::Word(letter.repeat(2)),
            _ => Kind::Unreadable(Fault::invalid(at, "`\\mathbb` takes one letter").into()),
        };
        self.push(kind, at);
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

pub fn meaningless(character: char, at: usize) -> Fault {
    let shown = character.escape_debug();
    let code = character as u32;
    Fault::invalid(at, format!("`{shown}` (U+{code:04X}) has no meaning in a polynomial"))
}

pub fn integer(digits: &str, at: usize) -> Result<Integer, Fault> {
    if digits.len() > MAX_DIGITS {
        return Err(Fault::too_large(at, coefficient_excess()));
    }
    digits.parse().map_err(|_| Fault::invalid(at, "this is not a whole number"))
}
