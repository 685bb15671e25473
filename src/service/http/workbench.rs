//! The workbench's files, which are part of the binary.

use axum::extract::Path;
use axum::http::header;
use axum::response::{IntoResponse, Response};
use include_dir::{Dir, include_dir};

use crate::runtime::error::{Error, ErrorCode, Result};

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/web/app");

/// Nothing inline, and nothing from anywhere else.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self'; \
                      connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

pub async fn page() -> Result<Response> {
    file(Path("index.html".into())).await
}

pub async fn file(Path(path): Path<String>) -> Result<Response> {
    let file = FILES
        .get_file(&path)
        .ok_or_else(|| Error::new(ErrorCode::NotFound, "there is no such file"))?;
    let media_type = mime_guess::from_path(&path).first_or_text_plain();
    let charset = if media_type.type_() == mime_guess::mime::TEXT { "; charset=utf-8" } else { "" };
    let media_type = format!("{media_type}{charset}");
    let headers = [
        (header::CONTENT_TYPE, media_type.as_str()),
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::CACHE_CONTROL, "no-cache"),
    ];
    Ok((headers, file.contents()).into_response())
}
