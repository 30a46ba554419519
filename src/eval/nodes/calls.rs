//! Method calls and `yield`.

use super::arguments::{Arguments, BlockSource, unconverted_block};
use super::node;
use super::operand::{Mixed, Operand};
use super::plain_call::without_block;
use crate::runtime::{
    Args, Block, CallSite, Core, Exec, Frame, KeywordSite, Result, Sym, Unwind, Value, Vm, sym,
};
use crate::syntax::Span;

/// Picks the instance of a function, generic over a count, for the length of a list of operands.
macro_rules! by_count {
    ($count:expr, [$($n:literal),*], $function:ident $arguments:tt, else $otherwise:expr) => {
        match $count {
            $($n => $function::<$n> $arguments,)*
            _ => $otherwise,
        }
    };
}

fn with_block<const N: usize>(
    receiver: Operand,
    operands: Vec<Operand>,
    block: BlockSource,
    site: CallSite,
) -> Exec {
    let (receiver, operands) = (Mixed::from(receiver), Mixed::array::<N>(operands));
    node(move |vm, frame| {
        let receiver = receiver.get(vm, frame)?;
        let values = Mixed::get_all(&operands, vm, frame)?;
        block.with(
            vm,
            frame,
            #[inline(always)]
            |vm, block| site.call_owning(vm, frame, receiver, values, block),
        )
    })
}

/// A call with positional arguments alone.
pub fn positional_call(
    receiver: Operand,
    operands: Vec<Operand>,
    block: BlockSource,
    site: CallSite,
) -> Exec {
    let general = |receiver, operands, block, site| {
        general_call(receiver, Arguments::positional(operands), block, site)
    };
    if matches!(block, BlockSource::None) {
        by_count!(
            operands.len(), [0, 1, 2, 3, 4, 5, 6], without_block(receiver, operands, site),
            else general(receiver, operands, block, site)
        )
    } else {
        by_count!(
            operands.len(), [0, 1, 2], with_block(receiver, operands, block, site),
            else general(receiver, operands, block, site)
        )
    }
}

pub fn general_call(
    receiver: Operand,
    arguments: Arguments,
    block: BlockSource,
    site: CallSite,
) -> Exec {
    let receiver = Mixed::from(receiver);
    node(move |vm, frame| {
        let receiver = receiver.get(vm, frame)?;
        vm.owning(receiver, |vm, receiver| {
            block.with_arguments(&arguments, vm, frame, |vm, args| {
                site.call_with(vm, frame, receiver, args)
            })
        })
    })
}

/// A call whose last operands are the values of the keywords `names`.
pub fn keyword_call(
    receiver: Operand,
    operands: Vec<Operand>,
    names: Vec<Sym>,
    block: BlockSource,
    site: CallSite,
) -> Exec {
    let (receiver, site) = (Mixed::from(receiver), KeywordSite::new(site, names));
    by_count!(
        operands.len(), [1, 2, 3, 4, 5, 6], few_keywords(receiver, operands, block, site),
        else {
            let arguments = Arguments::positional(operands);
            node(move |vm, frame| {
                let receiver = receiver.get(vm, frame)?;
                block.with_arguments(&arguments, vm, frame, |vm, args| {
                    site.call_with(vm, frame, &receiver, args)
                })
            })
        }
    )
}

fn few_keywords<const N: usize>(
    receiver: Mixed,
    operands: Vec<Operand>,
    block: BlockSource,
    site: KeywordSite,
) -> Exec {
    let operands = Mixed::array::<N>(operands);
    node(move |vm, frame| {
        let receiver = receiver.get(vm, frame)?;
        let values = Mixed::get_all(&operands, vm, frame)?;
        block.with(vm, frame, |vm, block| {
            site.call(vm, frame, &receiver, values, block)
        })
    })
}

#[cold]
fn no_block(vm: &mut Vm) -> Unwind {
    vm.error_with(
        Core::LocalJumpError.get(),
        "no block given (yield)".into(),
        &[(sym!("reason"), sym!("noreason").into())],
    )
}

#[inline(always)]
fn yielded_to<'a>(vm: &mut Vm, frame: &'a Frame, depth: usize, span: Span) -> Result<Block<'a>> {
    frame.set_site(span);
    frame.up(depth).block().ok_or_else(|| no_block(vm))
}

fn fixed_yield<const N: usize>(operands: Vec<Operand>, depth: usize, span: Span) -> Exec {
    let operands = Mixed::array::<N>(operands);
    node(move |vm, frame| {
        let values = Mixed::get_all(&operands, vm, frame)?;
        yielded_to(vm, frame, depth, span)?.yield_values(vm, values)
    })
}

/// `yield` to the block of the method that is `depth` blocks out.
pub fn positional_yield(operands: Vec<Operand>, depth: usize, span: Span) -> Exec {
    by_count!(
        operands.len(), [0, 1, 2, 3], fixed_yield(operands, depth, span),
        else general_yield(Arguments::positional(operands), depth, span)
    )
}

pub fn general_yield(arguments: Arguments, depth: usize, span: Span) -> Exec {
    node(move |vm, frame| {
        BlockSource::None.with_arguments(&arguments, vm, frame, |vm, args| {
            yielded_to(vm, frame, depth, span)?.call_with(vm, args)
        })
    })
}

/// `block.call(...)` on a block parameter, without making a Proc of the block.
pub fn block_parameter_call(
    depth: usize,
    slot: usize,
    operands: Vec<Operand>,
    site: CallSite,
) -> Exec {
    let arguments = Arguments::positional(operands);
    node(move |vm, frame| {
        let holder = frame.up(depth);
        let before = unconverted_block(holder)
            .is_none()
            .then(|| holder.local(slot));
        BlockSource::None.with_arguments(&arguments, vm, frame, |vm, args| {
            match (before, holder.block()) {
                (None, Some(block)) if block.is_literal() => {
                    frame.set_site(site.span);
                    block.call(vm, args.values)
                }
                (before, block) => {
                    let receiver = before.unwrap_or_else(|| block.map(Block::to_proc).into());
                    site.call_with(vm, frame, &receiver, args)
                }
            }
        })
    })
}

/// `block_given?`, which needs no call while it is the builtin.
pub fn block_given(depth: usize, site: CallSite) -> Exec {
    node(
        move |vm, frame| match site.method(vm, frame, frame.this()) {
            Ok(method) if method.is_builtin() => Ok(Value::bool(frame.up(depth).block().is_some())),
            _ => site.call_with(vm, frame, frame.this(), Args::default()),
        },
    )
}

impl Arguments {
    fn positional(operands: Vec<Operand>) -> Self {
        let elements = operands
            .into_iter()
            .map(|operand| super::arguments::Element::One(operand.into()))
            .collect();
        Self {
            elements,
            keywords: None,
        }
    }
}
