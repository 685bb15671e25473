//! The monomial order in a ring's declaration.

use super::token::{Kind, Token, split, unbracketed};

/// Each order's name here, and its names in other systems.
const ORDERS: [(&str, &[&str]); 6] = [
    ("negdegrevlex", &["ds", "ws", "negdegrevlex"]),
    ("negdeglex", &["Ds", "Ws", "negdeglex"]),
    ("neglex", &["ls", "neglex"]),
    ("degrevlex", &["dp", "wp", "degrevlex", "grevlex", "GRevLex"]),
    ("deglex", &["Dp", "Wp", "deglex", "grlex", "glex", "GLex"]),
    ("lex", &["lp", "lex", "Lex"]),
];

/// The monomial order that a ring declares.
#[derive(Clone, Debug, PartialEq)]
pub enum RingOrder {
    /// `name` is the request's name for it.
    Named { name: &'static str, weights: Option<Vec<u32>> },
    /// A block order, say.
    Other,
}

impl RingOrder {
    /// `None` if that is not known.
    pub fn is_local(&self) -> Option<bool> {
        match self {
            Self::Named { name, .. } => Some(name.starts_with("neg")),
            Self::Other => None,
        }
    }

    pub fn named(word: &str) -> Self {
        match ORDERS.iter().find(|(_, spellings)| spellings.contains(&word)) {
            Some((name, _)) => Self::Named { name, weights: None },
            None => Self::Other,
        }
    }
}

pub fn singular_order(tokens: &[Token]) -> RingOrder {
    let mut blocks = split(tokens, &Kind::Comma);
    // These order a module's components.
    blocks.retain(|block| !matches!(block, [only] if only.is_word_among(&["c", "C"])));
    let [[Token { kind: Kind::Word(word), .. }, arguments @ ..]] = &blocks[..] else {
        return RingOrder::Other;
    };
    match RingOrder::named(word) {
        RingOrder::Named { name, .. } if word.starts_with(['w', 'W']) => {
            let weights = split(unbracketed(arguments), &Kind::Comma).into_iter();
            let weights = weights.map(|weight| match weight {
                [number] => number.small_number().filter(|&weight| weight > 0),
                _ => None,
            });
            let weights = weights.collect::<Option<_>>();
            weights.map_or(RingOrder::Other, |list| RingOrder::Named { name, weights: Some(list) })
        }
        unweighted => unweighted,
    }
}
