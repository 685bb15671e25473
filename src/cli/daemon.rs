//! What `serve` and `worker` share: logging, the database, the worker pool, and an orderly stop.

use std::io::{IsTerminal, Write};
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
use tokio::net::TcpListener;
use tokio::signal::unix::{Signal, SignalKind, signal};
use tokio::sync::watch;
use tracing_subscriber::EnvFilter;

use crate::runtime::error::{Error, Result};
use crate::service::http::connections::{self, ClientLimits};
use crate::service::store::Store;
use crate::service::workers::{self, Workers};

/// How long handing jobs back may hold up a stop, and then the replies that are being sent.
const GRACE: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum LogFormat {
    Json,
    Text,
}

#[derive(clap::Args)]
pub struct DatabaseUrl {
    /// Where jobs and results are kept: sqlite://PATH or postgres://...
    #[arg(
        long = "database",
        env = "LOCOH_DATABASE",
        hide_env_values = true,
        default_value = "sqlite://locoh.db",
        value_name = "URL"
    )]
    pub url: String,
}

#[derive(clap::Args)]
#[group(id = "daemon")]
pub struct Settings {
    #[command(flatten)]
    pub database: DatabaseUrl,
    /// What is logged, such as `warn` or `locoh=debug` [default: RUST_LOG, or `warn,locoh=info`]
    #[arg(long, env = "LOCOH_LOG", value_name = "FILTER")]
    log: Option<String>,
    /// [default: text on a terminal, and otherwise json]
    #[arg(long, env = "LOCOH_LOG_FORMAT", value_name = "FORMAT")]
    log_format: Option<LogFormat>,
    #[command(flatten)]
    pub pool: workers::Settings,
}

pub struct Runtime(tokio::runtime::Runtime);

/// Makes the process ready to run for months.
pub fn runtime(settings: &Settings) -> Result<Runtime> {
    start_logging(settings)?;
    // The usual 1,024 open files are too few for the connections.
    let files = getrlimit(Resource::Nofile);
    let _ = setrlimit(Resource::Nofile, Rlimit { current: files.maximum, ..files });
    survive_file_size_limit()?;
    tokio::runtime::Runtime::new().map(Runtime).map_err(Error::internal)
}

/// A file at its size limit must be an error, like a full disk, and not the end of the process.
pub fn survive_file_size_limit() -> Result<()> {
    signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default())
        .map(drop)
        .map_err(Error::internal)
}

impl Runtime {
    pub fn run(self, life: impl Future<Output = Result<()>>) -> Result<()> {
        let outcome = self.0.block_on(life);
        // A request that is still being read is not worth waiting for.
        self.0.shutdown_background();
        outcome
    }
}

fn start_logging(settings: &Settings) -> Result<()> {
    let filter = match &settings.log {
        Some(filter) => {
            EnvFilter::try_new(filter).map_err(|why| Error::invalid_field("--log", why))?
        }
        None => EnvFilter::try_from_default_env().unwrap_or_else(|_| "warn,locoh=info".into()),
    };
    let is_terminal = std::io::stderr().is_terminal();
    let logger = tracing_subscriber::fmt()
        .with_env_filter(filter)
        .with_writer(std::io::stderr)
        // Complaining to a standard error that cannot be written would panic.
        .log_internal_errors(false);
    let usual_format = if is_terminal { LogFormat::Text } else { LogFormat::Json };
    match settings.log_format.unwrap_or(usual_format) {
        LogFormat::Text => logger.with_ansi(is_terminal).init(),
        LogFormat::Json => logger.json().flatten_event(true).with_span_list(false).init(),
    }
    Ok(())
}

pub struct Socket {
    listener: TcpListener,
    pub address: SocketAddr,
}

impl Socket {
    pub async fn bind(flag: &str, address: &str) -> Result<Self> {
        let refuse = |why| Error::invalid_field(flag, format!("cannot listen on {address}: {why}"));
        let listener = TcpListener::bind(address).await.map_err(refuse)?;
        Ok(Self { address: listener.local_addr().map_err(refuse)?, listener })
    }
}

pub struct HttpService {
    pub socket: Socket,
    pub router: Router,
    pub limits: ClientLimits,
}

pub struct Daemon {
    pub store: Arc<Store>,
    pub workers: Arc<Workers>,
    drain_time: Duration,
    interrupt: Signal,
    terminate: Signal,
}

impl Daemon {
    pub async fn start(settings: Settings) -> Result<Self> {
        let store = Store::open(&settings.database.url).await?;
        Ok(Self {
            interrupt: signal(SignalKind::interrupt()).map_err(Error::internal)?,
            terminate: signal(SignalKind::terminate()).map_err(Error::internal)?,
            drain_time: Duration::from_secs(settings.pool.drain_seconds.into()),
            workers: Workers::start(store.clone(), &settings.pool)?,
            store,
        })
    }

    /// Works, and serves HTTP if that is wanted, until a signal.
    pub async fn run(mut self, http: Option<HttpService>) {
        let activity = match &http {
            Some(http) => format!("listening on http://{}", http.socket.address),
            None => "working".to_owned(),
        };
        let _ = writeln!(std::io::stdout(), "locoh is {activity}");
        let (close, closing) = watch::channel(());
        let server = http.map(|HttpService { socket, router, limits }| {
            tokio::spawn(connections::serve(socket.listener, router, limits, closing))
        });

        let drain_time = tokio::select! {
            _ = self.interrupt.recv() => Duration::ZERO,
            _ = self.terminate.recv() => self.drain_time,
        };
        self.workers.drain();
        close.send_replace(());
        tracing::info!("stopping");
        tokio::select! {
            _ = tokio::time::timeout(drain_time, self.workers.drained()) => {}
            _ = self.interrupt.recv() => {}
            _ = self.terminate.recv() => {}
        }
        self.workers.stop(GRACE).await;
        if let Some(server) = server {
            let _ = tokio::time::timeout(GRACE, server).await;
        }
        self.store.close().await;
    }
}
