//! A report in plain text.

use super::report::{Content, Entry};

pub fn write(entries: &[Entry]) -> String {
    let mut text = String::new();
    write_indented(entries, "", &mut text);
    text
}

fn write_indented(entries: &[Entry], indent: &str, text: &mut String) {
    for Entry { label, content } in entries {
        text.extend([indent, label, ":"]);
        match content {
            Content::Formulas(formulas) if formulas.len() > 1 => {
                text.extend(formulas.iter().flat_map(|formula| ["\n", indent, "  ", formula]));
                text.push('\n');
            }
            Content::Group { words, entries } => {
                text.extend(words.iter().flat_map(|words| [" ", words]));
                text.push('\n');
                write_indented(entries, &format!("{indent}  "), text);
            }
            _ => text.extend([" ", &on_one_line(content), "\n"]),
        }
    }
}

pub fn on_one_line(content: &Content) -> String {
    match content {
        Content::Words(words) => words.clone(),
        Content::Line { formulas, .. } | Content::Formulas(formulas) if formulas.is_empty() => {
            "none".into()
        }
        Content::Line { words: Some(words), formulas } => {
            format!("{words} {}", formulas.join(", "))
        }
        Content::Line { formulas, .. } | Content::Formulas(formulas) => formulas.join(", "),
        Content::Group { entries, .. } => {
            let parts = entries
                .iter()
                .map(|entry| format!("{}: {}", entry.label, on_one_line(&entry.content)));
            parts.collect::<Vec<_>>().join("; ")
        }
    }
}
