//! A job as text for a reader, a paper, or another algebra system.

mod report;
mod script;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;

use crate::syntax::Format;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Export {
    /// A plain report
    Text,
    /// A report for a LaTeX document
    Latex,
    /// The command that posts the request
    Curl,
    Singular,
    Macaulay2,
    Sage,
    /// Risa/Asir
    Asir,
}

/// The server that a curl command goes to.
#[derive(Clone, Copy)]
pub struct Destination<'a> {
    pub address: &'a str,
    pub needs_key: bool,
}

impl Export {
    /// The format in which `write` needs the result's polynomials.
    pub fn format(self) -> Format {
        if self == Self::Latex { Format::Latex } else { Format::Text }
    }

    pub fn write(self, kind: &str, input: &Value, result: &Value, server: Destination) -> String {
        match self {
            Self::Text => report::text(result),
            Self::Latex => report::latex(result),
            Self::Curl => format!(
                "curl {}{} -d {}\n",
                quoted(&format!("{}/v1/{kind}", server.address)),
                if server.needs_key { r#" -H "Authorization: Bearer $LOCOH_API_KEY""# } else { "" },
                quoted(&input.to_string())
            ),
            system => script::write(system, kind, input, result),
        }
    }
}

/// For a POSIX shell.
fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}

fn strings(list: &Value) -> Vec<&str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str).collect()
}
