//! `locoh serve`

use std::io::IsTerminal;
use std::num::NonZeroU16;
use std::time::Duration;

use axum::serve::ListenerExt;
use tokio::net::TcpListener;
use tokio::signal::unix::{SignalKind, signal};
use tracing_subscriber::EnvFilter;

use crate::error::{Error, Result};
use crate::jobs::Jobs;
use crate::store::Store;
use crate::tasks::DEFAULT_MEMORY_MIB;
use crate::{http, parallel};

/// How long replies that are being sent may hold up a stop.
const GRACE: Duration = Duration::from_secs(2);

#[derive(clap::Args)]
pub struct Settings {
    /// The address to listen on; port 0 picks a free one
    #[arg(long, env = "LOCOH_LISTEN", default_value = "127.0.0.1:8080", value_name = "HOST:PORT")]
    listen: String,
    /// Where jobs and results are kept
    #[arg(long, env = "LOCOH_DATABASE", default_value = "sqlite://locoh.db", value_name = "URL")]
    database: String,
    /// How many jobs run at once [default: the number of cores]
    #[arg(long, env = "LOCOH_WORKERS", value_name = "N")]
    workers: Option<NonZeroU16>,
    /// The memory that one job may use
    #[arg(long, env = "LOCOH_JOB_MEMORY_MIB", default_value_t = DEFAULT_MEMORY_MIB, value_name = "MIB")]
    job_memory_mib: usize,
}

pub fn run(settings: Settings) -> Result<()> {
    tracing_subscriber::fmt()
        .with_env_filter(
            EnvFilter::try_from_default_env().unwrap_or_else(|_| "warn,locoh=info".into()),
        )
        .with_writer(std::io::stderr)
        .with_ansi(std::io::stderr().is_terminal())
        .init();
    let runtime = tokio::runtime::Runtime::new().map_err(Error::internal)?;
    let outcome = runtime.block_on(serve(settings));
    // Running jobs are on disk, and start again with the next server.
    runtime.shutdown_background();
    outcome
}

async fn serve(settings: Settings) -> Result<()> {
    let mut interrupt = signal(SignalKind::interrupt()).map_err(Error::internal)?;
    let mut terminate = signal(SignalKind::terminate()).map_err(Error::internal)?;
    let listener = TcpListener::bind(&settings.listen).await.map_err(|why| {
        Error::invalid_field("--listen", format!("cannot listen on {}: {why}", settings.listen))
    })?;
    let workers = settings.workers.map_or_else(parallel::cores, |workers| workers.get().into());
    let store = Store::open(&settings.database).await?;
    let jobs = Jobs::start(store, workers, settings.job_memory_mib.saturating_mul(1 << 20));
    println!("locoh is listening on http://{}", listener.local_addr().map_err(Error::internal)?);

    // Without this, a reply's last packet can wait 40 ms for an acknowledgement.
    let listener = listener.tap_io(|stream| drop(stream.set_nodelay(true)));
    let (stop, stopped) = tokio::sync::oneshot::channel::<()>();
    let server = axum::serve(listener, http::router(jobs.clone()));
    let server =
        tokio::spawn(server.with_graceful_shutdown(async { drop(stopped.await) }).into_future());
    tokio::select! {
        _ = interrupt.recv() => {}
        _ = terminate.recv() => {}
    }
    tracing::info!("stopping");
    jobs.stop();
    drop(stop);
    drop(tokio::time::timeout(GRACE, server).await);
    Ok(())
}
