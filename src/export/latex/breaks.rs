//! Gives TeX enough places to break a formula that it fits any line.
//!
//! TeX breaks a formula only after an operator, and never within `\left` and `\right`, a fraction, a number
//! or a product. Widths are estimates, in points of a 10-point font.

/// Where a formula is set.
#[derive(Clone, Copy)]
pub enum Room {
    Line,
    Cell,
}

impl Room {
    /// The widest piece that is left whole.
    fn widest(self) -> usize {
        match self {
            Self::Line => 170,
            Self::Cell => CELL_LINE,
        }
    }
}

/// A formula that is wider takes most of a line.
const LONG: usize = 200;
pub const DIGIT: usize = 5;
const LETTER: usize = 7;
/// With the space around it.
const OPERATOR: usize = 13;
const BRACKET: usize = 5;
/// What a fraction has beyond its wider side.
const FRACTION_MARGIN: usize = 3;
/// About what a line of a table's wide column holds.
pub const CELL_LINE: usize = 70;
const BREAK: &str = r"\allowbreak ";

/// A character, a command with its arguments, or a pair of brackets with what is between them.
#[derive(Clone, Copy)]
struct Atom<'f> {
    /// With its indices and exponents.
    source: &'f str,
    scripts: &'f str,
    shape: Shape<'f>,
}

#[derive(Clone, Copy)]
enum Shape<'f> {
    Symbol(&'f str),
    /// Braces, with or without a command such as `\mathit` before them.
    Group(&'f str),
    Fraction {
        above: &'f str,
        below: &'f str,
    },
    Bracket {
        left: &'f str,
        inside: &'f str,
        right: &'f str,
    },
}

struct Atoms<'f> {
    rest: &'f str,
}

impl<'f> Atoms<'f> {
    fn take(&mut self, length: usize) -> &'f str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    /// A command or a character.
    fn token(&mut self) -> &'f str {
        let first = |text: &str| text.chars().next().map_or(0, char::len_utf8);
        let length = match self.rest.strip_prefix('\\') {
            Some(name) => {
                1 + name.bytes().take_while(u8::is_ascii_alphabetic).count().max(first(name))
            }
            None => first(self.rest),
        };
        self.take(length)
    }

    /// What stands before the `close` that matches an `open` that has been taken.
    fn until(&mut self, open: &str, close: &str) -> &'f str {
        let (start, mut depth) = (self.rest, 1);
        while !self.rest.is_empty() {
            let token = self.token();
            depth += i32::from(token == open) - i32::from(token == close);
            if depth == 0 {
                return &start[..start.len() - self.rest.len() - token.len()];
            }
        }
        start
    }

    fn argument(&mut self) -> &'f str {
        match self.token() {
            "{" => self.until("{", "}"),
            token => token,
        }
    }

    fn shape(&mut self) -> Shape<'f> {
        match self.token() {
            r"\frac" => Shape::Fraction { above: self.argument(), below: self.argument() },
            r"\left" => Shape::Bracket {
                left: self.token(),
                inside: self.until(r"\left", r"\right"),
                right: self.token(),
            },
            "{" => Shape::Group(self.until("{", "}")),
            command if command.starts_with('\\') && self.rest.starts_with('{') => {
                Shape::Group(self.argument())
            }
            symbol => Shape::Symbol(symbol),
        }
    }
}

impl<'f> Iterator for Atoms<'f> {
    type Item = Atom<'f>;

    fn next(&mut self) -> Option<Atom<'f>> {
        let start = Some(self.rest).filter(|rest| !rest.is_empty())?;
        let shape = self.shape();
        let before_scripts = self.rest;
        while self.rest.starts_with(['^', '_']) {
            self.token();
            self.argument();
        }
        let since = |earlier: &'f str| &earlier[..earlier.len() - self.rest.len()];
        Some(Atom { source: since(start), scripts: since(before_scripts), shape })
    }
}

fn is_operator(symbol: &str) -> bool {
    matches!(symbol, "+" | "-" | "=" | r"\setminus" | r"\cdot")
}

impl Atom<'_> {
    fn comes_before_operand(&self) -> bool {
        let Shape::Symbol(symbol) = self.shape else { return false };
        is_operator(symbol) || matches!(symbol, "," | "(")
    }

    fn width(&self) -> usize {
        let in_script_size = |formula: &str| width(formula) * 4 / 5;
        let scripts = self.scripts.split(['^', '_']).map(in_script_size).max().unwrap_or(0);
        scripts
            + match self.shape {
                Shape::Symbol(" ") => 0,
                Shape::Symbol(symbol) if is_operator(symbol) => OPERATOR,
                Shape::Symbol(digit) if digit.parse::<u8>().is_ok() => DIGIT,
                Shape::Symbol(_) => LETTER,
                Shape::Group(inside) => width(inside),
                Shape::Fraction { above, below } => {
                    FRACTION_MARGIN + in_script_size(above).max(in_script_size(below))
                }
                Shape::Bracket { inside, .. } => 2 * BRACKET + width(inside),
            }
    }
}

pub fn width(formula: &str) -> usize {
    Atoms { rest: formula }.map(|atom| atom.width()).sum()
}

pub fn is_long(formula: &str) -> bool {
    width(formula) > LONG
}

struct Writer {
    text: String,
    widest: usize,
    /// The width since the last place for a break.
    run: usize,
    /// Whether a sign here would be that of a number, after which TeX does not break.
    expects_operand: bool,
}

impl Writer {
    fn offer_break(&mut self) {
        self.text += BREAK;
        self.run = 0;
    }

    fn add_piece(&mut self, source: &str, width: usize) {
        if self.run > 0 && self.run + width > self.widest {
            self.offer_break();
        }
        self.text += source;
        self.run += width;
    }

    fn add_in_brackets(&mut self, left: &str, inside: &str, right: &str) {
        self.add_piece(left, BRACKET);
        self.expects_operand = true;
        self.add(inside);
        self.text += right;
        self.run += BRACKET;
    }

    fn add_with_slash(&mut self, above: &str, below: &str) {
        self.add_piece(r"\bigl(", BRACKET);
        self.add_side(above);
        self.text += "/";
        self.offer_break();
        self.add_side(below);
        self.text += r"\bigr)";
    }

    /// A side of a fraction that is written with a slash.
    fn add_side(&mut self, side: &str) {
        if side.bytes().all(|byte| byte.is_ascii_digit()) {
            self.add(side);
        } else {
            self.add_in_brackets("(", side, ")");
        }
    }

    fn add(&mut self, formula: &str) {
        let mut follows_bracket = false;
        for atom in (Atoms { rest: formula }) {
            let width = atom.width();
            if matches!(atom.shape, Shape::Bracket { .. }) && follows_bracket {
                self.offer_break();
            }
            match atom.shape {
                Shape::Symbol(" ") => {
                    self.text += atom.source;
                    continue;
                }
                Shape::Symbol(",") => {
                    self.text += atom.source;
                    self.offer_break();
                }
                Shape::Symbol(symbol) if is_operator(symbol) => {
                    self.text += atom.source;
                    self.run = if self.expects_operand { self.run + width } else { 0 };
                }
                Shape::Bracket { left, inside, right } if width > self.widest => {
                    self.add_in_brackets(
                        &format!(r"\bigl{left}"),
                        inside,
                        &format!(r"\bigr{right}"),
                    );
                    self.text += atom.scripts;
                }
                Shape::Fraction { above, below } if width > self.widest => {
                    self.add_with_slash(above, below);
                    self.text += atom.scripts;
                }
                _ => self.add_piece(atom.source, width),
            }
            follows_bracket = matches!(atom.shape, Shape::Bracket { .. });
            self.expects_operand = atom.comes_before_operand();
        }
    }
}

pub fn breakable(formula: &str, room: Room) -> String {
    if width(formula) <= room.widest() {
        return formula.to_owned();
    }
    let mut writer =
        Writer { text: String::new(), widest: room.widest(), run: 0, expects_operand: true };
    writer.add(formula);
    writer.text
}
