//! The file that a `sqlite://` URL names, and the files that stand beside it.

use std::fmt::Display;
use std::fs::{File, TryLockError};
use std::io::Read;
use std::path::{Path, PathBuf};

use rustix::fs::{FallocateFlags, fallocate};
use rustix::io::Errno;

use crate::runtime::error::{Error, Result};

/// The byte of a database's header that says how it is written, and its value for a write-ahead log.
const WRITE_VERSION_OFFSET: usize = 18;
const WRITE_AHEAD_LOG_VERSION: u8 = 2;

/// What SQLite adds to a database's name for its write-ahead log.
pub const LOG_SUFFIX: &str = "-wal";
/// The same for that log, its index, and the journal of a database that has no such log.
pub const COMPANION_SUFFIXES: [&str; 3] = [LOG_SUFFIX, "-shm", "-journal"];

pub fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

fn refuse(why: impl Display) -> Error {
    Error::invalid_field("--database", why)
}

fn cannot_use(path: &Path, why: impl Display) -> Error {
    refuse(format!("cannot use {}: {why}", path.display()))
}

/// The database's path, with no symbolic link at its end, since SQLite keeps the log by the target.
pub fn path_of(url: &str) -> Result<PathBuf> {
    let usage = || refuse("give sqlite://PATH, or postgres://USER:PASSWORD@HOST/NAME");
    let rest = url.strip_prefix("sqlite://").or(url.strip_prefix("sqlite:")).ok_or_else(usage)?;
    let rest = rest.strip_prefix("file:").unwrap_or(rest);
    // A database that does have `?` or `~` in its name is not passed over.
    let path = if Path::new(rest).is_file() {
        PathBuf::from(rest)
    } else {
        let (name, options) = rest.split_once('?').unwrap_or((rest, ""));
        if name.is_empty() || name == ":memory:" {
            return Err(usage());
        }
        let path = expand_home(name)?;
        check_options(options, &path)?;
        path
    };
    if path.is_dir() {
        return Err(cannot_use(&path, "it is a folder"));
    }
    Ok(path.canonicalize().unwrap_or(path))
}

fn expand_home(name: &str) -> Result<PathBuf> {
    let Some(rest) = name.strip_prefix('~') else { return Ok(name.into()) };
    match (std::env::home_dir(), rest.strip_prefix('/')) {
        (Some(home), Some(rest)) => Ok(home.join(rest.trim_start_matches('/'))),
        _ => Err(refuse("only `~/` stands for a home folder; write out the path")),
    }
}

fn check_options(options: &str, path: &Path) -> Result<()> {
    match options {
        "" | "mode=rwc" => Ok(()),
        "mode=rw" if path.exists() => Ok(()),
        "mode=rw" => Err(cannot_use(path, "it does not exist, and `mode=rw` does not create it")),
        _ => Err(refuse("a sqlite:// URL takes no option but `mode=rwc` or `mode=rw`")),
    }
}

/// Keeps other servers off the database until the returned file is dropped. A second one would take
/// this one's running jobs for orphans.
pub fn lock(path: &Path) -> Result<File> {
    if let Some(folder) = path.parent() {
        std::fs::create_dir_all(folder).map_err(|why| cannot_use(path, why))?;
    }
    let file = File::create(with_suffix(path, ".lock")).map_err(|why| cannot_use(path, why))?;
    match file.try_lock() {
        Ok(()) => Ok(file),
        Err(TryLockError::WouldBlock) => Err(cannot_use(path, "another locoh server has it open")),
        Err(why) => Err(cannot_use(path, why)),
    }
}

/// Whether the disk and the quotas would let a database of `size` bytes grow so much. A scratch file
/// tries it. Where that cannot be done, the answer is yes.
pub fn can_grow(path: &Path, size: u64, growth: u64) -> bool {
    let scratch = with_suffix(path, ".room");
    let Ok(file) = File::create(&scratch) else { return true };
    let _ = std::fs::remove_file(scratch);
    let attempt = fallocate(&file, FallocateFlags::empty(), size, growth);
    !matches!(attempt, Err(Errno::NOSPC | Errno::DQUOT | Errno::FBIG))
}

/// Refuses a backup that was copied over a database whose log is still there: SQLite would apply
/// that log to it. Closing a file drops the process's locks on it, so this must come before any
/// connection.
pub fn check_log_is_its_own(path: &Path) -> Result<()> {
    let log = with_suffix(path, LOG_SUFFIX);
    let has_log = log.metadata().is_ok_and(|log| log.len() > 0);
    let mut header = [0; WRITE_VERSION_OFFSET + 1];
    let has_header = File::open(path).and_then(|mut file| file.read_exact(&mut header)).is_ok();
    if has_log && has_header && header[WRITE_VERSION_OFFSET] != WRITE_AHEAD_LOG_VERSION {
        let why = format!(
            "{} is the log of another database; put a backup in place with `locoh restore`",
            log.display()
        );
        return Err(cannot_use(path, why));
    }
    Ok(())
}
