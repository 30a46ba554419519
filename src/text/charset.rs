//! The characters of each encoding as Unicode's, and back.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::{Encoding, chars};

pub enum Charset {
    Unicode(Encoding),
    /// ASCII, and these for the bytes from 0x80 on.
    Table(Box<[Option<char>; 128]>),
    /// The web's table, which may have more characters than the encoding has room for.
    Multibyte(&'static encoding_rs::Encoding, Encoding),
}

const IBM437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
                      └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

impl Charset {
    /// `None` if balas has no table for the encoding.
    pub fn of(encoding: Encoding) -> Option<Self> {
        let table = |character: &dyn Fn(u8) -> Option<char>| {
            Some(Self::Table(Box::new(std::array::from_fn(|index| {
                character(index as u8 + 0x80)
            }))))
        };
        let standard = match encoding {
            _ if encoding.is_unicode() => return Some(Self::Unicode(encoding)),
            Encoding::Binary | Encoding::UsAscii => return table(&|_| None),
            Encoding::Latin1 => return table(&|byte| Some(byte.into())),
            Encoding::Ibm437 => return table(&|byte| IBM437.chars().nth(usize::from(byte - 0x80))),
            _ if encoding.is_dummy() => return None,
            _ => encoding.web_table()?,
        };
        if !standard.is_single_byte() {
            return Some(Self::Multibyte(standard, encoding));
        }
        let upper_half: [u8; 128] = std::array::from_fn(|index| index as u8 + 0x80);
        let decoded: Vec<char> = standard
            .decode_without_bom_handling(&upper_half)
            .0
            .chars()
            .collect();
        // The web's tables blur ISO's control codes with Windows's characters and gaps. Ruby keeps them apart.
        let is_iso = encoding.name().starts_with("ISO");
        table(&|byte| match *decoded.get(usize::from(byte - 0x80))? {
            _ if is_iso && byte < 0xa0 => Some(byte.into()),
            '\u{80}'..='\u{9f}' | char::REPLACEMENT_CHARACTER => None,
            character => Some(character),
        })
    }

    /// What one valid character is in Unicode.
    pub fn decode(&self, character: &[u8]) -> Option<char> {
        match (self, character) {
            (Self::Unicode(encoding), _) => char::from_u32(chars::decode(character, *encoding)?.0),
            (_, &[byte]) if byte.is_ascii() => Some(byte.into()),
            (Self::Table(table), _) => table[usize::from(character.first()? & 0x7f)],
            (Self::Multibyte(standard, _), _) => standard
                .decode_without_bom_handling_and_without_replacement(character)?
                .chars()
                .next(),
        }
    }

    /// Appends a character, or gives `None` if the set lacks it.
    pub fn encode(&self, character: char, output: &mut Vec<u8>) -> Option<()> {
        match self {
            Self::Unicode(encoding) => {
                output.extend_from_slice(&chars::encode(character.into(), *encoding)?)
            }
            _ if character.is_ascii() => output.push(character as u8),
            Self::Table(table) => {
                output.push(table.iter().position(|&own| own == Some(character))? as u8 + 0x80)
            }
            Self::Multibyte(standard, encoding) => {
                let mut buffer = [0; 4];
                let (bytes, _, is_missing) = standard.encode(character.encode_utf8(&mut buffer));
                match is_missing {
                    false if !encoding.is_valid(&bytes) => return None,
                    false => output.extend_from_slice(&bytes),
                    true if matches!(encoding, Encoding::EucJp | Encoding::EucJpMs) => {
                        output.extend(jis_supplement().get(&character)?)
                    }
                    true => return None,
                }
            }
        }
        Some(())
    }
}

/// The three-byte characters of EUC-JP, which `encoding_rs` reads but does not write.
fn jis_supplement() -> &'static FxHashMap<char, [u8; 3]> {
    static TABLE: OnceLock<FxHashMap<char, [u8; 3]>> = OnceLock::new();
    TABLE.get_or_init(|| {
        let charset = Charset::Multibyte(encoding_rs::EUC_JP, Encoding::EucJp);
        let all = (0xa1..=0xfe).flat_map(|row| (0xa1..=0xfe).map(move |cell| [0x8f, row, cell]));
        all.filter_map(|bytes| Some((charset.decode(&bytes)?, bytes)))
            .collect()
    })
}
