//! Source text to syntax tree.

pub mod ast;
mod error;
mod source;
mod walk;

pub use error::SyntaxError;
pub use source::{Source, Span};

use ast::{Name, Program};

/// How deep a syntax tree may be. Whatever walks a tree needs stack for this many levels.
pub const MAX_DEPTH: u32 = 10_000;

/// What surrounds a text given to `eval` or the prompt. The default is right for a file.
#[derive(Clone, Debug, Default)]
pub struct ParseOptions {
    /// The locals in sight. Anonymous parameters count, under their names in [`ast`].
    pub locals: Vec<Name>,
    /// Whether the text runs inside a method, which allows `yield`.
    pub in_method: bool,
    /// The text's encoding unless a magic comment names one. `None` is UTF-8.
    pub encoding: Option<String>,
}

pub fn parse(source: &Source, _options: &ParseOptions) -> Result<Program, SyntaxError> {
    Err(SyntaxError::new(
        Span::new(0, source.text.len()),
        "the grammar is not built yet",
    ))
}
