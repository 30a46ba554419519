//! The encodings that a String can carry, and where their characters end.

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Encoding {
    Binary,
    Utf8,
    UsAscii,
    Latin1,
    Windows1252,
    Utf16Le,
    Utf16Be,
}

impl Encoding {
    pub const ALL: &[Self] = &[
        Self::Binary,
        Self::Utf8,
        Self::UsAscii,
        Self::Latin1,
        Self::Windows1252,
        Self::Utf16Le,
        Self::Utf16Be,
    ];

    /// The name, then the aliases.
    pub fn names(self) -> &'static [&'static str] {
        match self {
            Self::Binary => &["ASCII-8BIT", "BINARY"],
            Self::Utf8 => &["UTF-8", "CP65001"],
            Self::UsAscii => &["US-ASCII", "ASCII", "ANSI_X3.4-1968", "646"],
            Self::Latin1 => &["ISO-8859-1", "ISO8859-1"],
            Self::Windows1252 => &["Windows-1252", "CP1252"],
            Self::Utf16Le => &["UTF-16LE"],
            Self::Utf16Be => &["UTF-16BE", "UCS-2BE"],
        }
    }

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
        Self::ALL.iter().copied().find(|encoding| {
            encoding
                .names()
                .iter()
                .any(|own| own.eq_ignore_ascii_case(name))
        })
    }

    #[inline]
    pub fn is_ascii_compatible(self) -> bool {
        !matches!(self, Self::Utf16Le | Self::Utf16Be)
    }

    /// The length of the character that starts `bytes`; `None` if it is not a valid one.
    pub fn char_length(self, bytes: &[u8]) -> Option<usize> {
        let first = *bytes.first()?;
        match self {
            Self::Binary | Self::Latin1 | Self::Windows1252 => Some(1),
            Self::UsAscii => first.is_ascii().then_some(1),
            Self::Utf8 => match bstr::decode_utf8(bytes) {
                (Some(_), length) => Some(length),
                _ => None,
            },
            Self::Utf16Le | Self::Utf16Be => {
                let high_byte = |unit: usize| {
                    Some(bytes.get(unit * 2..unit * 2 + 2)?[usize::from(self == Self::Utf16Le)])
                };
                match high_byte(0)? {
                    0xd8..=0xdb => matches!(high_byte(1)?, 0xdc..=0xdf).then_some(4),
                    0xdc..=0xdf => None,
                    _ => Some(2),
                }
            }
        }
    }

    pub fn is_valid(self, mut bytes: &[u8]) -> bool {
        if self == Self::Utf8 {
            return std::str::from_utf8(bytes).is_ok();
        }
        while let Some(length) = self.char_length(bytes) {
            bytes = &bytes[length..];
        }
        bytes.is_empty()
    }
}
