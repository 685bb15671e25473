//! Accepts connections, and keeps slow and greedy clients from holding on to the server.

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::body::Body;
use axum::extract::{Request, State};
use axum::http::StatusCode;
use axum::middleware::Next;
use axum::response::Response;
use http_body_util::{BodyExt, LengthLimitError, Limited};
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{Semaphore, watch};

use super::problem::Problem;
use crate::runtime::error::{Error, ErrorCode};
use crate::syntax::limits::MAX_REQUEST_BYTES;
use crate::tasks::request::body::too_large;

const MAX_HEAD_BYTES: usize = 64 << 10;
const MAX_REQUEST_KIB: u32 = (MAX_REQUEST_BYTES >> 10) as u32;

#[derive(Clone, Copy, clap::Args)]
#[command(next_help_heading = "Clients")]
pub struct ClientLimits {
    /// How long a client may take over a request's head, or its body, or may leave a reply unread
    #[arg(long, env = "LOCOH_CLIENT_SECONDS", default_value_t = Self::DEFAULT.client_seconds, value_name = "SECONDS", value_parser = clap::value_parser!(u16).range(1..))]
    client_seconds: u16,
    /// How many connections are open at once; more wait for their turn
    #[arg(long, env = "LOCOH_MAX_CONNECTIONS", default_value_t = Self::DEFAULT.max_connections, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    max_connections: u32,
    /// The largest body of a request, up to the default
    #[arg(long, env = "LOCOH_MAX_REQUEST_KIB", default_value_t = Self::DEFAULT.max_request_kib, value_name = "KIB", value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_REQUEST_KIB)))]
    max_request_kib: u32,
}

impl ClientLimits {
    pub const DEFAULT: Self =
        Self { client_seconds: 30, max_connections: 2048, max_request_kib: MAX_REQUEST_KIB };

    fn client_timeout(self) -> Duration {
        Duration::from_secs(self.client_seconds.into())
    }
}

/// Serves until `closing` changes, and returns when the requests under way have been answered.
pub async fn serve(
    listener: TcpListener,
    router: Router,
    limits: ClientLimits,
    mut closing: watch::Receiver<()>,
) {
    let places = Arc::new(Semaphore::new(limits.max_connections as usize));
    loop {
        let arrival = async { (places.clone().acquire_owned().await, listener.accept().await) };
        let (place, accepted) = tokio::select! {
            arrival = arrival => arrival,
            _ = closing.changed() => break,
        };
        match accepted {
            Ok((stream, _)) => {
                let conversation = converse(stream, router.clone(), limits, closing.clone());
                tokio::spawn(async move {
                    conversation.await;
                    drop(place);
                });
            }
            Err(error) => {
                tracing::warn!(%error, "cannot accept a connection");
                tokio::time::sleep(Duration::from_millis(100)).await;
            }
        }
    }
    drop(listener);
    let _all = places.acquire_many(limits.max_connections).await;
}

async fn converse(
    stream: TcpStream,
    router: Router,
    limits: ClientLimits,
    mut closing: watch::Receiver<()>,
) {
    // Without this, a reply's last packet can wait 40 ms for an acknowledgement.
    let _ = stream.set_nodelay(true);
    #[cfg(target_os = "linux")]
    let _ = socket2::SockRef::from(&stream).set_tcp_user_timeout(Some(limits.client_timeout()));
    let connection = http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(limits.client_timeout())
        .max_buf_size(MAX_HEAD_BYTES)
        .serve_connection(TokioIo::new(stream), TowerToHyperService::new(router));
    let mut connection = std::pin::pin!(connection);
    // An error here is the client's: it hung up, or was too slow.
    tokio::select! {
        _ = &mut connection => return,
        _ = closing.changed() => connection.as_mut().graceful_shutdown(),
    }
    let _ = connection.await;
}

/// Reads the whole body, within the limits of time and size.
pub async fn read_body(
    State(limits): State<ClientLimits>,
    request: Request,
    next: Next,
) -> Result<Response, Problem> {
    let (head, body) = request.into_parts();
    let limit_kib = limits.max_request_kib as usize;
    let read = async {
        match Limited::new(body, limit_kib << 10).collect().await {
            Ok(collected) => Ok(collected.to_bytes()),
            Err(why) if why.is::<LengthLimitError>() => Err(too_large(limit_kib)),
            Err(why) => {
                Err(Error::new(ErrorCode::InvalidRequest, format!("the body is broken: {why}")))
            }
        }
    };
    let Ok(bytes) = tokio::time::timeout(limits.client_timeout(), read).await else {
        let why = format!("the body did not arrive within {} s", limits.client_seconds);
        let error = Error::new(ErrorCode::InvalidRequest, why);
        return Err(Problem::new(StatusCode::REQUEST_TIMEOUT, error));
    };
    Ok(next.run(Request::from_parts(head, Body::from(bytes?))).await)
}
