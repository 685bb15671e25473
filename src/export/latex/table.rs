//! Strata, and other parts with few formulas, as a table. What fits no cell goes in a list below it.

use serde_json::Value;

use super::breaks::{CELL_LINE, DIGIT, Room, width};
use super::running::{running_text, wrapped};
use super::words::escaped;
use crate::export::job::items;
use crate::export::report::{Content, Entry, field_entries};
use crate::syntax::Format;
use crate::tasks::declare::{Output, Prominence, ResultField};

/// More would leave the formulas too little of a page.
const MAX_NARROW_COLUMNS: usize = 3;
/// A row stays on one page, so a cell holds formulas of at most this total width, in points.
const MAX_CELL: usize = 1000;
/// The same for a narrow column, whose cell has one line.
const MAX_NARROW_CELL: usize = 47;
/// What stands between two formulas.
const COMMA: usize = 10;
/// A table with more lines may run over several pages.
const MAX_LINES_ON_ONE_PAGE: usize = 24;
/// In ems: a narrow column, and that of the rows' numbers.
const NARROW: f32 = 4.2;
const NUMBERS: f32 = 1.6;
/// In ems, so that rounding leaves no line too full.
const SLACK: f32 = 0.1;
/// In letters. A longer heading of a narrow column must be hyphenated.
const MAX_NARROW_HEADING: usize = 8;

pub struct Rows<'a> {
    field: &'a ResultField,
    parts: &'a [Value],
}

pub struct Table {
    pub source: String,
    pub packages: Vec<&'static str>,
    pub remainder: Vec<Entry>,
}

fn is_narrow(field: &ResultField) -> bool {
    matches!(field.role, Output::Count | Output::Truth | Output::Rational)
}

fn heading(field: &ResultField) -> String {
    match field.label {
        "Dimension" => "Dim.".into(),
        "Jumping number" => "Jump".into(),
        "Multiplicity" => "Mult.".into(),
        "Log canonical threshold" => "lct".into(),
        // TeX hyphenates no first word of a paragraph.
        label if is_narrow(field) && label.len() > MAX_NARROW_HEADING => {
            format!(r"\hspace{{0pt}}{}", escaped(label))
        }
        label => escaped(label),
    }
}

/// `None` for what no cell can hold.
fn width_in_cell(content: &Content) -> Option<usize> {
    let total = match content {
        Content::Words(words) => DIGIT * words.len(),
        Content::Line { formulas, .. } | Content::Formulas(formulas) => {
            formulas.iter().map(|formula| COMMA + width(formula)).sum()
        }
        Content::Group { .. } => return None,
    };
    (total <= MAX_CELL).then_some(total)
}

struct Row {
    cells: Vec<String>,
    lines: usize,
    remainder: Vec<Entry>,
}

impl<'a> Rows<'a> {
    /// `None` unless the field's parts are sets, or have only one field that needs a wide column.
    pub fn of(field: &'a ResultField, result: &'a Value) -> Option<Self> {
        let rows = Self { field, parts: items(&result[field.name]) };
        let wide: Vec<Output> =
            rows.shown_fields().filter(|field| !is_narrow(field)).map(|field| field.role).collect();
        (wide.contains(&Output::Equations) || wide == [Output::Polynomials]).then_some(rows)
    }

    /// Those that some part has a value for.
    fn shown_fields(&self) -> impl Iterator<Item = &'a ResultField> {
        self.field.fields.iter().filter(|field| {
            field.prominence == Prominence::Main
                && field.role != Output::Excluded
                && self.parts.iter().any(|part| !part[field.name].is_null())
        })
    }

    /// The set, what is narrow, and the b-function, or else the answer's only formulas.
    fn columns(&self) -> Vec<&'a ResultField> {
        let (narrow, wide): (Vec<_>, Vec<_>) =
            self.shown_fields().partition(|field| is_narrow(field));
        let (set, others): (Vec<_>, Vec<_>) =
            wide.into_iter().partition(|field| field.role == Output::Equations);
        let answer =
            others.iter().find(|field| field.role == Output::BFunction || others.len() == 1);
        let narrow = narrow.into_iter().take(MAX_NARROW_COLUMNS);
        set.into_iter().chain(narrow).chain(answer.copied()).collect()
    }

    fn row(&self, part: &Value, columns: &[&ResultField]) -> Row {
        let mut row =
            Row { cells: vec!["--".into(); columns.len()], lines: 1, remainder: Vec::new() };
        for field in self.shown_fields() {
            let entries = field_entries(field, &self.field.fields, part, Format::Latex);
            let Some(column) = columns.iter().position(|column| column.name == field.name) else {
                row.remainder.extend(entries);
                continue;
            };
            let Some(Entry { content, .. }) = entries.first() else { continue };
            let room = if is_narrow(field) { MAX_NARROW_CELL } else { MAX_CELL };
            match width_in_cell(content).filter(|&width| width <= room && entries.len() == 1) {
                Some(width) => {
                    row.cells[column] = running_text(content, Room::Cell);
                    row.lines = row.lines.max(width.div_ceil(CELL_LINE));
                }
                None => {
                    row.cells[column] = "see below".into();
                    row.remainder.extend(entries);
                }
            }
        }
        row
    }

    pub fn table(&self) -> Table {
        let columns = self.columns();
        let line = |first: &str, cells: &[String]| {
            wrapped(&format!(r"{first} & {} \\", cells.join(" & ")), "  ") + "\n"
        };
        let head = line("", &columns.iter().map(|field| heading(field)).collect::<Vec<_>>());
        let mut body = String::new();
        let mut lines = 0;
        let mut remainder = Vec::new();
        for (number, part) in (1usize..).zip(self.parts) {
            let row = self.row(part, &columns);
            body.extend([&line(&number.to_string(), &row.cells), "\\hline\n"]);
            lines += row.lines;
            if !row.remainder.is_empty() {
                remainder.push(Entry {
                    label: format!("{} {number}", self.field.each.unwrap_or(self.field.label)),
                    content: Content::Group { words: None, entries: row.remainder },
                });
            }
        }
        let (environment, repeat_head, packages) = match lines {
            ..=MAX_LINES_ON_ONE_PAGE => ("tabular", "", vec!["array"]),
            _ => ("longtable", r"\endhead", vec!["array", "longtable"]),
        };
        let source = format!(
            "\\begin{{center}}\\small\\setlength{{\\tabcolsep}}{{3pt}}\\renewcommand{{\\arraystretch}}{{1.3}}\n\
             \\begin{{{environment}}}{{{}}}\n\\hline\n{head}\\hline{repeat_head}\n{body}\
             \\end{{{environment}}}\n\\end{{center}}\n",
            layout(&columns)
        );
        Table { source, packages, remainder }
    }
}

/// The wide columns share what the others leave of the line.
fn layout(columns: &[&ResultField]) -> String {
    let narrow = columns.iter().filter(|field| is_narrow(field)).count();
    let fixed = NUMBERS + NARROW * narrow as f32;
    let gaps = 2 * columns.len();
    let wide = columns.len() - narrow;
    let column = |field: &&ResultField| match is_narrow(field) {
        true => format!("\n  >{{\\centering\\arraybackslash}}p{{{NARROW}em}}"),
        false => format!(
            "\n  >{{\\raggedright\\arraybackslash}}p{{\\dimexpr(\\linewidth-{:.1}em-{gaps}\\tabcolsep)/{wide}\\relax}}",
            fixed + SLACK
        ),
    };
    format!("@{{}}p{{{NUMBERS}em}}{}@{{}}", columns.iter().map(column).collect::<String>())
}
