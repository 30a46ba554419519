//! The forms that standards prescribe, each written much as its standard writes it.
//!
//! | In a form | Reads |
//! |---|---|
//! | `yyyy`, `mm`, `dd`, `jjj` | so many digits of the year, month, day, or day of the year |
//! | `gggg`, `ww`, `u` | the same for an ISO week's year, number and day |
//! | `hh`, `nn`, `ss`, `f` | the same for the hour, minute, second, and its decimals |
//! | `##`, `@` | so many digits that are no field; a military zone's letter |
//! | `*` or `?` after those | at least so many; at most so many |
//! | `a`, `l`, `b`, `e` | a short weekday, a long one, a short month, a Japanese era's letter (Heisei's if there is none) |
//! | `~`, `^`, `;` | a year's sign, if there is one; an offset's sign; a decimal point or comma |
//! | a space, `_` | some white space; any |
//! | `(x\|y)`, `[x\|y]` | the first choice that fits; the same, or nothing |
//! | `{x}` | the zone |
//! | `!` | whatever is left |
//!
//! Anything else stands for itself, in either case. A choice that fitted is never taken back, so
//! reading takes linear time, and what a later part must decide is a form of its own.

use smallvec::SmallVec;

use super::{
    Fields, Key, USUAL_PIVOT, abbreviated, era, integer, skip_spaces, small_number, take_one_of,
    take_while, take_word, widen_year,
};
use crate::builtins::time::civil::{MONTHS, WEEKDAYS};

pub struct Standard {
    /// Beginnings, each with the ending that they share.
    forms: &'static [(&'static [&'static str], &'static str)],
    /// The year that is meant by one of fewer than four digits.
    year: fn(i64) -> i64,
}

fn as_written(year: i64) -> i64 {
    year
}

fn as_in_posix(year: i64) -> i64 {
    widen_year(year, USUAL_PIVOT)
}

fn as_in_mail(year: i64) -> i64 {
    widen_year(year, 50)
}

const ISO_FORMS: &[(&[&str], &str)] = &[
    (
        &[
            "~yy*-mm-dd",
            "~yy*-mm",
            "--mm[-dd]",
            "---dd",
            "yyyy-jjj",
            "yy-jjj",
            "-jjj",
            "gggg-Www-u",
            "gg-Www-u",
            "-W[ww]-u",
        ],
        "[Thh:nn[:ss[;f*]][{Z|^#*[:##]}]]",
    ),
    (
        &[
            "yyyymmdd", "yymmdd", "--mmdd", "---dd", "yyyyjjj", "yyjjj", "-jjj", "ggggWwwu",
            "ggWwwu", "-Wwwu", "-W-u",
        ],
        "[[T]hhnn[ss[;f*]][{Z|^#*[:##]}]]",
    ),
    (&["hh:nn[:ss[;f*]]", "hhnn[ss[;f*]]"], "[{Z|^#*[:##]}]"),
];

pub const ISO_8601: Standard = Standard {
    forms: ISO_FORMS,
    year: as_in_posix,
};

pub const RFC_3339: Standard = Standard {
    forms: &[(&["~yyyy-mm-dd"], "(T| )hh:nn:ss[.f*]{Z|^##:##}")],
    year: as_written,
};

pub const XML_SCHEMA: Standard = Standard {
    forms: &[(
        &[
            "~yyyy*-mm-dd[Thh:nn:ss[.f*]]",
            "~yyyy*-mm",
            "~yyyy*",
            "hh:nn:ss[.f*]",
            "--mm-dd",
            "--mm",
            "---dd",
        ],
        "[{Z|^##:##}]",
    )],
    year: as_written,
};

pub const RFC_2822: Standard = Standard {
    forms: &[(
        &["[a_, ]dd? b ~yy* "],
        "hh:nn[:ss]_{^####|UT|GMT|(E|C|M|P)(S|D)T|@}",
    )],
    year: as_in_mail,
};

pub const HTTP: Standard = Standard {
    forms: &[
        (&["a_, dd b ~yyyy ", "l_, dd_-_b_-_yy "], "hh:nn:ss {GMT}"),
        (&["a b dd? "], "hh:nn:ss yyyy"),
    ],
    year: as_in_posix,
};

pub const JIS_X_0301: Standard = Standard {
    forms: &[
        (&["eyy.mm.dd"], "[T[hh:nn[:ss[;[f*]]][{Z|^##[[:]##]}]]]"),
        ISO_FORMS[0],
        ISO_FORMS[1],
        ISO_FORMS[2],
    ],
    year: as_in_posix,
};

pub const TIME_XML_SCHEMA: Standard = Standard {
    forms: &[(&["~y*-mm-dd"], "Thh:nn:ss[.f*][{Z|^##[[:]##]}]")],
    year: as_written,
};

pub const TIME_RFC_2822: Standard = Standard {
    forms: &[(
        &["[a_,_]dd? b yy* "],
        "hh_:_nn[_:_ss] {^####|UTC|UT|GMT|(E|C|M|P)(S|D)T|@}!",
    )],
    year: as_in_mail,
};

pub const TIME_HTTP: Standard = Standard {
    forms: &[
        (&["a, dd b yyyy ", "l, dd-b-yy "], "hh:nn:ss GMT"),
        (&["a b dd? "], "hh:nn:ss yyyy"),
    ],
    year: as_in_mail,
};

/// The bytes that a letter of a form read.
type Piece<'a> = (u8, &'a [u8]);

struct Reader<'a> {
    rest: &'a [u8],
    pieces: SmallVec<[Piece<'a>; 12]>,
}

/// Splits a form at the first `|` or closing bracket that is not within brackets of its own.
fn first_choice(form: &[u8]) -> (&[u8], Option<u8>, &[u8]) {
    let mut depth = 0;
    for (index, &byte) in form.iter().enumerate() {
        match byte {
            b'|' | b')' | b']' | b'}' if depth == 0 => {
                return (&form[..index], Some(byte), &form[index + 1..]);
            }
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            _ => {}
        }
    }
    (form, None, &[])
}

impl Reader<'_> {
    /// Reads the first choice that fits, and moves the form past the closing bracket.
    fn choose(&mut self, form: &mut &[u8]) -> bool {
        let (rest, count, mut fits) = (self.rest, self.pieces.len(), false);
        loop {
            let (choice, end);
            (choice, end, *form) = first_choice(form);
            fits = fits || self.follow(choice).is_some();
            if !fits {
                self.rest = rest;
                self.pieces.truncate(count);
            }
            if end != Some(b'|') {
                return fits;
            }
        }
    }

    fn run(&mut self, letter: u8, form: &mut &[u8]) -> bool {
        let count = 1 + take_while(form, usize::MAX, |&next| next == letter).len();
        let (least, most) = match take_one_of(form, b"*?") {
            Some(b'*') => (count, usize::MAX),
            Some(_) => (1, count),
            None => (count, count),
        };
        let is_wanted = |byte: &u8| {
            if letter == b'@' {
                byte.is_ascii_alphabetic() && !b"Jj".contains(byte)
            } else {
                byte.is_ascii_digit()
            }
        };
        take_while(&mut self.rest, most, is_wanted).len() >= least
    }

    fn name(&mut self, names: &[&str], is_long: bool) -> bool {
        abbreviated(names, self.rest).is_some_and(|index| {
            take_word(
                &mut self.rest,
                if is_long {
                    names[index]
                } else {
                    &names[index][..3]
                },
            )
        })
    }

    fn follow(&mut self, mut form: &[u8]) -> Option<()> {
        while let Some(&letter) = form.split_off_first() {
            let (start, rest) = (self.rest, &mut self.rest);
            let fits = match letter {
                b'(' | b'{' => self.choose(&mut form),
                b'[' => {
                    self.choose(&mut form);
                    true
                }
                b'a' | b'l' => self.name(&WEEKDAYS, letter == b'l'),
                b'b' => self.name(&MONTHS, false),
                b'e' => {
                    take_while(rest, 1, |&byte| era(byte).is_some());
                    true
                }
                b'a'..=b'z' | b'#' | b'@' => self.run(letter, &mut form),
                b'~' | b'^' => take_one_of(rest, b"+-").is_some() || letter == b'~',
                b';' => take_one_of(rest, b".,").is_some(),
                b' ' | b'_' => skip_spaces(rest) || letter == b'_',
                b'!' => {
                    *rest = &[];
                    true
                }
                _ => take_one_of(rest, &[letter, letter.to_ascii_lowercase()]).is_some(),
            };
            if !fits {
                return None;
            }
            if letter.is_ascii_lowercase() || b"{~".contains(&letter) {
                self.pieces
                    .push((letter, &start[..start.len() - self.rest.len()]));
            }
        }
        Some(())
    }

    fn record(&self, fields: &mut Fields, full_year: fn(i64) -> i64) {
        let (mut sign, mut year_zero) = (&b""[..], None);
        for &(letter, text) in &self.pieces {
            match letter {
                b'~' => sign = text,
                b'e' => {
                    year_zero = era(text.first().copied().unwrap_or(b'H')).map(|era| era.year_zero)
                }
                b'y' | b'g' => {
                    let year = match year_zero {
                        Some(zero) => (zero + small_number(text)).into(),
                        None if text.len() < 4 && sign.is_empty() => {
                            full_year(small_number(text)).into()
                        }
                        None => integer(text, sign == b"-"),
                    };
                    fields.set(
                        if letter == b'y' {
                            Key::Year
                        } else {
                            Key::WeekYear
                        },
                        year,
                    );
                }
                b'a' | b'l' => fields.set(Key::Weekday, abbreviated(&WEEKDAYS, text)),
                b'b' => fields.set(
                    Key::Month,
                    abbreviated(&MONTHS, text).map(|index| index + 1),
                ),
                b'f' => fields.set_fraction(text, false),
                b'{' => fields.set_zone(text),
                b'm' => fields.set_digits(Key::Month, text),
                b'd' => fields.set_digits(Key::Day, text),
                b'j' => fields.set_digits(Key::DayOfYear, text),
                b'w' => fields.set_digits(Key::Week, text),
                b'u' => fields.set_digits(Key::WeekDay, text),
                b'h' => fields.set_digits(Key::Hour, text),
                b'n' => fields.set_digits(Key::Minute, text),
                _ => fields.set_digits(Key::Second, text),
            }
        }
    }
}

impl Standard {
    /// White space around the date is allowed.
    pub fn read(&self, text: &[u8]) -> Option<Fields> {
        let reader = self.forms.iter().find_map(|(beginnings, ending)| {
            beginnings.iter().find_map(|beginning| {
                let mut reader = Reader {
                    rest: text,
                    pieces: SmallVec::new(),
                };
                skip_spaces(&mut reader.rest);
                reader.follow(beginning.as_bytes())?;
                reader.follow(ending.as_bytes())?;
                skip_spaces(&mut reader.rest);
                reader.rest.is_empty().then_some(reader)
            })
        })?;
        let mut fields = Fields::default();
        reader.record(&mut fields, self.year);
        fields.derive_offset();
        Some(fields)
    }
}

/// Reads a form off the front of some text, with years as they are written, and gives its length.
pub fn read_front(form: &str, text: &[u8], fields: &mut Fields) -> Option<usize> {
    let mut reader = Reader {
        rest: text,
        pieces: SmallVec::new(),
    };
    reader.follow(form.as_bytes())?;
    reader.record(fields, as_written);
    Some(text.len() - reader.rest.len())
}
