//! The hash codes of values.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::runtime::{Core, Result, Unpacked, Value, Vm, sym};

/// Keys nested no deeper than this are hashed with no watch for cycles among their objects.
const USUAL_NESTING: usize = 3;

/// The hash code of every collection that holds a cycle: two that are equal may be unrolled to different depths.
pub const RECURSIVE_HASH: i64 = 0x1f3d_5b79_a2c4_e681;

/// Folds one more hash code into a running one. The result fits a small Integer.
#[inline(always)]
pub fn combine_hashes(running: i64, next: i64) -> i64 {
    let product = u128::from((running.rotate_left(23) ^ next) as u64 ^ 0x2d35_8dcc_aa6c_78a5)
        * 0x8bb8_4b93_962e_acc9;
    (product as i64 ^ (product >> 64) as i64) >> 2
}

/// Eight consecutive Integers get codes that differ only in these bits, which `spread` leaves in place. They then
/// share a cache line of the index, so a large Hash of ids or indices misses the cache an eighth as often.
const NEIGHBOURS: i64 = 7;

/// What the index is given: it picks a place by the low bits, and tells neighbours apart by the highest seven.
#[inline(always)]
pub fn spread(code: i64) -> u64 {
    let far = ((code >> 3) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    far.wrapping_add(((code & NEIGHBOURS) as u64).wrapping_mul(1 << 57 | 1))
}

#[inline(always)]
pub fn identity_code(value: &Value) -> i64 {
    let bits = value.bits() as i64;
    combine_hashes(0, bits & !(NEIGHBOURS << 1)) & !NEIGHBOURS | bits >> 1 & NEIGHBOURS
}

#[inline]
pub fn bytes_code(bytes: &[u8]) -> i64 {
    FxBuildHasher.hash_one(bytes) as i64 >> 2
}

impl Vm {
    /// What the built-in `hash` gives: by content for a String or a number, else by identity.
    pub fn builtin_hash_code(&self, value: &Value) -> i64 {
        if value.is_special() {
            return identity_code(value);
        }
        match value.unpack() {
            Unpacked::Str(text) => bytes_code(text.bytes(self)),
            Unpacked::Big(big) => FxBuildHasher.hash_one(&big.0) as i64 >> 2,
            Unpacked::Float(number) => combine_hashes(1, number.to_bits() as i64),
            _ => identity_code(value),
        }
    }

    /// `value.hash`, as a small Integer.
    pub fn hash_code(&mut self, value: &Value) -> Result<i64> {
        if value.is_special() || value.is_exactly(Core::String) {
            return Ok(self.builtin_hash_code(value));
        }
        let ask = |vm: &mut Vm| vm.send(value, sym!("hash"), &[]);
        // `[fields].hash` makes a new Array each time round a cycle, so only the object itself shows the cycle.
        let code = if self.execution.recursions.len() > USUAL_NESTING {
            let code = self.guard_recursion(sym!("hash_code"), value, &Value::NIL, ask)?;
            code.unwrap_or(Value::int(RECURSIVE_HASH))
        } else {
            ask(self)?
        };
        let code = self.convert_to_integer(&code)?;
        Ok(code
            .as_int()
            .unwrap_or_else(|| self.builtin_hash_code(&code)))
    }
}
