//! A lowered body: a method's, a block's, a class's or a file's.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::rc::Rc;

use super::activation::{INLINE_SLOTS, ROOMY_SLOTS};
use super::{Exec, NodeRef};
use crate::runtime::{Location, Sym};
use crate::syntax::{Source, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CodeKind {
    /// A file, or an entry at the prompt.
    Top,
    Class,
    Method,
    Block,
    Eval,
}

pub struct KeywordParameter {
    pub name: Sym,
    pub default: Option<Exec>,
}

/// The parameters take the first slots, in the order of these fields.
#[derive(Default)]
pub struct Parameters {
    pub required: usize,
    /// The default value of each optional parameter.
    pub optional: Vec<Exec>,
    pub rest: bool,
    pub post: usize,
    pub keywords: Vec<KeywordParameter>,
    pub keyword_rest: bool,
    pub block: bool,
    /// From the start of the first default value to the end of the last.
    pub defaults: Span,
    /// `**nil`.
    pub refuses_keywords: bool,
    /// Whether a lone Array argument to a block is spread over the parameters.
    pub spreads: bool,
    /// The block parameter becomes a Proc only when it is read, or when the frame moves to the heap.
    pub block_is_lazy: bool,
    pub ruby2_keywords: Cell<bool>,
    /// A bit for each number of values with which a call with keywords has succeeded. It picks an error's wording.
    pub sizes_of_keyword_calls: Cell<u64>,
}

impl Parameters {
    pub fn rest_slot(&self) -> usize {
        self.required + self.optional.len()
    }

    pub fn post_slot(&self) -> usize {
        self.rest_slot() + usize::from(self.rest)
    }

    pub fn keyword_slot(&self) -> usize {
        self.post_slot() + self.post
    }

    pub fn keyword_rest_slot(&self) -> usize {
        self.keyword_slot() + self.keywords.len()
    }

    pub fn block_slot(&self) -> usize {
        self.keyword_rest_slot() + usize::from(self.keyword_rest)
    }

    pub fn has_default(&self, slot: usize) -> bool {
        let keyword = (slot.checked_sub(self.keyword_slot())).and_then(|it| self.keywords.get(it));
        (self.required..self.rest_slot()).contains(&slot)
            || keyword.is_some_and(|keyword| keyword.default.is_some())
    }

    /// How many slots the parameters take.
    pub fn count(&self) -> usize {
        self.block_slot() + usize::from(self.block)
    }

    #[inline]
    pub fn takes_keywords(&self) -> bool {
        self.keyword_rest || !self.keywords.is_empty()
    }

    /// Does what `ruby2_keywords` asks, if the parameters allow it.
    pub fn mark_ruby2_keywords(&self) -> bool {
        self.ruby2_keywords
            .set(self.rest && self.post == 0 && !self.takes_keywords());
        self.ruby2_keywords.get()
    }

    /// Ruby's `arity`, for a method or lambda if `strict` and else for a proc.
    pub fn arity(&self, strict: bool) -> i64 {
        let needs_keywords = self
            .keywords
            .iter()
            .any(|keyword| keyword.default.is_none());
        let least = (self.required + self.post + usize::from(needs_keywords)) as i64;
        let takes_more = !self.optional.is_empty() || self.takes_keywords() && !needs_keywords;
        if self.rest || strict && takes_more {
            -least - 1
        } else {
            least
        }
    }

    /// Whether a call can leave out all but the required ones, which come first.
    fn are_simple(&self) -> bool {
        self.post == 0
            && self
                .keywords
                .iter()
                .all(|keyword| keyword.default.is_some())
            && (!self.block || self.block_is_lazy)
            && !self.refuses_keywords
    }
}

pub struct Code {
    pub body: Exec,
    pub kind: CodeKind,
    pub source: Rc<Source>,
    pub span: Span,
    /// What a backtrace calls the nearest body that is not a block: `add`, `<main>`, `<class:Till>`.
    pub label: Rc<str>,
    /// How many blocks deep this is within that body.
    pub block_depth: u32,
    /// For a block: the site of the call that it is written on, which `break` ends.
    pub call_site: Span,
    /// The name of each slot. Those that the interpreter adds do not start like a Ruby name.
    pub names: Box<[Sym]>,
    pub parameters: Parameters,
    /// For each parameter that the body assigns: its slot, and the slot that keeps what was passed.
    pub saved_parameters: Box<[(usize, usize)]>,
    /// The slots of the names inside destructured parameters.
    pub destructured: std::ops::Range<usize>,
    /// The nodes of `body` that are statements, for line events.
    pub statements: Box<[(NodeRef, Span)]>,
    /// The nodes that assign what the journal logs.
    pub writes: Box<[NodeRef]>,
    /// The number of arguments that the quickest way in accepts; `NO_QUICK_ENTRY` if there is none.
    pub quick_arity: usize,
    /// The numbers of positional arguments with which a strict call needs no check, only defaults and a rest filled in.
    pub simple_counts: std::ops::Range<usize>,
}

impl Code {
    pub const NO_QUICK_ENTRY: usize = usize::MAX;

    /// Readies the code to run. Frames rely on every `Code` having come through here.
    pub fn finish(mut self) -> Rc<Self> {
        let parameters = &self.parameters;
        if parameters.are_simple() && self.names.len() <= ROOMY_SLOTS {
            let end = if parameters.rest {
                Self::NO_QUICK_ENTRY - 1
            } else {
                parameters.rest_slot() + 1
            };
            self.simple_counts = parameters.required..end;
            if self.names.len() <= INLINE_SLOTS
                && parameters.block_slot() == parameters.required
                && (parameters.required != 1 || !parameters.spreads)
            {
                self.quick_arity = parameters.required;
            }
        }
        let code = Rc::new(self);
        code.enlist();
        code
    }

    pub fn location(&self) -> Location {
        Location {
            source: self.source.clone(),
            span: self.span,
        }
    }

    /// Whether a slot's name is one that a program could have written.
    pub fn is_visible_name(name: Sym) -> bool {
        name.bytes()
            .first()
            .is_some_and(|&first| first == b'_' || first.is_ascii_alphabetic() || !first.is_ascii())
    }

    /// Ruby's `parameters`: the kind of each, and its name if it has one.
    pub fn parameter_list(&self) -> Vec<(&'static str, Option<Sym>)> {
        let parameters = &self.parameters;
        let keyword_kinds = parameters.keywords.iter().map(|key| {
            if key.default.is_some() {
                "key"
            } else {
                "keyreq"
            }
        });
        let kinds = std::iter::repeat_n("req", parameters.required)
            .chain(std::iter::repeat_n("opt", parameters.optional.len()))
            .chain(parameters.rest.then_some("rest"))
            .chain(std::iter::repeat_n("req", parameters.post))
            .chain(keyword_kinds)
            .chain(parameters.keyword_rest.then_some("keyrest"))
            .chain(parameters.block.then_some("block"));
        let named =
            |name: Sym| Self::is_visible_name(name) || matches!(name.bytes(), b"*" | b"**" | b"&");
        kinds
            .zip(&self.names)
            .map(|(kind, &name)| (kind, named(name).then_some(name)))
            .collect()
    }

    /// Another count on code that a frame or a block is using.
    ///
    /// # Safety
    /// `code` must point into a live `Rc`.
    pub(super) unsafe fn share(code: *const Self) -> Rc<Self> {
        // SAFETY: by the contract above.
        unsafe {
            Rc::increment_strong_count(code);
            Rc::from_raw(code)
        }
    }
}
