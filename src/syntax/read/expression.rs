//! Tells a polynomial from a list of them: `a, b`, `[a, b]`, `ideal(a, b)`, `<a, b>`, `jacob(f)`.

use hashbrown::HashMap;

use super::fault::Fault;
use super::lexer::tokenize;
use super::ring::Rings;
use super::token::{Bracketed, Gap, Kind, Token, bracketed, find, split, top_level};
use super::words::stem;
use crate::runtime::error::abridge;
use crate::syntax::limits::MAX_LIST_NESTING;

pub const IDEALS: [&str; 4] = ["ideal", "Ideal", "PolynomialIdeal", "monomialIdeal"];
/// Functions whose value generates the ideal that they are given.
const BASES: [&str; 9] = [
    "std",
    "groebner",
    "slimgb",
    "modStd",
    "gb",
    "gens",
    "groebner_basis",
    "standard_basis",
    "GroebnerBasis",
];
const JACOBIANS: [&str; 5] = ["jacob", "jacobian", "jacobian_ideal", "JacobianIdeal", "gradient"];

#[derive(Debug)]
pub enum Expression {
    /// Its tokens, which end in `End`.
    Polynomial(Vec<Token>),
    List(Vec<Expression>),
    /// The list that the definition with this number gives.
    DefinedList(usize),
    /// The partial derivatives of one polynomial, which is written at this offset.
    Jacobian(Box<Expression>, usize),
}

impl Expression {
    pub fn is_list(&self) -> bool {
        !matches!(self, Self::Polynomial(_))
    }

    pub fn into_list(self) -> Self {
        if self.is_list() { self } else { Self::List(vec![self]) }
    }

    /// The polynomials that are written out in it.
    pub fn polynomials(&mut self) -> Vec<&mut Vec<Token>> {
        let mut polynomials = Vec::new();
        let mut pending = vec![self];
        while let Some(expression) = pending.pop() {
            match expression {
                Self::Polynomial(tokens) => polynomials.push(tokens),
                Self::List(items) => pending.extend(items.iter_mut().rev()),
                Self::Jacobian(f, _) => pending.push(f),
                Self::DefinedList(_) => {}
            }
        }
        polynomials
    }

    /// Calls `visit` with the number of each definition that it names.
    pub fn visit_definitions(&self, visit: &mut impl FnMut(usize)) {
        match self {
            Self::Polynomial(tokens) => {
                for token in tokens {
                    if let Kind::Defined(number) = token.kind {
                        visit(number);
                    }
                }
            }
            Self::List(items) => items.iter().for_each(|item| item.visit_definitions(visit)),
            Self::Jacobian(f, _) => f.visit_definitions(visit),
            Self::DefinedList(number) => visit(*number),
        }
    }
}

/// What a defined name stands for.
pub struct Binding {
    pub number: usize,
    pub is_list: bool,
    /// The `x` and `y` of `f(x,y) =`.
    pub arguments: Vec<String>,
}

/// All that has been named before a statement.
#[derive(Default)]
pub struct Scope<'a> {
    pub bindings: HashMap<String, Binding>,
    pub rings: Rings,
    pub declared: Option<&'a [String]>,
    /// In a program, a comma between digits is no decimal point.
    pub is_program: bool,
}

/// Where an expression stands.
#[derive(Clone, Copy)]
pub struct Place {
    depth: usize,
    is_in_ideal: bool,
    /// The offset of what follows it, for a fault at its end.
    end: usize,
}

impl Place {
    pub fn ending_at(end: usize) -> Self {
        Self { depth: 0, is_in_ideal: false, end }
    }

    pub fn in_ideal(self) -> Self {
        Self { is_in_ideal: true, ..self }
    }
}

impl Scope<'_> {
    pub fn read(&self, tokens: &[Token], place: Place) -> Result<Expression, Fault> {
        let Some(first) = tokens.first() else {
            return Err(Fault::invalid(place.end, "there is no polynomial here"));
        };
        if place.depth > MAX_LIST_NESTING {
            let why = format!("lists are nested deeper than the limit of {MAX_LIST_NESTING}");
            return Err(Fault::too_large(first.at, why));
        }
        let place = Place { depth: place.depth + 1, ..place };
        if let [Token { kind: Kind::Quoted(text), at, .. }] = tokens {
            return self.read(&self.unquoted(text, *at)?, place);
        }
        if let Some(polynomial) = inside_sympys_poly(tokens) {
            return self.read(polynomial, place);
        }
        if find(tokens, &[Kind::Comma]).is_some() {
            return self.items(tokens, place);
        }
        if let Some(equals) = find(tokens, &[Kind::Equals, Kind::DoubleEquals]) {
            return self.equation(tokens, equals, place);
        }
        if self.is_list(tokens) {
            return self.list(tokens, place);
        }
        let summands = split(tokens, &Kind::Plus);
        // In `jacob(f) + f` the polynomial is one more generator.
        let mut polynomials = summands.iter().filter(|summand| !self.is_list(summand));
        let is_sum_of_ideals = match (polynomials.next(), polynomials.next()) {
            (None, _) => true,
            (Some([name]), None) => self.binding(name).is_some(),
            _ => false,
        };
        if summands.len() > 1 && is_sum_of_ideals {
            let summands = summands.into_iter().map(|summand| self.read(summand, place));
            return summands.collect::<Result<_, _>>().map(Expression::List);
        }
        self.polynomial(tokens, place.end).map(Expression::Polynomial)
    }

    /// Whether the tokens, which have no comma outside their brackets, are written as a list.
    fn is_list(&self, mut tokens: &[Token]) -> bool {
        while let Some(Bracketed { before: [], bracket, inside }) = bracketed(tokens) {
            if bracket == '<' || find(inside, &[Kind::Comma]).is_some() {
                return true;
            }
            tokens = inside;
        }
        let is_ring = |token: &Token| token.word().is_some_and(|name| self.rings.contains(name));
        match tokens {
            [name] => self.binding(name).is_some_and(|binding| binding.is_list),
            [ring, Token { kind: Kind::Times, .. }, ..] if is_ring(ring) => true,
            [.., Token { kind: Kind::Times, .. }, ring] if is_ring(ring) => true,
            _ => self.call(tokens).is_some(),
        }
    }

    fn binding(&self, token: &Token) -> Option<&Binding> {
        self.bindings.get(token.word()?)
    }

    /// A function that gives a list, as `ideal(a, b)`, `ideal a`, `R.ideal(a, b)` or `f.gradient()`.
    fn call<'t>(&self, tokens: &'t [Token]) -> Option<Call<'t>> {
        let is_function = |token: &Token| {
            let is_variable =
                self.declared.iter().copied().flatten().any(|v| token.word() == Some(v));
            let is_known = [&IDEALS[..], &BASES, &JACOBIANS].iter().any(|f| token.is_word_among(f));
            is_known && !is_variable && self.binding(token).is_none()
        };
        match bracketed(tokens) {
            Some(Bracketed { before: [function], inside, .. }) if is_function(function) => {
                Some(Call { function, argument: inside })
            }
            Some(Bracketed { before: [function], inside, .. })
                if function.word() == Some("V") && find(inside, &[Kind::Comma]).is_some() =>
            {
                Some(Call { function, argument: inside })
            }
            Some(Bracketed { before: [object, dot, function], inside, .. })
                if dot.kind == Kind::Dot && is_function(function) =>
            {
                let argument =
                    if inside.is_empty() { std::slice::from_ref(object) } else { inside };
                Some(Call { function, argument })
            }
            _ => {
                let (function, argument) = tokens.split_first()?;
                // Macaulay2 applies a function before it adds or multiplies.
                let operators = [Kind::Plus, Kind::Minus, Kind::Times, Kind::Power, Kind::Divide];
                let is_applied = is_function(function) && find(argument, &operators).is_none();
                is_applied.then_some(Call { function, argument })
            }
        }
    }

    fn list(&self, tokens: &[Token], place: Place) -> Result<Expression, Fault> {
        if let Some(Bracketed { before: [], bracket, inside }) = bracketed(tokens) {
            let end = tokens[tokens.len() - 1].at;
            let expression = self.read(inside, Place { end, ..place })?;
            return Ok(if bracket == '<' { expression.into_list() } else { expression });
        }
        if let [name] = tokens
            && let Some(binding) = self.binding(name)
        {
            return Ok(Expression::DefinedList(binding.number));
        }
        let place = place.in_ideal();
        let Some(Call { function, argument }) = self.call(tokens) else {
            // Sage writes an ideal as `(a, b)*R` or `R*(a, b)`.
            let is_ring_first = tokens[0].word().is_some_and(|name| self.rings.contains(name));
            let generators = if is_ring_first { &tokens[2..] } else { &tokens[..tokens.len() - 2] };
            return Ok(self.read(generators, place)?.into_list());
        };
        if function.is_word_among(&JACOBIANS) {
            return Ok(Expression::Jacobian(self.read(argument, place)?.into(), function.at));
        }
        if function.is_word_among(&BASES) {
            // Any further argument but an option can make it another ideal's basis.
            let arguments = split(argument, &Kind::Comma);
            if arguments[1..].iter().any(|more| find(more, &[Kind::Equals, Kind::Arrow]).is_none())
            {
                let why = "nothing is executed: end the text with the ideal itself";
                return Err(Fault::invalid(function.at, why));
            }
            return Ok(self.read(arguments[0], place)?.into_list());
        }
        let argument = match argument {
            [matrix, entries @ ..] if matrix.word() == Some("matrix") => entries,
            _ => argument,
        };
        Ok(self.read(self.without_ring(argument), place)?.into_list())
    }

    /// The tokens of a quotation such as `"x2+y3,xy"`, each placed at the opening mark.
    fn unquoted(&self, text: &str, at: usize) -> Result<Vec<Token>, Fault> {
        let unreadable = || Fault::invalid(at, "quotation marks and primes have no meaning here");
        let mut tokens = tokenize(text, self.declared).map_err(|_| unreadable())?;
        tokens.pop();
        if tokens.iter().any(|token| matches!(token.kind, Kind::Unreadable(_) | Kind::Quoted(_))) {
            return Err(unreadable());
        }
        Ok(tokens.into_iter().map(|token| Token { at, ..token }).collect())
    }

    /// Drops the `R` of `ideal(R, [a, b])` and of `ideal<R | a, b>`.
    fn without_ring<'t>(&self, arguments: &'t [Token]) -> &'t [Token] {
        let [Token { kind: Kind::Word(name), .. }, separator, rest @ ..] = arguments else {
            return arguments;
        };
        let is_before_list = self.binding(&arguments[0]).is_none()
            && bracketed(rest).is_some_and(|group| group.before.is_empty() && group.bracket == '[');
        let is_ring = self.rings.contains(name) || is_before_list;
        let is_dropped = separator.kind == Kind::Bar || separator.kind == Kind::Comma && is_ring;
        if is_dropped { rest } else { arguments }
    }

    fn items(&self, tokens: &[Token], place: Place) -> Result<Expression, Fault> {
        let mut items = Vec::new();
        let mut start = 0;
        for comma in top_level(tokens).filter(|&at| tokens[at].kind == Kind::Comma) {
            if !place.is_in_ideal && !self.is_program {
                refuse_decimal_comma(&tokens[start..comma], &tokens[comma..])?;
            }
            items.push(self.read(&tokens[start..comma], Place { end: tokens[comma].at, ..place })?);
            start = comma + 1;
        }
        if start < tokens.len() {
            items.push(self.read(&tokens[start..], place)?);
        }
        Ok(if items.len() == 1 { items.remove(0) } else { Expression::List(items) })
    }

    /// The left side less the right.
    fn equation(&self, tokens: &[Token], equals: usize, place: Place) -> Result<Expression, Fault> {
        let at = tokens[equals].at;
        let (left, right) = (&tokens[..equals], &tokens[equals + 1..]);
        if let [name @ Token { kind: Kind::Word(word), .. }] = left
            && self.binding(name).is_none()
            && !self.may_be_variable(word)
        {
            let shown = abridge(word, 20);
            let why = format!(
                "`{shown}` may be a variable or this polynomial's name: remove it, or move the terms to one side"
            );
            return Err(Fault::invalid(at, why));
        }
        let mut difference = self.polynomial(left, at)?;
        if matches!(right, [zero] if zero.small_number() == Some(0)) {
            return Ok(Expression::Polynomial(difference));
        }
        let mut subtrahend = self.polynomial(right, place.end)?;
        let end = subtrahend.pop();
        difference.pop();
        let [open, close] = [Kind::Open('('), Kind::Close('(')].map(|kind| Token::new(kind, at));
        let minus = Token::new(Kind::Minus, at);
        let whole = [vec![open.clone()], difference, vec![close.clone(), minus, open], subtrahend];
        Ok(Expression::Polynomial(whole.into_iter().flatten().chain([close]).chain(end).collect()))
    }

    pub fn may_be_variable(&self, word: &str) -> bool {
        match self.declared {
            Some(declared) => {
                let is_initial =
                    |letter: char| declared.iter().any(|name| name.starts_with(letter));
                declared.iter().any(|name| name == word)
                    || word.chars().filter(char::is_ascii_alphabetic).all(is_initial)
            }
            None => super::words::is_made_of_coordinates(word),
        }
    }

    /// The tokens, with the number of its definition in place of each defined name.
    fn polynomial(&self, tokens: &[Token], end: usize) -> Result<Vec<Token>, Fault> {
        self.refuse_label(tokens)?;
        let mut substituted = Vec::with_capacity(tokens.len() + 1);
        let mut rest = tokens;
        while let Some((token, following)) = rest.split_first() {
            rest = following;
            let Some(binding) = self.binding(token) else {
                self.refuse_entry(token)?;
                substituted.push(token.clone());
                continue;
            };
            if binding.is_list {
                let why = "this is a list, and nothing is executed: it can only be joined to others by `,` or `+`";
                return Err(Fault::invalid(token.at, why));
            }
            rest = after_arguments(binding, token, rest)?;
            substituted.push(Token { kind: Kind::Defined(binding.number), ..token.clone() });
        }
        substituted.push(Token::new(Kind::End, end));
        Ok(substituted)
    }

    /// In `x^3+y^2 (A_2)`, the end is no factor.
    fn refuse_label(&self, tokens: &[Token]) -> Result<(), Fault> {
        if let [_, .., open @ Token { kind: Kind::Open(_), span: 2, .. }, name, _] = tokens
            && open.gap > Gap::None
            && self.declared.is_none()
            && self.binding(name).is_none()
            && name.word().is_some_and(|word| word.starts_with(char::is_uppercase))
        {
            return Err(Fault::invalid(
                open.at,
                "this may be a factor or a label: write `*`, or remove it",
            ));
        }
        Ok(())
    }

    /// `I[1]` must not pass for a variable.
    pub fn refuse_entry(&self, token: &Token) -> Result<(), Fault> {
        let list = token.word().filter(|word| word.contains('_')).map(stem);
        if list.and_then(|name| self.bindings.get(name)).is_some_and(|binding| binding.is_list) {
            let why = "an entry of a list is not read: write out the generators";
            return Err(Fault::invalid(token.at, why));
        }
        Ok(())
    }
}

/// The polynomial in `Poly(f, x, y)`. An option such as `modulus=7` would change it.
fn inside_sympys_poly(tokens: &[Token]) -> Option<&[Token]> {
    let Bracketed { before: [function], inside, .. } = bracketed(tokens)? else { return None };
    let arguments = function.is_word_among(&["Poly"]).then(|| split(inside, &Kind::Comma))?;
    let are_names =
        arguments[1..].iter().all(|more| matches!(more, [name] if name.word().is_some()));
    are_names.then_some(arguments[0])
}

struct Call<'t> {
    function: &'t Token,
    argument: &'t [Token],
}

/// Steps over the `(x,y)` of `f(x,y)`. With other arguments it would be a substitution.
fn after_arguments<'t>(
    binding: &Binding,
    name: &Token,
    following: &'t [Token],
) -> Result<&'t [Token], Fault> {
    let [Token { kind: Kind::Open('(' | '['), gap: Gap::None, span, .. }, ..] = following else {
        return Ok(following);
    };
    let arguments = following[1..*span].iter().filter(|token| token.kind != Kind::Comma);
    let are_its_own = !binding.arguments.is_empty()
        && *span == 2 * binding.arguments.len()
        && arguments.map(Token::word).eq(binding.arguments.iter().map(|name| Some(name.as_str())));
    if !are_its_own {
        let why = "this may be a product or a substitution: write `*`, or substitute by hand";
        return Err(Fault::invalid(name.at, why));
    }
    Ok(&following[span + 1..])
}

/// In `0,5*x` the comma may be a decimal point; in `x^2,5*y` it cannot.
fn refuse_decimal_comma(before: &[Token], from_comma: &[Token]) -> Result<(), Fault> {
    let is_number = |token: &Token| matches!(token.kind, Kind::Number(_));
    let ends_in_coefficient = match before {
        [.., Token { kind: Kind::Power, .. }, _] => false,
        [.., last] => is_number(last),
        [] => false,
    };
    match from_comma {
        [comma, next, ..] if ends_in_coefficient && is_number(next) && next.gap == Gap::None => {
            let why = "this comma may be a decimal point or a separator: write 1.5, or put a space after it";
            Err(Fault::invalid(comma.at, why))
        }
        _ => Ok(()),
    }
}
