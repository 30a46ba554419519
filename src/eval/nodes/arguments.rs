//! Evaluating argument lists, array literals and hash literals: whatever can hold a splat.

use std::rc::Rc;

use smallvec::SmallVec;

use super::operand::{Mixed, Operand};
use crate::runtime::{
    Args, Block, BlockData, Code, Exec, Frame, Hash, LazyCode, Proc, Result, Trace, Tracer, Value,
    Vm,
};
use crate::syntax::Span;

pub type Values = SmallVec<[Value; 6]>;

pub enum Element {
    One(Mixed),
    Splat(Mixed, Span),
}

/// Appends what the elements evaluate to.
#[inline]
pub fn collect(
    elements: &[Element],
    vm: &mut Vm,
    frame: &Frame,
    values: &mut Values,
) -> Result<()> {
    for element in elements {
        match element {
            Element::One(operand) => values.push(operand.get(vm, frame)?),
            Element::Splat(operand, span) => {
                let value = operand.get(vm, frame)?;
                frame.set_site(*span);
                let array = match value.as_array() {
                    Some(array) => array,
                    None => &vm.splat(&value)?,
                };
                if array.len() > values.inline_size() {
                    vm.check_array_size(values.len() + array.len())?;
                    values.reserve(array.len());
                }
                for item in array.items(vm) {
                    values.push(item.clone());
                }
            }
        }
    }
    Ok(())
}

pub enum Entry {
    Pair(Mixed, Mixed),
    Splat(Mixed),
}

/// The entries of a hash literal, or the keywords of a call.
pub struct Entries {
    pub entries: Box<[Entry]>,
    pub span: Span,
}

impl Entries {
    /// Whether this is `**options` alone, and that local is an empty Hash, as it is in most forwarded calls.
    #[inline]
    fn is_surely_empty(&self, frame: &Frame) -> bool {
        let [Entry::Splat(Mixed::Local(slot))] = &*self.entries else {
            return false;
        };
        frame
            .local(*slot)
            .as_hash()
            .is_some_and(|hash| hash.is_empty())
    }

    pub fn build(&self, vm: &mut Vm, frame: &Frame) -> Result<Hash> {
        let hash = Hash::with_capacity(self.entries.len());
        for entry in &self.entries {
            match entry {
                Entry::Pair(key, value) => {
                    let (key, value) = (key.get(vm, frame)?, value.get(vm, frame)?);
                    frame.set_site(self.span);
                    hash.set(vm, key, value)?;
                }
                Entry::Splat(operand) => {
                    let Some(value) = operand.get(vm, frame)?.non_nil() else {
                        continue;
                    };
                    frame.set_site(self.span);
                    let other = vm.convert_to_hash(&value)?;
                    if hash.is_empty() && !other.is_by_identity() {
                        hash.replace_entries(&other);
                    } else {
                        other
                            .iter()
                            .try_for_each(|(key, value)| hash.set(vm, key, value))?;
                    }
                }
            }
        }
        Ok(hash)
    }
}

/// The arguments of a call, short of its block.
pub struct Arguments {
    pub elements: Box<[Element]>,
    pub keywords: Option<Entries>,
}

impl Arguments {
    /// Returns whether the last value is keywords.
    #[inline]
    pub fn collect(&self, vm: &mut Vm, frame: &Frame, values: &mut Values) -> Result<bool> {
        collect(&self.elements, vm, frame, values)?;
        let keywords = match (&self.keywords, self.elements.last()) {
            (Some(entries), _) if entries.is_surely_empty(frame) => None,
            (Some(entries), _) => Some(entries.build(vm, frame)?),
            (None, Some(Element::Splat(..))) => take_marked_keywords(values),
            _ => None,
        };
        let Some(keywords) = keywords.filter(|hash| !hash.is_empty()) else {
            return Ok(false);
        };
        values.push(keywords.into());
        Ok(true)
    }
}

/// Takes a last Hash that `ruby2_keywords` has marked, as keywords.
pub fn take_marked_keywords(values: &mut Values) -> Option<Hash> {
    let keywords = values
        .last()?
        .as_hash()
        .filter(|hash| hash.passes_as_keywords.get())?
        .copy();
    values.pop();
    Some(keywords)
}

/// The arguments that a call has collected, and holds until it ends.
struct Held<'a>(&'a Values);

impl Trace for Held<'_> {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.as_slice().trace(tracer);
    }
}

/// Where the block of a call comes from.
pub enum BlockSource {
    None,
    Literal(Rc<Code>),
    /// A literal that has not been lowered.
    Waiting(Rc<LazyCode>),
    /// `&:name`.
    Proc(Proc),
    /// `&block`, for the block parameter of the frame that is `depth` blocks out.
    Parameter {
        depth: usize,
        slot: usize,
    },
    /// `&value`.
    Value(Exec, Span),
}

/// The block of `frame` if its block parameter has not been made a Proc; the outer `None` if it has.
#[inline(always)]
pub fn unconverted_block(frame: &Frame) -> Option<Option<Block<'_>>> {
    let is_lazy = frame.existing_env().is_none()
        && frame
            .code()
            .is_some_and(|code| code.parameters.block_is_lazy);
    is_lazy.then(|| frame.block())
}

/// A node that reads a block parameter.
pub fn block_parameter(depth: usize, slot: usize) -> Operand {
    struct BlockParameter(usize, usize);
    impl crate::runtime::Node for BlockParameter {
        const TESTS: bool = true;

        fn eval(&self, _: &mut Vm, frame: &Frame) -> Result<Value> {
            let frame = frame.up(self.0);
            Ok(unconverted_block(frame).map_or_else(
                || frame.local(self.1),
                |block| block.map(Block::to_proc).into(),
            ))
        }

        fn test(&self, _: &mut Vm, frame: &Frame) -> Result<bool> {
            let frame = frame.up(self.0);
            Ok(unconverted_block(frame)
                .map_or_else(|| frame.local(self.1).is_truthy(), |block| block.is_some()))
        }
    }
    Exec::new(BlockParameter(depth, slot)).into()
}

impl BlockSource {
    /// Runs `call` with the block.
    #[inline(always)]
    pub fn with(
        &self,
        vm: &mut Vm,
        frame: &Frame,
        call: impl FnOnce(&mut Vm, Option<Block>) -> Result<Value>,
    ) -> Result<Value> {
        let literal;
        let mut converted = None;
        let block = match self {
            Self::None => None,
            Self::Literal(code) => {
                literal = BlockData::literal(code, frame);
                Some(literal.block())
            }
            Self::Waiting(code) => {
                literal = BlockData::waiting(code, frame);
                Some(literal.block())
            }
            Self::Proc(proc) => Some(proc.block()),
            Self::Parameter { depth, .. }
                if let Some(block) = unconverted_block(frame.up(*depth)) =>
            {
                block
            }
            _ => {
                converted = self.convert(vm, frame)?;
                None
            }
        };
        let result = vm.owning_any(converted, |vm, proc| {
            call(vm, proc.map(|proc| proc.block()).or(block))
        });
        match result {
            Err(unwind) if matches!(self, Self::Literal(_) | Self::Waiting(_)) => {
                vm.land_break(unwind, frame)
            }
            result => result,
        }
    }

    #[inline(never)]
    fn convert(&self, vm: &mut Vm, frame: &Frame) -> Result<Option<Proc>> {
        let value = match self {
            Self::Parameter { depth, slot } => frame.up(*depth).local(*slot),
            Self::Value(exec, span) => exec.eval(vm, frame).inspect(|_| frame.set_site(*span))?,
            _ => Value::NIL,
        };
        value
            .non_nil()
            .map(|value| vm.convert_to_proc(&value))
            .transpose()
    }

    /// Evaluates `arguments`, then the block, and runs `call` with both.
    #[inline]
    pub fn with_arguments(
        &self,
        arguments: &Arguments,
        vm: &mut Vm,
        frame: &Frame,
        call: impl FnOnce(&mut Vm, Args) -> Result<Value>,
    ) -> Result<Value> {
        let mut values = Values::new();
        let keywords = arguments.collect(vm, frame, &mut values)?;
        vm.owning(Held(&values), |vm, _| {
            self.with(vm, frame, |vm, block| {
                call(
                    vm,
                    Args {
                        values: &values,
                        keywords,
                        block,
                    },
                )
            })
        })
    }
}
