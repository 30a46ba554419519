//! The Mersenne Twister (MT19937). Marshal needs its state, which the crates keep to themselves.

use num_bigint::{BigInt, Sign};

const WORDS: usize = 624;
const MIDDLE: usize = 397;

#[derive(Clone, PartialEq, Eq)]
pub struct Twister {
    words: Box<[u32; WORDS]>,
    used: usize,
}

fn spread(word: u32, factor: u32) -> u32 {
    (word ^ word >> 30).wrapping_mul(factor)
}

impl Twister {
    pub fn new(seed: &BigInt) -> Self {
        match seed.magnitude().to_u32_digits()[..] {
            [] => Self::from_word(0),
            [word] => Self::from_word(word),
            // Ruby takes a top word of 1 for a guard that keeps the zeros below it.
            [ref key @ .., 1] => Self::from_key(key),
            ref key => Self::from_key(key),
        }
    }

    fn from_word(seed: u32) -> Self {
        let mut words = Box::new([seed; WORDS]);
        for index in 1..WORDS {
            words[index] = spread(words[index - 1], 1_812_433_253).wrapping_add(index as u32);
        }
        Self { words, used: WORDS }
    }

    fn from_key(key: &[u32]) -> Self {
        let mut words = Self::from_word(19_650_218).words;
        let keyed_rounds = key.len().max(WORDS);
        for round in 0..keyed_rounds + WORDS - 1 {
            let (index, part) = (round % (WORDS - 1) + 1, round % key.len());
            words[index] = if round < keyed_rounds {
                (words[index] ^ spread(words[index - 1], 1_664_525))
                    .wrapping_add(key[part])
                    .wrapping_add(part as u32)
            } else {
                (words[index] ^ spread(words[index - 1], 1_566_083_941)).wrapping_sub(index as u32)
            };
            if index == WORDS - 1 {
                words[0] = words[index];
            }
        }
        words[0] = 1 << 31;
        Self { words, used: WORDS }
    }

    /// The reverse of `state` and `left`.
    pub fn restore(state: &BigInt, left: i64) -> Option<Self> {
        let mut words = state.magnitude().to_u32_digits();
        words.resize(WORDS, 0);
        let left = usize::try_from(left)
            .ok()
            .filter(|left| (1..=WORDS).contains(left))?;
        Some(Self {
            words: words.try_into().ok()?,
            used: WORDS + 1 - left,
        })
    }

    pub fn state(&self) -> BigInt {
        BigInt::from_slice(Sign::Plus, &*self.words)
    }

    /// One more than the number of unused words, as Ruby counts them.
    pub fn left(&self) -> usize {
        WORDS + 1 - self.used
    }

    #[inline]
    pub fn next_word(&mut self) -> u32 {
        if self.used >= WORDS {
            self.twist();
        }
        let mut word = self.words[self.used];
        self.used += 1;
        word ^= word >> 11;
        word ^= word << 7 & 0x9d2c_5680;
        word ^= word << 15 & 0xefc6_0000;
        word ^ word >> 18
    }

    #[inline(never)]
    fn twist(&mut self) {
        let words = &mut *self.words;
        let mut renew = |index: usize, next: usize, far: usize| {
            let joined = words[index] & 1 << 31 | words[next] & u32::MAX >> 1;
            words[index] = words[far] ^ joined >> 1 ^ ((joined & 1) * 0x9908_b0df);
        };
        // In three runs no index wraps round, so several words are done at once.
        (0..WORDS - MIDDLE).for_each(|index| renew(index, index + 1, index + MIDDLE));
        (WORDS - MIDDLE..WORDS - 1)
            .for_each(|index| renew(index, index + 1, index + MIDDLE - WORDS));
        renew(WORDS - 1, 0, MIDDLE - 1);
        self.used = 0;
    }
}
