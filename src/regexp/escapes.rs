//! Reads what follows a backslash in a regexp.

use super::EXTENDED;
use super::parser::{Parsed, Parser, only_or, parse};
use super::sets::{Set, is_property_name};
use super::tree::{Anchor, Callee, Node};
use super::widen::widen_char;
use crate::text::Encoding;

const LINE_BREAK: &str = r"(?>\r\n|[\n-\r\u0085\u2028\u2029])";
const ASCII_LINE_BREAK: &str = r"(?>\r\n|[\n-\r])";
const BYTE_CLUSTER: &str = r"(?>\r\n|(?m:.))";

/// The extended grapheme cluster of Unicode's text segmentation rules.
const GRAPHEME_CLUSTER: &str = r"(?> \r\n | [\p{gcb=Control}\r\n] | \p{gcb=Prepend}*
    (?: \p{gcb=L}* (?: \p{gcb=V}+ | \p{gcb=LV} \p{gcb=V}* | \p{gcb=LVT} ) \p{gcb=T}* | \p{gcb=L}+ | \p{gcb=T}+
      | \p{gcb=RI}{2}
      | \p{ExtPict} (?: \p{gcb=Extend}* \u200d \p{ExtPict} )*
      | [^\p{gcb=Control}\r\n] )
    [\p{gcb=Extend}\u200d\p{gcb=SpacingMark}]* )";

impl<'a> Parser<'a> {
    pub fn escape(&mut self) -> Parsed<Node> {
        let (before, ascii) = (self.rest, self.flags.ascii);
        let is_binary = self.encoding == Some(Encoding::Binary);
        let shorthand = |source| Ok(parse(source, EXTENDED, Encoding::Utf8)?.root);
        Ok(Node::Anchor(
            match self.take().ok_or("too short escape sequence")? {
                'A' => Anchor::TextStart,
                'z' => Anchor::TextEnd,
                'Z' => Anchor::LastLineEnd,
                'G' => Anchor::SearchStart,
                'K' => Anchor::Keep,
                letter @ ('b' | 'B') => Anchor::Boundary {
                    negated: letter == 'B',
                    ascii,
                },
                'R' => {
                    return shorthand(if is_binary {
                        ASCII_LINE_BREAK
                    } else {
                        LINE_BREAK
                    });
                }
                'X' => {
                    return shorthand(if is_binary {
                        BYTE_CLUSTER
                    } else {
                        GRAPHEME_CLUSTER
                    });
                }
                'k' if self.rest.starts_with(['<', '\'']) => return self.backreference(),
                'g' if self.rest.starts_with(['<', '\'']) => return self.call(),
                _ => {
                    self.rest = before;
                    return self.plain_escape();
                }
            },
        ))
    }

    fn plain_escape(&mut self) -> Parsed<Node> {
        let fold = self.flags.fold;
        if let Some(group) = self.group_number() {
            self.reads_groups = true;
            self.highest_backreference = self.highest_backreference.max(Some(group));
            return Ok(Node::Backreference {
                groups: vec![group],
                level: None,
                fold,
            });
        }
        if let Some(set) = self.class_escape()? {
            return Ok(Node::Set { set, fold });
        }
        if !self.eat("u") {
            let char = self.char_escape()?;
            return Ok(self.literal(char));
        }
        let chars = self.unicode_escape()?;
        let nodes = chars.into_iter().map(|char| self.literal(char));
        Ok(only_or(nodes.collect(), Node::Sequence))
    }

    pub fn escape_in_bracket(&mut self) -> Parsed<Set> {
        let single = |char| Set::Range(char, char);
        if let Some(set) = self.class_escape()? {
            Ok(set)
        } else if self.eat("b") {
            Ok(single('\x08'))
        } else if self.eat("u") {
            Ok(match self.unicode_escape()?[..] {
                [only] => single(only),
                ref several => Set::Union(several.iter().copied().map(single).collect()),
            })
        } else {
            self.char_escape().map(single)
        }
    }

    /// `\1` to `\9` always refer to groups. A larger number is octal unless that many groups have opened.
    fn group_number(&mut self) -> Option<usize> {
        let after = self
            .rest
            .trim_start_matches(|char: char| char.is_ascii_digit());
        let number: usize = self.rest[..self.rest.len() - after.len()].parse().ok()?;
        (!self.rest.starts_with('0') && number <= self.group_count.max(9)).then(|| {
            self.rest = after;
            number
        })
    }

    fn reference_name(&mut self) -> Parsed<&'a str> {
        let end = if self.take() == Some('<') { '>' } else { '\'' };
        match self.until(end) {
            Some("") => Err("group name is empty".into()),
            Some(name) => Ok(name),
            None => Err(format!("invalid group name <{}>", self.rest)),
        }
    }

    /// The groups, at least one, that a name, a number or a negative offset stands for.
    pub fn referenced_groups(&mut self, name: &str) -> Parsed<Vec<usize>> {
        self.reads_groups = true;
        let Ok(number) = name.parse::<i32>() else {
            return Ok(self.groups_named(name)?.to_vec());
        };
        let group = if number < 0 {
            self.group_count as i64 + 1 + i64::from(number)
        } else {
            number.into()
        };
        match (number, usize::try_from(group)) {
            (0, _) => Err(format!("invalid group name <{name}>")),
            (_, Ok(group @ 1..)) => {
                self.highest_backreference = self.highest_backreference.max(Some(group));
                Ok(vec![group])
            }
            _ => Err("invalid backref number/name".into()),
        }
    }

    fn backreference(&mut self) -> Parsed<Node> {
        let text = self.reference_name()?;
        let sign = text.rfind(['+', '-']).filter(|&sign| sign > 0);
        let (name, level) = sign.map_or((text, None), |sign| {
            (&text[..sign], text[sign..].parse().ok())
        });
        if sign.is_some() && level.is_none() {
            return Err(format!("invalid group name <{text}>"));
        }
        self.has_levels |= level.is_some();
        Ok(Node::Backreference {
            groups: self.referenced_groups(name)?,
            level,
            fold: self.flags.fold,
        })
    }

    fn call(&mut self) -> Parsed<Node> {
        let name = self.reference_name()?;
        let callee = match name.parse::<i32>().map(i64::from) {
            Ok(number) if name.starts_with(['+', '-']) => {
                let group = self.group_count as i64 + number + i64::from(number < 0);
                if group <= 0 {
                    return Err("invalid backref number/name".into());
                }
                Callee::Number(group as usize)
            }
            Ok(number) => Callee::Number(number as usize),
            Err(_) => Callee::Name(name.into()),
        };
        self.callees.push(callee.clone());
        Ok(Node::Call(callee))
    }

    fn class_escape(&mut self) -> Parsed<Option<Set>> {
        let letter = self.peek().ok_or("too short escape sequence")?;
        let name = match letter.to_ascii_lowercase() {
            'd' => "digit",
            'h' => "xdigit",
            's' => "space",
            'w' => "word",
            'p' if self.rest[1..].starts_with('{') => {
                self.rest = &self.rest[2..];
                return self.property(letter == 'P').map(Some);
            }
            _ => return Ok(None),
        };
        self.take();
        Ok(Some(
            Set::named(name, !self.flags.unicode).negated_if(letter.is_ascii_uppercase()),
        ))
    }

    fn property(&mut self, negated: bool) -> Parsed<Set> {
        let negated = negated != self.eat("^");
        let invalid = |name| format!("invalid character property name {{{name}}}");
        let written = self.until('}').ok_or_else(|| invalid(self.rest))?;
        let name = written.replace([' ', '-', '_'], "").to_ascii_lowercase();
        let name = match &name[..] {
            "punct" => "p",
            "xposixpunct" => "punct",
            other => other,
        };
        if !is_property_name(name) {
            return Err(invalid(written));
        }
        self.non_ascii.property = true;
        Ok(Set::named(name, false).negated_if(negated))
    }

    /// The value of up to `most` digits, and how many there were.
    fn digits(&mut self, radix: u32, most: usize) -> (u32, usize) {
        let count = self
            .rest
            .chars()
            .take(most)
            .take_while(|char| char.is_digit(radix))
            .count();
        let (digits, rest) = self.rest.split_at(count);
        self.rest = rest;
        (u32::from_str_radix(digits, radix).unwrap_or(0), count)
    }

    fn unicode_escape(&mut self) -> Parsed<Vec<char>> {
        let mut codes = Vec::new();
        if self.eat("{") {
            while codes.is_empty() || !self.eat("}") {
                self.rest = self.rest.trim_ascii_start();
                match self.digits(16, 7) {
                    (_, 0) => return Err("invalid Unicode list".into()),
                    (_, 7) => return Err("invalid Unicode range".into()),
                    (code, _) => codes.push(code),
                }
                self.rest = self.rest.trim_ascii_start();
            }
        } else if let (code, 4) = self.digits(16, 4) {
            codes.push(code);
        } else {
            return Err("invalid Unicode escape".into());
        }
        self.non_ascii.unicode_escape |= codes.iter().any(|&code| code > 0x7f);
        codes
            .into_iter()
            .map(|code| char::from_u32(code).ok_or_else(|| "invalid Unicode range".into()))
            .collect()
    }

    /// One character, which can take several byte escapes.
    fn char_escape(&mut self) -> Parsed<char> {
        let Some(first) = self.byte_escape()? else {
            return Ok(self.take().ok_or("too short escape sequence")?);
        };
        self.non_ascii.native |= !first.is_ascii();
        let encoding = self
            .encoding
            .filter(|&encoding| encoding != Encoding::UsAscii);
        let (encoding, mut bytes) = (encoding.unwrap_or(Encoding::Binary), vec![first]);
        while encoding.char_length(&bytes).is_none() {
            let is_hopeless =
                std::str::from_utf8(&bytes).is_err_and(|error| error.error_len().is_some());
            if bytes.len() == 4 || encoding == Encoding::Utf8 && is_hopeless {
                return Err("invalid multibyte escape".into());
            } else if !self.eat("\\") {
                return Err("too short escaped multibyte character".into());
            }
            bytes.push(self.byte_escape()?.ok_or("invalid multibyte escape")?);
        }
        Ok(widen_char(&bytes, encoding))
    }

    fn byte_escape(&mut self) -> Parsed<Option<u8>> {
        let (mut control, mut meta) = (false, false);
        let byte = loop {
            if !meta && self.eat("M-") {
                meta = true;
            } else if !control && (self.eat("C-") || self.eat("c")) {
                control = true;
            } else {
                break self.simple_byte_escape()?;
            }
            if !self.eat("\\") {
                break None;
            }
        };
        let byte = match byte {
            Some(byte) => byte,
            None if control || meta => self
                .take()
                .filter(char::is_ascii)
                .ok_or("too short escape sequence")? as u8,
            None => return Ok(None),
        };
        let byte = match byte {
            b'?' if control => 0x7f,
            _ if control => byte & 0x1f,
            _ => byte,
        };
        Ok(Some(byte | u8::from(meta) << 7))
    }

    fn simple_byte_escape(&mut self) -> Parsed<Option<u8>> {
        let byte = match self.peek() {
            Some('0'..='7') => {
                return Ok(Some(
                    u8::try_from(self.digits(8, 3).0).or(Err("invalid escape code"))?,
                ));
            }
            Some('x') => {
                self.take();
                return match self.digits(16, 2) {
                    (_, 0) => Err("invalid hex escape".into()),
                    (code, _) => Ok(Some(code as u8)),
                };
            }
            Some('a') => 0x07,
            Some('t') => b'\t',
            Some('n') => b'\n',
            Some('v') => 0x0b,
            Some('f') => 0x0c,
            Some('r') => b'\r',
            Some('e') => 0x1b,
            _ => return Ok(None),
        };
        self.take();
        Ok(Some(byte))
    }
}
