//! Source text, positions in it, and the decoding of files as people save them.

use std::cell::{Cell, OnceCell};
use std::ops::Range;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Span {
        Span {
            start: start as u32,
            end: end as u32,
        }
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span {
            start: self.start.min(other.start),
            end: self.end.max(other.end),
        }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Code under a folder of one of these names is a library's, and not the user's.
pub const LIBRARY_FOLDERS: [&str; 4] = ["/gems/", "/vendor_ruby/", "/site_ruby/", "/lib/ruby/"];

/// Whose code a source is. `runtime/nil_origin.rs` settles it, and says what a place is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Author {
    Library,
    /// A library that makes stubs.
    Mocks,
    User {
        first_place: u32,
    },
}

/// The text of one file, `eval` string or prompt entry.
#[derive(Debug)]
pub struct Source {
    pub path: String,
    /// May be invalid UTF-8.
    pub text: Vec<u8>,
    /// The number of the first line; `eval` can set it.
    pub first_line: i32,
    /// Whether this is Ruby that implements the core.
    pub internal: bool,
    /// Whether `RUBY_ENGINE` reads as `"ruby"` here. `load/engine.rs` says when and why.
    pub sees_cruby: bool,
    pub author: Cell<Author>,
    line_starts: OnceCell<Vec<u32>>,
}

impl Source {
    pub fn new(path: String, text: Vec<u8>, first_line: i32) -> Source {
        Source {
            path,
            text,
            first_line,
            internal: false,
            sees_cruby: false,
            author: Cell::new(Author::Library),
            line_starts: OnceCell::new(),
        }
    }

    /// Drops a byte-order mark, converts marked UTF-16 to UTF-8, and turns CRLF into LF, as it does
    /// CR in a file with no other line end. The data after `__END__` keeps its line ends.
    pub fn from_file_bytes(path: String, bytes: Vec<u8>) -> Source {
        let text = match encoding_rs::Encoding::for_bom(&bytes) {
            Some((encoding, mark)) if encoding == encoding_rs::UTF_8 => bytes[mark..].to_vec(),
            Some((encoding, _)) => encoding.decode(&bytes).0.into_owned().into_bytes(),
            None => bytes,
        };
        Source::new(path, with_unix_line_ends(text), 1)
    }

    #[inline]
    pub fn is_users(&self) -> bool {
        matches!(self.author.get(), Author::User { .. })
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let after_breaks = memchr::memchr_iter(b'\n', &self.text).map(|at| at as u32 + 1);
            std::iter::once(0).chain(after_breaks).collect()
        })
    }

    fn line_index(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start <= offset) - 1
    }

    pub fn line_of(&self, offset: u32) -> i32 {
        self.first_line.wrapping_add(self.line_index(offset) as i32)
    }

    /// The column in characters, counted from 1.
    pub fn column_of(&self, offset: u32) -> u32 {
        let start = self.line_starts()[self.line_index(offset)];
        let before = self.slice(Span { start, end: offset });
        bstr::ByteSlice::chars(before).count() as u32 + 1
    }

    /// A line, numbered as by [`Source::line_of`], without its line end. Empty if there is none.
    pub fn line_text(&self, line: i32) -> &[u8] {
        let index = usize::try_from(line.wrapping_sub(self.first_line)).ok();
        let Some(&start) = index.and_then(|index| self.line_starts().get(index)) else {
            return &[];
        };
        let rest = &self.text[start as usize..];
        let text = &rest[..memchr::memchr(b'\n', rest).unwrap_or(rest.len())];
        text.strip_suffix(b"\r").unwrap_or(text)
    }

    /// The bytes of `span`, cut short at the end of the text.
    pub fn slice(&self, span: Span) -> &[u8] {
        let end = (span.end as usize).min(self.text.len());
        &self.text[(span.start as usize).min(end)..end]
    }
}

fn with_unix_line_ends(text: Vec<u8>) -> Vec<u8> {
    if memchr::memchr(b'\r', &text).is_none() {
        return text;
    }
    if memchr::memchr(b'\n', &text).is_none() {
        return bstr::ByteSlice::replace(&text[..], "\r", "\n");
    }
    let mut clean = Vec::with_capacity(text.len());
    let mut in_data = false;
    for line in text.split_inclusive(|&byte| byte == b'\n') {
        match line.strip_suffix(b"\r\n") {
            Some(content) if !in_data => {
                clean.extend_from_slice(content);
                clean.push(b'\n');
            }
            _ => clean.extend_from_slice(line),
        }
        in_data |= matches!(line, b"__END__\n" | b"__END__\r\n");
    }
    clean
}
