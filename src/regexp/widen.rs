//! Text in an encoding that the engine does not read, as UTF-8, and the way back for offsets.

use crate::text::Encoding;

/// A character without a Unicode form becomes one of this private plane.
const PRIVATE_PLANE: u32 = 0xf_0000;

/// The Unicode form of the bytes of one character. A byte of binary text keeps its number.
pub fn widen_char(bytes: &[u8], encoding: Encoding) -> char {
    let is_own_number = matches!(
        encoding,
        Encoding::Binary | Encoding::UsAscii | Encoding::Latin1
    );
    if let [byte] = *bytes
        && (is_own_number || byte.is_ascii())
    {
        return byte.into();
    }
    let decoded = encoding.web_table().and_then(|table| {
        table
            .decode_without_bom_handling_and_without_replacement(bytes)?
            .chars()
            .next()
    });
    let code = bytes
        .iter()
        .fold(0, |code, &byte| (code << 8 | u32::from(byte)) & 0xffff);
    decoded
        .or(char::from_u32(PRIVATE_PLANE + code))
        .unwrap_or_default()
}

pub struct Widened {
    pub text: String,
    /// Where each character starts, and the text ends, in the original and in `text`.
    offsets: Vec<(usize, usize)>,
}

impl Widened {
    pub fn new(bytes: &[u8], encoding: Encoding) -> Self {
        let (mut text, mut offsets, mut offset) = (String::new(), vec![(0, 0)], 0);
        while offset < bytes.len() {
            let length = encoding.char_length(&bytes[offset..]).unwrap_or(1);
            text.push(widen_char(&bytes[offset..offset + length], encoding));
            offset += length;
            offsets.push((offset, text.len()));
        }
        Self { text, offsets }
    }

    pub fn wide_offset(&self, original: usize) -> usize {
        self.offsets[self.offsets.partition_point(|&(own, _)| own <= original) - 1].1
    }

    pub fn original_offset(&self, wide: usize) -> usize {
        self.offsets[self.offsets.partition_point(|&(_, own)| own <= wide) - 1].0
    }
}
