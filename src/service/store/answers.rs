//! The text of answers. A long one is stored in parts, each by a transaction of its own, so that
//! no other writer waits for more than a part. They count only once a result names them.

use super::database::{Database, Store};
use super::lease::Lease;
use super::parameters::values;
use super::records::JobRecord;
use crate::runtime::error::{Error, ErrorCode, Result};
use crate::tasks::{Answer, Verification};

/// An answer up to this size comes with its job. A larger one is fetched when there is memory for it.
const SMALL_ANSWER_BYTES: i64 = 64 << 10;
/// Other writers wait while this much is written.
const PART_BYTES: usize = 256 << 10;
/// What a result's row and its index entries take, besides its text.
pub(super) const RESULT_OVERHEAD_BYTES: usize = 200;
/// How many parts one transaction deletes.
const PARTS_DELETED_AT_ONCE: i64 = 4;

pub(super) fn is_stored_in_parts(json: &str) -> bool {
    json.len() > PART_BYTES
}

/// The columns `answer_bytes` and `small_answer`, from a row of `locoh_results` called `result`.
pub(super) fn answer_columns() -> String {
    format!(
        "CASE WHEN octet_length(answer) = 0 THEN result.bytes - {RESULT_OVERHEAD_BYTES}
              ELSE octet_length(answer) END AS answer_bytes,
         CASE WHEN octet_length(answer) BETWEEN 1 AND {SMALL_ANSWER_BYTES} THEN answer
              END AS small_answer"
    )
}

fn parts_of(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let part;
        (part, rest) = rest.split_at(rest.floor_char_boundary(PART_BYTES));
        (!part.is_empty()).then_some(part)
    })
}

#[derive(sqlx::FromRow)]
struct StoredAnswer {
    answer: String,
    parts: Option<i64>,
    bytes: i64,
}

fn expired() -> Error {
    Error::new(ErrorCode::NotFound, "the job has just expired")
}

impl Store {
    /// The job's answer, if it has one.
    pub async fn take_answer(&self, job: &mut JobRecord) -> Result<Option<Answer>> {
        let (Some(proved), Some(bytes)) = (job.proved, job.answer_bytes) else { return Ok(None) };
        let verification = if proved { Verification::Proved } else { Verification::Modular };
        let json = match job.small_answer.take() {
            Some(json) => json,
            None => self.read_answer(&job.key, proved, bytes as usize).await?,
        };
        Ok(Some(Answer { json, verification }))
    }

    /// Earlier releases stored every answer in its row, however long.
    async fn read_answer(&self, key: &str, proved: bool, bytes: usize) -> Result<String> {
        let mut reader = self.reader().await?;
        reader.begin_reading().await?;
        reader.allow_for(bytes).await?;
        let sql = "SELECT answer, parts, bytes FROM locoh_results WHERE key = $1 AND proved = $2";
        let row: Option<StoredAnswer> = reader.optional(sql, values![key, proved]).await?;
        reader.commit().await?;
        drop(reader);
        let StoredAnswer { answer, parts, bytes } = row.ok_or_else(expired)?;
        match parts {
            None => Ok(answer),
            Some(lease) => self.read_parts(lease, bytes as usize - RESULT_OVERHEAD_BYTES).await,
        }
    }

    async fn read_parts(&self, lease: i64, bytes: usize) -> Result<String> {
        let sql = "SELECT part FROM locoh_answer_parts WHERE lease = $1 AND number = $2";
        let mut json = String::with_capacity(bytes);
        let mut number: i64 = 0;
        while json.len() < bytes {
            let part = self.reader().await?.scalar::<String>(sql, values![lease, number]).await?;
            json.push_str(&part.ok_or_else(expired)?);
            number += 1;
        }
        Ok(json)
    }

    /// It stops if the lease turns out to be stale. After an error it may be called again.
    pub(super) async fn write_parts(&self, lease: Lease, json: &str) -> Result<()> {
        self.delete_loose_parts().await?;
        if let Database::Sqlite(database) = &self.database {
            database.check_room_for(json.len()).await?;
        }
        for (number, part) in (0_i64..).zip(parts_of(json)) {
            let mut transaction = self.begin().await?;
            if lease.computation(&mut transaction).await?.is_none() {
                return transaction.commit().await;
            }
            let sql = "INSERT INTO locoh_answer_parts (lease, number, part) VALUES ($1, $2, $3)
                       ON CONFLICT (lease, number) DO NOTHING";
            transaction.run(sql, values![lease.0, number, part]).await?;
            transaction.commit().await?;
        }
        Ok(())
    }

    /// Deletes the parts that no result names and no worker is writing. A kill, a cancellation
    /// and an eviction leave such.
    pub(super) async fn delete_loose_parts(&self) -> Result<()> {
        let sql = "SELECT lease FROM (SELECT DISTINCT lease FROM locoh_answer_parts) written
                   WHERE NOT EXISTS (SELECT 1 FROM locoh_results WHERE parts = written.lease)
                   AND NOT EXISTS (SELECT 1 FROM locoh_flights WHERE lease = written.lease)";
        let loose = self.reader().await?.column::<i64>(sql, &[]).await?;
        for lease in loose {
            while self.delete_some_parts(lease).await? > 0 {}
        }
        Ok(())
    }

    /// Gives how many it deleted.
    async fn delete_some_parts(&self, lease: i64) -> Result<usize> {
        let sql = "DELETE FROM locoh_answer_parts WHERE lease = $1 AND number IN
                   (SELECT number FROM locoh_answer_parts WHERE lease = $1 LIMIT $2)
                   RETURNING number";
        let mut transaction = self.begin().await?;
        let deleted = transaction.column::<i64>(sql, values![lease, PARTS_DELETED_AT_ONCE]).await?;
        transaction.commit().await?;
        Ok(deleted.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_end_between_characters_and_make_up_the_whole() {
        let json = "μ₁".repeat(PART_BYTES);
        let parts: Vec<&str> = parts_of(&json).collect();
        assert!(parts.iter().all(|part| part.len() <= PART_BYTES));
        assert_eq!((parts.len(), parts.concat()), (6, json));
    }
}
