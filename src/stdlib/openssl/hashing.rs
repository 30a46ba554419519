//! Digests, HMAC, and the key derivations that are made of HMAC.

use std::cell::RefCell;

use hmac::digest::{Digest, FixedOutput, Update};
use hmac::{EagerHash, Hmac, KeyInit};

use super::binary;
use crate::os::background::in_background;
use crate::runtime::{Class, Core, Native, Obj, OrNil, Result, Str, Value, Vm, methods, raise};

/// Up to this many rounds, starting a thread would cost more than the wait that it spares the others.
const ROUNDS_IN_LINE: usize = 2000;

pub(super) fn install(backend: &Class) {
    backend.define_singleton(methods! { "pbkdf2" => pbkdf2, "hkdf" => hkdf });
    let hasher = backend.define_class("Hasher", Core::Object.get());
    hasher.forbid_instances();
    hasher.define_singleton(methods! { "start" => start });
    hasher.define(methods! {
        "add" => |vm: &mut Vm, this: Obj<Hasher>, text: Str| this.0.borrow_mut().add(text.bytes(vm)),
        "result" => |_: &mut Vm, this: Obj<Hasher>| binary(this.0.borrow().result()),
        "copy" => |_: &mut Vm, this: Obj<Hasher>| wrap(&this.value().class(), this.0.borrow().copy()),
    });
}

/// A digest or an HMAC that is under way.
trait Running {
    fn add(&mut self, bytes: &[u8]);
    fn result(&self) -> Vec<u8>;
    fn copy(&self) -> Box<dyn Running>;
}

impl<T: Update + FixedOutput + Clone + 'static> Running for T {
    fn add(&mut self, bytes: &[u8]) {
        self.update(bytes);
    }

    fn result(&self) -> Vec<u8> {
        self.clone().finalize_fixed().to_vec()
    }

    fn copy(&self) -> Box<dyn Running> {
        Box::new(self.clone())
    }
}

struct Hasher(RefCell<Box<dyn Running>>);

impl Native for Hasher {
    const NAME: &'static str = "digest";
}

fn wrap(class: &Class, running: Box<dyn Running>) -> Obj<Hasher> {
    Obj::wrap(class, Hasher(RefCell::new(running)))
}

type Start = fn(key: Option<&[u8]>) -> Option<Box<dyn Running>>;
type Pbkdf2 = fn(password: &[u8], salt: &[u8], rounds: u32, key: &mut [u8]) -> Option<()>;
type Hkdf = fn(material: &[u8], salt: &[u8], info: &[u8], key: &mut [u8]) -> Option<()>;

/// What can be made of one hash function. Each gives `None` for a length that it does not allow.
#[derive(Clone, Copy)]
struct Algorithm {
    start: Start,
    pbkdf2: Pbkdf2,
    hkdf: Hkdf,
}

impl Algorithm {
    fn of<D: EagerHash + Digest + Update + FixedOutput + Clone + 'static>() -> Self {
        Self {
            start: |key| match key {
                Some(key) => Some(Box::new(Hmac::<D>::new_from_slice(key).ok()?)),
                None => Some(Box::new(<D as Digest>::new())),
            },
            pbkdf2: |password, salt, rounds, key| {
                pbkdf2::pbkdf2::<Hmac<D>>(password, salt, rounds, key).ok()
            },
            hkdf: |material, salt, info, key| {
                let extracted = hkdf::Hkdf::<D>::new(Some(salt), material);
                extracted.expand(info, key).ok()
            },
        }
    }

    fn named(vm: &mut Vm, name: &Str) -> Result<Self> {
        Ok(match name.to_text(vm).as_str() {
            "MD5" => Self::of::<md5::Md5>(),
            "SHA1" => Self::of::<sha1::Sha1>(),
            "SHA224" => Self::of::<sha2::Sha224>(),
            "SHA256" => Self::of::<sha2::Sha256>(),
            "SHA384" => Self::of::<sha2::Sha384>(),
            "SHA512" => Self::of::<sha2::Sha512>(),
            "SHA512-224" => Self::of::<sha2::Sha512_224>(),
            "SHA512-256" => Self::of::<sha2::Sha512_256>(),
            other => return Err(vm.unsupported(&format!("The digest {other}"))),
        })
    }
}

/// Starts a digest, or with a key an HMAC.
fn start(vm: &mut Vm, class: Class, name: Str, OrNil(key): OrNil<Str>) -> Result<Obj<Hasher>> {
    let algorithm = Algorithm::named(vm, &name)?;
    match (algorithm.start)(key.as_ref().map(|key| key.bytes(vm))) {
        Some(running) => Ok(wrap(&class, running)),
        None => Err(vm.error_at("OpenSSL::HMACError", "invalid key length")),
    }
}

fn blank_key(vm: &mut Vm, length: i64) -> Result<Vec<u8>> {
    let Ok(length) = usize::try_from(length) else {
        raise!(vm, ArgumentError, "negative string size (or size too big)");
    };
    vm.check_string_size(length)?;
    Ok(vec![0; length])
}

fn pbkdf2(
    vm: &mut Vm,
    _: Value,
    name: Str,
    password: Str,
    salt: Str,
    rounds: i64,
    length: i64,
) -> Result<Str> {
    let (algorithm, mut key) = (Algorithm::named(vm, &name)?, blank_key(vm, length)?);
    let (password, salt) = (password.bytes(vm).to_vec(), salt.bytes(vm).to_vec());
    let cost = (rounds as usize).saturating_mul(key.len().div_ceil(32));
    let derive = move || {
        let rounds = u32::try_from(rounds).ok().filter(|&rounds| rounds > 0)?;
        (algorithm.pbkdf2)(&password, &salt, rounds, &mut key).map(|()| key)
    };
    let key = if cost <= ROUNDS_IN_LINE {
        derive()
    } else {
        in_background(vm, None, derive)?.flatten()
    };
    let fault = "PKCS5_PBKDF2_HMAC: invalid iteration count";
    key.map(binary)
        .ok_or_else(|| vm.error_at("OpenSSL::KDF::KDFError", fault))
}

fn hkdf(
    vm: &mut Vm,
    _: Value,
    name: Str,
    material: Str,
    salt: Str,
    info: Str,
    length: i64,
) -> Result<Str> {
    let (algorithm, mut key) = (Algorithm::named(vm, &name)?, blank_key(vm, length)?);
    match (algorithm.hkdf)(material.bytes(vm), salt.bytes(vm), info.bytes(vm), &mut key) {
        Some(()) => Ok(binary(key)),
        None => Err(vm.error_at("OpenSSL::KDF::KDFError", "EVP_PKEY_derive")),
    }
}
