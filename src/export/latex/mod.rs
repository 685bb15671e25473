//! A report in LaTeX, to be put in a document. Its first line names the packages that it needs.

mod breaks;
mod running;
mod table;
mod words;

use std::collections::BTreeSet;

use self::breaks::Room;
use self::running::{running_text, wrapped};
use self::table::Rows;
use self::words::escaped;
use super::job::FinishedJob;
use super::report::{self, Content, Entry};
use crate::runtime::error::Result;
use crate::syntax::Format;
use crate::tasks::declare::Prominence;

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
