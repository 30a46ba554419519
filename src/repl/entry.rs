//! Where an entry ends and how its lines are indented, as the parser and the lexer judge it.
//!
//! Nothing here touches the interpreter, so the editor's thread can use it.

use bstr::ByteSlice;

use super::commands::{self, Command, Takes};
use super::transcript;
use crate::syntax::{self, Outline, ParseOptions, Source, TokenClass};

/// The stack that parsing the deepest text takes, as an optimised build counts it.
pub const PARSER_STACK: usize = syntax::MAX_DEPTH as usize * 640;

const INDENT: &str = "  ";
const CLOSING_WORDS: [&str; 7] = ["end", "else", "elsif", "when", "in", "rescue", "ensure"];

/// What decides how a text reads at the place where it will be evaluated.
#[derive(Clone, Default)]
pub struct Context {
    pub locals: Vec<String>,
    pub in_method: bool,
    /// The names of commands that a local or a method of the user's has taken.
    pub shadowed: Vec<&'static str>,
}

impl Context {
    fn names(&self) -> Vec<syntax::ast::Name> {
        self.locals.iter().map(|name| name[..].into()).collect()
    }

    pub fn outline(&self, text: &[u8]) -> Outline {
        syntax::outline(text, &self.names())
    }

    /// The command that a text is, and its argument.
    pub fn command<'a>(&self, text: &'a str) -> Option<(&'static Command, &'a str)> {
        commands::recognize(text, &self.shadowed)
    }

    /// Whether no further line is called for. A text that no line could mend is complete, and fails when it runs.
    pub fn is_complete(&self, text: &[u8]) -> bool {
        let code = match text.to_str().ok().and_then(|text| self.command(text)) {
            Some((command, code)) if command.takes == Takes::Code => code.as_bytes(),
            Some(_) => return true,
            None => text,
        };
        let code = [
            implied_receiver(code).as_bytes(),
            code.strip_suffix(b"\n").unwrap_or(code),
            b"\n",
        ]
        .concat();
        if code.trim_ascii_end().ends_with(b"\\") && self.outline(&code).continues {
            return false;
        }
        let options = ParseOptions {
            locals: self.names(),
            in_method: self.in_method,
            encoding: None,
        };
        !syntax::parse(&Source::new(String::new(), code, 1), &options)
            .is_err_and(|error| error.incomplete)
    }

    /// How many bytes of `text`, in whole lines, make its first entry. A chain of leading dots that follows belongs
    /// to the entry, and so does its output in a transcript.
    pub fn entry_length(&self, text: &[u8]) -> Option<usize> {
        /// Beyond this many lines, parsing after every one would take too long.
        const SHORT: usize = 50;
        if transcript::is_transcript(text) {
            let valid = text.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            let (lines, unfinished) = valid.split_at(valid.rfind('\n').map_or(0, |at| at + 1));
            let is_result = unfinished.starts_with("=> ");
            let entry = transcript::first_entry(self, if is_result { valid } else { lines });
            return entry.is_complete.then_some(entry.length);
        }
        let (mut length, margin) = (0, margin_of(text));
        for (count, line) in text.lines_with_terminator().enumerate() {
            line.strip_suffix(b"\n")?;
            length += line.len();
            let (entry, rest) = text.split_at(length);
            let is_worth_parsing =
                count < SHORT || !rest.contains(&b'\n') || may_close(line, margin);
            if is_worth_parsing && !starts_with_dot(rest) && self.is_complete(entry) {
                return Some(length);
            }
        }
        None
    }

    /// The blanks that `line` should start with after the lines `above`. None inside a literal, where they count.
    pub fn indentation(&self, above: &str, line: &str) -> Option<String> {
        let (outline, line) = (self.outline(above.as_bytes()), line.trim_start());
        let last_edge = above
            .lines()
            .rfind(|line| line.starts_with("=begin") || line.starts_with("=end"));
        if outline.in_literal
            || above.is_empty()
            || last_edge.is_some_and(|line| line.starts_with("=begin"))
        {
            return None;
        }
        let last = outline
            .tokens
            .iter()
            .rfind(|(_, class)| *class != TokenClass::Comment);
        let after_operator = last.is_some_and(|(span, class)| {
            let spelling = above.get(span.range()).unwrap_or_default();
            *class == TokenClass::Punctuation
                && spelling != "|"
                && !spelling.ends_with(|last| "()[]{},;\n".contains(last))
        });
        // What one line opens is one level.
        let mut open_lines: Vec<_> = outline
            .openers
            .iter()
            .map(|opener| above.as_bytes()[..opener.start as usize].rfind_byte(b'\n'))
            .collect();
        open_lines.dedup();
        let depth = if line.starts_with("=begin") {
            0
        } else if is_closer(line) {
            open_lines.len().saturating_sub(1)
        } else {
            open_lines.len() + usize::from(after_operator || starts_with_dot(line.as_bytes()))
        };
        Some(INDENT.repeat(depth))
    }
}

/// An entry that starts with a dot goes on from the last value.
pub fn implied_receiver(code: &[u8]) -> &'static str {
    if starts_with_dot(code) && !code.trim_ascii_start().starts_with(b"#") {
        "_"
    } else {
        ""
    }
}

pub fn is_word_character(character: char) -> bool {
    character == '_' || character.is_ascii_alphanumeric() || !character.is_ascii()
}

/// Whether a line starts with something that stands level with its construct's opener.
pub fn is_closer(line: &str) -> bool {
    let line = line.trim_start();
    let word = line
        .split(|next| !is_word_character(next) && next != ':')
        .next()
        .unwrap_or_default();
    line.starts_with([')', ']', '}']) || CLOSING_WORDS.contains(&word)
}

fn margin_of(line: &[u8]) -> usize {
    line.iter()
        .take_while(|byte| matches!(byte, b' ' | b'\t'))
        .count()
}

/// Whether a line looks like the last of a construct or a literal that began at `margin`.
fn may_close(line: &[u8], margin: usize) -> bool {
    let content = line.trim_ascii();
    let is_terminator = content
        .iter()
        .all(|byte| byte.is_ascii_uppercase() || *byte == b'_');
    let closes =
        content.starts_with(b"end") || content.first().is_some_and(|first| b")]}".contains(first));
    let ends_closed = content.last().is_some_and(|last| b")]}\"'".contains(last));
    !content.is_empty() && (is_terminator || margin_of(line) <= margin && (closes || ends_closed))
}

/// Whether the first line that is not a comment goes on with a chain of calls.
pub fn starts_with_dot(text: &[u8]) -> bool {
    let first = text
        .lines()
        .map(<[u8]>::trim_ascii_start)
        .find(|line| !line.starts_with(b"#"));
    first.is_some_and(|line| {
        line.starts_with(b"&.") || line.starts_with(b".") && !line.starts_with(b"..")
    })
}
