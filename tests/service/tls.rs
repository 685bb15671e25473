//! The command line, against a server behind TLS with a private authority.

use std::io::{ErrorKind, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::process::Command;
use std::sync::Arc;
use std::time::Duration;

use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use rustls::{ServerConfig, ServerConnection, StreamOwned};
use serde_json::Value;

use crate::process::{command, refusal};
use crate::server::{E12, Server};

const SECRET: &str = "a-secret-of-some-length";

/// Writes `authority.pem`, and `proxy.pem` and `proxy.key` for 127.0.0.1.
fn make_certificates(folder: &Path) {
    let common = "req -x509 -nodes -days 1 -newkey ec -pkeyopt ec_paramgen_curve:P-256";
    for arguments in [
        "-subj /CN=authority -keyout authority.key -out authority.pem",
        "-subj /CN=proxy -keyout proxy.key -out proxy.pem -CA authority.pem -CAkey authority.key \
         -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE",
    ] {
        let mut openssl = Command::new("openssl");
        openssl.current_dir(folder).args(common.split(' ')).args(arguments.split(' '));
        let output = openssl.output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
}

/// Passes on what has arrived, and says whether both ends are still there.
fn pass_on(from: &mut impl Read, to: &mut impl Write) -> bool {
    let mut buffer = [0; 16384];
    match from.read(&mut buffer) {
        Ok(count) => count > 0 && to.write_all(&buffer[..count]).is_ok(),
        Err(error) => error.kind() == ErrorKind::WouldBlock,
    }
}

/// Gives the port of a proxy that serves one connection after another.
fn start_proxy(server: &Server) -> u16 {
    let folder = server.database.folder.path();
    make_certificates(folder);
    let certificate = CertificateDer::from_pem_file(folder.join("proxy.pem")).unwrap();
    let key = PrivateKeyDer::from_pem_file(folder.join("proxy.key")).unwrap();
    #[expect(deprecated, reason = "it takes the provider that the product uses")]
    let config = ServerConfig::builder().with_no_client_auth();
    let config = Arc::new(config.with_single_cert(vec![certificate], key).unwrap());
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    let address = server.url.trim_start_matches("http://").to_owned();
    std::thread::spawn(move || {
        for client in listener.incoming().map_while(Result::ok) {
            let Ok(mut server) = TcpStream::connect(&address) else { return };
            for socket in [&client, &server] {
                socket.set_read_timeout(Some(Duration::from_millis(5))).unwrap();
            }
            let mut client =
                StreamOwned::new(ServerConnection::new(config.clone()).unwrap(), client);
            while pass_on(&mut client, &mut server) && pass_on(&mut server, &mut client) {}
        }
    });
    port
}

#[test]
fn a_server_behind_tls_is_used_if_its_certificate_is_trusted_and_is_its_own() {
    let server = Server::with_flags(&["--workers", "1", "--api-keys", &format!("ada:{SECRET}")]);
    let port = start_proxy(&server);
    let ask = |host: &str, roots: Option<&str>| {
        let mut command = command(server.database.folder.path());
        command.args(["invariants", E12, "--json", "--server", &format!("https://{host}:{port}")]);
        command.env("LOCOH_API_KEY", SECRET).env_remove("SSL_CERT_FILE").env_remove("SSL_CERT_DIR");
        command.envs(roots.map(|file| ("SSL_CERT_FILE", file)));
        command
    };
    let output = ask("127.0.0.1", Some("authority.pem")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let job: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(job["result"]["milnor_number"], 12);

    let complaint = refusal(ask("127.0.0.1", None));
    assert!(complaint.contains("set SSL_CERT_FILE"), "{complaint}");
    let complaint = refusal(ask("localhost", Some("authority.pem")));
    assert!(complaint.contains("not valid for name"), "{complaint}");
}
