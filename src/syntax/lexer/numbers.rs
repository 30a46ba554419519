//! Numeric literals, with their signs and suffixes.

use super::raw::{Code, token_at};
use super::{Lexer, State};
use crate::syntax::token::Tok;
use crate::text::identifiers::is_word_byte;

impl Lexer<'_> {
    /// Reads a prefix `+` or `-`. It is part of a number, except that `-2 ** 2` is `-(2 ** 2)`.
    pub(super) fn sign(&mut self, end: usize) {
        let is_minus = self.text[self.at] == b'-';
        if let Some((Code::Number, digits_end)) = token_at(self.text, end) {
            let next = self.skip_blanks(self.with_number_suffix(end, digits_end));
            if !(is_minus && self.text[next..].starts_with(b"**")) {
                return self.number(end, digits_end);
            }
        }
        self.value(
            if is_minus { Tok::Negate } else { Tok::Unary },
            end,
            State::Begin,
        );
    }

    /// Emits the number whose digits, after any sign, lie from `start` to `end`.
    pub(super) fn number(&mut self, start: usize, end: usize) {
        let digits = &self.text[start..end];
        let is_hex = matches!(digits, [_, b'x' | b'X', ..]);
        let is_digit = |byte: u8| byte.is_ascii_digit() || (is_hex && byte.is_ascii_hexdigit());
        let is_misplaced = |at| !is_digit(self.byte(at - 1)) || !is_digit(self.byte(at + 1));
        if digits.ends_with(b"_") {
            self.fail(start, end, "trailing '_' in number");
        } else if (start..end).any(|at| self.text[at] == b'_' && is_misplaced(at)) {
            self.fail(start, end, "invalid underscore placement in number");
        }
        self.value(Tok::Number, self.with_number_suffix(start, end), State::End);
    }

    /// Extends a number by `r`, `i` or `ri`, unless they start a word, as in `1if x`.
    fn with_number_suffix(&self, start: usize, end: usize) -> usize {
        let digits = &self.text[start..end];
        let has_exponent = !matches!(digits, [_, b'x' | b'X', ..])
            && digits.iter().any(|byte| matches!(byte, b'e' | b'E'));
        let rational_end = end + usize::from(self.byte(end) == b'r' && !has_exponent);
        let suffix_end = rational_end + usize::from(self.byte(rational_end) == b'i');
        if is_word_byte(self.byte(suffix_end)) {
            end
        } else {
            suffix_end
        }
    }
}
