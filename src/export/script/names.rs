//! The names in a script: the user's, changed where a system cannot take them, and our own.

use hashbrown::{HashMap, HashSet};

use crate::syntax::{is_greek, stem};

/// What a system makes of a name.
pub trait Spelling {
    /// Words that the system keeps for itself, among those that `is_ordinary` passes and our own.
    fn reserved(&self) -> &'static [&'static str];

    /// The nearest name whose form a variable may have, beside these others.
    fn respelt(&self, name: &str, _all: &[String]) -> String {
        name.to_owned()
    }

    /// The same for a name that the script defines.
    fn respelt_definition(&self, name: &str) -> String {
        name.to_owned()
    }
}

/// Letters and their derivatives, and names with an index. Any other may be some command's name.
fn is_ordinary(name: &str) -> bool {
    let is_letter = |word: &str| word.len() <= 1 || is_greek(word);
    let letters = stem(name);
    letters.len() < name.len()
        || name == "ss"
        || is_letter(letters)
        || is_letter(letters.trim_start_matches('d'))
}

/// The names and numbers in a polynomial's text, and what lies between them.
pub fn pieces(polynomial: &str) -> impl Iterator<Item = &str> {
    let is_in_name = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let runs = polynomial.as_bytes().chunk_by(move |a, b| is_in_name(a) == is_in_name(b));
    runs.map(|run| std::str::from_utf8(run).unwrap_or_default())
}

pub struct Names<'s> {
    spelling: &'s dyn Spelling,
    /// From the job's name to the script's, where they differ.
    replaced: HashMap<String, String>,
    taken: HashSet<String>,
}

impl<'s> Names<'s> {
    pub fn new(symbols: &[String], spelling: &'s dyn Spelling) -> Self {
        let mut names =
            Self { spelling, replaced: HashMap::new(), taken: symbols.iter().cloned().collect() };
        let is_usable = |name: &str| is_ordinary(name) && !spelling.reserved().contains(&name);
        for symbol in symbols {
            let mut name = spelling.respelt(symbol, symbols);
            while !is_usable(&name) || name != *symbol && names.taken.contains(&name) {
                name = spelling.respelt(&(name + "0"), symbols);
            }
            // Macaulay2 keeps `x_1` in a table `x`.
            names.taken.extend(name.split_once('_').map(|(table, _)| table.to_owned()));
            names.taken.insert(name.clone());
            if name != *symbol {
                names.replaced.insert(symbol.clone(), name);
            }
        }
        names
    }

    /// The script's name for one of the job's.
    pub fn of<'n>(&'n self, symbol: &'n str) -> &'n str {
        self.replaced.get(symbol).map_or(symbol, String::as_str)
    }

    pub fn of_all(&self, symbols: &[String]) -> Vec<String> {
        symbols.iter().map(|symbol| self.of(symbol).to_owned()).collect()
    }

    pub fn in_polynomial(&self, polynomial: &str) -> String {
        pieces(polynomial).map(|piece| self.of(piece)).collect()
    }

    /// A name for something that the script defines.
    pub fn fresh(&mut self, wanted: &str) -> String {
        self.fresh_variable(&self.spelling.respelt_definition(wanted))
    }

    pub fn fresh_variable(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.taken.contains(&name) || self.spelling.reserved().contains(&name.as_str()) {
            name.push('0');
        }
        self.taken.insert(name.clone());
        name
    }
}

pub fn capitalised(word: &str) -> String {
    word[..1].to_uppercase() + &word[1..]
}

/// `normal_forms` as `NormalForms`. To Macaulay2, `_` is an operator.
pub fn camel_case(field: &str) -> String {
    field.split('_').map(capitalised).collect()
}
