//! The client's side of one TLS connection. It touches no socket: `SSLSocket` carries its records to and fro.

use std::cell::RefCell;
use std::io::{Read, Write};
use std::net::Ipv4Addr;
use std::sync::Arc;

use rustls::client::Resumption;
use rustls::crypto::ring;
use rustls::pki_types::{CertificateDer, ServerName};
use rustls::{ClientConfig, ClientConnection, SupportedCipherSuite};

use super::binary;
use super::trust::Verifier;
use crate::runtime::{
    Array, Class, Core, Keywords, Native, Obj, Result, Str, Unwind, Value, Vm, methods,
};

pub(super) fn install(backend: &Class) {
    let class = backend.define_class("Connection", Core::Object.get());
    class.forbid_instances();
    class.define_singleton(methods! { "start" => start });
    class.define(methods! {
        "receive" => receive,
        "transmit" => transmit,
        "outgoing" => outgoing,
        "certificates" => certificates,
        "say_goodbye" => |_: &mut Vm, this: Connection| this.tls.borrow_mut().send_close_notify(),
        "handshaking?" => |_: &mut Vm, this: Connection| this.tls.borrow().is_handshaking(),
        "verdict" => |_: &mut Vm, this: Connection| this.verifier.verdict(),
        "protocol" => |_: &mut Vm, this: Connection| this.tls.borrow().alpn_protocol().map(binary),
        "suite" => |_: &mut Vm, this: Connection| {
            let agreed = this.tls.borrow().negotiated_cipher_suite();
            agreed.map(|agreed| u32::from(u16::from(agreed.suite())))
        },
    });
}

struct State {
    tls: RefCell<Box<ClientConnection>>,
    verifier: Arc<Verifier>,
}

type Connection = Obj<State>;

impl Native for State {
    const NAME: &'static str = "TLS connection";
}

fn failure(vm: &mut Vm, error: impl ToString) -> Unwind {
    vm.error_at("OpenSSL::SSL::SSLError", error.to_string())
}

fn byte_strings(vm: &mut Vm, list: &Array) -> Result<Vec<Vec<u8>>> {
    list.to_vec()
        .iter()
        .map(|item| Ok(vm.convert_to_str(item)?.bytes(vm).to_vec()))
        .collect()
}

/// `suites` are the numbers of the cipher suites to offer, in order. They also decide the versions.
fn start(
    vm: &mut Vm,
    class: Class,
    roots: Array,
    suites: Array,
    protocols: Array,
    keywords: Keywords,
) -> Result<Connection> {
    let [host, verify, verify_name] = keywords.only(vm, ["host", "verify", "verify_name"])?;
    let is_on = |flag: Option<Value>| flag.is_some_and(|flag| flag.is_truthy());
    let name = match host.and_then(Value::non_nil) {
        Some(host) => {
            let host = vm.convert_to_str(&host)?.to_text(vm);
            ServerName::try_from(host).map_err(|error| failure(vm, error))?
        }
        // No name is sent for an address.
        None => ServerName::from(Ipv4Addr::UNSPECIFIED),
    };
    #[allow(
        deprecated,
        reason = "ring lacks post-quantum key exchange, but needs only a C compiler"
    )]
    let mut provider = ring::default_provider();
    let wanted = suites.to_vec().into_iter();
    let wanted = wanted.map(|suite| vm.convert_to_i64(&suite));
    let wanted = wanted.collect::<Result<Vec<_>>>()?;
    let offered = &mut provider.cipher_suites;
    let rank = |suite: &SupportedCipherSuite| {
        let number = u16::from(suite.suite()).into();
        wanted.iter().position(|&own| own == number)
    };
    offered.retain(|suite| rank(suite).is_some());
    offered.sort_by_key(rank);
    let mut versions = rustls::ALL_VERSIONS.to_vec();
    versions.retain(|&version| offered.iter().any(|suite| suite.version() == version));

    let roots = byte_strings(vm, &roots)?.into_iter();
    let verifier = Arc::new(Verifier::new(
        roots.map(CertificateDer::from).collect(),
        (is_on(verify), is_on(verify_name)),
        provider.signature_verification_algorithms,
    ));
    let mut config = ClientConfig::builder_with_provider(Arc::new(provider))
        .with_protocol_versions(&versions)
        .map_err(|_| failure(vm, "no protocols available"))?
        .dangerous()
        .with_custom_certificate_verifier(verifier.clone())
        .with_no_client_auth();
    config.alpn_protocols = byte_strings(vm, &protocols)?;
    if config
        .alpn_protocols
        .iter()
        .any(|name| !(1..256).contains(&name.len()))
    {
        return Err(failure(vm, "protocol must be 1..255 octets long"));
    }
    config.resumption = Resumption::disabled();
    let tls = ClientConnection::new(Arc::new(config), name).map_err(|error| failure(vm, error))?;
    let tls = RefCell::new(Box::new(tls));
    Ok(Obj::wrap(&class, State { tls, verifier }))
}

/// Takes in bytes from the server. Gives the plain text in them, and whether the server has said goodbye.
fn receive(vm: &mut Vm, this: Connection, bytes: Str) -> Result<Array> {
    let absorb = |tls: &mut ClientConnection, mut rest: &[u8]| {
        let (mut plain, mut ended) = (Vec::new(), false);
        while !rest.is_empty() && !ended {
            tls.read_tls(&mut rest)?;
            let state = tls.process_new_packets()?;
            let count = state.plaintext_bytes_to_read() as u64;
            tls.reader().take(count).read_to_end(&mut plain)?;
            ended = state.peer_has_closed();
        }
        Ok::<_, Box<dyn std::error::Error>>(Array::pair(binary(plain), ended))
    };
    let outcome = absorb(&mut this.tls.borrow_mut(), bytes.bytes(vm));
    outcome.map_err(|error| failure(vm, error))
}

/// Encrypts some of the plain text for `outgoing`, and says how much.
fn transmit(vm: &mut Vm, this: Connection, plain: Str) -> Result<usize> {
    let written = this.tls.borrow_mut().writer().write(plain.bytes(vm));
    written.map_err(|error| failure(vm, error))
}

fn outgoing(_: &mut Vm, this: Connection) -> Str {
    let (mut tls, mut bytes) = (this.tls.borrow_mut(), Vec::new());
    while tls.wants_write() && tls.write_tls(&mut bytes).is_ok() {}
    binary(bytes)
}

fn certificates(_: &mut Vm, this: Connection) -> Option<Vec<Value>> {
    let tls = this.tls.borrow();
    let chain = tls.peer_certificates()?.iter();
    Some(chain.map(|der| binary(&**der).into()).collect())
}
