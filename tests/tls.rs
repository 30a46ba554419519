//! TLS clients, against a server of the test's own on loopback.

mod support;
#[path = "support/tls_server.rs"]
mod tls_server;

use support::{Invocation, balas};
use tls_server::certificate_path;

const PRELUDE: &str = r##"
require "openssl"

def connect(host = "localhost", **settings)
  context = OpenSSL::SSL::SSLContext.new
  context.set_params(settings) unless settings.empty?
  link = OpenSSL::SSL::SSLSocket.new(TCPSocket.new("127.0.0.1", ENV["PORT"]), context)
  link.hostname = host
  link.sync_close = true
  link.connect
end

def get(link, path = "/") = (link << "GET #{path} HTTP/1.1\r\n\r\n").read.lines.last
def outcome = (yield rescue "#{$!.class}: #{$!.message.sub(/.*state=error: /, "")}")
CA = ENV["CA"]
"##;

/// Runs the code against a server with this certificate. `CA` is the path of the trusted one.
fn client(served: &str, trusted: &str, code: &str) -> Invocation {
    balas(&["-e", PRELUDE, "-e", code])
        .env("PORT", tls_server::start(served).to_string())
        .env("CA", certificate_path(trusted))
}

#[track_caller]
fn is_refused(served: &str, trusted: &str, reason: &str) {
    let expected = format!("OpenSSL::SSL::SSLError: certificate verify failed ({reason})\n");
    client(served, trusted, "puts outcome { connect(ca_file: CA) }").prints(&expected);
}

#[test]
fn a_trusted_server_is_accepted() {
    let code = r#"
      link = connect(ca_file: CA, alpn_protocols: ["h2", "http/1.1"])
      p link.ssl_version, link.alpn_protocol, link.verify_result, link.post_connection_check("127.0.0.1")
      puts link.peer_cert.subject, link.peer_cert.not_after, get(link)
      store = OpenSSL::X509::Store.new.add_cert(OpenSSL::X509::Certificate.new(File.read(CA)))
      link = connect(cert_store: store, max_version: :TLS1_2, ciphers: "ECDHE+CHACHA20:!aNULL")
      puts link.cipher.first(2).join(" "), get(link)"#;
    client("good", "authority", code).prints(
        "\"TLSv1.3\"\n\"http/1.1\"\n0\ntrue\n/O=balas tests/CN=good\n2120-01-01 00:00:00 UTC\nhello\n\
         ECDHE-ECDSA-CHACHA20-POLY1305 TLSv1.2\nhello\n",
    );
}

#[test]
fn a_signal_handler_may_use_a_connection() {
    let code = r#"
      link, answers = connect(ca_file: CA), Queue.new
      trap("USR1") { answers << outcome { get(link) } }
      Process.kill("USR1", $$)
      puts answers.pop"#;
    client("good", "authority", code).prints("hello\n");
}

#[test]
fn an_unknown_signer_is_refused() {
    is_refused(
        "unknown_signer",
        "authority",
        "unable to get local issuer certificate",
    );
    is_refused("self_signed", "authority", "self-signed certificate");
}

#[test]
fn a_wrong_name_is_refused() {
    is_refused("wrong_name", "authority", "hostname mismatch");
    let code = "puts outcome { connect(ca_file: CA, verify_hostname: false).post_connection_check('localhost') }";
    client("wrong_name", "authority", code).prints(
        "OpenSSL::SSL::SSLError: hostname \"localhost\" does not match the server certificate\n",
    );
}

#[test]
fn an_expired_certificate_is_refused() {
    is_refused("expired", "authority", "certificate has expired");
    is_refused(
        "self_signed_expired",
        "self_signed_expired",
        "certificate has expired",
    );
}

#[test]
fn a_self_signed_certificate_can_be_trusted_for_its_own_names() {
    let code = "puts get(connect(ca_file: CA)), outcome { connect('other.invalid', ca_file: CA) }";
    client("self_signed", "self_signed", code)
        .prints("hello\nOpenSSL::SSL::SSLError: certificate verify failed (hostname mismatch)\n");
}

#[test]
fn the_default_is_to_verify_against_the_roots_of_the_system() {
    let code = "puts outcome { connect }; ENV['SSL_CERT_FILE'] = CA; puts get(connect)";
    client("good", "authority", code).prints(
        "OpenSSL::SSL::SSLError: certificate verify failed (unable to get local issuer certificate)\nhello\n",
    );
}

#[test]
fn verifying_can_be_turned_off() {
    let code = "link = connect(verify_mode: OpenSSL::SSL::VERIFY_NONE, ca_file: CA)
                puts link.verify_result, get(link)";
    client("expired", "authority", code).prints("10\nhello\n");
}

#[test]
fn a_large_body_goes_both_ways() {
    let code = r#"
      link, body = connect(ca_file: CA), Random.new(1).bytes(1_000_000)
      p link.read_nonblock(1, exception: false)
      link.write("POST / HTTP/1.1\r\nContent-Length: #{body.size}\r\n\r\n", body)
      link.gets("\r\n\r\n")
      p link.read == body, link.eof?"#;
    client("good", "authority", code).prints(":wait_readable\ntrue\ntrue\n");
}

#[test]
fn a_connection_that_is_cut_short_is_an_error() {
    client(
        "good",
        "authority",
        "puts outcome { get(connect(ca_file: CA), '/cut') }",
    )
    .prints("OpenSSL::SSL::SSLError: SSL_read: unexpected eof while reading\n");
}

#[test]
fn a_server_that_does_not_speak_tls_gives_an_error_or_can_be_left() {
    let code = r#"
      require "timeout"
      server = TCPServer.new("127.0.0.1", 0)
      ENV["PORT"] = server.addr[1].to_s
      plain = Thread.new { server.accept << "220 plain text\r\n" }
      puts outcome { connect }, outcome { Timeout.timeout(0.2) { connect } }"#;
    balas(&["-e", PRELUDE, "-e", code]).prints(
        "OpenSSL::SSL::SSLError: wrong version number\nTimeout::Error: execution expired\n",
    );
}
