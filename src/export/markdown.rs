//! A report in Markdown with formulas between dollar signs, as notebooks typeset it.

use super::report::{Content, Entry};

pub fn write(entries: &[Entry]) -> String {
    entries.iter().map(|entry| item(entry, "")).collect()
}

fn item(Entry { label, content }: &Entry, indent: &str) -> String {
    let deeper = format!("{indent}    ");
    let spaced = |words: &Option<String>| {
        words.as_ref().map(|words| format!(" {}", escaped(words))).unwrap_or_default()
    };
    let body = match content {
        Content::Words(words) => format!(" {}\n", escaped(words)),
        Content::Line { formulas, .. } | Content::Formulas(formulas) if formulas.is_empty() => {
            " none\n".into()
        }
        Content::Line { words, formulas } => {
            format!("{} ${}$\n", spaced(words), formulas.join("$, $"))
        }
        Content::Formulas(formulas) => format!(" ${}$\n", formulas.join("$, $")),
        Content::Group { words, entries } => {
            let items: String = entries.iter().map(|entry| item(entry, &deeper)).collect();
            format!("{}\n{items}", spaced(words))
        }
    };
    format!("{indent}- **{}:**{body}", escaped(label))
}

/// Users' text can stand in a note, and must become neither markup nor a formula.
pub fn escaped(words: &str) -> String {
    let mut markdown = String::new();
    for (place, part) in words.replace(char::is_control, " ").split('`').enumerate() {
        if place % 2 == 1 && !part.is_empty() {
            markdown.extend(["`", part, "`"]);
            continue;
        }
        for character in part.chars() {
            if r"\*_[]<>&$~|".contains(character) {
                markdown.push('\\');
            }
            markdown.push(character);
        }
    }
    markdown
}

#[cfg(test)]
mod tests {
    use super::escaped;

    #[test]
    fn words_make_no_markup() {
        assert_eq!(escaped("<b>*$1\n`a<b` `open"), r"\<b\>\*\$1 `a<b` `open`");
    }
}
