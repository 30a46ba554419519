//! The code of a `def`, which need not be lowered until the method is first called.
//!
//! Most methods of a library never run, and a lowered body takes several times the room of its text. So a `def` may
//! keep only its place in the source, from which it is parsed again when its code is first asked for.

use std::cell::OnceCell;
use std::rc::Rc;

use super::Code;
use crate::runtime::Location;
use crate::syntax::{Source, Span};

/// A text whose methods can be lowered one at a time.
pub trait MethodSource {
    fn source(&self) -> &Rc<Source>;

    /// Lowers the `def` that has this span.
    fn lower_method(self: Rc<Self>, span: Span) -> Rc<Code>;
}

pub struct MethodCode {
    code: OnceCell<Rc<Code>>,
    text: Rc<dyn MethodSource>,
    span: Span,
}

impl MethodCode {
    /// `lowered` is the code, if it has been made already.
    pub fn new(text: Rc<dyn MethodSource>, span: Span, lowered: Option<Rc<Code>>) -> Rc<Self> {
        Rc::new(Self {
            code: lowered.map_or_else(OnceCell::new, OnceCell::from),
            text,
            span,
        })
    }

    #[inline(always)]
    pub fn get(&self) -> &Rc<Code> {
        self.code.get().unwrap_or_else(|| self.lower())
    }

    #[cold]
    #[inline(never)]
    fn lower(&self) -> &Rc<Code> {
        self.code
            .get_or_init(|| self.text.clone().lower_method(self.span))
    }

    pub fn source(&self) -> &Rc<Source> {
        self.text.source()
    }

    pub fn location(&self) -> Location {
        Location {
            source: self.source().clone(),
            span: self.span,
        }
    }
}
