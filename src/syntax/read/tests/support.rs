use crate::runtime::error::Result;
use crate::syntax::read::{Declared, Effort, Expected, Reading, Source, Subject};
use crate::syntax::{Format, Printer};

pub fn reading(text: &str, variables: &str, expected: Expected, effort: Effort) -> Result<Reading> {
    let names: Vec<String> = variables.split_terminator(',').map(String::from).collect();
    let declared = Declared {
        variables: Some(&names[..]).filter(|names| !names.is_empty()),
        ..Declared::default()
    };
    Reading::new(&[Source { field: "f".into(), text, expected }], declared, effort)
}

/// The names, and the polynomial or the list as it was understood.
pub fn read_as(text: &str, variables: &str, expected: Expected) -> Result<String> {
    let reading = reading(text, variables, expected, Effort::Full)?;
    let printer =
        Printer::new(&[&reading.variables[..], &reading.parameters].concat(), Format::Text)
            .with_numbers(&reading.numbers.names());
    let printed: Vec<String> =
        reading.subjects[0].polynomials().iter().map(|p| printer.input(p)).collect();
    let subject = match reading.subjects[0] {
        Subject::Polynomial(_) => printed.join(""),
        Subject::List(_) => format!("[{}]", printed.join(", ")),
    };
    let parameters = reading.parameters.iter().map(|name| format!(";{name}")).collect::<String>();
    Ok(format!("{}{parameters}: {subject}", reading.variables.join(",")))
}

pub fn read(text: &str, variables: &str) -> Result<String> {
    read_as(text, variables, Expected::PolynomialOrList)
}
