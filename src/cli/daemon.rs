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
#[group(id = "daemon")]
pub struct Settings {
    /// Where jobs and results are kept: sqlite://PATH or postgres://...
    #[arg(
        long,
        env = "LOCOH_DATABASE",
        hide_env_values = true,
        default_value = "sqlite://locoh.db",
        value_name = "URL"
    )]
    pub database: String,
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
    // A file at its size limit must be an error, like a full disk, and not the end of the process.
    signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default())
        .map_err(Error::internal)?;
    tokio::runtime::Runtime::new().map(Runtime).map_err(Error::internal)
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
    match settings.log_format.map_or(is_terminal, |format| format == LogFormat::Text) {
        true => logger.with_ansi(is_terminal).init(),
        false => logger.json().flatten_event(true).with_span_list(false).init(),
    }
    Ok(())
}

pub async fn bind(flag: &str, address: &str) -> Result<(TcpListener, SocketAddr)> {
    let refuse = |why| Error::invalid_field(flag, format!("cannot listen on {address}: {why}"));
    let listener = TcpListener::bind(address).await.map_err(refuse)?;
    let address = listener.local_addr().map_err(refuse)?;
    Ok((listener, address))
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
        let store = Store::open(&settings.database).await?;
        Ok(Self {
            interrupt: signal(SignalKind::interrupt()).map_err(Error::internal)?,
            terminate: signal(SignalKind::terminate()).map_err(Error::internal)?,
            drain_time: Duration::from_secs(settings.pool.drain_seconds.into()),
            workers: Workers::start(store.clone(), settings.pool)?,
            store,
        })
    }

    /// Works, and serves the routes if there are any, until a signal.
    pub async fn run(
        mut self,
        service: Option<(TcpListener, SocketAddr, Router)>,
        limits: ClientLimits,
    ) -> Result<()> {
        let (close, closing) = watch::channel(());
        let greeting = service
            .as_ref()
            .map_or("working".into(), |(_, address, _)| format!("listening on http://{address}"));
        let _ = writeln!(std::io::stdout(), "locoh is {greeting}");
        let server = service.map(|(listener, _, router)| {
            tokio::spawn(connections::serve(listener, router, limits, closing))
        });
        let drain_time = tokio::select! {
            _ = self.interrupt.recv() => Duration::ZERO,
            _ = self.terminate.recv() => self.drain_time,
        };
        tracing::info!("stopping");
        close.send_replace(());
        tokio::select! {
            _ = tokio::time::timeout(drain_time, self.workers.drain()) => {}
            _ = self.interrupt.recv() => {}
            _ = self.terminate.recv() => {}
        }
        self.workers.stop(GRACE).await;
        if let Some(server) = server {
            let _ = tokio::time::timeout(GRACE, server).await;
        }
        Ok(())
    }
}
