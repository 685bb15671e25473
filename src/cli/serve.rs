//! `locoh serve`

use std::sync::Arc;

use super::daemon::{self, Daemon, HttpService, Socket};
use crate::runtime::error::{Error, Result};
use crate::service::http::connections::ClientLimits;
use crate::service::http::keys::{self, Keys};
use crate::service::http::origins::Origins;
use crate::service::jobs::Jobs;
use crate::service::store::{self, Retention};
use crate::tasks::{Ceilings, MAX_TIMEOUT_SECONDS};

#[derive(clap::Args)]
pub struct Settings {
    /// The address to listen on; port 0 picks a free one
    #[arg(long, env = "LOCOH_LISTEN", default_value = "127.0.0.1:8080", value_name = "HOST:PORT")]
    listen: String,
    /// Listen beyond loopback although there is no API key
    #[arg(long, env = "LOCOH_ALLOW_KEYLESS", value_parser = clap::builder::BoolishValueParser::new())]
    allow_keyless: bool,
    /// How many jobs may be queued or running; one more is refused
    #[arg(long, env = "LOCOH_MAX_QUEUE", default_value_t = 10_000, value_name = "N")]
    max_queue: u32,
    /// The longest that one job may run [default: a year]
    #[arg(long, env = "LOCOH_MAX_JOB_SECONDS", default_value_t = MAX_TIMEOUT_SECONDS, hide_default_value = true, value_name = "SECONDS", value_parser = clap::value_parser!(u32).range(1..))]
    max_job_seconds: u32,
    #[command(flatten)]
    daemon: daemon::Settings,
    #[command(flatten)]
    keys: keys::Settings,
    #[command(flatten)]
    origins: Origins,
    #[command(flatten)]
    clients: ClientLimits,
    #[command(flatten)]
    retention: Retention,
}

pub fn run(settings: Settings) -> Result<()> {
    let Settings { listen, daemon, clients, .. } = settings;
    if daemon.pool.workers == Some(0) && !store::is_postgres_url(&daemon.database.url) {
        return Err(Error::invalid_field(
            "--workers",
            "with SQLite, nobody else would run the jobs",
        ));
    }
    let keys = Keys::load(&settings.keys)?;
    let memory_mib = daemon.pool.job_memory_mib.max(1).try_into().unwrap_or(u32::MAX);
    let ceilings = Ceilings { seconds: settings.max_job_seconds, memory_mib };
    daemon::runtime(&daemon)?.run(async {
        let socket = Socket::bind("--listen", &listen).await?;
        if keys.is_empty() && !settings.allow_keyless {
            check_is_loopback(&socket)?;
        }
        let daemon = Daemon::start(daemon).await?;
        let store = daemon.store.clone();
        tokio::spawn(store.clone().keep_expiring(settings.retention));
        let jobs = Jobs::new(store, daemon.workers.clone(), ceilings, settings.max_queue);
        let router = crate::service::http::router(Arc::new(jobs), keys, settings.origins, clients);
        daemon.run(Some(HttpService { socket, router, limits: clients })).await;
        Ok(())
    })
}

fn check_is_loopback(socket: &Socket) -> Result<()> {
    if socket.address.ip().to_canonical().is_loopback() {
        return Ok(());
    }
    let why = format!(
        "other machines can reach {}, so give --api-keys-file or --api-keys, or else --allow-keyless",
        socket.address
    );
    Err(Error::invalid_field("--listen", why))
}
