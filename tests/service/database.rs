//! A database for one test: in PostgreSQL if `LOCOH_TEST_POSTGRES` names a server, or else a file.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

/// Of the log, when a test fails.
const SHOWN_LINES: usize = 20;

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

    /// The rows of a query, one to a line.
    pub fn query(&self, sql: &str) -> String {
        let output = Command::new("psql").args(["-XAtqc", sql, &self.url]).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap().trim_end().to_owned()
    }

    /// They stay locked until the client that is returned has been waited for.
    pub fn lock_tables(&self, tables: &str) -> Child {
        self.begin(&format!("LOCK {tables}"))
    }

    /// Runs a statement that gives no rows, in a transaction that the client keeps open.
    pub fn begin(&self, sql: &str) -> Child {
        let mut psql = Command::new("psql");
        psql.args(["-XAtq", &self.url]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut psql = psql.spawn().unwrap();
        writeln!(psql.stdin.as_mut().unwrap(), "BEGIN; {sql}; SELECT 'done';").unwrap();
        let reply = BufReader::new(psql.stdout.as_mut().unwrap()).lines().next();
        assert_eq!(reply.unwrap().unwrap(), "done");
        psql
    }

    /// As if the server had gone.
    pub fn shut_everybody_out(&self) {
        let name = self.name.as_ref().unwrap();
        assert!(psql(&format!("ALTER DATABASE {name} ALLOW_CONNECTIONS FALSE")));
        assert!(psql(&format!(
            "DO $$ BEGIN PERFORM pg_terminate_backend(pid, 5000) FROM pg_stat_activity
             WHERE datname = '{name}'; END $$"
        )));
    }

    pub fn let_everybody_in(&self) {
        let name = self.name.as_ref().unwrap();
        assert!(psql(&format!("ALTER DATABASE {name} ALLOW_CONNECTIONS TRUE")));
    }

    /// The log of all the processes that have used it.
    pub fn log(&self) -> String {
        std::fs::read_to_string(self.folder.path().join("log")).unwrap_or_default()
    }
}

/// Every test also checks that no process that used its database has panicked.
impl Drop for Database {
    fn drop(&mut self) {
        if let Some(name) = &self.name {
            psql(&format!("DROP DATABASE {name} WITH (FORCE)"));
        }
        let log = self.log();
        let lines: Vec<&str> = log.lines().filter(|line| !line.contains("answered")).collect();
        let panic = lines.iter().position(|line| line.contains("panicked at"));
        if panic.is_some() || std::thread::panicking() {
            let first = panic.unwrap_or(lines.len().saturating_sub(SHOWN_LINES));
            lines[first..].iter().take(SHOWN_LINES).for_each(|line| eprintln!("{line}"));
        }
        assert!(panic.is_none() || std::thread::panicking(), "a server or worker has panicked");
    }
}
