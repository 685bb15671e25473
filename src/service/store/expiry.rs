//! Forgetting old jobs and cache entries. A job that is kept always keeps its result.

use std::sync::Arc;
use std::time::Duration;

use super::clock::now;
use super::database::Store;
use super::parameters::values;
use crate::runtime::error::Result;

/// How many rows one transaction deletes, so that submissions do not wait for it.
const CHUNK: i64 = 200;
/// How many results are taken from one sorting of them all.
const EVICTION_CANDIDATES: i64 = 10_000;
const MILLIS_IN_A_DAY: f64 = 86_400_000.0;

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

/// The moment before which things are too old, if there is a limit.
fn cutoff(days: f64) -> Option<i64> {
    (days > 0.0).then(|| now() - (days * MILLIS_IN_A_DAY) as i64)
}

#[derive(sqlx::FromRow)]
struct FinishedJob {
    finished_at: i64,
    bytes: i64,
}

#[derive(sqlx::FromRow)]
struct StoredResult {
    key: String,
    proved: bool,
    bytes: i64,
}

/// Which jobs keep the result that they show from being evicted.
#[derive(Clone, Copy)]
enum KeptBy {
    AnyJob,
    JobsFinishedSince(i64),
}

impl Store {
    /// Runs for the life of the process.
    pub async fn keep_expiring(self: Arc<Self>, retention: Retention) {
        if retention.sweep_seconds == 0 {
            return;
        }
        loop {
            let previous_round = now();
            tokio::time::sleep(Duration::from_secs(retention.sweep_seconds.into())).await;
            if let Err(error) = self.expire(&retention, previous_round).await {
                tracing::warn!(%error, "cannot remove what has expired");
            }
        }
    }

    /// Nothing goes that was used at `kept_since` or later.
    async fn expire(&self, retention: &Retention, kept_since: i64) -> Result<()> {
        self.expire_jobs(retention, kept_since).await?;
        if let Some(cutoff) = cutoff(retention.cache_days) {
            self.expire_unused_results(cutoff.min(kept_since)).await?;
        }
        self.shrink_cache(retention.cache_mib, kept_since).await?;
        self.delete_loose_parts().await
    }

    /// By how many bytes the sum that `sql` takes is above the limit.
    async fn excess(&self, sql: &'static str, limit_mib: u32) -> Result<i64> {
        if limit_mib == 0 {
            return Ok(0);
        }
        let bytes = self.reader().await?.scalar::<i64>(sql, &[]).await?;
        Ok(bytes.unwrap_or(0) - (i64::from(limit_mib) << 20))
    }

    async fn expire_jobs(&self, retention: &Retention, kept_since: i64) -> Result<()> {
        let sql = "SELECT CAST(SUM(bytes) AS BIGINT) FROM locoh_jobs WHERE finished_at IS NOT NULL";
        let mut excess = self.excess(sql, retention.history_mib).await?;
        let cutoff = cutoff(retention.job_days);
        loop {
            let sql = "SELECT finished_at, bytes FROM locoh_jobs WHERE finished_at < $1
                       ORDER BY finished_at LIMIT $2";
            let oldest: Vec<FinishedJob> =
                self.reader().await?.all(sql, values![kept_since, CHUNK]).await?;
            let mut last_expired = None;
            for job in oldest {
                if excess > 0 || cutoff.is_some_and(|cutoff| job.finished_at < cutoff) {
                    last_expired = Some(job.finished_at);
                    excess -= job.bytes;
                }
            }
            let Some(moment) = last_expired else { return Ok(()) };
            let mut transaction = self.begin().await?;
            let sql = "DELETE FROM locoh_jobs WHERE finished_at <= $1";
            transaction.run(sql, values![moment]).await?;
            transaction.commit().await?;
        }
    }

    async fn expire_unused_results(&self, cutoff: i64) -> Result<()> {
        loop {
            let sql = "SELECT key, proved, bytes FROM locoh_results result WHERE created_at < $1
                       AND NOT EXISTS (SELECT 1 FROM locoh_jobs
                                       WHERE key = result.key AND proved = result.proved)
                       LIMIT $2";
            let unused: Vec<StoredResult> =
                self.reader().await?.all(sql, values![cutoff, CHUNK]).await?;
            if unused.is_empty() {
                return Ok(());
            }
            for result in unused {
                self.evict(&result, KeptBy::AnyJob).await?;
            }
        }
    }

    async fn shrink_cache(&self, limit_mib: u32, kept_since: i64) -> Result<()> {
        let sql = "SELECT CAST(SUM(bytes) AS BIGINT) FROM locoh_results";
        let mut excess = self.excess(sql, limit_mib).await?;
        while excess > 0 {
            let sql = "SELECT key, proved, bytes FROM (
                           SELECT key, proved, bytes, COALESCE((SELECT MAX(finished_at) FROM locoh_jobs
                               WHERE key = result.key AND proved = result.proved), created_at) AS used_at
                           FROM locoh_results result WHERE created_at < $1
                       ) entry WHERE used_at < $1 ORDER BY used_at LIMIT $2";
            let stalest: Vec<StoredResult> =
                self.reader().await?.all(sql, values![kept_since, EVICTION_CANDIDATES]).await?;
            if stalest.is_empty() {
                break;
            }
            for result in stalest {
                if excess > 0 {
                    excess -= self.evict(&result, KeptBy::JobsFinishedSince(kept_since)).await?;
                }
            }
        }
        Ok(())
    }

    /// Removes a result with the jobs that show it, unless one keeps it. Gives the bytes freed.
    async fn evict(&self, result: &StoredResult, kept_by: KeptBy) -> Result<i64> {
        let since = match kept_by {
            KeptBy::AnyJob => None,
            KeptBy::JobsFinishedSince(moment) => Some(moment),
        };
        let mut transaction = self.begin().await?;
        if transaction.is_shared() {
            // It waits for the cache lane, so that the next statement sees the lane's jobs.
            let sql = "SELECT 1 FROM locoh_results WHERE key = $1 AND proved = $2 FOR UPDATE";
            transaction.run(sql, values![&result.key, result.proved]).await?;
        }
        let sql = "DELETE FROM locoh_results WHERE key = $1 AND proved = $2 AND NOT EXISTS
                   (SELECT 1 FROM locoh_jobs WHERE key = $1 AND proved = $2
                    AND ($3 IS NULL OR finished_at >= $3))
                   RETURNING proved";
        let row = values![&result.key, result.proved, since];
        let is_removed = transaction.scalar::<bool>(sql, row).await?.is_some();
        if is_removed {
            let sql = "DELETE FROM locoh_jobs WHERE key = $1 AND proved = $2";
            transaction.run(sql, values![&result.key, result.proved]).await?;
        }
        transaction.commit().await?;
        Ok(if is_removed { result.bytes } else { 0 })
    }
}
