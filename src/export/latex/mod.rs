//! A report in LaTeX, to be put in a document. Its first line names the packages that it needs.

mod breaks;
mod table;
mod words;

use std::collections::BTreeSet;

use self::breaks::{Room, breakable};
use self::table::Rows;
use self::words::escaped;
use super::job::FinishedJob;
use super::report::{self, Content, Entry};
use crate::runtime::error::Result;
use crate::syntax::Format;
use crate::tasks::declare::Prominence;

/// TeX refuses a very long line of source, and people dislike one.
const SOURCE_COLUMNS: usize = 100;

struct Report {
    text: String,
    packages: BTreeSet<&'static str>,
    /// Those of the list that is not written yet.
    entries: Vec<Entry>,
}

impl Report {
    fn end_list(&mut self) {
        let entries = std::mem::take(&mut self.entries);
        if !entries.is_empty() {
            self.text += &list(&entries, "");
        }
    }

    fn add_heading(&mut self, heading: &str, words: &str) {
        self.end_list();
        let line = format!(r"\noindent\textbf{{{}.}} {}", escaped(heading), escaped(words));
        self.text += &format!("\n{}\n", wrapped(line.trim_end(), ""));
    }

    fn add_table(&mut self, label: &str, rows: Rows) {
        self.add_heading(label, "");
        let table = rows.table();
        self.text += &table.source;
        self.packages.extend(table.packages);
        self.entries = table.remainder;
    }
}

pub fn write(job: FinishedJob) -> Result<String> {
    let mut report =
        Report { text: String::new(), packages: ["amsmath"].into(), entries: Vec::new() };
    report.add_heading("Question", &format!("{}.", job.kind.summary));
    report.entries = report::question_lines(job, Format::Latex)?;
    report.entries.extend(report::notes(job));

    let fields = (job.kind.result_fields)();
    let mut tables = Vec::new();
    report.add_heading("Answer", "");
    for field in fields.iter().filter(|field| field.prominence == Prominence::Main) {
        match Rows::of(field, job.result) {
            Some(rows) => tables.push((field.label, rows)),
            None => report.entries.extend(report::field_entries(
                field,
                &fields,
                job.result,
                Format::Latex,
            )),
        }
    }
    for (label, rows) in tables {
        report.add_table(label, rows);
    }
    report.end_list();
    let packages = Vec::from_iter(report.packages).join(",");
    Ok(format!("% locoh {}. It needs \\usepackage{{{packages}}}\n{}", job.kind.name, report.text))
}

/// It is ragged, so that TeX can break a line at any of the places that a formula offers.
fn list(entries: &[Entry], indent: &str) -> String {
    let items: String = entries.iter().map(|entry| item(entry, indent)).collect();
    let ragged = if indent.is_empty() { r"\raggedright" } else { "" };
    format!("{indent}\\begin{{itemize}}{ragged}\n{items}{indent}\\end{{itemize}}\n")
}

fn item(Entry { label, content }: &Entry, indent: &str) -> String {
    let line = format!(r"{indent}\item {}: {}", escaped(label), running_text(content, Room::Line));
    let inner = format!("{indent}  ");
    match content {
        Content::Group { entries, .. } if !entries.is_empty() => {
            format!("{}\n{}", wrapped(line.trim_end(), &inner), list(entries, &inner))
        }
        _ => wrapped(&line, &inner) + "\n",
    }
}

/// All but a group's entries.
fn running_text(content: &Content, room: Room) -> String {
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
fn wrapped(line: &str, indent: &str) -> String {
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
