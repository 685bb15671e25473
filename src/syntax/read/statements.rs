//! Cuts a text into statements, and tells a definition from an equation and from a command.

use super::expression::{IDEALS, Scope};
use super::fault::Fault;
use super::token::{Gap, Kind, Token, bracketed, find, split, top_level};
use super::words::{is_greek, segments, stem};
use crate::runtime::error::abridge;
use crate::syntax::limits::MAX_POLYNOMIALS;

/// Words before a defined name that leave open whether it is a polynomial or a list.
const DEFINING_WORDS: [&str; 7] = ["poly", "def", "let", "Let", "var", "const", "local"];
/// Singular's types of what is neither.
const AUXILIARY_TYPES: [&str; 12] = [
    "int",
    "bigint",
    "number",
    "list",
    "matrix",
    "intvec",
    "intmat",
    "string",
    "map",
    "module",
    "vector",
    "resolution",
];
/// Commands that load or set up something, and can stand before any definition.
const PREAMBLE: [&str; 14] = [
    "LIB",
    "using",
    "import",
    "from",
    "load",
    "needsPackage",
    "loadPackage",
    "restart",
    "with",
    "option",
    "Needs",
    "Clear",
    "ClearAll",
    "init_printing",
];
/// What these do to a definition cannot be known without running them.
const PROGRAMMING: [&str; 18] = [
    "for", "while", "if", "else", "proc", "function", "For", "Do", "While", "If", "scan", "append",
    "extend", "insert", "push", "Append", "AppendTo", "execute",
];

pub struct Statement<'t> {
    pub tokens: &'t [Token],
    /// The offset of what ends it.
    pub end: usize,
    pub is_ended_by_semicolon: bool,
}

/// The tokens must end in `End`.
pub fn statements(tokens: &[Token]) -> Result<Vec<Statement<'_>>, Fault> {
    let mut statements = Vec::new();
    let mut start = 0;
    for place in top_level(tokens) {
        let token = &tokens[place];
        let is_separator =
            matches!(token.kind, Kind::Semicolon | Kind::Stop | Kind::Colon | Kind::End);
        if !is_separator && !begins_new_line(&tokens[start..place], token) {
            continue;
        }
        let mut statement = Statement {
            tokens: &tokens[start..place],
            end: token.at,
            is_ended_by_semicolon: token.kind == Kind::Semicolon,
        };
        while let [rest @ .., Token { kind: Kind::Comma, at, .. }] = statement.tokens {
            statement.tokens = rest;
            statement.end = *at;
        }
        // As in `C: y^2 = x^3` and `E6: x^3+y^4`.
        let is_label = statements.is_empty()
            && token.kind == Kind::Colon
            && matches!(statement.tokens, [name] if name.word().is_some_and(|word| word.starts_with(char::is_uppercase)))
            && tokens[place + 1].gap == Gap::Space
            && tokens[place + 1].kind != Kind::End;
        if !statement.tokens.is_empty() && !is_label {
            statements.push(statement);
        }
        if statements.len() > MAX_POLYNOMIALS {
            let why = format!("there are more than the limit of {MAX_POLYNOMIALS} statements");
            return Err(Fault::too_large(token.at, why));
        }
        start = place + usize::from(is_separator);
    }
    Ok(statements)
}

/// Whether a statement could end with these tokens.
pub fn is_complete(tokens: &[Token]) -> bool {
    match tokens {
        [.., import, Token { kind: Kind::Times, .. }] => import.word() == Some("import"),
        [keyword] if keyword.is_word_among(&IDEALS) => false,
        [.., last] => matches!(
            last.kind,
            Kind::Number(_)
                | Kind::Word(_)
                | Kind::Close(_)
                | Kind::Quoted(_)
                | Kind::Unreadable(_)
        ),
        [] => false,
    }
}

/// A line goes on the one before if an operator joins them.
fn begins_new_line(before: &[Token], token: &Token) -> bool {
    let is_operand = matches!(
        token.kind,
        Kind::Word(_) | Kind::Number(_) | Kind::Open(_) | Kind::Fraction | Kind::SquareRoot
    );
    token.gap == Gap::LineBreak && is_operand && is_complete(before)
}

pub fn refuse_programming(tokens: &[Token]) -> Result<(), Fault> {
    let is_python_function =
        tokens[0].word() == Some("def") && find(tokens, &[Kind::Equals]).is_none();
    let mut outside = top_level(tokens).map(|place| &tokens[place]);
    let found = outside.find(|token| token.is_word_among(&PROGRAMMING));
    match found.or(is_python_function.then_some(&tokens[0])) {
        Some(token) => {
            let why = "nothing is executed, so a program cannot be read: write out the polynomials";
            Err(Fault::invalid(token.at, why))
        }
        None => Ok(()),
    }
}

pub fn is_preamble(tokens: &[Token]) -> bool {
    tokens[0].is_word_among(&PREAMBLE)
}

/// Whether a statement is like `milnor(f)`, `gens gb I`, `I.dimension()` or a defined name alone.
pub fn is_command(tokens: &[Token], scope: &Scope) -> bool {
    let [Token { kind: Kind::Word(word), .. }, rest @ ..] = tokens else { return false };
    let operators = [Kind::Plus, Kind::Minus, Kind::Times, Kind::Power, Kind::Equals, Kind::Comma];
    if find(tokens, &operators).is_some() || IDEALS.contains(&word.as_str()) {
        return false;
    }
    let is_named = scope.bindings.contains_key(word) || scope.rings.contains(word);
    match rest {
        [Token { kind: Kind::Dot, .. }, method, ..] => !method.is_word_among(&IDEALS),
        [] if is_named => true,
        _ => {
            let is_function = word.bytes().take_while(u8::is_ascii_alphabetic).count() > 1;
            is_function && !is_named && !is_greek(word) && !scope.may_be_variable(word)
        }
    }
}

/// What a definition's first word says of its value.
#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Unstated,
    Any,
    Ideal,
    /// It can be used by others, but is not what is asked about.
    Auxiliary,
}

/// `poly f(x,y) = body`
pub struct Assignment<'t> {
    pub stated: Type,
    pub name: &'t Token,
    pub arguments: Vec<&'t Token>,
    pub sign: &'t Token,
    pub body: &'t [Token],
}

pub fn stated_type(tokens: &[Token]) -> Type {
    match tokens {
        [first, second, ..] if second.word().is_some() => match first.word().unwrap_or_default() {
            "ideal" => Type::Ideal,
            word if DEFINING_WORDS.contains(&word) => Type::Any,
            word if AUXILIARY_TYPES.contains(&word) => Type::Auxiliary,
            _ => Type::Unstated,
        },
        _ => Type::Unstated,
    }
}

impl<'t> Assignment<'t> {
    /// The statement, if it has the form of a definition. It may still be an equation.
    pub fn of(tokens: &'t [Token]) -> Option<Self> {
        let sign = find(tokens, &[Kind::Equals, Kind::Defines])?;
        let stated = stated_type(tokens);
        let head = &tokens[usize::from(stated != Type::Unstated)..sign];
        let (name, rest) = head.split_first().filter(|(name, _)| name.word().is_some())?;
        let mut arguments = Vec::new();
        if !rest.is_empty() && stated != Type::Auxiliary {
            let list = bracketed(rest).filter(|group| group.before.is_empty())?;
            for argument in split(list.inside, &Kind::Comma) {
                let [argument @ Token { kind: Kind::Word(_), .. }] = argument else { return None };
                arguments.push(argument);
            }
        }
        Some(Self { stated, name, arguments, sign: &tokens[sign], body: &tokens[sign + 1..] })
    }

    pub fn word(&self) -> &'t str {
        self.name.word().unwrap_or_default()
    }

    /// Whether the left side names the right. In `y = x^2` it may be a variable, which is refused.
    pub fn is_definition(&self, scope: &Scope, is_used_later: bool) -> Result<bool, Fault> {
        let name = self.word();
        if self.stated != Type::Unstated || scope.bindings.contains_key(name) {
            return Ok(true);
        }
        let is_declared = scope.declared.is_some_and(|names| names.iter().any(|v| v == name));
        let mut words = self.body.iter().filter_map(Token::word);
        let is_variable = is_declared || words.clone().any(|word| word == name);
        if !is_variable && (self.sign.kind == Kind::Defines || is_used_later) {
            return Ok(true);
        }
        if !is_variable && !scope.may_be_variable(name) {
            return Ok(true);
        }
        let is_product = !is_declared && segments(name).len() > 1 && !is_greek(name);
        let is_zero = matches!(self.body, [zero] if zero.small_number() == Some(0));
        if is_product || is_zero {
            return Ok(false);
        }
        // `v1 = x^2` names a polynomial, unless there are other variables like v1.
        let is_indexed = stem(name).len() < name.len();
        let has_siblings = match scope.declared {
            Some(declared) => declared.iter().any(|variable| stem(variable) == stem(name)),
            None => words.any(|word| segments(word).iter().any(|other| stem(other) == stem(name))),
        };
        if !is_variable && is_indexed && !has_siblings {
            return Ok(true);
        }
        let shown = abridge(name, 20);
        let why = format!(
            "`{shown}` may be a variable or the polynomial's name: write `==` for an equation, or choose another name"
        );
        Err(Fault::invalid(self.sign.at, why))
    }
}
