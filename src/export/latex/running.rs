//! Words and formulas as running text, for a list's item or a table's cell.

use super::breaks::{self, Room, breakable};
use super::words::escaped;
use crate::export::report::Content;

/// TeX refuses a very long line of source, and people dislike one.
const SOURCE_COLUMNS: usize = 100;

/// All but a group's entries.
pub fn running_text(content: &Content, room: Room) -> String {
    let typeset = |formulas: &[String], separator: &str| {
        let each = formulas.iter().map(|formula| format!("${}$", breakable(formula, room)));
        each.collect::<Vec<_>>().join(separator)
    };
    match content {
        Content::Words(words) => escaped(words),
        Content::Line { formulas, .. } | Content::Formulas(formulas) if formulas.is_empty() => {
            "none".into()
        }
        Content::Line { words: Some(words), formulas } => {
            format!("{} {}", escaped(words), typeset(formulas, ", "))
        }
        // Where formulas run over several lines, each begins a new one.
        Content::Formulas(formulas) if formulas.iter().any(|formula| breaks::is_long(formula)) => {
            typeset(formulas, r",\newline ")
        }
        Content::Line { formulas, .. } | Content::Formulas(formulas) => typeset(formulas, ", "),
        Content::Group { words, .. } => words.as_deref().map(escaped).unwrap_or_default(),
    }
}

/// Some of the spaces become ends of lines, which TeX reads alike.
pub fn wrapped(line: &str, indent: &str) -> String {
    let mut text = String::new();
    let mut start_of_line = 0;
    for word in line.split_inclusive(' ') {
        if text.len() > start_of_line + indent.len()
            && text.len() - start_of_line + word.len() > SOURCE_COLUMNS
        {
            text.pop();
            start_of_line = text.len() + 1;
            text.extend(["\n", indent]);
        }
        text += word;
    }
    text
}
