//! AES in its modes. These functions keep no state: `OpenSSL::Cipher` passes the chaining block or the offset.
//!
//! The GCM crate takes a message whole, but `Cipher#update` must answer piece by piece. GCM's ciphertext is plain CTR,
//! so the pieces come from that, and the crate sees the whole message once, at the end, for its tag.

use aes::cipher::array::{Array, ArraySize};
use aes::cipher::consts::{U12, U16};
use aes::cipher::{
    BlockCipherDecrypt, BlockCipherEncrypt, BlockModeDecrypt, BlockModeEncrypt, BlockSizeUser,
    KeyInit, KeyIvInit, StreamCipher, StreamCipherSeek,
};
use aes_gcm::{AeadInOut, AesGcm};

use super::binary;
use crate::runtime::{Class, Result, Str, Value, Vm, methods};

pub(super) fn install(backend: &Class) {
    backend.define_singleton(methods! {
        "cbc" => cbc,
        "ctr" => ctr,
        "gcm" => gcm,
        "gcm_tag" => gcm_tag,
    });
}

trait Aes: BlockSizeUser<BlockSize = U16> + BlockCipherEncrypt + BlockCipherDecrypt + KeyInit {}

impl<T> Aes for T where
    T: BlockSizeUser<BlockSize = U16> + BlockCipherEncrypt + BlockCipherDecrypt + KeyInit
{
}

/// One job on `data`, which it changes in place.
enum Job<'a> {
    Cbc {
        encrypts: bool,
    },
    Ctr {
        offset: u64,
    },
    Gcm {
        offset: u64,
    },
    /// Replaces the plain text by its tag.
    GcmTag {
        header: &'a [u8],
    },
}

fn seal_with<A: Aes, N: ArraySize>(
    key: &[u8],
    iv: &[u8],
    header: &[u8],
    data: &mut [u8],
) -> Option<Vec<u8>> {
    let cipher = AesGcm::<A, N>::new_from_slice(key).ok()?;
    let tag = cipher.encrypt_inout_detached(iv.try_into().ok()?, header, data.into());
    tag.ok().map(|tag| tag.to_vec())
}

fn seal<A: Aes>(key: &[u8], iv: &[u8], header: &[u8], data: &mut [u8]) -> Option<Vec<u8>> {
    match iv.len() {
        12 => seal_with::<A, U12>(key, iv, header, data),
        _ => seal_with::<A, U16>(key, iv, header, data),
    }
}

fn stream(
    mut cipher: impl StreamCipher + StreamCipherSeek,
    offset: u64,
    data: &mut [u8],
) -> Option<()> {
    cipher.try_seek(offset).ok()?;
    cipher.try_apply_keystream(data).ok()
}

fn perform<A: Aes>(job: Job, key: &[u8], iv: &[u8], data: &mut Vec<u8>) -> Option<()> {
    match job {
        Job::Cbc { encrypts } => {
            let (blocks, []) = Array::<u8, U16>::slice_as_chunks_mut(data) else {
                return None;
            };
            if encrypts {
                let mut cipher = cbc::Encryptor::<A>::new_from_slices(key, iv).ok()?;
                cipher.encrypt_blocks(blocks);
            } else {
                let mut cipher = cbc::Decryptor::<A>::new_from_slices(key, iv).ok()?;
                cipher.decrypt_blocks(blocks);
            }
        }
        Job::Ctr { offset } => {
            stream(
                ctr::Ctr128BE::<A>::new_from_slices(key, iv).ok()?,
                offset,
                data,
            )?;
        }
        Job::Gcm { offset } => {
            // Sealed zeros are the encrypted first counter, whatever the crate has made of the IV.
            let mut counter = Array::<u8, U16>::default();
            seal::<A>(key, iv, &[], &mut counter)?;
            A::new_from_slice(key).ok()?.decrypt_block(&mut counter);
            stream(
                ctr::Ctr32BE::<A>::new_from_slices(key, &counter).ok()?,
                offset,
                data,
            )?;
        }
        Job::GcmTag { header } => *data = seal::<A>(key, iv, header, data)?,
    }
    Some(())
}

fn run(vm: &mut Vm, job: Job, key: &Str, iv: &Str, data: &Str) -> Result<Str> {
    let (key, iv, mut data) = (key.bytes(vm), iv.bytes(vm), data.bytes(vm).to_vec());
    let done = match key.len() {
        16 => perform::<aes::Aes128>(job, key, iv, &mut data),
        24 => perform::<aes::Aes192>(job, key, iv, &mut data),
        _ => perform::<aes::Aes256>(job, key, iv, &mut data),
    };
    done.map(|()| binary(data))
        .ok_or_else(|| vm.error_at("OpenSSL::Cipher::CipherError", "invalid length"))
}

fn cbc(vm: &mut Vm, _: Value, key: Str, iv: Str, encrypts: bool, blocks: Str) -> Result<Str> {
    run(vm, Job::Cbc { encrypts }, &key, &iv, &blocks)
}

fn ctr(vm: &mut Vm, _: Value, key: Str, iv: Str, offset: i64, data: Str) -> Result<Str> {
    let offset = offset as u64;
    run(vm, Job::Ctr { offset }, &key, &iv, &data)
}

fn gcm(vm: &mut Vm, _: Value, key: Str, iv: Str, offset: i64, data: Str) -> Result<Str> {
    let offset = offset as u64;
    run(vm, Job::Gcm { offset }, &key, &iv, &data)
}

fn gcm_tag(vm: &mut Vm, _: Value, key: Str, iv: Str, header: Str, plain: Str) -> Result<Str> {
    let header = &header.bytes(vm).to_vec();
    run(vm, Job::GcmTag { header }, &key, &iv, &plain)
}
