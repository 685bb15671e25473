//! Backing up and restoring a SQLite database.
//!
//! Copying its file is not enough while it has a log, as it does in use and after a kill. Here a
//! file gets its name only when it is whole, so either step may itself be killed and run again.

use std::fmt::Display;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{ConnectOptions, Connection, SqliteConnection};

use super::clock::now;
use super::postgres::is_postgres_url;
use super::sqlite::checkpoint_and_close;
use super::sqlite_file::{self, COMPANION_SUFFIXES, with_suffix};
use crate::runtime::error::{Error, Result};

/// Writes the database, as it is at one moment, to a new file. A server may be using it.
pub async fn back_up(url: &str, backup: &Path) -> Result<()> {
    let database = database_path(url)?;
    if backup.symlink_metadata().is_ok() {
        return Err(failure("write", backup, "it exists already"));
    }
    let copy = checked_copy(&database, backup).await?;
    put_in_place(&copy, backup)
}

/// Replaces the database with a backup, and returns the new name of the one that was there.
pub async fn restore(url: &str, backup: &Path) -> Result<Option<PathBuf>> {
    let database = database_path(url)?;
    let _lock = sqlite_file::lock(&database)?;
    let copy = checked_copy(backup, &database).await?;
    let replaced = set_aside(&database).await?;
    put_in_place(&copy, &database)?;
    Ok(replaced)
}

fn database_path(url: &str) -> Result<PathBuf> {
    if is_postgres_url(url) {
        let why = "this is for SQLite; for PostgreSQL, use pg_dump and pg_restore";
        return Err(Error::invalid_field("--database", why));
    }
    sqlite_file::path_of(url)
}

fn failure(action: &str, path: &Path, why: impl Display) -> Error {
    Error::internal(format!("cannot {action} {}: {why}", path.display()))
}

async fn open(path: &Path) -> sqlx::Result<SqliteConnection> {
    // SQLite would read a name that begins with `file:` as a URL.
    SqliteConnectOptions::new().filename(std::path::absolute(path)?).connect().await
}

/// Copies `source` to a temporary file beside `destination`, and returns that.
async fn checked_copy(source: &Path, destination: &Path) -> Result<PathBuf> {
    let permissions = source.metadata().map_err(|why| failure("read", source, why))?.permissions();
    sqlite_file::check_log_is_its_own(source)?;
    let copy = with_suffix(destination, ".partial");
    if source.canonicalize().ok() == copy.canonicalize().ok() {
        return Err(failure("read", source, "its name is that of an unfinished copy"));
    }
    create_empty(&copy, permissions).map_err(|why| failure("write", destination, why))?;
    if let Err(why) = copy_and_check(source, &copy).await {
        let _ = fs::remove_file(&copy);
        return Err(failure("copy", source, why));
    }
    Ok(copy)
}

/// It is as private as the original, but its owner can write it.
fn create_empty(path: &Path, original: fs::Permissions) -> io::Result<()> {
    use std::os::unix::fs::{OpenOptionsExt, PermissionsExt};
    // What a copy that was killed has left.
    for suffix in ["", "-journal"] {
        let _ = fs::remove_file(with_suffix(path, suffix));
    }
    File::options().write(true).create_new(true).mode(original.mode() | 0o600).open(path).map(drop)
}

async fn copy_and_check(source: &Path, copy: &Path) -> Result<(), Box<dyn std::error::Error>> {
    let name = std::path::absolute(copy)?;
    let name = name.to_str().ok_or("the path of the copy is not UTF-8")?;
    let mut original = open(source).await?;
    let copied = sqlx::query("VACUUM INTO $1").bind(name).execute(&mut original).await;
    original.close().await?;
    copied?;

    let mut copy = open(copy).await?;
    let sql = "SELECT EXISTS (SELECT 1 FROM sqlite_schema WHERE name = 'locoh_jobs')";
    let is_ours: bool = sqlx::query_scalar(sql).fetch_one(&mut copy).await?;
    let integrity: String =
        sqlx::query_scalar("PRAGMA integrity_check(1)").fetch_one(&mut copy).await?;
    copy.close().await?;
    if !is_ours {
        return Err("it is no database of locoh".into());
    }
    if integrity != "ok" {
        return Err(format!("it is damaged: {integrity}").into());
    }
    Ok(())
}

/// Gives the database a second name, and takes away its log, which must not meet the backup.
async fn set_aside(database: &Path) -> Result<Option<PathBuf>> {
    // The file alone is then whole, should the restore go no further. A damaged one cannot be.
    if sqlite_file::check_log_is_its_own(database).is_ok()
        && let Ok(connection) = open(database).await
    {
        let _ = checkpoint_and_close(connection).await;
    }
    let replaced = with_suffix(database, &format!(".replaced-{}", now()));
    let cannot_keep = |why| failure("write", &replaced, why);
    let exists = database.exists();
    // Not every file system has links.
    if exists && fs::hard_link(database, &replaced).is_err() {
        fs::copy(database, &replaced).map_err(cannot_keep)?;
    }
    for suffix in COMPANION_SUFFIXES {
        let companion = with_suffix(database, suffix);
        if companion.exists() {
            fs::rename(companion, with_suffix(&replaced, suffix)).map_err(cannot_keep)?;
        }
    }
    sync_folder_of(database).map_err(cannot_keep)?;
    Ok(exists.then_some(replaced))
}

fn put_in_place(copy: &Path, destination: &Path) -> Result<()> {
    let steps = || {
        File::open(copy)?.sync_all()?;
        fs::rename(copy, destination)?;
        sync_folder_of(destination)
    };
    steps().map_err(|why| failure("write", destination, why))
}

fn sync_folder_of(path: &Path) -> io::Result<()> {
    let mut folder = std::path::absolute(path)?;
    folder.pop();
    File::open(folder)?.sync_all()
}
