//! Plain text, set so that pdfLaTeX takes it with no further package.

use crate::syntax::greek_name;

/// A longer word may be broken after so many characters.
const LONGEST_WORD: usize = 24;

/// What stands between backquotes is set as code.
pub fn escaped(text: &str) -> String {
    let piece = |(place, piece): (usize, &str)| match place % 2 {
        0 => piece.split(' ').map(word).collect::<Vec<_>>().join(" "),
        _ => format!(
            r"\texttt{{{}}}",
            piece.split(' ').map(characters).collect::<Vec<_>>().join(" ")
        ),
    };
    text.split('`').enumerate().map(piece).collect()
}

fn word(word: &str) -> String {
    let name = word.trim_end_matches([')', ',', '.']);
    match arnold_type(name) {
        Some(formula) => format!("${formula}${}", &word[name.len()..]),
        None => characters(word),
    }
}

/// Of a name such as `E12` or `W#1,1`.
fn arnold_type(name: &str) -> Option<String> {
    let (letter, rest) = name.split_at_checked(1)?;
    let (sharp, indices) = rest.strip_prefix('#').map_or(("", rest), |rest| (r"^{\#}", rest));
    let is_index = |index: &str| index.parse::<u32>().is_ok();
    (letter.starts_with(|letter: char| letter.is_ascii_uppercase())
        && indices.split(',').all(is_index))
    .then(|| format!("{letter}{sharp}_{{{indices}}}"))
}

fn characters(word: &str) -> String {
    let mut latex = String::new();
    for (place, character) in word.chars().enumerate() {
        if place > 0 && place.is_multiple_of(LONGEST_WORD) {
            latex += r"\allowbreak{}";
        }
        match character {
            '\\' => latex += r"\textbackslash{}",
            '^' | '~' => latex.extend(['\\', character, '{', '}']),
            '_' | '#' | '$' | '%' | '&' | '{' | '}' => latex.extend(['\\', character]),
            '<' | '>' | '|' => latex.extend(['$', character, '$']),
            '…' => latex += r"\dots{}",
            '–' => latex += "--",
            '−' => latex += "$-$",
            'ö' => latex += r#"\"o"#,
            ' '..='~' => latex.push(character),
            _ if character.is_whitespace() => latex.push(' '),
            _ => match greek_name(character) {
                Some(name) => latex += &format!(r"$\{name}$"),
                None => latex += &format!("[U+{:04X}]", u32::from(character)),
            },
        }
    }
    latex
}
