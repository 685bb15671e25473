//! What the spelling of a word says about it.

use crate::syntax::characters::GREEK;

/// Letters so usual as coordinates that a run of distinct ones is a product.
pub const COORDINATE_LETTERS: &str = "xyzwuvt";

/// Whether the word is like `x`, `x_1` or `xy2`.
pub fn is_made_of_coordinates(word: &str) -> bool {
    word.chars().filter(char::is_ascii_alphabetic).all(|letter| COORDINATE_LETTERS.contains(letter))
}

/// A name without its index: `x` for `x12` and for `x_12`.
pub fn stem(name: &str) -> &str {
    name.trim_end_matches(|character: char| character.is_ascii_digit()).trim_end_matches('_')
}

pub fn is_greek(name: &str) -> bool {
    GREEK.iter().any(|(_, greek)| *greek == stem(name))
}

/// The digits of a name such as `x12`.
pub fn bare_index(name: &str) -> Option<&str> {
    let rest = &name[1..];
    (!rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_digit())).then_some(rest)
}

/// Cuts before every letter, except within a subscript that begins with one.
pub fn segments(word: &str) -> Vec<&str> {
    let bytes = word.as_bytes();
    let mut starts = vec![0];
    let mut in_subscript = false;
    for at in 1..bytes.len() {
        if bytes[at].is_ascii_alphabetic() {
            in_subscript |= bytes[at - 1] == b'_';
            // In `x_ay_b` the letter before the second underscore starts a name.
            let heads_name = bytes[at - 1] != b'_' && bytes.get(at + 1) == Some(&b'_');
            if !in_subscript || heads_name {
                starts.push(at);
            }
        }
    }
    starts.push(bytes.len());
    starts.windows(2).map(|ends| &word[ends[0]..ends[1]]).collect()
}

/// Sorts runs of digits by their value, so that `u2` comes before `u10`.
pub fn natural_key(name: &str) -> Vec<(usize, Vec<u8>)> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let key = |run: &[u8]| {
        if !run[0].is_ascii_digit() {
            return (0, run.to_ascii_lowercase());
        }
        let digits: Vec<u8> = run.iter().copied().skip_while(|&digit| digit == b'0').collect();
        (digits.len(), digits)
    };
    runs.map(key).collect()
}
