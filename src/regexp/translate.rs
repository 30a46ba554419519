//! Writes a tree in the syntax that `regex-automata` and `fancy-regex` share.
//!
//! Every set is spelled out as ranges and every group goes by number, so that nothing rests on
//! what the libraries take `\w`, a POSIX bracket or a repeated name to mean.

use regex_syntax::hir::ClassUnicode;

use super::Alphabet;
use super::sets::Set;
use super::tree::{Anchor, Node, Special, Tree};

pub fn translate(tree: &Tree, alphabet: Alphabet) -> String {
    let mut writer = Writer {
        alphabet,
        text: String::new(),
    };
    writer.node(&tree.root);
    writer.text
}

struct Writer {
    alphabet: Alphabet,
    text: String,
}

impl Writer {
    fn node(&mut self, node: &Node) {
        match node {
            Node::Char { char, fold: false } if *char <= self.alphabet.last_char() => {
                self.char(*char)
            }
            Node::Char { char, fold } => {
                self.class(&Set::Range(*char, *char).members(self.alphabet, *fold))
            }
            Node::Set { set, fold } => self.class(&set.members(self.alphabet, *fold)),
            Node::Sequence(nodes) => nodes.iter().for_each(|node| self.term(node)),
            Node::Choice(branches) => {
                for branch in branches {
                    self.node(branch);
                    self.text.push('|');
                }
                self.text.pop();
            }
            Node::Capture(_, body) => self.group("(", body),
            Node::Repeat {
                body,
                least,
                most,
                lazy,
            } => self.repeat(body, *least, *most, *lazy),
            Node::Special(special, body) => {
                let opener = match special {
                    Special::Ahead => "(?=",
                    Special::NotAhead => "(?!",
                    Special::Behind => "(?<=",
                    Special::NotBehind => "(?<!",
                    Special::Atomic => "(?>",
                    Special::Absent => unreachable!("patterns with absent groups are walked"),
                };
                self.group(opener, body);
            }
            Node::Anchor(anchor) => self.anchor(*anchor),
            Node::Backreference { groups, fold, .. } => {
                let references: Vec<_> = groups
                    .iter()
                    .rev()
                    .map(|group| format!(r"\k<{group}>"))
                    .collect();
                self.text += &format!(
                    "(?{}:{})",
                    if *fold { "i" } else { "" },
                    references.join("|")
                );
            }
            Node::Call(_) => unreachable!("patterns with calls are walked"),
            Node::Condition { group, yes, no } => {
                self.text += &format!("(?({group})");
                self.term(yes);
                self.text.push('|');
                self.term(no);
                self.text.push(')');
            }
        }
    }

    fn term(&mut self, node: &Node) {
        match node {
            Node::Choice(_) => self.group("(?:", node),
            _ => self.node(node),
        }
    }

    fn group(&mut self, opener: &str, body: &Node) {
        self.text += opener;
        self.node(body);
        self.text.push(')');
    }

    fn repeat(&mut self, body: &Node, least: u32, most: Option<u32>, lazy: bool) {
        let is_assertion = match body {
            Node::Special(special, _) => *special != Special::Atomic,
            Node::Capture(..) => false,
            other => other.width() == Some(0),
        };
        // `fancy-regex` refuses to repeat what takes no room, and once is as good as many times.
        if is_assertion && most != Some(0) {
            let (opener, closer) = match (least, lazy) {
                (0, true) => ("(?:|", ")"),
                (0, false) => ("(?:", "|)"),
                _ => ("(?:", ")"),
            };
            self.text += opener;
            self.node(body);
            self.text += closer;
            return;
        }
        match body {
            Node::Char { .. } | Node::Set { .. } | Node::Capture(..) => self.node(body),
            _ => self.group("(?:", body),
        }
        match (least, most) {
            (0, None) => self.text.push('*'),
            (1, None) => self.text.push('+'),
            (0, Some(1)) => self.text.push('?'),
            (_, None) => self.text += &format!("{{{least},}}"),
            (_, Some(most)) => self.text += &format!("{{{least},{most}}}"),
        }
        if lazy {
            self.text.push('?');
        }
    }

    fn anchor(&mut self, anchor: Anchor) {
        let text = match anchor {
            Anchor::LineStart => "(?m:^)",
            Anchor::LineEnd => "(?m:$)",
            Anchor::TextStart => r"\A",
            Anchor::TextEnd => r"\z",
            Anchor::LastLineEnd => r"(?=\n?\z)",
            Anchor::SearchStart => r"\G",
            Anchor::Keep => r"\K",
            Anchor::Boundary {
                negated,
                ascii: true,
            } if self.alphabet == Alphabet::Utf8 => {
                let shape = if negated {
                    "(?:(?<=w)(?=w)|(?<!w)(?!w))"
                } else {
                    "(?:(?<=w)(?!w)|(?<!w)(?=w))"
                };
                return self.text.push_str(&shape.replace('w', "[0-9A-Z_a-z]"));
            }
            Anchor::Boundary { negated: true, .. } => r"\B",
            Anchor::Boundary { negated: false, .. } => r"\b",
        };
        self.text += text;
    }

    fn char(&mut self, char: char) {
        if char.is_ascii_alphanumeric() || char > '\u{ff}' {
            self.text.push(char);
        } else {
            let digits = [u32::from(char) >> 4, u32::from(char) & 15];
            self.text += r"\x";
            self.text.extend(
                digits
                    .into_iter()
                    .filter_map(|digit| char::from_digit(digit, 16)),
            );
        }
    }

    fn class(&mut self, class: &ClassUnicode) {
        match class.ranges() {
            [] => self.text += "[a&&b]",
            [only] if only.start() == only.end() => self.char(only.start()),
            ranges => {
                self.text.push('[');
                for range in ranges {
                    self.char(range.start());
                    if range.end() != range.start() {
                        self.text.push('-');
                        self.char(range.end());
                    }
                }
                self.text.push(']');
            }
        }
    }
}
