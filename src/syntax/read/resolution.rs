//! The passes over those expressions of a snippet that its subject needs.

use hashbrown::HashSet;
use rug::Rational;

use super::expression::Expression;
use super::fault::Fault;
use super::names::Resolver;
use super::snippet::Snippet;
use super::token::{Kind, Token};

pub fn radicands_in(snippet: &mut Snippet) -> Vec<Rational> {
    let expressions = needed_expressions(snippet).unwrap_or_default();
    let tokens = expressions.into_iter().flat_map(Expression::polynomials).flatten();
    let radicand = |token: &mut Token| {
        if let Kind::SquareRootOf(value) = &token.kind { Some(value.clone()) } else { None }
    };
    tokens.filter_map(radicand).collect()
}

/// The subject, and the values of the definitions that it needs. Their faults come out here.
fn needed_expressions(snippet: &mut Snippet) -> Result<Vec<&mut Expression>, Fault> {
    let needed = snippet.needed();
    let definitions =
        snippet.definitions.iter_mut().zip(needed).filter(|(_, is_needed)| *is_needed);
    let values = definitions.map(|(definition, _)| &mut definition.value);
    values
        .chain([&mut snippet.subject])
        .map(|value| value.as_mut().map_err(|f| f.clone()))
        .collect()
}

pub fn gather_evidence(snippet: &mut Snippet, resolver: &mut Resolver) -> Result<(), Fault> {
    for name in &snippet.symbols {
        resolver.learn_name(name);
    }
    for (definition, _) in snippet.definitions.iter().zip(snippet.needed()).filter(|pair| pair.1) {
        for name in &definition.arguments {
            resolver.learn_name(name);
            resolver.admit(name, definition.at)?;
        }
    }
    for expression in needed_expressions(snippet)? {
        expression.polynomials().into_iter().for_each(|tokens| resolver.learn_from(tokens));
    }
    Ok(())
}

/// Puts variables in place of words.
pub fn resolve(snippet: &mut Snippet, resolver: &mut Resolver) -> Result<(), Fault> {
    // A lone `poly f = f^2` is clear, although a variable has its name.
    let definitions = snippet.definitions.iter().filter(|_| snippet.definitions.len() > 1);
    let defined: HashSet<String> = definitions.map(|definition| definition.name.clone()).collect();
    for tokens in needed_expressions(snippet)?.into_iter().flat_map(Expression::polynomials) {
        *tokens = resolver.resolve(tokens)?;
        for token in tokens {
            if let Kind::Variable(name) = &token.kind
                && defined.contains(name)
            {
                let why = format!(
                    "`{name}` is a variable here, but the text defines it: define it before it is used, and write `*` before it"
                );
                return Err(Fault::invalid(token.at, why));
            }
        }
    }
    Ok(())
}
