//! A transaction that writes, and tells every process of its changes when it commits.

use std::ops::{Deref, DerefMut};

use super::changes::{Change, Notifier};
use super::connection::{Connection, Link};
use crate::runtime::error::Result;

/// No two are open at once, in the whole cluster.
pub struct Transaction<'a> {
    connection: Connection,
    /// This process's name in the queue.
    pub process: &'a str,
    notifier: &'a Notifier,
    changes: Vec<Change>,
}

impl Deref for Transaction<'_> {
    type Target = Connection;

    fn deref(&self) -> &Connection {
        &self.connection
    }
}

impl DerefMut for Transaction<'_> {
    fn deref_mut(&mut self) -> &mut Connection {
        &mut self.connection
    }
}

impl<'a> Transaction<'a> {
    pub async fn begin(
        mut connection: Connection,
        process: &'a str,
        notifier: &'a Notifier,
    ) -> Result<Self> {
        connection.begin_writing().await?;
        Ok(Self { connection, process, notifier, changes: Vec::new() })
    }

    pub fn notify_at_commit(&mut self, change: Change) {
        if self.changes.last() != Some(&change) {
            self.changes.push(change);
        }
    }

    pub async fn commit(mut self) -> Result<()> {
        if let Link::Postgres(session) = &mut self.connection.link {
            session.notify_others(self.process, &self.changes).await?;
        }
        self.connection.commit().await?;
        for change in self.changes {
            self.notifier.notify(change);
        }
        Ok(())
    }
}
