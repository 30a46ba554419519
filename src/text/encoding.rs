//! The encodings that a String can carry, and where their characters end.

/// How an encoding lays out its characters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// Every byte is a character.
    Byte,
    Ascii,
    Utf8,
    Utf16 {
        little_endian: bool,
    },
    Utf32 {
        little_endian: bool,
    },
    EucJp,
    ShiftJis,
    EmacsMule,
    Gb18030,
    /// Two bytes from 0xA1 on.
    Euc,
    EucTw,
    Big5,
    Gbk,
    Cp949,
    /// Characters depend on a state, so Ruby sees only bytes.
    Dummy,
}

macro_rules! encodings {
    ($($variant:ident [$($name:literal),+] $layout:expr;)*) => {
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Encoding { $($variant),* }

        impl Encoding {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name, then the aliases.
            pub const fn names(self) -> &'static [&'static str] {
                match self { $(Self::$variant => &[$($name),+]),* }
            }

            #[inline]
            pub fn layout(self) -> Layout {
                use Layout::*;
                const LAYOUTS: &[Layout] = &[$($layout),*];
                LAYOUTS[self as usize]
            }
        }
    };
}

encodings! {
    Binary ["ASCII-8BIT", "BINARY"] Byte;
    Utf8 ["UTF-8", "CP65001"] Utf8;
    UsAscii ["US-ASCII", "ASCII", "ANSI_X3.4-1968", "646"] Ascii;
    Utf16Be ["UTF-16BE", "UCS-2BE"] Utf16 { little_endian: false };
    Utf16Le ["UTF-16LE"] Utf16 { little_endian: true };
    Utf32Be ["UTF-32BE", "UCS-4BE"] Utf32 { little_endian: false };
    Utf32Le ["UTF-32LE", "UCS-4LE"] Utf32 { little_endian: true };
    Utf16 ["UTF-16"] Dummy;
    Utf32 ["UTF-32"] Dummy;
    EucJp ["EUC-JP", "eucJP"] EucJp;
    Windows31J ["Windows-31J", "CP932", "csWindows31J", "SJIS", "PCK"] ShiftJis;
    ShiftJis ["Shift_JIS"] ShiftJis;
    Big5 ["Big5"] Big5;
    EmacsMule ["Emacs-Mule"] EmacsMule;
    EucKr ["EUC-KR", "eucKR"] Euc;
    Gb18030 ["GB18030"] Gb18030;
    Gb2312 ["GB2312", "EUC-CN", "eucCN"] Euc;
    Gbk ["GBK", "CP936"] Gbk;
    Latin1 ["ISO-8859-1", "ISO8859-1"] Byte;
    Iso8859_2 ["ISO-8859-2", "ISO8859-2"] Byte;
    Iso8859_3 ["ISO-8859-3", "ISO8859-3"] Byte;
    Iso8859_4 ["ISO-8859-4", "ISO8859-4"] Byte;
    Iso8859_5 ["ISO-8859-5", "ISO8859-5"] Byte;
    Iso8859_6 ["ISO-8859-6", "ISO8859-6"] Byte;
    Iso8859_7 ["ISO-8859-7", "ISO8859-7"] Byte;
    Iso8859_8 ["ISO-8859-8", "ISO8859-8"] Byte;
    Iso8859_9 ["ISO-8859-9", "ISO8859-9"] Byte;
    Iso8859_10 ["ISO-8859-10", "ISO8859-10"] Byte;
    Iso8859_11 ["ISO-8859-11", "ISO8859-11"] Byte;
    Iso8859_13 ["ISO-8859-13", "ISO8859-13"] Byte;
    Iso8859_14 ["ISO-8859-14", "ISO8859-14"] Byte;
    Iso8859_15 ["ISO-8859-15", "ISO8859-15"] Byte;
    Iso8859_16 ["ISO-8859-16", "ISO8859-16"] Byte;
    Koi8R ["KOI8-R", "CP878"] Byte;
    Koi8U ["KOI8-U"] Byte;
    Windows874 ["Windows-874", "CP874"] Byte;
    Windows1250 ["Windows-1250", "CP1250"] Byte;
    Windows1251 ["Windows-1251", "CP1251"] Byte;
    Windows1252 ["Windows-1252", "CP1252"] Byte;
    Windows1253 ["Windows-1253", "CP1253"] Byte;
    Windows1254 ["Windows-1254", "CP1254"] Byte;
    Windows1255 ["Windows-1255", "CP1255"] Byte;
    Windows1256 ["Windows-1256", "CP1256"] Byte;
    Windows1257 ["Windows-1257", "CP1257"] Byte;
    Windows1258 ["Windows-1258", "CP1258"] Byte;
    Ibm437 ["IBM437", "CP437"] Byte;
    Ibm720 ["IBM720", "CP720"] Byte;
    Ibm737 ["IBM737", "CP737"] Byte;
    Ibm775 ["IBM775", "CP775"] Byte;
    Ibm857 ["IBM857", "CP857"] Byte;
    Ibm860 ["IBM860", "CP860"] Byte;
    Ibm861 ["IBM861", "CP861"] Byte;
    Ibm862 ["IBM862", "CP862"] Byte;
    Ibm863 ["IBM863", "CP863"] Byte;
    Ibm864 ["IBM864", "CP864"] Byte;
    Ibm865 ["IBM865", "CP865"] Byte;
    Ibm866 ["IBM866", "CP866"] Byte;
    Ibm869 ["IBM869", "CP869"] Byte;
    Cp850 ["CP850", "IBM850"] Byte;
    Cp852 ["CP852"] Byte;
    Cp855 ["CP855"] Byte;
    Ibm852 ["IBM852"] Byte;
    Ibm855 ["IBM855"] Byte;
    MacRoman ["macRoman"] Byte;
    MacCyrillic ["macCyrillic"] Byte;
    Tis620 ["TIS-620"] Byte;
    Iso2022Jp ["ISO-2022-JP", "ISO2022-JP"] Dummy;
    Cp50220 ["CP50220"] Dummy;
    Cp50221 ["CP50221"] Dummy;
    Ibm037 ["IBM037", "ebcdic-cp-us"] Dummy;
    Utf7 ["UTF-7", "CP65000"] Dummy;
    Iso2022Jp2 ["ISO-2022-JP-2", "ISO2022-JP2"] Dummy;
    Iso2022JpKddi ["ISO-2022-JP-KDDI"] Dummy;
    Cp949 ["CP949"] Cp949;
    Cp950 ["CP950"] Big5;
    Cp951 ["CP951"] Big5;
    Big5Hkscs ["Big5-HKSCS", "Big5-HKSCS:2008"] Big5;
    Big5Uao ["Big5-UAO"] Big5;
    EucTw ["EUC-TW", "eucTW"] EucTw;
    Gb12345 ["GB12345"] Euc;
    Gb1988 ["GB1988"] Byte;
    Cp51932 ["CP51932"] EucJp;
    EucJpMs ["eucJP-ms", "euc-jp-ms"] EucJp;
    EucJis2004 ["EUC-JIS-2004", "EUC-JISX0213"] EucJp;
    Stateless ["stateless-ISO-2022-JP"] EmacsMule;
    StatelessKddi ["stateless-ISO-2022-JP-KDDI"] EmacsMule;
    SjisDocomo ["SJIS-DoCoMo"] ShiftJis;
    SjisKddi ["SJIS-KDDI"] ShiftJis;
    SjisSoftBank ["SJIS-SoftBank"] ShiftJis;
    Utf8Mac ["UTF8-MAC", "UTF-8-MAC", "UTF-8-HFS"] Utf8;
    Utf8Docomo ["UTF8-DoCoMo"] Utf8;
    Utf8Kddi ["UTF8-KDDI"] Utf8;
    Utf8SoftBank ["UTF8-SoftBank"] Utf8;
    MacJapanese ["MacJapanese", "MacJapan"] ShiftJis;
    MacCentEuro ["macCentEuro"] Byte;
    MacCroatian ["macCroatian"] Byte;
    MacGreek ["macGreek"] Byte;
    MacIceland ["macIceland"] Byte;
    MacRomania ["macRomania"] Byte;
    MacThai ["macThai"] Byte;
    MacTurkish ["macTurkish"] Byte;
    MacUkraine ["macUkraine"] Byte;
}

impl Encoding {
    pub fn name(self) -> &'static str {
        self.names()[0]
    }

    /// The name as error messages spell it.
    pub fn label(self) -> &'static str {
        if self == Self::Binary {
            "BINARY (ASCII-8BIT)"
        } else {
            self.name()
        }
    }

    pub fn find(name: &str) -> Option<Self> {
        let is_named = |encoding: &Self| {
            encoding
                .names()
                .iter()
                .any(|own| own.eq_ignore_ascii_case(name))
        };
        Self::ALL.iter().copied().find(is_named)
    }

    #[inline]
    pub fn is_ascii_compatible(self) -> bool {
        !matches!(
            self.layout(),
            Layout::Utf16 { .. } | Layout::Utf32 { .. } | Layout::Dummy
        )
    }

    /// The table of the web's encoding standard that holds these characters.
    pub fn web_table(self) -> Option<&'static encoding_rs::Encoding> {
        let label = match self {
            Self::MacRoman => "macintosh",
            Self::MacCyrillic => "x-mac-cyrillic",
            Self::Cp949 => "EUC-KR",
            Self::Cp950 | Self::Cp951 => "Big5",
            Self::Cp51932 | Self::EucJpMs => "EUC-JP",
            _ if self.layout() == Layout::Utf8 => "UTF-8",
            _ => self.name(),
        };
        encoding_rs::Encoding::for_label(label.as_bytes())
    }

    pub fn is_dummy(self) -> bool {
        self.layout() == Layout::Dummy
    }

    /// Whether its code points are Unicode's.
    #[inline]
    pub fn is_unicode(self) -> bool {
        matches!(
            self.layout(),
            Layout::Utf8 | Layout::Utf16 { .. } | Layout::Utf32 { .. }
        )
    }

    #[inline]
    pub fn is_single_byte(self) -> bool {
        matches!(self.layout(), Layout::Byte | Layout::Ascii | Layout::Dummy)
    }

    /// The length of the shortest character.
    #[inline]
    pub fn unit(self) -> usize {
        match self.layout() {
            Layout::Utf16 { .. } => 2,
            Layout::Utf32 { .. } => 4,
            _ => 1,
        }
    }

    /// The length of the character that starts `bytes`; `None` if it is not a valid one.
    pub fn char_length(self, bytes: &[u8]) -> Option<usize> {
        let first = *bytes.first()?;
        match self.layout() {
            Layout::Byte | Layout::Dummy => Some(1),
            Layout::Utf16 { little_endian } => {
                let high_byte = |unit: usize| {
                    Some(bytes.get(unit * 2..unit * 2 + 2)?[usize::from(little_endian)])
                };
                match high_byte(0)? {
                    0xd8..=0xdb => matches!(high_byte(1)?, 0xdc..=0xdf).then_some(4),
                    0xdc..=0xdf => None,
                    _ => Some(2),
                }
            }
            Layout::Utf32 { little_endian } => {
                let code = u32::from_be_bytes(*bytes.first_chunk()?);
                char::from_u32(if little_endian {
                    code.swap_bytes()
                } else {
                    code
                })
                .map(|_| 4)
            }
            _ if first.is_ascii() => Some(1),
            Layout::Ascii => None,
            Layout::Utf8 => match bstr::decode_utf8(bytes) {
                (Some(_), length) => Some(length),
                _ => None,
            },
            Layout::EucJp => match bytes {
                [0x8e | 0xa1..=0xfe, 0xa1..=0xfe, ..] => Some(2),
                [0x8f, 0xa1..=0xfe, 0xa1..=0xfe, ..] => Some(3),
                _ => None,
            },
            Layout::ShiftJis => match bytes {
                [0xa1..=0xdf, ..] => Some(1),
                [0x81..=0x9f | 0xe0..=0xfc, 0x40..=0x7e | 0x80..=0xfc, ..] => Some(2),
                _ => None,
            },
            Layout::EmacsMule => match bytes {
                [0x81..=0x8f, 0xa0..=0xff, ..] => Some(2),
                [0x90..=0x9b, 0xa0..=0xff, 0xa0..=0xff, ..] => Some(3),
                [0x9c | 0x9d, 0xa0..=0xff, 0xa0..=0xff, 0xa0..=0xff, ..] => Some(4),
                _ => None,
            },
            Layout::Gb18030 => match bytes {
                [0x81..=0xfe, 0x40..=0x7e | 0x80..=0xfe, ..] => Some(2),
                [0x81..=0xfe, b'0'..=b'9', 0x81..=0xfe, b'0'..=b'9', ..] => Some(4),
                _ => None,
            },
            layout => match (layout, bytes) {
                (Layout::Gbk | Layout::Cp949, [0x80, ..]) => Some(1),
                (Layout::Euc | Layout::EucTw, [0xa1..=0xfe, 0xa1..=0xfe, ..])
                | (Layout::Big5, [0xa1..=0xfe, 0x40..=0x7e | 0xa1..=0xfe, ..])
                | (Layout::Gbk, [0x81..=0xfe, 0x40..=0x7e | 0x80..=0xfe, ..])
                | (Layout::Cp949, [0x81..=0xfe, b'A'..=b'Z' | b'a'..=b'z' | 0x81..=0xfe, ..]) => {
                    Some(2)
                }
                (Layout::EucTw, [0x8e, 0xa1..=0xb0, 0xa1..=0xfe, 0xa1..=0xfe, ..]) => Some(4),
                _ => None,
            },
        }
    }

    pub fn is_valid(self, mut bytes: &[u8]) -> bool {
        match self.layout() {
            Layout::Utf8 => std::str::from_utf8(bytes).is_ok(),
            Layout::Byte | Layout::Dummy => true,
            _ => {
                while let Some(length) = self.char_length(bytes) {
                    bytes = &bytes[length..];
                }
                bytes.is_empty()
            }
        }
    }
}
