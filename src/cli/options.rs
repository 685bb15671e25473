//! A subcommand for each job kind, with a flag for each of its request's fields.

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Arg, ArgAction, ArgMatches, Command, ValueEnum};
use serde_json::{Map, Value};

use crate::export::Export;
use crate::tasks::Kind;
use crate::tasks::declare::{Input, Purpose, RequestField};
use crate::tasks::request::question::strings;
use crate::tasks::request::template::Template;

/// What a command prints.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Json,
    Csv,
    Export(Export),
}

impl Style {
    pub fn chosen(matches: &ArgMatches) -> Self {
        match matches.get_one::<String>("format").map(|name| Export::from_str(name, false)) {
            Some(Ok(export)) => Self::Export(export),
            Some(Err(_)) => Self::Csv,
            None if matches.get_flag("json") => Self::Json,
            None => Self::Export(Export::Text),
        }
    }
}

fn switch(name: String, help: impl Into<String>) -> Arg {
    Arg::new(name.clone()).long(name).action(ArgAction::SetTrue).help(help.into())
}

fn option(name: String, value: &'static str, help: impl Into<String>) -> Arg {
    Arg::new(name.clone()).long(name).value_name(value).help(help.into())
}

pub fn subcommand(kind: &'static Kind) -> Command {
    let subjects = kind.subject_fields();
    let what = match (subjects[0].role, subjects.len()) {
        (Input::Generators, _) => "The generators",
        (Input::Factors, _) => "The factors",
        (_, 1) => "f",
        _ if subjects[1].role == Input::Factors => "f, or several factors",
        _ => "f, or several generators",
    };
    let help = format!("{what}. Put -- before one that begins with a minus sign");
    let exports = Export::value_variants().iter().filter_map(Export::to_possible_value);
    let formats =
        exports.chain([PossibleValue::new("csv").help("A table, with a row for each job")]);
    let other_subjects =
        subjects[1..].iter().map(|field| switch(field.flag_name(), help_for(field)));
    Command::new(kind.name)
        .about(kind.summary)
        .after_help(format!("Example:\n  {}", example(kind)))
        .args([
            Arg::new("polynomials").value_name("POLYNOMIAL").num_args(0..).help(help),
            option(
                "file".into(),
                "PATH",
                "Read a polynomial, a snippet or a JSON request; standard input is the default",
            )
            .conflicts_with("polynomials"),
            option(
                "batch".into(),
                "PATH",
                "Read a table, or one polynomial or JSON request to a line; - is standard input",
            )
            .conflicts_with_all(["polynomials", "file"]),
            option("server".into(), "URL", "Compute through this server").env("LOCOH_SERVER"),
            option("api-key".into(), "KEY", "The server's API key")
                .env("LOCOH_API_KEY")
                .hide_env_values(true),
            switch("json".into(), "Print the job as JSON"),
            option("format".into(), "FORMAT", "Print for a paper, a spreadsheet or another system")
                .value_parser(PossibleValuesParser::new(formats))
                .conflicts_with("json"),
        ])
        .args(other_subjects)
        .args(flags(&(kind.request_fields)()))
}

fn flags(fields: &[RequestField]) -> Vec<Arg> {
    let mut fields: Vec<&RequestField> = fields.iter().collect();
    fields.sort_by_key(|field| field.purpose == Purpose::Setting);
    fields.into_iter().flat_map(flags_for).collect()
}

fn flags_for(field: &RequestField) -> Vec<Arg> {
    if let Some(value) = &field.sets {
        let flag = switch(field.flag_name(), help_for(field));
        // Only JSON can hold a polynomial as a list of terms.
        return vec![if value == "terms" { flag.requires("json") } else { flag }];
    }
    let value = match field.role {
        Input::Function | Input::Jacobian | Input::Generators | Input::Factors | Input::Switch => {
            return Vec::new();
        }
        Input::Group => return flags(&field.fields),
        Input::Polynomial | Input::Polynomials | Input::Conditions => "POLYNOMIAL",
        Input::Variables => "X,Y",
        Input::Parameters => "A,B",
        Input::Centre | Input::Point => "P,Q",
        Input::Weights => "V,W",
        Input::Order | Input::Choice => "NAME",
        Input::Number | Input::Rational | Input::Characteristic => "NUMBER",
        Input::AlgebraicNumbers => "POLYNOMIALS",
    };
    let action = if is_repeatable(field) { ArgAction::Append } else { ArgAction::Set };
    vec![option(field.flag_name(), value, help_for(field)).allow_hyphen_values(true).action(action)]
}

fn is_repeatable(field: &RequestField) -> bool {
    matches!(field.role, Input::Polynomials | Input::Conditions)
}

fn help_for(field: &RequestField) -> String {
    let mut help = field.help.unwrap_or(field.description).trim_end_matches('.').to_owned();
    if is_repeatable(field) {
        help += ". Give the flag again for more";
    }
    let choices: Vec<&str> = field.choices.iter().map(|choice| choice.value).collect();
    if !choices.is_empty() {
        help += &format!(" [values: {}]", choices.join(", "));
    }
    if let Some(default) = field.unset.or(choices.first().copied()) {
        help += &format!(" [default: {default}]");
    }
    help
}

/// What the flags say about every request of this command.
pub fn template(kind: &'static Kind, matches: &ArgMatches) -> Template {
    let mut other_subjects = kind.subject_fields().into_iter().skip(1);
    let subject = other_subjects.find(|field| matches.get_flag(&field.flag_name()));
    Template {
        kind: Some(kind),
        subject: subject.map(|field| field.name.into()),
        defaults: values(&(kind.request_fields)(), matches),
    }
}

/// They stay text, which the request's reader takes apart.
fn values(fields: &[RequestField], matches: &ArgMatches) -> Map<String, Value> {
    let value = |field: &RequestField| {
        let flag = field.flag_name();
        match field.role {
            Input::Function | Input::Jacobian | Input::Generators | Input::Factors => None,
            Input::Group => Some(values(&field.fields, matches))
                .filter(|group| !group.is_empty())
                .map(Value::Object),
            _ if field.sets.is_some() => field.sets.clone().filter(|_| matches.get_flag(&flag)),
            _ if is_repeatable(field) => {
                Some(matches.get_many::<String>(&flag)?.cloned().collect())
            }
            _ => matches.get_one::<String>(&flag).map(|text| text.as_str().into()),
        }
    };
    fields.iter().filter_map(|field| Some((field.name.to_owned(), value(field)?))).collect()
}

/// The kind's example, as a command.
fn example(kind: &Kind) -> String {
    let request: Value = serde_json::from_str(kind.example).unwrap_or_default();
    let mut fields = (kind.request_fields)();
    fields.sort_by_key(|field| !field.role.is_subject());
    let mut words = vec!["locoh".to_owned(), kind.name.to_owned()];
    for (place, field) in
        fields.iter().enumerate().filter(|(_, field)| !request[field.name].is_null())
    {
        let flag = format!("--{}", field.flag_name());
        let texts = strings(&request[field.name]);
        match field.role {
            role if role.is_subject() => {
                words.extend(texts.iter().map(|text| format!("'{text}'")));
                words.extend((place > 0).then_some(flag));
            }
            Input::Switch => words.push(flag),
            role if role.holds_polynomials() => {
                words.extend(texts.iter().map(|text| format!("{flag} '{text}'")))
            }
            _ => words.push(format!("{flag} {}", texts.join(","))),
        }
    }
    words.join(" ")
}
