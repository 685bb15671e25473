//! The one error type: a stable code, a sentence for people, and the place in the request.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// What kind of thing went wrong. Clients branch on these names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ErrorCode {
    InvalidRequest,
    InvalidPolynomial,
    TooLarge,
    NotIsolated,
    NotZeroDimensional,
    TimeLimit,
    MemoryLimit,
    Cancelled,
    NotFound,
    Internal,
    QueueFull,
    RateLimited,
    Unauthorized,
    Forbidden,
    Unavailable,
}

impl ErrorCode {
    pub(crate) fn is_exhaustion(self) -> bool {
        matches!(self, Self::TimeLimit | Self::MemoryLimit)
    }

    /// Whether the problem alone decides it, so that it may be cached.
    pub(crate) fn is_mathematical(self) -> bool {
        matches!(self, Self::NotIsolated | Self::NotZeroDimensional)
    }
}

/// A place in the text of a polynomial, counted in Unicode characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Position {
    /// From 0.
    pub offset: usize,
    /// From 1.
    pub line: usize,
    /// From 1.
    pub column: usize,
}

/// Why a request was refused or a job failed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema, thiserror::Error)]
#[error("{detail}")]
#[non_exhaustive]
pub struct Error {
    pub code: ErrorCode,
    /// The cause, for people.
    pub detail: String,
    /// The request's field at fault, such as `f` or `generators[2]`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub field: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub position: Option<Position>,
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn new(code: ErrorCode, detail: impl Into<String>) -> Self {
        Self { code, detail: detail.into(), field: None, position: None }
    }

    pub(crate) fn invalid_field(field: &str, why: impl std::fmt::Display) -> Self {
        Self::new(ErrorCode::InvalidRequest, why.to_string()).in_field(field)
    }

    pub(crate) fn too_large(detail: impl Into<String>) -> Self {
        Self::new(ErrorCode::TooLarge, detail)
    }

    pub(crate) fn internal(cause: impl std::fmt::Display) -> Self {
        Self::new(ErrorCode::Internal, cause.to_string())
    }

    pub(crate) fn in_field(mut self, field: &str) -> Self {
        self.detail = format!("`{field}`: {}", self.detail);
        self.field = Some(field.to_owned());
        self
    }
}

/// Users' text, cut to a length that fits in a message.
pub(crate) fn abridge(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
