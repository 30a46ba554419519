//! A TLS server on loopback, with one of the certificates in `tests/certificates/`.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;

use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use rustls::{ServerConfig, ServerConnection, StreamOwned};

pub fn certificate_path(name: &str) -> String {
    format!(
        "{}/tests/certificates/{name}.pem",
        env!("CARGO_MANIFEST_DIR")
    )
}

/// Starts the server and gives its port. It answers an HTTP request with its body, or with `hello` if it has none.
/// For the path `/cut` it then hangs up without TLS's goodbye.
pub fn start(certificate: &str) -> u16 {
    let chain = vec![CertificateDer::from_pem_file(certificate_path(certificate)).unwrap()];
    let key = PrivateKeyDer::from_pem_file(certificate_path("key")).unwrap();
    #[allow(deprecated, reason = "it is the provider that balas uses")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let builder =
        ServerConfig::builder_with_provider(provider).with_safe_default_protocol_versions();
    let builder = builder.unwrap().with_no_client_auth();
    let mut config = builder.with_single_cert(chain, key).unwrap();
    config.alpn_protocols = vec![b"http/1.1".into()];
    let (config, listener) = (Arc::new(config), TcpListener::bind("127.0.0.1:0").unwrap());
    let port = listener.local_addr().unwrap().port();
    std::thread::spawn(move || {
        for socket in listener.incoming().flatten() {
            // Many clients are meant to refuse the handshake.
            let _ = answer(ServerConnection::new(config.clone()).unwrap(), socket);
        }
    });
    port
}

fn answer(connection: ServerConnection, socket: TcpStream) -> std::io::Result<()> {
    let mut stream = BufReader::new(StreamOwned::new(connection, socket));
    let (mut head, mut body) = (String::new(), b"hello".to_vec());
    while stream.read_line(&mut head)? > 2 {}
    if let Some(length) = head
        .lines()
        .find_map(|line| line.strip_prefix("Content-Length: "))
    {
        body.resize(length.parse().unwrap(), 0);
        stream.read_exact(&mut body)?;
    }
    let stream = stream.get_mut();
    write!(
        stream,
        "HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n",
        body.len()
    )?;
    stream.write_all(&body)?;
    if !head.contains(" /cut ") {
        stream.conn.send_close_notify();
    }
    stream.flush()
}
