//! Source text to syntax tree: the token layer (`lexer`), the grammar and its actions (`build`),
//! then one pass that finds the locals and checks what depends on context (`resolve`).

pub mod ast;
mod build;
mod diagnose;
mod error;
mod lexer;
mod locals;
mod magic;
mod outline;
pub mod parts;
mod resolve;
mod scanner_events;
mod source;
#[cfg(test)]
mod tests;
mod token;
mod walk;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_imports, reason = "generated code")]
    grammar,
    "/ruby.rs"
);

use lalrpop_util::ParseError;

pub use error::SyntaxError;
pub use outline::{Outline, TokenClass, outline};
pub use scanner_events::{scanner_events, token_roles};
pub use source::{Author, LIBRARY_FOLDERS, Source, Span};

use ast::{Name, Program};
use build::Builder;
use diagnose::Failure;
use lexer::Charset;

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

pub fn parse(source: &Source, options: &ParseOptions) -> Result<Program, SyntaxError> {
    if u32::try_from(source.text.len()).is_err() {
        return Err(SyntaxError::new(
            Span::default(),
            "a source text must be under 4 GB",
        ));
    }
    let encoding = magic::encoding(&source.text);
    let charset = Charset::named(encoding.as_deref().or(options.encoding.as_deref()));
    let program = parse_part(source, Span::new(0, source.text.len()), charset, options)?;
    Ok(Program {
        encoding,
        frozen_string_literal: magic::frozen_string_literal(&source.text),
        ..program
    })
}

/// Parses a part of a text, without its magic comments.
fn parse_part(
    source: &Source,
    part: Span,
    charset: Charset,
    options: &ParseOptions,
) -> Result<Program, SyntaxError> {
    let text = &source.text[..part.end as usize];
    let mut lexed = lexer::lex_from(text, part.start as usize, &options.locals, charset);

    // The grammar reads up to a lexical error, in case it finds an earlier one.
    let lexical = lexed.error.take();
    let sound = lexical
        .as_ref()
        .map_or(lexed.tokens.len(), |(_, count)| *count);
    let tokens = (0..)
        .zip(&lexed.tokens[..sound])
        .map(|(index, token)| (index, *token, index));
    let mut builder = Builder::new(text, std::mem::take(&mut lexed.texts), charset);
    let parsed = grammar::ProgramParser::new().parse(&mut builder, tokens);

    let failure = Failure {
        source,
        lexed: &lexed,
    };
    let body = match (parsed, lexical, builder.error) {
        (Err(ParseError::UnrecognizedToken { token, expected }), ..) => {
            return Err(failure.unexpected(token.0 as usize, &expected));
        }
        (_, Some((error, _)), _) => return Err(failure.lexical(error)),
        (_, _, Some(error)) => return Err(error),
        (Err(ParseError::UnrecognizedEof { expected, .. }), ..) => {
            return Err(failure.unexpected(sound, &expected));
        }
        (Err(_), ..) => return Err(failure.unexpected(sound, &[])),
        (Ok(body), ..) => body,
    };
    let mut warnings = builder.warnings;
    let scope = resolve::resolve(body, source, options, &mut warnings)?;
    warnings.sort_by_key(|warning| warning.span.start);
    Ok(Program {
        scope,
        encoding: None,
        frozen_string_literal: None,
        data_offset: lexed.data_offset,
        warnings,
    })
}

fn too_deep(span: Span) -> SyntaxError {
    SyntaxError::new(
        span,
        format!("code is nested too deeply (more than {MAX_DEPTH} levels)"),
    )
    .with_help(
        "each operator, call or `elsif` in a chain counts as a level: split it into statements",
    )
}
