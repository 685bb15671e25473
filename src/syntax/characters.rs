//! Maps the many Unicode spellings of a mathematical character to one.

use unicode_normalization::UnicodeNormalization;

/// Greek letters go by their names, which every algebra system reads.
#[rustfmt::skip]
pub const GREEK: [(char, &str); 33] = [
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "epsilon"), ('ζ', "zeta"),
    ('η', "eta"), ('θ', "theta"), ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"), ('μ', "mu"),
    ('ν', "nu"), ('ξ', "xi"), ('π', "pi"), ('ρ', "rho"), ('σ', "sigma"), ('τ', "tau"),
    ('υ', "upsilon"), ('φ', "phi"), ('χ', "chi"), ('ψ', "psi"), ('ω', "omega"), ('Γ', "Gamma"),
    ('Δ', "Delta"), ('Θ', "Theta"), ('Λ', "Lambda"), ('Ξ', "Xi"), ('Π', "Pi"), ('Σ', "Sigma"),
    ('Φ', "Phi"), ('Ψ', "Psi"), ('Ω', "Omega"),
];

pub fn greek_name(letter: char) -> Option<&'static str> {
    GREEK.iter().find(|(greek, _)| *greek == letter).map(|(_, name)| *name)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Class {
    Plain(char),
    Superscript(char),
    Subscript(char),
    Greek(&'static str),
    /// A fraction in one character, such as ½.
    Vulgar(u32, u32),
}

/// The text's characters with their offsets; invisible ones are left out.
pub fn normalize(text: &str) -> Vec<(Class, usize)> {
    text.chars()
        .enumerate()
        .filter_map(|(at, character)| Some((classify(character)?, at)))
        .collect()
}

fn classify(character: char) -> Option<Class> {
    if character.is_ascii() {
        return Some(Class::Plain(character));
    }
    let compatible: String = std::iter::once(character).nfkc().collect();
    let folded = compatible.parse::<char>().unwrap_or(character);
    let plain = match folded {
        '−' | '–' | '—' | '‐' | '‒' | '―' => '-',
        '·' | '×' | '⋅' | '∗' | '•' | '∙' | '・' | '✕' | '\u{2062}' => '*',
        '÷' | '∕' | '⁄' => '/',
        'ˆ' => '^',
        '≔' => '=',
        '⟨' | '\u{3008}' => '<',
        '⟩' | '\u{3009}' => '>',
        '。' => '.',
        '、' => ',',
        other => other,
    };
    Some(match character {
        '\u{feff}' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{202a}'..='\u{202c}' => {
            return None;
        }
        '⁰' | '¹' | '²' | '³' | '⁴'..='⁹' | '⁺' | '⁻' => Class::Superscript(plain),
        '₀'..='₉' => Class::Subscript(plain),
        // Raised and lowered letters and circled digits would fold to something that they do not mean.
        'ª'
        | 'º'
        | '\u{2b0}'..='\u{2b8}'
        | '\u{2e0}'..='\u{2e4}'
        | '\u{1d2c}'..='\u{1dbf}'
        | '\u{2070}'..='\u{209f}'
        | '\u{2160}'..='\u{217f}'
        | '\u{2460}'..='\u{24ff}'
        | '\u{2c7c}'
        | '\u{2c7d}' => Class::Plain(character),
        _ => match (greek_name(plain), vulgar(&compatible)) {
            (Some(name), _) => Class::Greek(name),
            (_, Some(fraction)) => fraction,
            _ => Class::Plain(plain),
        },
    })
}

fn vulgar(compatible: &str) -> Option<Class> {
    let (numerator, denominator) = compatible.split_once('⁄')?;
    Some(Class::Vulgar(numerator.parse().ok()?, denominator.parse().ok()?))
}
