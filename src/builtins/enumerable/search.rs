//! The methods that look for elements, count them, or ask whether they pass a test.

use super::source::{Collection, Item, Source, takes_several};
use crate::builtins::enumerator::{Size, enumerator};
use crate::runtime::{Array, Block, Core, Hash, OrNil, Result, Value, Vm, methods, sym};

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
enum Test<'a> {
    Truth,
    Block(Block<'a>),
    Equal(Value),
    Pattern(Value),
}

impl<'a> Test<'a> {
    /// An argument wins over a block.
    #[inline]
    fn new(vm: &mut Vm, argument: Option<Self>, block: Option<Block<'a>>) -> Result<Self> {
        if argument.is_some() && block.is_some() {
            vm.warn("given block not used")?;
        }
        Ok(argument.or(block.map(Self::Block)).unwrap_or(Self::Truth))
    }

    #[inline(always)]
    fn passes(&self, vm: &mut Vm, item: Item) -> Result<bool> {
        match self {
            Self::Truth => Ok(item.value().is_truthy()),
            Self::Block(block) => Ok(item.spread(vm, *block)?.is_truthy()),
            Self::Equal(wanted) => vm.equal(&item.value(), wanted),
            Self::Pattern(pattern) => vm.case_equal(pattern, &item.value()),
        }
    }

    /// The position of the element at which the test has given `outcome` for the `nth` time, or else how
    /// many times it did.
    fn seek(
        &self,
        vm: &mut Vm,
        source: &impl Source,
        outcome: bool,
        nth: usize,
    ) -> Result<Result<usize, usize>> {
        let (mut seen, mut hits) = (0, 0);
        let position = source.find_map(vm, |vm, item| {
            seen += 1;
            hits += usize::from(self.passes(vm, item)? == outcome);
            Ok((hits >= nth).then_some(seen - 1))
        })?;
        Ok(position.ok_or(hits))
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
    let found = this.find_map(vm, |vm, item| {
        let answer = match &item {
            Item::Entry(key, value) if takes_several(block) => {
                block.call2(vm, key.clone(), value.clone())?
            }
            _ => item.offer(vm, block)?,
        };
        Ok(answer.is_truthy().then(|| item.value()))
    })?;
    match (found, fallback) {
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
        Test::Truth => enumerator(vm, Size::Unknown),
        test => Ok(test.seek(vm, &this, true, 1)?.ok().into()),
    }
}

fn includes(vm: &mut Vm, this: Collection, wanted: Value) -> Result<bool> {
    Ok(Test::Equal(wanted).seek(vm, &this, true, 1)?.is_ok())
}

fn count<S: Source>(
    vm: &mut Vm,
    this: S,
    wanted: Option<Value>,
    block: Option<Block>,
) -> Result<usize> {
    let test = Test::new(vm, wanted.map(Test::Equal), block)?;
    let mut count = 0;
    this.for_each(vm, |vm, item| {
        count += usize::from(matches!(test, Test::Truth) || test.passes(vm, item)?);
        Ok(())
    })?;
    Ok(count)
}

fn count_in_array(
    vm: &mut Vm,
    this: Array,
    wanted: Option<Value>,
    block: Option<Block>,
) -> Result<usize> {
    if wanted.is_none() && block.is_none() {
        Ok(this.len())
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
        .seek(vm, &this, false, 1)?
        .is_err())
}

fn any<S: Source>(
    vm: &mut Vm,
    this: S,
    pattern: Option<Value>,
    block: Option<Block>,
) -> Result<bool> {
    Ok(Test::new(vm, pattern.map(Test::Pattern), block)?
        .seek(vm, &this, true, 1)?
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
    Ok(Test::new(vm, pattern.map(Test::Pattern), block)?.seek(vm, &this, true, 2)? == Err(1))
}
