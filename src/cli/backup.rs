//! `locoh backup` and `locoh restore`

use std::io::Write;
use std::path::PathBuf;

use super::daemon::{DatabaseUrl, survive_file_size_limit};
use crate::runtime::error::{Error, Result};
use crate::service::store::backup;

#[derive(clap::Args)]
pub struct Settings {
    /// The backup
    file: PathBuf,
    #[command(flatten)]
    database: DatabaseUrl,
}

pub fn back_up(settings: Settings) -> Result<()> {
    block_on(backup::back_up(&settings.database.url, &settings.file))
}

pub fn restore(settings: Settings) -> Result<()> {
    if let Some(replaced) = block_on(backup::restore(&settings.database.url, &settings.file))? {
        let _ =
            writeln!(std::io::stdout(), "the previous database is kept as {}", replaced.display());
    }
    Ok(())
}

fn block_on<T>(step: impl Future<Output = Result<T>>) -> Result<T> {
    survive_file_size_limit()?;
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
    runtime.map_err(Error::internal)?.block_on(step)
}
