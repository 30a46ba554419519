//! What a call passes.

use super::{Block, Proc};
use crate::runtime::{Hash, Trace, Tracer, Value};

#[derive(Clone, Copy, Default)]
pub struct Args<'a> {
    pub values: &'a [Value],
    /// Whether the last value is a Hash, never empty, of keywords.
    pub keywords: bool,
    pub block: Option<Block<'a>>,
}

impl<'a> Args<'a> {
    #[inline(always)]
    pub fn new(values: &'a [Value]) -> Self {
        Self {
            values,
            keywords: false,
            block: None,
        }
    }

    #[inline(always)]
    pub fn with_block(self, block: impl Into<Option<Block<'a>>>) -> Self {
        Self {
            block: block.into(),
            ..self
        }
    }

    /// The first value and the call without it, as `send` needs.
    pub fn split_first(self) -> Option<(&'a Value, Self)> {
        let (first, values) = self.values.split_first()?;
        Some((
            first,
            Self {
                values,
                keywords: self.keywords && !values.is_empty(),
                ..self
            },
        ))
    }

    /// The positional values, and the keywords if there are any.
    #[inline]
    pub fn split_keywords(self) -> (&'a [Value], Option<&'a Hash>) {
        match self.values.split_last() {
            Some((last, positional)) if self.keywords => (positional, last.as_hash()),
            _ => (self.values, None),
        }
    }

    /// What a block with one parameter makes of several yielded values: nil, the one, or an Array of them.
    #[inline]
    pub fn packed(self) -> Value {
        match self.values {
            [] => Value::NIL,
            [only] => only.clone(),
            several => crate::runtime::Array::from_slice(several).into(),
        }
    }

    pub fn save(self) -> SavedArgs {
        SavedArgs {
            values: self.values.to_vec(),
            keywords: self.keywords,
            block: self.block.map(Block::to_proc),
        }
    }
}

/// Arguments kept for a later call.
#[derive(Clone, Default)]
pub struct SavedArgs {
    pub values: Vec<Value>,
    pub keywords: bool,
    pub block: Option<Proc>,
}

impl SavedArgs {
    pub fn args(&self) -> Args<'_> {
        Args {
            values: &self.values,
            keywords: self.keywords,
            block: self.block.as_ref().map(|proc| proc.block()),
        }
    }
}

impl Trace for SavedArgs {
    fn trace(&self, tracer: &mut Tracer) {
        self.values.trace(tracer);
        self.block.trace(tracer);
    }
}
