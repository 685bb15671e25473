//! What `--database` opens, and what it keeps out of the log.

use std::fs::{self, File};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use rustix::process::Signal;
use tempfile::TempDir;

use crate::process::{Process, command, refusal};

fn serve(folder: &Path, url: &str) -> std::process::Command {
    let mut command = command(folder);
    command.args(["serve", "--listen", "127.0.0.1:0", "--workers", "1", "--database", url]);
    command.env("HOME", folder.join("home")).env_remove("PGPASSFILE").env_remove("PGPASSWORD");
    command
}

fn start_and_stop(folder: &Path, url: &str) {
    let mut server = Process::spawn(serve(folder, url), folder);
    assert!(server.stop(Signal::TERM).success());
}

fn names(folder: &Path) -> Vec<String> {
    let entries = folder.read_dir().unwrap();
    let mut names: Vec<String> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn a_sqlite_url_may_have_a_mode_and_a_home_folder() {
    let folder = TempDir::new().unwrap();
    let folder = folder.path();
    for url in ["sqlite://a.db?mode=rwc", "sqlite://a.db?mode=rw", "sqlite://~/b.db"] {
        start_and_stop(folder, url);
    }
    for (url, cause) in [
        ("sqlite://c.db?mode=rw", "does not exist"),
        ("sqlite://c.db?mode=memory", "takes no option"),
        ("sqlite://~ada/c.db", "write out the path"),
        ("sqlite://:memory:?mode=rwc", "give sqlite://PATH"),
    ] {
        let complaint = refusal(serve(folder, url));
        assert!(complaint.contains(cause), "{url}: {complaint}");
    }
    assert_eq!(names(folder), ["a.db", "a.db.lock", "home", "log"]);
    assert_eq!(names(&folder.join("home")), ["b.db", "b.db.lock"]);
}

#[test]
fn a_database_that_has_such_a_name_already_stays_in_use() {
    let folder = TempDir::new().unwrap();
    let odd = folder.path().join("a.db?mode=rwc");
    File::create(&odd).unwrap();
    start_and_stop(folder.path(), "sqlite://a.db?mode=rwc");
    assert!(odd.metadata().unwrap().len() > 0 && !folder.path().join("a.db").exists());
}

#[test]
fn no_password_reaches_the_log() {
    let folder = TempDir::new().unwrap();
    let folder = folder.path();
    let passwords = folder.join("home/.pgpass");
    fs::create_dir(folder.join("home")).unwrap();
    fs::write(&passwords, "a malformed line with hunter2\n").unwrap();
    fs::set_permissions(&passwords, fs::Permissions::from_mode(0o600)).unwrap();
    // The host is a folder with no socket in it, so the server waits for its database.
    for user in ["ada:hunter2", "ada"] {
        let url = format!(
            "postgres://{user}@localhost/locoh?host={}&sslpassword=hunter2",
            folder.display()
        );
        let mut command = serve(folder, &url);
        command.args(["--log", "trace"]);
        Process::spawn(command, folder).stop(Signal::KILL);
    }
    let log = fs::read_to_string(folder.join("log")).unwrap();
    assert!(log.contains(r#""parameter":"sslpassword""#) && !log.contains("hunter2"), "{log}");
    assert!(!refusal(serve(folder, "postgres://ada:hunter2@localhost:port/")).contains("hunter2"));
}
