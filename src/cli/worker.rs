//! `locoh worker`

use super::daemon::{self, Daemon, HttpService, Socket};
use crate::runtime::error::{Error, Result};
use crate::service::http::connections::ClientLimits;
use crate::service::http::status_router;
use crate::service::store;

#[derive(clap::Args)]
pub struct Settings {
    /// An address for /healthz, /readyz and /metrics, which need no key here
    #[arg(long, env = "LOCOH_STATUS_LISTEN", value_name = "HOST:PORT")]
    status_listen: Option<String>,
    #[command(flatten)]
    daemon: daemon::Settings,
}

pub fn run(Settings { status_listen, daemon }: Settings) -> Result<()> {
    if !store::is_postgres_url(&daemon.database.url) {
        return Err(Error::invalid_field(
            "--database",
            "a worker needs the servers' postgres://... database",
        ));
    }
    if daemon.pool.workers == Some(0) {
        return Err(Error::invalid_field("--workers", "a worker needs at least 1"));
    }
    daemon::runtime(&daemon)?.run(async {
        let socket = match &status_listen {
            Some(address) => Some(Socket::bind("--status-listen", address).await?),
            None => None,
        };
        let daemon = Daemon::start(daemon).await?;
        let router = status_router(daemon.workers.clone());
        let http =
            socket.map(|socket| HttpService { socket, router, limits: ClientLimits::DEFAULT });
        daemon.run(http).await;
        Ok(())
    })
}
