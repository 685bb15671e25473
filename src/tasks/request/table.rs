//! Finds the polynomials in a table, as a spreadsheet saves or pastes it.
//!
//! With a header, the columns go by their headings. Without one, they go by what their cells look like,
//! and a row that could be a list of generators as well is refused.

use crate::runtime::error::{Error, ErrorCode, Result};
use crate::syntax::{is_greek, is_made_of_coordinates, stem};

const DELIMITERS: [u8; 3] = *b"\t;,";
/// Headings of the column of polynomials, the likeliest first.
const SUBJECT_HEADINGS: [&str; 12] = [
    "f",
    "generators",
    "factors",
    "polynomial",
    "polynomials",
    "poly",
    "equation",
    "equations",
    "normal_form",
    "formula",
    "input",
    "system",
];
const NAME_HEADINGS: [&str; 5] = ["name", "label", "type", "singularity", "id"];
/// The header is among so many first rows.
const MAX_TITLE_ROWS: usize = 10;

pub struct Column {
    /// In lower case, with underscores for spaces.
    pub heading: String,
    pub value: String,
}

pub struct Row {
    pub line: usize,
    pub name: Option<String>,
    pub text: Result<String>,
    /// The cells that are not empty, if the table has a header.
    pub columns: Vec<Column>,
}

impl Row {
    pub fn plain(line: usize, text: String) -> Self {
        Self { line, name: None, text: Ok(text), columns: Vec::new() }
    }

    fn refused(line: usize, why: &str) -> Self {
        let text = Err(Error::new(ErrorCode::InvalidRequest, why));
        Self { line, name: None, text, columns: Vec::new() }
    }
}

/// A row as the CSV reader gives it, without the empty cells at its end.
struct Record {
    line: usize,
    cells: Vec<String>,
    /// As it was written.
    text: String,
}

/// Whether the line is an empty row, Excel's `sep=;`, or a fence from Markdown.
pub fn is_blank(line: &str) -> bool {
    let rest = line.trim().trim_start_matches("sep=");
    rest.starts_with("```")
        || rest.chars().all(|character| character.is_whitespace() || ",;".contains(character))
}

fn records(text: &str, delimiter: u8) -> impl Iterator<Item = Record> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    std::iter::from_fn(move || {
        let start = reader.position().clone();
        // Reading cannot fail: the text is UTF-8, and rows may have any length.
        reader.read_record(&mut record).ok().filter(|&is_read| is_read)?;
        let written = &text[start.byte() as usize..reader.position().byte() as usize];
        let empty_lines = written.len() - written.trim_start_matches('\n').len();
        let mut cells: Vec<String> = record.iter().map(cleaned).collect();
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        Some(Record {
            line: start.line() as usize + empty_lines,
            cells,
            text: written.trim().to_owned(),
        })
    })
    .filter(|record| !record.cells.is_empty())
}

/// A space after the delimiter keeps the CSV reader from seeing quotation marks.
fn cleaned(cell: &str) -> String {
    let cell = cell.trim();
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell).trim().to_owned()
}

pub fn rows(text: &str) -> Vec<Row> {
    let headers = DELIMITERS.into_iter().filter_map(|delimiter| Header::find(text, delimiter));
    match headers.min_by_key(|header| std::cmp::Reverse(header.headings.len())) {
        Some(header) => {
            let below = records(text, header.delimiter).filter(|record| record.line > header.line);
            below.map(|record| header.row(record)).collect()
        }
        None if records(text, b'\t').any(|record| record.cells.len() > 1) => rows_with_tabs(text),
        None => without_titles(records(text, b'\t').map(row_by_itself).collect()),
    }
}

struct Header {
    delimiter: u8,
    line: usize,
    headings: Vec<String>,
    subject: usize,
    name: Option<usize>,
}

fn heading(cell: &str) -> String {
    let words = cell.split('(').next().unwrap_or_default().trim_end_matches([':', ' ']);
    words.split_whitespace().collect::<Vec<_>>().join("_").to_lowercase()
}

impl Header {
    fn find(text: &str, delimiter: u8) -> Option<Self> {
        let mut has_passed_formula = false;
        for record in records(text, delimiter).take(MAX_TITLE_ROWS) {
            let has_formula = record.cells.iter().any(|cell| cell.contains(['^', '+', '=']));
            let headings: Vec<String> = record.cells.iter().map(|cell| heading(cell)).collect();
            let place = |wanted: &&str| headings.iter().position(|heading| heading == wanted);
            let subject = SUBJECT_HEADINGS.iter().find_map(place).filter(|_| !has_formula);
            // Above a single column, a formula is a row and no title.
            if let Some(subject) = subject.filter(|_| headings.len() > 1 || !has_passed_formula) {
                let first_column = (subject > 0 && headings[0] != "kind").then_some(0);
                let name = NAME_HEADINGS.iter().find_map(place).or(first_column);
                return Some(Self { delimiter, line: record.line, headings, subject, name });
            }
            if has_formula && record.cells.len() > 1 {
                return None;
            }
            has_passed_formula |= has_formula;
        }
        None
    }

    fn row(&self, record: Record) -> Row {
        if self.headings.len() == 1 && record.cells.len() > 1 {
            return Row::plain(record.line, record.text);
        }
        let cell = |place: usize| record.cells.get(place).filter(|cell| !cell.is_empty()).cloned();
        let name = self.name.and_then(cell);
        if record.cells.len() > self.headings.len() {
            let why = "this row has more cells than the header: put quotation marks around a cell that holds the separator";
            return Row { name, ..Row::refused(record.line, why) };
        }
        let Some(text) = cell(self.subject) else {
            return Row { name, ..Row::refused(record.line, NO_POLYNOMIAL) };
        };
        let columns = self.headings.iter().enumerate().filter_map(|(place, heading)| {
            Some(Column { heading: heading.clone(), value: cell(place)? })
        });
        Row { line: record.line, name, text: Ok(text), columns: columns.collect() }
    }
}

/// What a cell looks like.
#[derive(Clone, Copy, PartialEq)]
enum Look {
    Empty,
    Formula,
    /// `A_2`, `T2,3,7` or `cusp`.
    Name,
    /// `3` or `f1`, which in a list would be a generator.
    Doubtful,
}

fn words(cell: &str) -> impl Iterator<Item = &str> {
    let words = cell.split(|character: char| !character.is_alphanumeric() && character != '_');
    words.filter(|word| word.starts_with(char::is_alphabetic))
}

fn look(cell: &str) -> Look {
    let is_prose = |word: &str| {
        stem(word).chars().count() > 2 && !is_made_of_coordinates(word) && !is_greek(word)
    };
    let is_power = |character: char| "^*=\\²³⁴⁵⁶⁷⁸⁹".contains(character);
    let is_coordinate = |word: &str| match word.len() {
        1 => is_made_of_coordinates(&word.to_lowercase()),
        _ => is_made_of_coordinates(word),
    };
    let has_coordinate = words(cell).any(is_coordinate);
    let has_operator =
        cell.contains(is_power) || cell.contains(['+', '-']) && words(cell).count() > 1;
    if cell.is_empty() {
        Look::Empty
    } else if !cell.contains(is_power)
        && !cell.contains(['(', '[', '{'])
        && words(cell).any(is_prose)
    {
        Look::Name
    } else if has_coordinate || has_operator {
        Look::Formula
    } else if cell.starts_with(char::is_uppercase) {
        Look::Name
    } else {
        Look::Doubtful
    }
}

fn first_name(cells: &[String], looks: &[Look]) -> Option<String> {
    let first = |wanted: Look| looks.iter().position(|&look| look == wanted);
    first(Look::Name).or(first(Look::Doubtful)).map(|place| cells[place].clone())
}

const NO_POLYNOMIAL: &str = "this row has no polynomial";
const SEVERAL_FORMULAS: &str = "several cells of this row may be its polynomial: add a header that calls that column `f`, and keep an ideal in one cell";

/// A tab is never part of a list, so the polynomials are in the column that has most formulas.
fn rows_with_tabs(text: &str) -> Vec<Row> {
    let records: Vec<Record> = records(text, b'\t').collect();
    let mut formulas: Vec<usize> = Vec::new();
    for record in records.iter().filter(|record| record.cells.len() > 1) {
        formulas.resize(formulas.len().max(record.cells.len()), 0);
        for (count, cell) in formulas.iter_mut().zip(&record.cells) {
            *count += usize::from(look(cell) == Look::Formula);
        }
    }
    let most = formulas.iter().copied().max().unwrap_or(0);
    let mut likely = (0..formulas.len()).filter(|&place| 2 * formulas[place] > most);
    let subject = likely.next().filter(|_| likely.next().is_none());
    let row = |record: Record| {
        let is_spacing = |pair: &[String]| {
            words(&pair[0]).any(is_made_of_coordinates)
                && (pair[0].ends_with(['+', '*', ',']) || pair[1].starts_with(['+', '*']))
        };
        if record.cells.len() == 1 {
            return row_by_itself(record);
        } else if record.cells.windows(2).all(is_spacing) {
            return Found::Row(Row::plain(record.line, record.text));
        }
        let mut looks: Vec<Look> = record.cells.iter().map(|cell| look(cell)).collect();
        let Some(subject) = subject.filter(|&place| place < looks.len()) else {
            return Found::Row(Row::refused(record.line, SEVERAL_FORMULAS));
        };
        let is_title = std::mem::replace(&mut looks[subject], Look::Empty) == Look::Name;
        let name =
            first_name(&record.cells, &looks).or((subject > 0).then(|| record.cells[0].clone()));
        let row = Row { name, ..Row::plain(record.line, record.cells[subject].clone()) };
        if is_title { Found::Words(row) } else { Found::Row(row) }
    };
    without_titles(records.into_iter().map(row).collect())
}

enum Found {
    Row(Row),
    /// It holds no formula, and so may be a title or a header.
    Words(Row),
}

/// Above a table with names, rows of words are a title, and within it they lack their polynomial.
fn without_titles(found: Vec<Found>) -> Vec<Row> {
    let has_names =
        found.iter().any(|found| matches!(found, Found::Row(Row { name: Some(_), .. })));
    let rows = found.into_iter().skip_while(|found| has_names && matches!(found, Found::Words(_)));
    let row = |found| match found {
        Found::Words(row) if has_names => Row::refused(row.line, NO_POLYNOMIAL),
        Found::Words(row) | Found::Row(row) => row,
    };
    rows.map(row).collect()
}

/// A line with commas or semicolons is a row if one cell is a formula and another a name.
fn row_by_itself(record: Record) -> Found {
    let line = record.line;
    for delimiter in [b';', b','].into_iter().filter(|byte| record.text.as_bytes().contains(byte)) {
        let Some(Record { cells, .. }) = records(&record.text, delimiter).next() else { continue };
        let is_balanced = |cell: &String| {
            cell.matches(['(', '[', '{', '<']).count() == cell.matches([')', ']', '}', '>']).count()
        };
        if cells.len() == 1 || !cells.iter().all(is_balanced) {
            continue;
        }
        let looks = looks_in_row(&cells);
        let mut formulas = cells.iter().zip(&looks).filter(|(_, look)| **look == Look::Formula);
        let has_name = looks.contains(&Look::Name);
        let is_doubtful = looks.contains(&Look::Doubtful);
        return Found::Row(match (formulas.next(), formulas.next()) {
            (None, _) => return Found::Words(Row::plain(line, record.text.clone())),
            (Some((text, _)), None) if has_name || is_doubtful && delimiter == b';' => {
                Row { name: first_name(&cells, &looks), ..Row::plain(line, text.clone()) }
            }
            (Some(_), None) if is_doubtful => Row::refused(
                line,
                "this may be a table's row, a decimal comma or a list: add a header such as `name,f`, write 1.5, or put the list in brackets",
            ),
            _ if has_name && !record.text.contains('=') => Row::refused(line, SEVERAL_FORMULAS),
            _ if delimiter == b';' => continue,
            _ => break,
        });
    }
    // A cell in quotation marks is whole, and the separators after it belong to empty cells.
    let quoted = record.text.starts_with('"').then(|| records(&record.text, b',').next()).flatten();
    let text = match quoted {
        Some(Record { cells, .. }) if cells.len() == 1 => cells[0].trim_end_matches(';').to_owned(),
        _ => record.text,
    };
    let is_words = look(&text) == Look::Name;
    let row = Row::plain(line, text);
    if is_words { Found::Words(row) } else { Found::Row(row) }
}

/// A name that the row's formulas use is a generator.
fn looks_in_row(cells: &[String]) -> Vec<Look> {
    let formulas = cells.iter().filter(|cell| look(cell) == Look::Formula);
    let used: hashbrown::HashSet<&str> = formulas.flat_map(|cell| words(cell)).map(stem).collect();
    let look_in_row = |cell: &String| match look(cell) {
        Look::Name | Look::Doubtful if used.contains(stem(cell)) => Look::Formula,
        other => other,
    };
    cells.iter().map(look_in_row).collect()
}
