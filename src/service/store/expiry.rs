//! Forgetting old jobs and cache entries. A job that is kept always keeps its result.

use std::sync::Arc;
use std::time::Duration;

use super::connection::values;
use super::{Store, now};
use crate::runtime::error::Result;

/// How many rows one transaction deletes, so that submissions do not wait for it.
const CHUNK: i64 = 200;

#[derive(clap::Args)]
#[command(next_help_heading = "Expiry (0 is no limit)")]
pub struct Retention {
    /// How long a job is kept after its end
    #[arg(long, env = "LOCOH_JOB_DAYS", default_value_t = 90.0, value_name = "DAYS", value_parser = days)]
    job_days: f64,
    /// The size of all finished jobs, without results, above which the oldest go
    #[arg(long, env = "LOCOH_HISTORY_MIB", default_value_t = 1024, value_name = "MIB")]
    history_mib: u32,
    /// The age at which a result goes, once no job shows it
    #[arg(long, env = "LOCOH_CACHE_DAYS", default_value_t = 365.0, value_name = "DAYS", value_parser = days)]
    cache_days: f64,
    /// The size of all results above which the least recently used go, with their jobs
    #[arg(long, env = "LOCOH_CACHE_MIB", default_value_t = 8192, value_name = "MIB")]
    cache_mib: u32,
    /// How often these limits are applied; nothing goes that was used more recently
    #[arg(long, env = "LOCOH_SWEEP_SECONDS", default_value_t = 300, value_name = "SECONDS")]
    sweep_seconds: u32,
}

fn days(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|days| (0.0..=1e6).contains(days)).ok_or("give a number of days")
}

/// The moment so many days ago, or for 0 the beginning of time.
fn days_ago(days: f64) -> i64 {
    if days == 0.0 { 0 } else { now() - (days * 86_400_000.0) as i64 }
}

impl Store {
    /// Runs for the life of the process.
    pub async fn keep_sweeping(self: Arc<Self>, retention: Retention) {
        if retention.sweep_seconds == 0 {
            return;
        }
        loop {
            let settled = now();
            tokio::time::sleep(Duration::from_secs(retention.sweep_seconds.into())).await;
            let sweep = async {
                self.sweep_jobs(&retention, settled).await?;
                self.sweep_old_results(days_ago(retention.cache_days).min(settled)).await?;
                self.shrink_cache(retention.cache_mib, settled).await
            };
            if let Err(error) = sweep.await {
                tracing::warn!(%error, "cannot remove what has expired");
            }
        }
    }

    /// By how many bytes the sum that `sql` takes is above the limit.
    async fn excess(&self, sql: &'static str, limit_mib: u32) -> Result<i64> {
        if limit_mib == 0 {
            return Ok(0);
        }
        let (bytes,): (Option<i64>,) = self.reader().await?.one(sql, &[]).await?;
        Ok(bytes.unwrap_or(0) - (i64::from(limit_mib) << 20))
    }

    async fn sweep_jobs(&self, retention: &Retention, settled: i64) -> Result<()> {
        let sql = "SELECT CAST(SUM(bytes) AS BIGINT) FROM locoh_jobs WHERE finished_at IS NOT NULL";
        let mut excess = self.excess(sql, retention.history_mib).await?;
        let oldest_kept = days_ago(retention.job_days);
        loop {
            let sql = "SELECT finished_at, bytes FROM locoh_jobs WHERE finished_at < $1
                       ORDER BY finished_at LIMIT $2";
            let oldest: Vec<(i64, i64)> =
                self.reader().await?.all(sql, values![settled, CHUNK]).await?;
            let mut last_expired = None;
            for (finished_at, bytes) in oldest {
                if excess > 0 || finished_at < oldest_kept {
                    (last_expired, excess) = (Some(finished_at), excess - bytes);
                }
            }
            let Some(moment) = last_expired else { return Ok(()) };
            let mut transaction = self.begin().await?;
            transaction
                .run("DELETE FROM locoh_jobs WHERE finished_at <= $1", values![moment])
                .await?;
            transaction.commit().await?;
        }
    }

    async fn sweep_old_results(&self, oldest_kept: i64) -> Result<()> {
        loop {
            let sql = "SELECT key, proved FROM locoh_results result WHERE created_at < $1
                       AND NOT EXISTS (SELECT 1 FROM locoh_jobs WHERE key = result.key AND proved = result.proved)
                       LIMIT $2";
            let unused: Vec<(String, bool)> =
                self.reader().await?.all(sql, values![oldest_kept, CHUNK]).await?;
            if unused.is_empty() {
                return Ok(());
            }
            for (key, proved) in unused {
                self.evict(&key, proved, i64::MIN).await?;
            }
        }
    }

    async fn shrink_cache(&self, limit_mib: u32, settled: i64) -> Result<()> {
        let sql = "SELECT CAST(SUM(bytes) AS BIGINT) FROM locoh_results";
        let mut excess = self.excess(sql, limit_mib).await?;
        while excess > 0 {
            let sql = "SELECT key, proved, bytes FROM (
                           SELECT key, proved, bytes, COALESCE((SELECT MAX(finished_at) FROM locoh_jobs
                               WHERE key = result.key AND proved = result.proved), created_at) AS used_at
                           FROM locoh_results result WHERE created_at < $1
                       ) entry WHERE used_at < $1 ORDER BY used_at LIMIT $2";
            let stalest: Vec<(String, bool, i64)> =
                self.reader().await?.all(sql, values![settled, 50 * CHUNK]).await?;
            if stalest.is_empty() {
                break;
            }
            for (key, proved, bytes) in stalest {
                if excess > 0 && self.evict(&key, proved, settled).await? {
                    excess -= bytes;
                }
            }
        }
        Ok(())
    }

    /// Removes a result with the jobs that show it, unless one of them ended at `since` or later.
    async fn evict(&self, key: &str, proved: bool, since: i64) -> Result<bool> {
        let mut transaction = self.begin().await?;
        let sql = "DELETE FROM locoh_results WHERE key = $1 AND proved = $2 AND NOT EXISTS
                   (SELECT 1 FROM locoh_jobs WHERE key = $1 AND proved = $2 AND finished_at >= $3)
                   RETURNING proved";
        let removed: Option<(bool,)> =
            transaction.optional(sql, values![key, proved, since]).await?;
        if removed.is_some() {
            let sql = "DELETE FROM locoh_jobs WHERE key = $1 AND proved = $2";
            transaction.run(sql, values![key, proved]).await?;
        }
        transaction.commit().await.map(|()| removed.is_some())
    }
}
