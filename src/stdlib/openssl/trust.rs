//! Whether to believe a server's certificate, with the verdict as one of OpenSSL's `V_ERR` numbers.

use std::sync::atomic::{AtomicI32, Ordering};

use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::client::{verify_server_cert_signed_by_trust_anchor, verify_server_name};
use rustls::crypto::{WebPkiSupportedAlgorithms, verify_tls12_signature, verify_tls13_signature};
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::server::ParsedCertificate;
use rustls::{CertificateError, DigitallySignedStruct, Error, RootCertStore, SignatureScheme};

use super::binary;
use crate::runtime::{Class, Str, Value, Vm, methods};

const V_OK: i32 = 0;

pub(super) fn install(backend: &Class) {
    backend.define_singleton(methods! { "system_roots" => system_roots, "names?" => names });
}

/// The certificates that the system trusts, or those of `SSL_CERT_FILE` and `SSL_CERT_DIR` if either is set.
fn system_roots(_: &mut Vm, _: Value) -> Vec<Value> {
    let found = rustls_native_certs::load_native_certs().certs;
    found.iter().map(|der| binary(&**der).into()).collect()
}

/// Whether a certificate is one for this host name or IP address.
fn names(vm: &mut Vm, _: Value, certificate: Str, host: Str) -> bool {
    let der = CertificateDer::from(certificate.bytes(vm));
    match (
        ParsedCertificate::try_from(&der),
        ServerName::try_from(host.bytes(vm)),
    ) {
        (Ok(certificate), Ok(name)) => verify_server_name(&certificate, &name).is_ok(),
        _ => false,
    }
}

#[derive(Debug)]
pub struct Verifier {
    trusted: Vec<CertificateDer<'static>>,
    /// Whether a bad verdict ends the handshake. It is recorded either way.
    enforces: bool,
    checks_name: bool,
    algorithms: WebPkiSupportedAlgorithms,
    verdict: AtomicI32,
}

impl Verifier {
    pub fn new(
        trusted: Vec<CertificateDer<'static>>,
        (enforces, checks_name): (bool, bool),
        algorithms: WebPkiSupportedAlgorithms,
    ) -> Self {
        Self {
            trusted,
            enforces,
            checks_name,
            algorithms,
            verdict: AtomicI32::new(V_OK),
        }
    }

    pub fn verdict(&self) -> i32 {
        self.verdict.load(Ordering::Relaxed)
    }

    fn examine(
        &self,
        leaf: &CertificateDer,
        chain: &[CertificateDer],
        name: &ServerName,
        now: UnixTime,
    ) -> Result<(), Error> {
        let parsed = ParsedCertificate::try_from(leaf)?;
        let mut roots = RootCertStore::empty();
        roots
            .add_parsable_certificates(self.trusted.iter().map(|der| CertificateDer::from(&**der)));
        let all = self.algorithms.all;
        match verify_server_cert_signed_by_trust_anchor(&parsed, &roots, chain, now, all) {
            // `openssl req -x509` marks a self-signed certificate as an authority, which webpki will not have as a
            // server's own. If that very certificate is trusted, it needs no chain. Its dates are checked before this.
            Err(error) if is_authority(&error) && self.trusted.contains(leaf) => {}
            outcome => outcome?,
        }
        if self.checks_name {
            verify_server_name(&parsed, name)?;
        }
        Ok(())
    }
}

fn is_authority(error: &Error) -> bool {
    matches!(error, Error::InvalidCertificate(CertificateError::Other(cause))
        if cause.to_string() == "CaUsedAsEndEntity")
}

fn verdict_of(error: &Error) -> i32 {
    use CertificateError::*;
    match error {
        Error::InvalidCertificate(BadSignature) => 7,
        Error::InvalidCertificate(NotValidYet | NotValidYetContext { .. }) => 9,
        Error::InvalidCertificate(Expired | ExpiredContext { .. }) => 10,
        _ if is_authority(error) => 18,
        Error::InvalidCertificate(UnknownIssuer) => 20,
        Error::InvalidCertificate(InvalidPurpose | InvalidPurposeContext { .. }) => 26,
        Error::InvalidCertificate(NotValidForName | NotValidForNameContext { .. }) => 62,
        _ => 1,
    }
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        leaf: &CertificateDer,
        chain: &[CertificateDer],
        name: &ServerName,
        _ocsp_response: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        if let Err(error) = self.examine(leaf, chain, name, now) {
            self.verdict.store(verdict_of(&error), Ordering::Relaxed);
            if self.enforces {
                return Err(error);
            }
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        verify_tls12_signature(message, certificate, signature, &self.algorithms)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        verify_tls13_signature(message, certificate, signature, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}
