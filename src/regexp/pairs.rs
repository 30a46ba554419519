//! A filter on the next two bytes, for places where the next one says too little, as in `[^\\]"`.

use super::Alphabet;
use super::class::ByteSet;
use super::code::{Code, Op};

/// The ways on from an instruction are sorted into eight buckets, one for each bit. Matching can go
/// on only where some bucket allows both bytes.
pub struct Pairs {
    first: [u8; 256],
    second: [u8; 256],
}

impl Pairs {
    pub fn new(code: &Code, address: usize) -> Self {
        let mut buckets: Vec<(ByteSet, ByteSet)> = Vec::new();
        for (first, second) in ways(code, address) {
            let first = first.and(code.firsts[address]);
            let is_full = buckets.len() == 8;
            match buckets.iter().position(|bucket| bucket.1 == second) {
                Some(index) => buckets[index].0 = buckets[index].0.or(first),
                None if is_full => buckets[7] = (buckets[7].0.or(first), buckets[7].1.or(second)),
                None => buckets.push((first, second)),
            }
        }
        let mut pairs = Self {
            first: [0; 256],
            second: [0; 256],
        };
        for (bit, (first, second)) in buckets.iter().enumerate() {
            for byte in 0..=u8::MAX {
                pairs.first[usize::from(byte)] |= u8::from(first.contains(byte)) << bit;
                pairs.second[usize::from(byte)] |= u8::from(second.contains(byte)) << bit;
            }
        }
        if code.alphabet == Alphabet::Utf8 {
            // The second byte of a character is not the next character.
            for byte in 0xc0..=u8::MAX {
                pairs.first[usize::from(byte)] =
                    u8::from(code.firsts[address].contains(byte)) * u8::MAX;
            }
            pairs.first[0x80..0xc0].fill(0);
            pairs.second[0x80..0xc0].fill(u8::MAX);
        }
        pairs
    }

    #[inline(always)]
    fn allows(&self, first: u8, second: u8) -> bool {
        self.first[usize::from(first)] & self.second[usize::from(second)] != 0
    }

    /// Skips the bytes from `at` on that are in `within` and do not pass, but never the last.
    /// It stops only where a character starts, if `within` has all the bytes past ASCII or none.
    #[inline]
    pub fn skip(&self, text: &[u8], at: usize, within: &ByteSet) -> usize {
        let rest = &text[at..];
        let stops = |pair: &[u8]| self.allows(pair[0], pair[1]) || !within.contains(pair[0]);
        match rest.windows(2).position(stops) {
            Some(distance) => at + distance,
            None => {
                let is_inner = |byte: &&u8| ByteSet::CONTINUATIONS.contains(**byte);
                let tail = rest.iter().rev().take(3).take_while(is_inner).count();
                at + rest.len().saturating_sub(tail + 1)
            }
        }
    }
}

/// For each instruction that can be the first to read from `address` on: the bytes that it takes,
/// and those that can come next.
fn ways(code: &Code, address: usize) -> Vec<(ByteSet, ByteSet)> {
    let (mut ways, mut pending) = (Vec::new(), vec![address]);
    let mut is_seen = vec![false; code.ops.len()];
    while let Some(here) = pending.pop() {
        if std::mem::replace(&mut is_seen[here], true) {
            continue;
        }
        let first = code.firsts[here];
        match code.ops[here] {
            Op::Byte(_) | Op::One { .. } => ways.push((first, code.firsts[here + 1])),
            Op::Bytes { start, .. } => {
                ways.push((first, ByteSet::of(code.literals[start as usize + 1])))
            }
            Op::Run {
                class, least, most, ..
            } => {
                let own = code.classes[class as usize].bytes;
                let again = if most > 1 { own } else { ByteSet::NONE };
                ways.push((own, again.or(code.firsts[here + 1])));
                pending.extend((least == 0).then_some(here + 1));
            }
            Op::Jump(target) => pending.push(target as usize),
            Op::Split { first, second } => pending.extend([first as usize, second as usize]),
            Op::Open(_)
            | Op::Close(_)
            | Op::Mark { .. }
            | Op::Next { .. }
            | Op::Previous { .. }
            | Op::Anchor(_) => pending.push(here + 1),
            _ => ways.push((first, ByteSet::ALL)),
        }
    }
    ways
}
