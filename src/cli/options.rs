//! A subcommand for each job kind, with a flag for each of its request's fields.

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use serde_json::{Map, Value};

use crate::export::Export;
use crate::tasks::Kind;

enum Shape {
    Switch,
    Word,
    Number,
    /// Separated by commas.
    Words,
    Numbers,
    /// One to each use of the flag.
    Polynomials,
}

/// The field, its flag, the name of its value, its shape and its help.
const FLAGS: [(&str, &str, &str, Shape, &str); 18] = [
    (
        "variables",
        "variables",
        "X,Y",
        Shape::Words,
        "The variables, in order [default: the names that occur]",
    ),
    ("parameters", "parameters", "A,B", Shape::Words, "The parameters"),
    ("ideal", "ideal", "IDEAL", Shape::Word, "jacobian or tjurina [default: jacobian]"),
    ("point", "point", "P,Q", Shape::Words, "Rational coordinates"),
    (
        "order",
        "order",
        "ORDER",
        Shape::Word,
        "Local: dualdeglex, negdegrevlex, negdeglex, neglex. Global: degrevlex, deglex, lex",
    ),
    ("weights", "weights", "V,W", Shape::Numbers, "A positive integer for each variable"),
    (
        "notation",
        "notation",
        "NOTATION",
        Shape::Word,
        "How classes are written: polynomial or cech",
    ),
    (
        "reduce",
        "reduce",
        "POLYNOMIAL",
        Shape::Polynomials,
        "A polynomial to reduce; give the flag again for more",
    ),
    ("numerator", "numerator", "POLYNOMIAL", Shape::Word, "The numerator"),
    ("operator", "operator", "", Shape::Switch, "Give the operator of the functional equation"),
    ("max_order", "max-order", "ORDER", Shape::Number, "Stop after the operators of this order"),
    (
        "assume.equations",
        "assume-zero",
        "POLYNOMIAL",
        Shape::Polynomials,
        "Take only parameters where it vanishes",
    ),
    (
        "assume.excluded",
        "exclude",
        "POLYNOMIAL",
        Shape::Polynomials,
        "Leave out parameters where all of these vanish",
    ),
    ("prove", "prove", "", Shape::Switch, "Give a proved answer, however long that takes"),
    (
        "timeout_seconds",
        "timeout",
        "SECONDS",
        Shape::Number,
        "How long the job may run [default: 3600]",
    ),
    (
        "memory_mib",
        "memory-mib",
        "MIB",
        Shape::Number,
        "How much memory the job may use [default: 8192, or the server's limit]",
    ),
    ("cache", "no-cache", "", Shape::Switch, "Make the server compute afresh"),
    ("format", "terms", "", Shape::Switch, "With --json, give polynomials as lists of terms"),
];

fn flags_of(
    kind: &Kind,
) -> impl Iterator<Item = &'static (&'static str, &'static str, &'static str, Shape, &'static str)>
{
    let fields = (kind.fields)();
    FLAGS
        .iter()
        .filter(move |(field, ..)| fields.contains_key(field.split('.').next().unwrap_or(field)))
}

pub fn takes_generators(kind: &Kind) -> bool {
    (kind.fields)().contains_key("generators")
}

/// Whether a single polynomial is a generator, as it is for a system of equations, rather than `f`.
pub fn is_system(kind: &Kind) -> bool {
    takes_generators(kind) && !(kind.fields)().contains_key("ideal")
}

pub fn subcommand(kind: &'static Kind) -> Command {
    let switch = |name: &'static str, help: &'static str| {
        Arg::new(name).long(name).action(ArgAction::SetTrue).help(help)
    };
    let option = |name: &'static str, value: &'static str, help: &'static str| {
        Arg::new(name).long(name).value_name(value).help(help)
    };
    let polynomials = Arg::new("polynomials").value_name("POLYNOMIAL").num_args(0..).help(
        match takes_generators(kind) {
            true if is_system(kind) => {
                "The generators. Put -- before one that begins with a minus sign"
            }
            true => "f, or several generators. Put -- before one that begins with a minus sign",
            false => "f. Put -- before it if it begins with a minus sign",
        },
    );
    let mut command = Command::new(kind.name)
        .about(kind.summary)
        .after_help(format!("Example:\n  {}", example(kind)))
        .arg(polynomials)
        .args([
            option(
                "file",
                "PATH",
                "Read a polynomial or a JSON request; standard input is the default",
            )
            .conflicts_with("polynomials"),
            option(
                "batch",
                "PATH",
                "Read one polynomial or JSON request to a line; - is standard input",
            )
            .conflicts_with_all(["polynomials", "file"]),
            option("server", "URL", "Compute through this server").env("LOCOH_SERVER"),
            option("api-key", "KEY", "The server's API key")
                .env("LOCOH_API_KEY")
                .hide_env_values(true),
            switch("json", "Print the job as JSON"),
            option("format", "FORMAT", "Print for a paper or another system")
                .value_parser(value_parser!(Export))
                .conflicts_with("json"),
        ]);
    if takes_generators(kind) {
        command = command.arg(match is_system(kind) {
            true => {
                switch("jacobian", "Take the polynomial's partial derivatives for the generators")
            }
            false => switch("generators", "Take even a single polynomial for a generator"),
        });
    }
    command.args(flags_of(kind).map(|(_, flag, value, shape, help)| match shape {
        Shape::Switch if *flag == "terms" => switch(flag, help).requires("json"),
        Shape::Switch => switch(flag, help),
        Shape::Word | Shape::Number => option(flag, value, help).allow_hyphen_values(true),
        Shape::Words | Shape::Numbers => {
            option(flag, value, help).allow_hyphen_values(true).value_delimiter(',')
        }
        Shape::Polynomials => {
            option(flag, value, help).allow_hyphen_values(true).action(ArgAction::Append)
        }
    }))
}

/// The request's fields that flags have set.
pub fn fields(kind: &Kind, matches: &ArgMatches) -> Map<String, Value> {
    // What is no number stays text, for the request's reader to refuse by name.
    let number = |text: &String| {
        text.trim()
            .parse::<serde_json::Number>()
            .map_or_else(|_| text.as_str().into(), Value::Number)
    };
    let mut request = Value::Object(Map::new());
    for (field, flag, _, shape, _) in flags_of(kind) {
        let given = || matches.get_many::<String>(flag);
        let value = match shape {
            Shape::Switch => matches.get_flag(flag).then(|| {
                if *field == "format" { "terms".into() } else { Value::Bool(*field != "cache") }
            }),
            Shape::Word => matches.get_one::<String>(flag).map(|text| text.as_str().into()),
            Shape::Number => matches.get_one::<String>(flag).map(number),
            Shape::Numbers => given().map(|texts| texts.map(number).collect()),
            Shape::Words | Shape::Polynomials => {
                given().map(|texts| texts.map(String::as_str).collect())
            }
        };
        if let Some(value) = value {
            *field.split('.').fold(&mut request, |object, name| &mut object[name]) = value;
        }
    }
    serde_json::from_value(request).unwrap_or_default()
}

/// The kind's example, as a command.
fn example(kind: &Kind) -> String {
    let request: Map<String, Value> = serde_json::from_str(kind.example).unwrap_or_default();
    let mut words = vec!["locoh".to_owned(), kind.name.to_owned()];
    for (field, value) in &request {
        let items: Vec<&str> = value
            .as_array()
            .map_or(vec![value], |list| list.iter().collect())
            .into_iter()
            .filter_map(Value::as_str)
            .collect();
        match FLAGS.iter().find(|flag| flag.0 == field) {
            Some((_, flag, _, Shape::Switch, _)) => words.push(format!("--{flag}")),
            Some((_, flag, _, Shape::Words, _)) => {
                words.push(format!("--{flag} {}", items.join(",")))
            }
            Some((_, flag, ..)) => {
                words.extend(items.iter().map(|item| format!("--{flag} '{item}'")))
            }
            None => words.extend(
                items
                    .iter()
                    .map(|item| format!("'{item}'"))
                    .chain((field == "f" && is_system(kind)).then(|| "--jacobian".into())),
            ),
        }
    }
    words.join(" ")
}
