//! A flight is one computation, shared by all the jobs that wait for it.

use sqlx::SqliteConnection;

use super::{Status, Store, now};
use crate::error::{Error, ErrorCode, Result};
use crate::tasks::{Answer, Verification};

#[derive(sqlx::FromRow)]
pub struct Flight {
    pub kind: String,
    pub problem: String,
    pub prove: bool,
}

/// When the first and the last of a flight's jobs run out of time.
#[derive(Clone, Copy)]
pub struct Deadlines {
    pub first: i64,
    pub last: i64,
}

async fn deadlines(connection: &mut SqliteConnection, flight: &str) -> Result<Option<Deadlines>> {
    let query = "SELECT MIN(started_at + timeout_millis), MAX(started_at + timeout_millis)
                 FROM locoh_jobs WHERE flight = $1";
    let (first, last): (Option<i64>, Option<i64>) =
        sqlx::query_as(query).bind(flight).fetch_one(connection).await?;
    Ok(first.zip(last).map(|(first, last)| Deadlines { first, last }))
}

async fn remove(connection: &mut SqliteConnection, flight: &str) -> Result<()> {
    sqlx::query("DELETE FROM locoh_flights WHERE id = $1").bind(flight).execute(connection).await?;
    Ok(())
}

impl Store {
    /// Marks the flight's jobs as running. If none is left, the flight is removed instead.
    pub async fn start_flight(&self, id: &str) -> Result<Option<(Flight, Deadlines)>> {
        let mut transaction = self.begin().await?;
        sqlx::query("UPDATE locoh_jobs SET status = 'running', started_at = COALESCE(started_at, $2) WHERE flight = $1")
            .bind(id)
            .bind(now())
            .execute(&mut *transaction)
            .await?;
        let started = if let Some(deadlines) = deadlines(&mut transaction, id).await? {
            let query = "UPDATE locoh_flights SET started = TRUE WHERE id = $1 RETURNING kind, problem, prove";
            Some((sqlx::query_as(query).bind(id).fetch_one(&mut *transaction).await?, deadlines))
        } else {
            remove(&mut transaction, id).await?;
            None
        };
        transaction.commit().await?;
        Ok(started)
    }

    /// Fails the jobs that are out of time. Returns their ids, and the deadlines of the rest.
    pub async fn expire_jobs(&self, flight: &str) -> Result<(Vec<String>, Option<Deadlines>)> {
        let error = Error::new(
            ErrorCode::TimeLimit,
            "the job ran out of time; `timeout_seconds` gives it more",
        );
        let mut transaction = self.begin().await?;
        let expired = sqlx::query_scalar(
            "UPDATE locoh_jobs SET status = 'failed', flight = NULL, finished_at = $2, error = $3
             WHERE flight = $1 AND started_at + timeout_millis <= $2 RETURNING id",
        )
        .bind(flight)
        .bind(now())
        .bind(serde_json::to_string(&error).map_err(Error::internal)?)
        .fetch_all(&mut *transaction)
        .await?;
        let deadlines = deadlines(&mut transaction, flight).await?;
        transaction.commit().await?;
        Ok((expired, deadlines))
    }

    /// Ends the flight's jobs, and caches the outcome if it depends on the problem alone.
    pub async fn land_flight(&self, id: &str, outcome: &Result<Answer>) -> Result<()> {
        let answer = outcome.as_ref().ok();
        let error = outcome
            .as_ref()
            .err()
            .map(serde_json::to_string)
            .transpose()
            .map_err(Error::internal)?;
        let proved = answer.is_some_and(|answer| answer.verification == Verification::Proved);
        let is_cacheable = outcome.as_ref().err().is_none_or(|error| error.code.is_mathematical());
        let mut transaction = self.begin().await?;
        if is_cacheable {
            sqlx::query(
                "INSERT INTO locoh_results (key, proved, created_at, error, answer)
                 SELECT key, $2, $3, $4, $5 FROM locoh_flights WHERE id = $1
                 ON CONFLICT (key, proved) DO UPDATE SET created_at = excluded.created_at",
            )
            .bind(id)
            .bind(proved)
            .bind(now())
            .bind(&error)
            .bind(answer.map(|answer| &answer.json))
            .execute(&mut *transaction)
            .await?;
        }
        sqlx::query(
            "UPDATE locoh_jobs SET status = $2, cached = $3 AND id <> $1, flight = NULL, proved = $4,
                                   finished_at = $5, error = $6
             WHERE flight = $1",
        )
        .bind(id)
        .bind(if answer.is_some() { Status::Succeeded } else { Status::Failed })
        .bind(is_cacheable)
        .bind(answer.map(|_| proved))
        .bind(now())
        .bind(&error)
        .execute(&mut *transaction)
        .await?;
        remove(&mut transaction, id).await?;
        Ok(transaction.commit().await?)
    }
}
