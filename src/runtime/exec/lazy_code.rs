//! The code of a `def`, or of a block in a class body, which need not be lowered until it first runs.
//!
//! Most such code of a library never runs, and a lowered body takes several times the room of its text. So it may
//! keep only its place in the source, from which it is parsed again when it is first asked for.

use std::cell::OnceCell;
use std::rc::Rc;

use super::Code;
use crate::runtime::Location;
use crate::syntax::{Source, Span};

/// A text whose parts can be lowered one at a time.
pub trait CodeSource {
    fn source(&self) -> &Rc<Source>;

    /// Lowers the part that has this span. A block is given the `outer` code, in which it is written.
    fn lower(self: Rc<Self>, span: Span, outer: Option<&Code>) -> Rc<Code>;
}

pub struct LazyCode {
    code: OnceCell<Rc<Code>>,
    text: Rc<dyn CodeSource>,
    span: Span,
}

impl LazyCode {
    /// `lowered` is the code, if it has been made already.
    pub fn new(text: Rc<dyn CodeSource>, span: Span, lowered: Option<Rc<Code>>) -> Rc<Self> {
        Rc::new(Self {
            code: lowered.map_or_else(OnceCell::new, OnceCell::from),
            text,
            span,
        })
    }

    /// The code of a method.
    #[inline(always)]
    pub fn get(&self) -> &Rc<Code> {
        self.code.get().unwrap_or_else(|| self.get_inside(None))
    }

    #[cold]
    #[inline(never)]
    pub(super) fn get_inside(&self, outer: Option<&Code>) -> &Rc<Code> {
        self.code
            .get_or_init(|| self.text.clone().lower(self.span, outer))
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
