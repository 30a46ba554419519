//! Tests of the front end by itself. What programs then do is tested in `tests/ruby/syntax`.

mod limits;
mod outlines;
mod parts;
mod refusals;
mod trees;

use super::ast::Program;
use super::{ParseOptions, Source, SyntaxError, parse};

fn source(text: impl AsRef<[u8]>) -> Source {
    Source::from_file_bytes("test.rb".into(), text.as_ref().to_vec())
}

fn parsed(text: impl AsRef<[u8]>) -> Result<Program, SyntaxError> {
    parse(&source(text), &ParseOptions::default())
}

#[track_caller]
fn accepted(text: &str) -> Program {
    parsed(text).unwrap_or_else(|error| panic!("{text:?} was refused: {}", error.message))
}

#[track_caller]
fn refused(text: impl AsRef<[u8]>) -> SyntaxError {
    parsed(&text).expect_err(&String::from_utf8_lossy(text.as_ref()))
}
