//! A report in LaTeX. It needs the package `amsmath`.

use super::report::{Content, Entry};

pub fn write(entries: &[Entry]) -> String {
    write_indented(entries, "")
}

fn write_indented(entries: &[Entry], indent: &str) -> String {
    let items: String = entries.iter().map(|entry| item(entry, indent)).collect();
    format!("{indent}\\begin{{itemize}}\n{items}{indent}\\end{{itemize}}\n")
}

fn item(Entry { label, content }: &Entry, indent: &str) -> String {
    let spaced = |words: &Option<String>| {
        words.as_ref().map(|w| format!(" {}", escaped(w))).unwrap_or_default()
    };
    let body = match content {
        Content::Words(words) => format!(" {}\n", escaped(words)),
        Content::Line { formulas, .. } | Content::Formulas(formulas) if formulas.is_empty() => {
            " none\n".into()
        }
        Content::Line { words, formulas } => {
            format!("{} ${}$\n", spaced(words), formulas.join("$, $"))
        }
        Content::Formulas(formulas) => {
            format!(" ${}$\n", formulas.join(&format!("$,\n{indent}  $")))
        }
        Content::Group { words, entries } => {
            format!("{}\n{}", spaced(words), write_indented(entries, &format!("{indent}  ")))
        }
    };
    format!("{indent}\\item {}:{body}", escaped(label))
}

/// What stands between backquotes is set as code.
fn escaped(words: &str) -> String {
    let mut latex = String::new();
    let mut is_in_code = false;
    for character in words.chars() {
        match character {
            '`' => {
                latex += if is_in_code { "}" } else { r"\texttt{" };
                is_in_code = !is_in_code;
            }
            '\\' => latex += r"\textbackslash{}",
            '^' | '~' => latex.extend(['\\', character, '{', '}']),
            '_' | '#' | '$' | '%' | '&' | '{' | '}' => latex.extend(['\\', character]),
            '…' => latex += r"\dots{}",
            _ => latex.push(character),
        }
    }
    latex.extend(is_in_code.then_some('}'));
    latex
}
