//! Finds a text's ring, its definitions and its subject, which is the last of them.

use hashbrown::HashMap;

use super::choice::{Candidate, Chooser, Definition, listed, needed_by};
use super::comments::without_comments;
use super::expression::{Binding, Expression, Place, Scope};
use super::fault::{Expected, Fault, Source};
use super::lexer::tokenize;
use super::ring::{self, Ring};
use super::ring_names;
use super::statements::{
    Assignment, Statement, Type, is_command, is_complete, is_preamble, refuse_programming,
    stated_type, statements,
};
use super::token::{Bracketed, Gap, Kind, Token, bracketed, find, split, top_level};
use super::transcript::without_prompts;

/// Functions that make symbols, or name a ring's variables again.
const SYMBOL_MAKERS: [&str; 5] = ["var", "symbols", "Symbol", "gens", "inject_variables"];
pub struct Snippet {
    /// With the offset of its declaration.
    pub ring: Option<(Ring, usize)>,
    /// Names that the text declares as symbols, but not as a ring's variables.
    pub symbols: Vec<String>,
    pub definitions: Vec<Definition>,
    pub subject: Result<Expression, Fault>,
    /// The offset at which the subject is written.
    pub subject_at: usize,
    pub notes: Vec<String>,
}

struct Reader<'a> {
    text: &'a str,
    expected: Expected,
    scope: Scope<'a>,
    /// For each word, the offset of its last use.
    last_uses: HashMap<&'a str, usize>,
    ring: Option<(Ring, usize)>,
    symbols: Vec<String>,
    definitions: Vec<Definition>,
    /// Each with its offset.
    candidates: Vec<(Candidate, usize)>,
    commands: Vec<String>,
}

impl Snippet {
    pub fn read(source: &Source, declared: Option<&[String]>) -> Result<Self, Fault> {
        let transcript = without_prompts(&without_comments(source.text)?);
        let tokens = tokenize(&transcript.input, declared)?;
        let statements = statements(&tokens)?;
        let mut reader = Reader {
            text: &transcript.input,
            expected: source.expected,
            scope: Scope { declared, ..Scope::default() },
            last_uses: HashMap::new(),
            ring: None,
            symbols: Vec::new(),
            definitions: Vec::new(),
            candidates: Vec::new(),
            commands: Vec::new(),
        };
        if statements.len() > 1 {
            reader.last_uses.extend(tokens.iter().filter_map(|t| Some((t.word()?, t.at))));
        }
        for statement in &statements {
            reader.read(statement)?;
        }
        if source.expected == Expected::List {
            refuse_doubtful_line_breaks(&statements, &reader)?;
        }
        let mut snippet = reader.finish(tokens.last().map_or(0, |end| end.at));
        if transcript.had_output {
            snippet
                .notes
                .push("Lines without a prompt were taken for output, and passed over.".into());
        }
        Ok(snippet)
    }

    /// For each definition, whether the subject depends on it.
    pub fn needed(&self) -> Vec<bool> {
        needed_by(self.subject.iter(), &self.definitions)
    }
}

/// Where only line breaks part the polynomials, a line that begins with `-` has two readings. Where
/// commas part them, a line that begins with a factor has.
fn refuse_doubtful_line_breaks(statements: &[Statement], reader: &Reader) -> Result<(), Fault> {
    if !reader.definitions.is_empty() {
        return Ok(());
    }
    let has_commas = statements.iter().any(|s| find(s.tokens, &[Kind::Comma]).is_some());
    let has_semicolons = statements.iter().any(|statement| statement.is_ended_by_semicolon);
    let is_candidate = |statement: &&Statement| {
        reader.candidates.binary_search_by_key(&statement.tokens[0].at, |(_, at)| *at).is_ok()
    };
    let listed: Vec<&Statement> = statements.iter().filter(is_candidate).collect();
    let doubtful = if has_commas && reader.ring.is_none() || has_semicolons {
        let unparted = listed.windows(2).find(|pair| pair[0].end == pair[1].tokens[0].at);
        unparted.map(|pair| pair[0].end)
    } else {
        let parted_by_lines = listed.iter().filter(|s| find(s.tokens, &[Kind::Comma]).is_none());
        parted_by_lines.into_iter().find_map(|statement| line_with_minus(statement.tokens))
    };
    let why = "this line may be a new polynomial or go on with the last: put a comma before a new one, or end the line above with an operator";
    doubtful.map_or(Ok(()), |at| Err(Fault::invalid(at, why)))
}

fn line_with_minus(tokens: &[Token]) -> Option<usize> {
    let is_doubtful = |&place: &usize| {
        let Token { kind, gap, .. } = &tokens[place];
        *kind == Kind::Minus && *gap == Gap::LineBreak && is_complete(&tokens[..place])
    };
    top_level(tokens).find(is_doubtful).map(|place| tokens[place].at)
}

impl Reader<'_> {
    fn read(&mut self, statement: &Statement) -> Result<(), Fault> {
        let mut tokens = statement.tokens;
        let mut end = statement.end;
        if is_preamble(tokens) && tokens.len() > 1 || tokens[0].word() == Some("restart") {
            return Ok(());
        }
        refuse_programming(tokens)?;
        if self.read_ring(tokens, end)? || self.read_symbols(tokens)? {
            return Ok(());
        }
        if let Some(place) = find(tokens, &[Kind::In]).filter(|&place| place > 0) {
            end = tokens[place].at;
            let ring = self.scope.rings.read_ambient(&tokens[place + 1..], end)?;
            self.declare(ring, end)?;
            tokens = &tokens[..place];
        }
        if self.read_empty_declaration(tokens) {
            return Ok(());
        }
        if !self.definitions.is_empty() && is_command(tokens, &self.scope) {
            let function = if tokens.get(1).is_some_and(|t| t.kind == Kind::Dot) { 2 } else { 0 };
            let name = tokens[function].word().filter(|_| tokens.len() > 1);
            self.commands.extend(name.map(String::from));
            return Ok(());
        }
        self.read_polynomials(tokens, end)
    }

    /// Whether the statement declares a ring or a field.
    fn read_ring(&mut self, tokens: &[Token], end: usize) -> Result<bool, Fault> {
        let at = tokens[0].at;
        let sign = find(tokens, &[Kind::Equals, Kind::Defines]);
        let (head, body) =
            sign.map_or((&[][..], tokens), |sign| (&tokens[..sign], &tokens[sign + 1..]));
        let is_typed = tokens.get(1).is_some_and(|name| name.word().is_some());
        let ring = match tokens[0].word() {
            Some("ring") if is_typed && sign.is_some() => {
                Some(ring::singular_ring(body, at, &self.scope.rings)?)
            }
            Some("ring") if is_typed && self.ring.is_none() => {
                let why =
                    "this ring has characteristic 32003: declare it as `ring r = 0, (x,y,z), ds;`";
                return Err(Fault::invalid(at, why));
            }
            Some("qring") if is_typed => return Err(ring::quotient_ring(at)),
            Some("minpoly") if sign.is_some() => {
                return self.read_minimal_polynomial(body, end).map(|()| true);
            }
            _ => self.scope.rings.read(head, body)?,
        };
        let Some(ring) = ring else { return Ok(false) };
        let mut names = head.iter().filter_map(Token::word);
        if let Some(name) = names.find(|name| !["ring", "def"].contains(name)) {
            self.scope.rings.insert(name, ring.clone());
        }
        self.scope.is_program = true;
        if !ring.variables.is_empty() {
            self.declare(ring, at)?;
        }
        Ok(true)
    }

    fn read_minimal_polynomial(&mut self, tokens: &[Token], end: usize) -> Result<(), Fault> {
        let start = tokens.first().map_or(end, |token| token.at);
        match &mut self.ring {
            Some((ring, _)) if ring.parameters.len() == 1 && ring.minimal_polynomial.is_none() => {
                ring.minimal_polynomial = Some(self.text.chars().take(end).skip(start).collect());
                Ok(())
            }
            _ => Err(Fault::invalid(
                start,
                "`minpoly` is given once, after a ring with one parameter",
            )),
        }
    }

    /// A second ring must be built on the first, or have the same names.
    fn declare(&mut self, ring: Ring, at: usize) -> Result<(), Fault> {
        if let Some((earlier, _)) = &self.ring
            && *earlier != ring
            && !earlier.variables.iter().all(|name| ring.parameters.contains(name))
        {
            return Err(Fault::invalid(
                at,
                "this is a second ring: keep only the one that is meant",
            ));
        }
        self.ring = Some((ring, at));
        Ok(())
    }

    /// Whether the statement is like `x, y = symbols('x y')` or `x, y = R.gens()`.
    fn read_symbols(&mut self, tokens: &[Token]) -> Result<bool, Fault> {
        let sign = find(tokens, &[Kind::Equals]);
        let body = &tokens[sign.map_or(0, |sign| sign + 1)..];
        let Some(Bracketed { before: [object @ .., function], inside, .. }) = bracketed(body)
        else {
            return Ok(false);
        };
        let is_ring =
            |token: &Token| token.word().is_some_and(|name| self.scope.rings.contains(name));
        let is_of_names = matches!(inside.first(), Some(Token { kind: Kind::Quoted(_), .. }));
        let is_of_ring = object.iter().chain(inside).take(1).any(is_ring);
        if object.len() > 2
            || !function.is_word_among(&SYMBOL_MAKERS)
            || !(is_of_names || is_of_ring)
        {
            return Ok(false);
        }
        match sign {
            Some(sign) => {
                self.symbols.extend(tokens[..sign].iter().filter_map(Token::word).map(String::from))
            }
            None if is_of_names => self.symbols.extend(ring_names::names(&inside[..1])?),
            None => {}
        }
        self.scope.is_program = true;
        Ok(true)
    }

    /// Whether the statement is like `ideal I;` or `int i, j;`.
    fn read_empty_declaration(&mut self, tokens: &[Token]) -> bool {
        let stated = stated_type(tokens);
        let is_declaration = stated != Type::Unstated
            && tokens[1..].iter().all(|token| token.word().is_some() || token.kind == Kind::Comma)
            && tokens[1].word().is_some_and(|name| {
                !self.scope.bindings.contains_key(name) && !self.scope.may_be_variable(name)
            })
            && tokens.get(2).is_none_or(|token| token.kind == Kind::Comma);
        if is_declaration {
            for name in tokens[1..].iter().filter(|token| token.word().is_some()) {
                let fault = Fault::invalid(name.at, "this is declared, but is given no value");
                self.define(name, Vec::new(), Err(fault), stated);
            }
        }
        is_declaration
    }

    fn read_polynomials(&mut self, tokens: &[Token], end: usize) -> Result<(), Fault> {
        let at = tokens[0].at;
        let parts = split(tokens, &Kind::Comma);
        let is_named = |part: &&[Token]| {
            Assignment::of(part).is_some_and(|found| !self.scope.may_be_variable(found.word()))
        };
        let is_group = parts.len() > 1 && parts.iter().all(is_named);
        let mut defined = Vec::new();
        for part in if is_group { parts.clone() } else { vec![tokens] } {
            let Some(assignment) = Assignment::of(part) else { break };
            let is_used_later =
                self.last_uses.get(assignment.word()).is_some_and(|&last| last > end);
            // Among several equations, `y = x^2` is one too.
            let is_in_system = !is_group
                && parts.len() > 1
                && assignment.stated == Type::Unstated
                && self.scope.may_be_variable(assignment.word());
            if is_in_system || !assignment.is_definition(&self.scope, is_used_later)? {
                break;
            }
            self.scope.refuse_entry(assignment.name)?;
            let is_number = matches!(assignment.body, [Token { kind: Kind::Number(_), .. }]);
            let number = self.read_definition(&assignment, end);
            if assignment.stated == Type::Auxiliary || is_number && !self.candidates.is_empty() {
                if !is_group {
                    return Ok(());
                }
                continue;
            }
            defined.push(number);
        }
        let candidate = if defined.is_empty() && !is_group {
            let is_equation = find(tokens, &[Kind::Equals, Kind::DoubleEquals]).is_some();
            Candidate::Bare { value: self.scope.read(tokens, Place::ending_at(end)), is_equation }
        } else if defined.is_empty() {
            return Ok(());
        } else {
            Candidate::Definitions(defined)
        };
        self.candidates.push((candidate, at));
        Ok(())
    }

    fn read_definition(&mut self, assignment: &Assignment, end: usize) -> usize {
        let mut body = assignment.body;
        // `f = x^2 + y^3 = 0`
        if let [rest @ .., Token { kind: Kind::Equals, .. }, zero] = body
            && zero.small_number() == Some(0)
            && find(rest, &[Kind::Comma]).is_none()
        {
            body = rest;
        }
        let place = Place::ending_at(end);
        let value = match (find(body, &[Kind::Equals]), assignment.stated) {
            (Some(second), _) => Err(Fault::invalid(
                body[second].at,
                "a second `=` reads in two ways: define each name in a statement of its own, before it is used",
            )),
            (None, Type::Ideal) => {
                self.scope.read(body, place.in_ideal()).map(Expression::into_list)
            }
            (None, _) => self.scope.read(body, place),
        };
        let arguments = assignment.arguments.iter().filter_map(|argument| argument.word());
        self.define(
            assignment.name,
            arguments.map(String::from).collect(),
            value,
            assignment.stated,
        )
    }

    fn define(
        &mut self,
        name: &Token,
        arguments: Vec<String>,
        value: Result<Expression, Fault>,
        stated: Type,
    ) -> usize {
        let number = self.definitions.len();
        let word = name.word().unwrap_or_default().to_owned();
        let was_list = self.scope.bindings.get(&word).is_some_and(|binding| binding.is_list);
        // In Singular, a name that is an ideal stays one.
        let is_ideal = stated == Type::Ideal || was_list && stated == Type::Unstated;
        let value = if is_ideal { value.map(Expression::into_list) } else { value };
        let is_list = is_ideal || value.as_ref().is_ok_and(Expression::is_list);
        let binding = Binding { number, is_list, arguments: arguments.clone() };
        self.scope.bindings.insert(word.clone(), binding);
        self.definitions.push(Definition { name: word, at: name.at, arguments, value });
        number
    }

    fn finish(mut self, end: usize) -> Snippet {
        let subject_at = self.candidates.last().map_or(end, |(_, at)| *at);
        let mut notes = Vec::new();
        let chooser =
            Chooser { expected: self.expected, scope: &self.scope, definitions: &self.definitions };
        let subject = chooser.subject(std::mem::take(&mut self.candidates), end, &mut notes);
        self.commands.dedup();
        if !self.commands.is_empty() {
            notes.push(format!(
                "Nothing is executed, so these were passed over: {}.",
                listed(&self.commands)
            ));
        }
        let Self { ring, symbols, definitions, .. } = self;
        Snippet { ring, symbols, definitions, subject, subject_at, notes }
    }
}
