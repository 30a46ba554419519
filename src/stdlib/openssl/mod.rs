//! `openssl`: the cryptography under `ruby/openssl.rb`, as the private module `OpenSSL::Backend`.
//!
//! The algorithms are RustCrypto's and TLS is rustls. These files only pass bytes to them.

mod ciphers;
mod hashing;
mod tls;
mod trust;

use subtle::ConstantTimeEq;

use crate::runtime::{Core, Result, Str, Value, Vm, methods, raise};
use crate::text::Encoding;

pub fn install(_: &mut Vm) -> Result<()> {
    let openssl = Core::Object.get().define_module("OpenSSL");
    openssl.define_module_functions(methods! { "fixed_length_secure_compare" => secure_compare });
    let backend = openssl.define_module("Backend");
    ciphers::install(&backend);
    hashing::install(&backend);
    tls::install(&backend);
    trust::install(&backend);
    Ok(())
}

fn binary(bytes: impl Into<Vec<u8>>) -> Str {
    Str::from_vec(bytes.into(), Encoding::Binary)
}

fn secure_compare(vm: &mut Vm, _: Value, left: Str, right: Str) -> Result<bool> {
    if left.bytes(vm).len() != right.bytes(vm).len() {
        raise!(vm, ArgumentError, "inputs must be of equal length");
    }
    Ok(left.bytes(vm).ct_eq(right.bytes(vm)).into())
}
