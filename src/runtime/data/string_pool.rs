//! The frozen Strings that equal literals and `String#-@` share.

use std::cell::RefCell;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::Str;
use crate::runtime::Static;
use crate::text::Encoding;

/// Each String is beside a copy of its bytes, which can be read without the `Vm`.
type Entry = (Box<[u8]>, Str);

static POOL: Static<RefCell<HashTable<Entry>>> = Static::new(RefCell::new(HashTable::new()));

impl Str {
    /// The one frozen String with these contents. If there is none yet, `candidate` becomes it.
    pub fn pooled(bytes: &[u8], encoding: Encoding, candidate: Option<&Str>) -> Self {
        let mut pool = POOL.borrow_mut();
        let hash = FxBuildHasher.hash_one(bytes);
        if let Some((_, found)) = pool.find(hash, |(own, string)| {
            // Comparing nothing at a dangling address makes `memcmp` take a slow trap on some processors.
            own.len() == bytes.len()
                && (bytes.is_empty() || **own == *bytes)
                && string.encoding() == encoding
        }) {
            return found.clone();
        }
        let rehash = |(bytes, _): &Entry| FxBuildHasher.hash_one(&**bytes);
        if pool.len() == pool.capacity() {
            pool.retain(|(_, string)| !string.value().is_unique());
            let survivors = pool.len();
            pool.reserve(survivors, rehash);
        }
        let string = candidate
            .cloned()
            .unwrap_or_else(|| Self::template(bytes, encoding).frozen());
        pool.insert_unique(hash, (bytes.into(), string.clone()), rehash);
        string
    }
}
