//! What the front end says about a text that it refuses or doubts.

use super::source::Span;

/// Why a text is not Ruby. Boxed, so that a `Result` that can hold one stays small.
#[derive(Clone, Debug)]
pub struct SyntaxError(Box<Diagnostic>);

/// The fields of a [`SyntaxError`], which dereferences to it.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub span: Span,
    pub message: String,
    /// Other places that explain the error, such as the opener that lost its `end`.
    pub labels: Vec<Label>,
    pub help: Option<String>,
    /// Whether more text could make this valid, so that the prompt should read on.
    pub incomplete: bool,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

/// Valid Ruby that is probably a mistake.
#[derive(Clone, Debug)]
pub struct Warning {
    pub span: Span,
    pub message: String,
    /// Whether Ruby prints this only when `$VERBOSE` is true.
    pub verbose_only: bool,
}

impl SyntaxError {
    pub fn new(span: Span, message: impl Into<String>) -> SyntaxError {
        let message = message.into();
        SyntaxError(Box::new(Diagnostic {
            span,
            message,
            labels: Vec::new(),
            help: None,
            incomplete: false,
        }))
    }

    pub(super) fn with_label(mut self, span: Span, message: impl Into<String>) -> SyntaxError {
        self.0.labels.push(Label {
            span,
            message: message.into(),
        });
        self
    }

    pub(super) fn with_help(mut self, help: impl Into<String>) -> SyntaxError {
        self.0.help = Some(help.into());
        self
    }

    pub(super) fn with_incomplete(mut self, incomplete: bool) -> SyntaxError {
        self.0.incomplete = incomplete;
        self
    }
}

impl std::ops::Deref for SyntaxError {
    type Target = Diagnostic;

    fn deref(&self) -> &Diagnostic {
        &self.0
    }
}
