//! Takes the polynomial out of the statement around it: `poly f = ...;`, `f(x,y) := ...`, `... = 0.`

use super::Fault;
use super::lexer::{Kind, Token};
use super::names::COORDINATE_LETTERS;

pub struct Statement {
    /// The polynomial, ending in `End`.
    pub body: Vec<Token>,
    /// The `x` and `y` of `f(x,y) =`, with their offsets.
    pub arguments: Vec<(String, usize)>,
}

pub fn unwrap(mut tokens: Vec<Token>, declared: Option<&[String]>) -> Result<Statement, Fault> {
    let mut end = tokens.pop().map_or(0, |token| token.at);
    while let Some(token) = tokens.pop_if(|token| matches!(token.kind, Kind::Stop | Kind::Comma)) {
        end = token.at;
    }
    if let [_, .., equals, Token { kind: Kind::Number(zero), .. }] = &tokens[..]
        && equals.kind == Kind::Equals
        && *zero == 0
        && !is_definition(&tokens[..tokens.len() - 2], &[], declared)
    {
        end = equals.at;
        tokens.truncate(tokens.len() - 2);
    }
    let mut arguments = Vec::new();
    if let Some(equals) = tokens.iter().position(|token| token.kind == Kind::Equals) {
        let (head, body) = tokens.split_at(equals);
        if !is_definition(head, body, declared) {
            let why = "an equation is not a polynomial: move its terms to one side";
            return Err(Fault::invalid(tokens[equals].at, why));
        }
        let inside = head.iter().skip_while(|token| !matches!(token.kind, Kind::Open(_)));
        arguments.extend(inside.filter_map(|token| Some((word(token)?.to_owned(), token.at))));
        tokens.drain(..=equals);
    }
    if tokens.is_empty() {
        return Err(Fault::invalid(end, "there is no polynomial here"));
    }
    tokens.push(Token { kind: Kind::End, at: end, gap: super::lexer::Gap::None });
    Ok(Statement { body: tokens, arguments })
}

fn word(token: &Token) -> Option<&str> {
    if let Kind::Word(word) = &token.kind { Some(word) } else { None }
}

/// Whether the left of `=` names the polynomial. In `y = x^2` it is a variable instead.
fn is_definition(head: &[Token], body: &[Token], declared: Option<&[String]>) -> bool {
    let has_keyword = matches!(head, [first, second, ..]
        if matches!(word(first), Some("poly" | "def" | "let" | "var")) && word(second).is_some());
    let Some((name, rest)) = head[usize::from(has_keyword)..].split_first() else { return false };
    let Some(name) = word(name) else { return false };
    let is_argument_list = match rest {
        [] => true,
        [open, inside @ .., close] => {
            matches!((&open.kind, &close.kind), (Kind::Open(_), Kind::Close(_)))
                && inside
                    .split(|token| token.kind == Kind::Comma)
                    .all(|a| matches!(a, [a] if word(a).is_some()))
        }
        _ => false,
    };
    let could_be_variable = |letter: char| match declared {
        Some(declared) => declared.iter().any(|variable| variable.starts_with(letter)),
        None => COORDINATE_LETTERS.contains(letter),
    };
    let is_variable = name.chars().filter(char::is_ascii_alphabetic).all(could_be_variable)
        || declared.is_some_and(|declared| declared.iter().any(|variable| variable == name))
        || body.iter().any(|token| word(token) == Some(name));
    is_argument_list && (has_keyword || !is_variable)
}
