//! A database for one test: in PostgreSQL if `LOCOH_TEST_POSTGRES` names a server, or else a file.

use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

pub fn postgres_server() -> Option<String> {
    std::env::var("LOCOH_TEST_POSTGRES").ok()
}

fn psql(sql: &str) -> bool {
    let url = format!("{}/postgres", postgres_server().unwrap());
    Command::new("psql").args(["-X", "-q", "-c", sql, &url]).status().unwrap().success()
}

pub struct Database {
    pub url: String,
    pub folder: TempDir,
    name: Option<String>,
}

impl Database {
    pub fn new() -> Self {
        postgres_server().map_or_else(Self::sqlite, |_| Self::postgres())
    }

    pub fn sqlite() -> Self {
        Self { url: "sqlite://locoh.db".into(), folder: TempDir::new().unwrap(), name: None }
    }

    pub fn postgres() -> Self {
        let server = postgres_server().expect("run this through scripts/with-postgres");
        let name = format!("test_{:x}", rand::random::<u64>());
        assert!(psql(&format!("CREATE DATABASE {name}")));
        Self { url: format!("{server}/{name}"), folder: TempDir::new().unwrap(), name: Some(name) }
    }

    pub fn restored(dump: &Path) -> Self {
        let database = Self::postgres();
        let mut psql = Command::new("psql");
        psql.args(["-X", "-q", "-o", "/dev/null", "-v", "ON_ERROR_STOP=1", &database.url, "-f"]);
        assert!(psql.arg(dump).status().unwrap().success());
        database
    }

    /// Shuts everybody out, as if the server had gone, or lets them in again.
    pub fn set_present(&self, is_present: bool) {
        let name = self.name.as_ref().unwrap();
        assert!(psql(&format!("ALTER DATABASE {name} ALLOW_CONNECTIONS {is_present}")));
        if !is_present {
            assert!(psql(&format!(
                "DO $$ BEGIN PERFORM pg_terminate_backend(pid, 5000) FROM pg_stat_activity
                 WHERE datname = '{name}'; END $$"
            )));
        }
    }

    /// The log of all the processes that have used it.
    pub fn log(&self) -> String {
        std::fs::read_to_string(self.folder.path().join("log")).unwrap_or_default()
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        if std::thread::panicking() {
            let log = self.log();
            let lines: Vec<&str> = log.lines().filter(|line| !line.contains("answered")).collect();
            eprintln!("{}", lines[lines.len().saturating_sub(20)..].join("\n"));
        }
        if let Some(name) = &self.name {
            psql(&format!("DROP DATABASE {name} WITH (FORCE)"));
        }
    }
}
