//! The forms that a job can be exported in.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use utoipa::ToSchema;

use super::job::FinishedJob;
use super::script::{self, Asir, Macaulay2, Sage, Singular, System};
use super::{latex, markdown, report, text};
use crate::runtime::error::Result;
use crate::syntax::Format;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Export {
    /// A plain report
    Text,
    /// A report for a LaTeX document
    Latex,
    /// A report for a notebook
    Markdown,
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
        if matches!(self, Self::Latex | Self::Markdown) { Format::Latex } else { Format::Text }
    }

    /// The request's field that `write` needs the result to be printed without. Čech classes are
    /// fractions, which no polynomial ring holds.
    pub fn ignored_field(self) -> Option<&'static str> {
        matches!(self, Self::Singular | Self::Macaulay2 | Self::Sage | Self::Asir)
            .then_some("notation")
    }

    /// A job's input, changed so that the result is printed as `write` needs it.
    pub fn printing(self, mut input: Map<String, Value>) -> Map<String, Value> {
        input.insert("format".into(), json!(self.format()));
        input.retain(|field, _| Some(field.as_str()) != self.ignored_field());
        input
    }

    /// A line for people, which whatever reads this export passes over.
    pub fn remark(self, text: &str) -> String {
        match self {
            Self::Text => text.to_owned(),
            Self::Latex => format!("% {text}"),
            Self::Markdown => markdown::escaped(text) + "\n",
            Self::Curl | Self::Sage => Sage.comment(text),
            Self::Singular => Singular.comment(text),
            Self::Macaulay2 => Macaulay2.comment(text),
            Self::Asir => Asir.comment(text),
        }
    }

    pub fn write(self, job: FinishedJob, server: Destination) -> Result<String> {
        match self {
            Self::Text => Ok(text::write(&report::entries(job, Format::Text)?)),
            Self::Latex => latex::write(job),
            Self::Markdown => Ok(markdown::write(&report::entries(job, Format::Latex)?)),
            Self::Curl => Ok(curl_command(job, server)),
            Self::Singular => script::write(&Singular, job),
            Self::Macaulay2 => script::write(&Macaulay2, job),
            Self::Sage => script::write(&Sage, job),
            Self::Asir => script::write(&Asir, job),
        }
    }
}

fn curl_command(job: FinishedJob, server: Destination) -> String {
    let address = quoted(&format!("{}/v1/{}", server.address, job.kind.name));
    let key = if server.needs_key { r#" -H "Authorization: Bearer $LOCOH_API_KEY""# } else { "" };
    format!("curl {address}{key} -d {}\n", quoted(&job.input.to_string()))
}

/// For a POSIX shell.
fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}
