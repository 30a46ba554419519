//! The string literals that a source gives to a secret's name, as in `password = "..."`.
//!
//! No variable need hold such a text: its line may not have run, or its String may have been changed since.

use std::ops::Range;

use bstr::ByteSlice;

use super::secrets::Secrecy;
use crate::syntax::{TokenClass, outline};

const LARGEST: usize = 4 << 20;
const GIVERS: &[&[u8]] = &[b"=", b"=>", b"==", b"!=", b"||=", b"||", b"+=", b"<<"];
/// What may stand between such an operator and the literal: `+"..."`, `String.new("...")`.
const MAKERS: &[&[u8]] = &[b"+", b"-", b"(", b"String", b".", b"new"];

/// A literal that stands at `start`, without its delimiters. One that is cut short by `#{` has no closer.
fn inside(spelling: &[u8], start: usize) -> Range<usize> {
    let opener = match spelling {
        [b'%', kind, _, ..] if kind.is_ascii_alphabetic() => 3,
        [b'%', _, ..] => 2,
        [b'"' | b'\'' | b'`', ..] => 1,
        _ => 0,
    };
    let is_closed = spelling[opener..]
        .last()
        .is_some_and(|last| b"\"'`)]}>|/".contains(last));
    start + opener..start + spelling.len() - usize::from(is_closed)
}

/// Where their texts stand. `of_name` tells which names suggest a secret.
pub fn find(text: &[u8], of_name: impl Fn(&str) -> Secrecy) -> Vec<Range<usize>> {
    if text.len() > LARGEST {
        return Vec::new();
    }
    let (tokens, mut found) = (outline(text, &[]).tokens, Vec::new());
    // Whether the name has been followed by an operator that gives it a value.
    let mut is_given = false;
    let (mut name, mut is_key, mut awaits_heredoc) = (&b""[..], false, false);
    for run in tokens.chunk_by(|one, next| one.1 == TokenClass::Str && next.1 == TokenClass::Str) {
        let range = run[0].0.to(run[run.len() - 1].0).range();
        let spelling = &text[range.clone()];
        let is_label = spelling.ends_with(b":") && run[0].1 != TokenClass::Punctuation;
        if is_given && MAKERS.contains(&spelling) {
            continue;
        }
        is_given = is_label || GIVERS.contains(&spelling);
        match run[0].1 {
            TokenClass::Str => {
                let secrecy = of_name(&name.to_str_lossy());
                let inner = inside(spelling, range.start);
                if awaits_heredoc && text[..range.start].ends_with(b"\n") {
                    awaits_heredoc = false;
                    found.push(range);
                } else if spelling.starts_with(b"<<") && secrecy.covers(spelling) {
                    awaits_heredoc = !spelling.contains(&b'\n');
                    let body = spelling.find_byte(b'\n');
                    found.extend(body.map(|at| range.start + at + 1..range.end));
                } else if secrecy.covers(&text[inner.clone()]) {
                    found.push(inner);
                }
                is_key = true;
                name = if spelling.contains(&b' ') {
                    b""
                } else {
                    spelling
                };
            }
            TokenClass::Punctuation => match spelling {
                _ if is_given => {}
                b"]" => {}
                b"," if is_key => {}
                _ => name = b"",
            },
            class => {
                is_key = class == TokenClass::Symbol;
                name = if class == TokenClass::Comment {
                    b""
                } else {
                    spelling
                };
            }
        }
    }
    found
}
