//! Which web pages may use the server.
//!
//! A browser lets any page post to any address. Where no key is needed, a foreign page gives itself
//! away by `Origin`, or, if it has pointed its own name at this machine, by `Host`.

use std::net::IpAddr;
use std::sync::Arc;
use std::time::Duration;

use axum::extract::{Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderName, HeaderValue, Method, Uri, header};
use axum::middleware::Next;
use axum::response::Response;
use tower_http::cors::{AllowHeaders, CorsLayer};

use super::record::REQUEST_ID;
use crate::runtime::error::{Error, ErrorCode, Result, abridge};

#[derive(clap::Args)]
#[command(next_help_heading = "Web pages")]
pub struct Origins {
    /// Sites whose pages may call this server, such as https://example.org
    #[arg(long, env = "LOCOH_ALLOW_ORIGIN", value_name = "ORIGIN", value_delimiter = ',', value_parser = origin)]
    allow_origin: Vec<HeaderValue>,
    /// Names by which a server without keys may be reached, besides localhost and IP addresses
    #[arg(long, env = "LOCOH_ALLOW_HOST", value_name = "NAME", value_delimiter = ',')]
    allow_host: Vec<String>,
}

/// An origin as a browser writes it.
fn origin(text: &str) -> Result<HeaderValue, &'static str> {
    let written = || {
        let uri: Uri =
            text.trim().to_lowercase().parse().ok().filter(|uri: &Uri| uri.path() == "/")?;
        let (scheme, authority) = (uri.scheme_str()?, uri.authority()?);
        let is_usual =
            matches!((scheme, uri.port_u16()), ("http", Some(80)) | ("https", Some(443)));
        let place = if is_usual { authority.host() } else { authority.as_str() };
        format!("{scheme}://{place}").parse().ok()
    };
    written().ok_or("give a scheme and a host, such as https://example.org")
}

impl Origins {
    /// `None` while CORS is closed.
    pub fn cors(&self) -> Option<CorsLayer> {
        let exposed: [HeaderName; 3] = [header::LOCATION, header::RETRY_AFTER, REQUEST_ID];
        let layer = CorsLayer::new()
            .allow_origin(self.allow_origin.clone())
            .allow_methods([Method::GET, Method::POST, Method::DELETE])
            .allow_headers(AllowHeaders::mirror_request())
            .expose_headers(exposed)
            .max_age(Duration::from_secs(600));
        (!self.allow_origin.is_empty()).then_some(layer)
    }

    fn is_own_host(&self, host: &str) -> bool {
        let Ok(authority) = host.to_lowercase().parse::<Authority>() else { return false };
        let name = authority.host().trim_end_matches('.');
        name.trim_matches(['[', ']']).parse::<IpAddr>().is_ok()
            || name.rsplit('.').next() == Some("localhost")
            || self.allow_host.iter().any(|allowed| allowed.trim().eq_ignore_ascii_case(name))
    }

    fn check(&self, headers: &HeaderMap) -> Result<()> {
        let text = |value: &HeaderValue| String::from_utf8_lossy(value.as_bytes()).into_owned();
        let refuse = |what: &str, value: &str, flag: &str| {
            let why = format!(
                "the {what} `{}` is foreign; the server's `{flag}` allows it",
                abridge(value, 80)
            );
            Err(Error::new(ErrorCode::Forbidden, why))
        };
        let host = headers.get(header::HOST).map(text);
        if let Some(host) = host.as_ref().filter(|host| !self.is_own_host(host)) {
            return refuse("host", host, "--allow-host");
        }
        let Some(origin) = headers.get(header::ORIGIN) else { return Ok(()) };
        let place = text(origin).split_once("://").map(|(_, place)| place.to_owned());
        let is_own = place.zip(host).is_some_and(|(place, host)| place.eq_ignore_ascii_case(&host));
        if is_own || self.allow_origin.contains(origin) {
            return Ok(());
        }
        refuse("origin", &text(origin), "--allow-origin")
    }
}

pub async fn refuse_foreign(
    State(origins): State<Arc<Origins>>,
    request: Request,
    next: Next,
) -> Result<Response> {
    origins.check(request.headers())?;
    Ok(next.run(request).await)
}
