//! Character sets, and the characters that they hold in each alphabet.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use super::Alphabet;

pub enum Set {
    Range(char, char),
    /// A POSIX class or a Unicode property, by its name in lower case.
    Named {
        name: String,
        ascii: bool,
    },
    Union(Vec<Set>),
    Intersection(Vec<Set>),
    Not(Box<Set>),
}

/// Each POSIX class: its ASCII ranges as pairs of bytes, and its Unicode meaning.
const POSIX: &[(&str, &[u8], &str)] = &[
    ("alnum", b"09AZaz", r"[\p{Alphabetic}\p{Nd}]"),
    ("alpha", b"AZaz", r"\p{Alphabetic}"),
    ("ascii", b"\0\x7f", r"[\x00-\x7f]"),
    ("blank", b"\t\t  ", r"[\t\p{Zs}]"),
    ("cntrl", b"\0\x1f\x7f\x7f", r"\p{Cc}"),
    ("digit", b"09", r"\p{Nd}"),
    ("graph", b"!~", r"[^\p{White_Space}\p{Cc}\p{Cn}]"),
    ("lower", b"az", r"\p{Lowercase}"),
    ("print", b" ~", r"[^\p{Cc}\p{Cn}]"),
    ("punct", b"!/:@[`{~", r"[\p{P}$+<=>^`|~]"),
    ("space", b"\t\r  ", r"\p{White_Space}"),
    ("upper", b"AZ", r"\p{Uppercase}"),
    (
        "word",
        b"09AZ__az",
        r"[\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}]",
    ),
    ("xdigit", b"09AFaf", r"[0-9A-Fa-f]"),
];

pub fn is_posix_name(name: &str) -> bool {
    POSIX.iter().any(|(own, ..)| *own == name)
}

pub fn is_property_name(name: &str) -> bool {
    is_posix_name(name) || property(name).is_some()
}

/// A range of ASCII characters, one bit for each.
const fn bits(first: u8, last: u8) -> u128 {
    u128::MAX << first & u128::MAX >> (127 - last)
}

fn range(first: char, last: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(first, last)])
}

fn property(name: &str) -> Option<ClassUnicode> {
    let is_plain = name
        .chars()
        .all(|char| char.is_ascii_alphanumeric() || "=.".contains(char));
    match name {
        // No valid text holds a surrogate.
        "cs"
        | "surrogate"
        | "inhighsurrogates"
        | "inhighprivateusesurrogates"
        | "inlowsurrogates" => Some(ClassUnicode::empty()),
        "unknown" | "zzzz" => unicode_class(r"[\p{Cn}\p{Co}]"),
        _ if is_plain => {
            unicode_class(&format!(r"\p{{{name}}}")).or_else(|| block(name.strip_prefix("in")?))
        }
        _ => None,
    }
}

/// A block of Unicode, by its name in lower case and without spaces or hyphens.
fn block(name: &str) -> Option<ClassUnicode> {
    /// Every block starts at a multiple of this.
    const COLUMN: u32 = 16;
    let (mut code, mut found) = (0, Vec::new());
    while code <= char::MAX.into() {
        let Some(first) = char::from_u32(code) else {
            code += COLUMN;
            continue;
        };
        let (own, end) = unicode_blocks::find_unicode_block(first)
            .map_or(("No Block", code + COLUMN - 1), |block| {
                (block.name(), block.end())
            });
        let letters = own.bytes().filter(u8::is_ascii_alphanumeric);
        if letters
            .map(|letter| letter.to_ascii_lowercase())
            .eq(name.bytes())
        {
            found.push(ClassUnicodeRange::new(first, char::from_u32(end)?));
            if name != "noblock" {
                break;
            }
        }
        code = end + 1;
    }
    (!found.is_empty()).then(|| ClassUnicode::new(found))
}

fn unicode_class(source: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(source).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Literal(literal) => bstr::decode_utf8(&literal.0)
            .0
            .map(|only| range(only, only)),
        _ => None,
    }
}

fn named(name: &str, ascii: bool) -> ClassUnicode {
    let class = match POSIX.iter().find(|(own, ..)| *own == name) {
        Some((_, pairs, _)) if ascii => {
            let ranges = pairs
                .chunks(2)
                .map(|pair| ClassUnicodeRange::new(pair[0].into(), pair[1].into()));
            Some(ClassUnicode::new(ranges))
        }
        Some((.., unicode)) => unicode_class(unicode),
        None => property(name),
    };
    class.unwrap_or_else(ClassUnicode::empty)
}

impl Set {
    pub fn named(name: &str, ascii: bool) -> Self {
        Self::Named {
            name: name.into(),
            ascii,
        }
    }

    pub fn negated_if(self, negated: bool) -> Self {
        if negated {
            Self::Not(Box::new(self))
        } else {
            self
        }
    }

    /// `members` for the usual sets, without the tables of Unicode: the ASCII members as bits, and
    /// whether all the other characters are members or none is.
    pub fn plain_members(&self, alphabet: Alphabet, fold: bool) -> Option<(u128, bool)> {
        const UPPER: u128 = bits(b'A', b'Z');
        /// The letters that have a case outside ASCII: the Kelvin sign and the long s.
        const K_AND_S: u128 = 1 << b'k' | 1 << b's';
        let folded = |ascii: u128| match fold {
            true => ascii | (ascii & UPPER) << 32 | (ascii >> 32) & UPPER,
            false => ascii,
        };
        match self {
            Self::Range(first, last) if last.is_ascii() => {
                let ascii = folded(bits(*first as u8, *last as u8));
                (!fold || alphabet != Alphabet::Utf8 || ascii & K_AND_S == 0)
                    .then_some((ascii, false))
            }
            Self::Range('\0', char::MAX) => Some((u128::MAX, true)),
            Self::Range(..) => None,
            Self::Named { name, ascii } => {
                let is_ascii = *ascii || matches!(alphabet, Alphabet::Ascii | Alphabet::Binary);
                let (_, pairs, _) = POSIX.iter().find(|(own, ..)| is_ascii && own == name)?;
                let ascii = pairs
                    .chunks(2)
                    .fold(0, |all, pair| all | bits(pair[0], pair[1]));
                Some((folded(ascii), false))
            }
            Self::Union(sets) => sets.iter().try_fold((0, false), |all, set| {
                let (ascii, rest) = set.plain_members(alphabet, fold)?;
                Some((all.0 | ascii, all.1 | rest))
            }),
            Self::Intersection(sets) => sets.iter().try_fold((u128::MAX, true), |all, set| {
                let (ascii, rest) = set.plain_members(alphabet, fold)?;
                Some((all.0 & ascii, all.1 & rest))
            }),
            Self::Not(set) => set
                .plain_members(alphabet, fold)
                .map(|(ascii, rest)| (!ascii, !rest)),
        }
    }

    /// The characters of `alphabet` that the set matches.
    pub fn members(&self, alphabet: Alphabet, fold: bool) -> ClassUnicode {
        let mut class = self.code_points(alphabet, fold);
        class.intersect(&range('\0', alphabet.last_char()));
        class
    }

    fn code_points(&self, alphabet: Alphabet, fold: bool) -> ClassUnicode {
        let only_ascii_has_meaning = matches!(alphabet, Alphabet::Ascii | Alphabet::Binary);
        let folded = |mut class: ClassUnicode, ascii: bool| {
            if fold {
                let mut cased = class.clone();
                let letters = range('\0', if ascii { '\x7f' } else { char::MAX });
                cased.intersect(&letters);
                cased.case_fold_simple();
                cased.intersect(&letters);
                class.union(&cased);
            }
            class
        };
        let combined = |sets: &[Set], combine: fn(&mut ClassUnicode, &ClassUnicode)| {
            let classes = sets.iter().map(|set| set.code_points(alphabet, fold));
            let all = classes.reduce(|mut all, class| {
                combine(&mut all, &class);
                all
            });
            all.unwrap_or_else(ClassUnicode::empty)
        };
        match self {
            Self::Range(first, last) => folded(range(*first, *last), alphabet == Alphabet::Binary),
            Self::Named { name, ascii } => {
                let ascii = *ascii || only_ascii_has_meaning;
                folded(named(name, ascii), ascii)
            }
            Self::Union(sets) => combined(sets, ClassUnicode::union),
            Self::Intersection(sets) => combined(sets, ClassUnicode::intersect),
            Self::Not(set) => {
                let mut class = set.code_points(alphabet, fold);
                class.negate();
                class
            }
        }
    }
}
