//! The methods that look for elements, count them, or ask whether they pass a test.

use std::cell::Cell;

use super::source::{Collection, Item, Source, takes_several};
use crate::builtins::enumerator::{Size, enumerator};
use crate::runtime::{
    Array, Block, Core, Flow, Hash, Memo, OrNil, Result, Trace, Tracer, Value, Vm, methods, sym,
};

pub fn install() {
    Core::Enumerable.get().define(methods! {
        "find" | "detect" => find,
        "find_index" => find_index::<Collection>,
        "include?" | "member?" => includes,
        "count" => count::<Collection>,
        "all?" => all::<Collection>,
        "any?" => any::<Collection>,
        "none?" => none::<Collection>,
        "one?" => one::<Collection>,
    });
    Core::Array.get().define(methods! {
        "index" | "find_index" => find_index::<Array>,
        "count" => count_in_array,
        "all?" => all::<Array>,
        "any?" => any::<Array>,
        "none?" => none::<Array>,
        "one?" => one::<Array>,
    });
    Core::Hash.get().define(methods! { "any?" => any::<Hash> });
}

/// What an element has to satisfy.
#[derive(Clone)]
enum Test {
    /// The method's block, or with none, being true.
    Block,
    Equal(Value),
    Pattern(Value),
}

impl Trace for Test {
    fn trace(&self, tracer: &mut Tracer) {
        if let Self::Equal(value) | Self::Pattern(value) = self {
            value.trace(tracer);
        }
    }
}

impl Test {
    /// An argument wins over a block.
    #[inline]
    fn new(vm: &mut Vm, argument: Option<Self>, block: Option<Block>) -> Result<Self> {
        if argument.is_some() && block.is_some() {
            vm.warn("given block not used")?;
        }
        Ok(argument.unwrap_or(Self::Block))
    }

    #[inline(always)]
    fn passes(&self, vm: &mut Vm, block: Option<Block>, item: Item) -> Result<bool> {
        match (self, block) {
            (Self::Block, Some(block)) => Ok(item.spread(vm, block)?.is_truthy()),
            (Self::Block, None) => Ok(item.value().is_truthy()),
            (Self::Equal(wanted), _) => vm.equal(&item.value(), wanted),
            (Self::Pattern(pattern), _) => vm.case_equal(pattern, &item.value()),
        }
    }

    /// The position of the element at which the test has given `outcome` for the `nth` time, or else how
    /// many times it did.
    fn seek(
        self,
        vm: &mut Vm,
        source: &impl Source,
        block: Option<Block>,
        (outcome, nth): (bool, usize),
    ) -> Result<Result<usize, usize>> {
        let state = (self, Cell::new(0), Cell::new(0));
        let (_, seen, hits) = source.walk(
            vm,
            block,
            state,
            move |vm, block, (test, seen, hits), item| {
                let is_hit = test.passes(vm, block, item)? == outcome;
                seen.set(seen.get() + 1);
                hits.set(hits.get() + usize::from(is_hit));
                Ok(Flow::stop_if(is_hit && hits.get() >= nth))
            },
        )?;
        Ok(if hits.get() >= nth {
            Ok(seen.get() - 1)
        } else {
            Err(hits.get())
        })
    }
}

fn find(
    vm: &mut Vm,
    this: Collection,
    OrNil(fallback): OrNil<Value>,
    block: Option<Block>,
) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::Unknown);
    };
    let found = this.yield_each(
        vm,
        block,
        Memo::new(None::<Value>),
        |vm, block, found, item| {
            let answer = match &item {
                Item::Entry(key, value) if takes_several(block) => {
                    block.call2(vm, key.clone(), value.clone())?
                }
                _ => item.offer(vm, block)?,
            };
            if answer.is_truthy() {
                found.replace(Some(item.value()));
            }
            Ok(Flow::stop_if(answer.is_truthy()))
        },
    )?;
    match (found.into_inner(), fallback) {
        (None, Some(fallback)) => vm.send(&fallback, sym!("call"), &[]),
        (found, _) => Ok(found.into()),
    }
}

fn find_index<S: Source>(
    vm: &mut Vm,
    this: S,
    wanted: Option<Value>,
    block: Option<Block>,
) -> Result<Value> {
    match Test::new(vm, wanted.map(Test::Equal), block)? {
        Test::Block if block.is_none() => enumerator(vm, Size::Unknown),
        test => Ok(test.seek(vm, &this, block, (true, 1))?.ok().into()),
    }
}

fn includes(vm: &mut Vm, this: Collection, wanted: Value) -> Result<bool> {
    Ok(Test::Equal(wanted)
        .seek(vm, &this, None, (true, 1))?
        .is_ok())
}

fn count<S: Source>(
    vm: &mut Vm,
    this: S,
    wanted: Option<Value>,
    block: Option<Block>,
) -> Result<usize> {
    let counts_all = wanted.is_none() && block.is_none();
    let state = (Test::new(vm, wanted.map(Test::Equal), block)?, Cell::new(0));
    let (_, count) = this.walk(vm, block, state, move |vm, block, (test, count), item| {
        let passes = counts_all || test.passes(vm, block, item)?;
        count.set(count.get() + usize::from(passes));
        Ok(())
    })?;
    Ok(count.get())
}

fn count_in_array(
    vm: &mut Vm,
    this: Array,
    wanted: Option<Value>,
    block: Option<Block>,
) -> Result<usize> {
    if wanted.is_none() && block.is_none() {
        Ok(this.len())
    } else if let (Some(wanted), None) = (wanted.as_ref().and_then(Value::as_int), block)
        && let Some(numbers) = this.small_integers(vm)
    {
        Ok(numbers.filter(|&number| number == wanted).count())
    } else {
        count(vm, this, wanted, block)
    }
}

fn all<S: Source>(
    vm: &mut Vm,
    this: S,
    pattern: Option<Value>,
    block: Option<Block>,
) -> Result<bool> {
    Ok(Test::new(vm, pattern.map(Test::Pattern), block)?
        .seek(vm, &this, block, (false, 1))?
        .is_err())
}

fn any<S: Source>(
    vm: &mut Vm,
    this: S,
    pattern: Option<Value>,
    block: Option<Block>,
) -> Result<bool> {
    Ok(Test::new(vm, pattern.map(Test::Pattern), block)?
        .seek(vm, &this, block, (true, 1))?
        .is_ok())
}

fn none<S: Source>(
    vm: &mut Vm,
    this: S,
    pattern: Option<Value>,
    block: Option<Block>,
) -> Result<bool> {
    Ok(!any(vm, this, pattern, block)?)
}

fn one<S: Source>(
    vm: &mut Vm,
    this: S,
    pattern: Option<Value>,
    block: Option<Block>,
) -> Result<bool> {
    Ok(
        Test::new(vm, pattern.map(Test::Pattern), block)?.seek(vm, &this, block, (true, 2))?
            == Err(1),
    )
}
