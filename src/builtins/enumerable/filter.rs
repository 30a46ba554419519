//! The methods that keep some of the elements.

use std::cell::Cell;
use std::slice::from_ref;

use super::source::{Collection, Source, gather};
use super::take_from;
use crate::builtins::enumerator::{Size, enumerator};
use crate::runtime::{
    Array, Block, Core, Flow, Hash, Memo, Result, Value, Vm, methods, raise, sym,
};

pub fn install() {
    Core::Enumerable.get().define(methods! {
        "select" | "filter" | "find_all" => filter::<Collection, true>,
        "reject" => filter::<Collection, false>,
        "filter_map" => filter_map,
        "grep" => grep::<true>,
        "grep_v" => grep::<false>,
        "compact" => compact::<Collection>,
        "uniq" => uniq::<Collection>,
        "first" => first,
        "take" => take,
        "take_while" => take_while::<Collection>,
        "drop" => drop_first,
        "drop_while" => drop_while::<Collection>,
    });
    Core::Array.get().define(methods! {
        "select" | "filter" => filter::<Array, true>,
        "reject" => filter::<Array, false>,
        "compact" => compact::<Array>,
        "uniq" => uniq::<Array>,
        "uniq!" => uniq_in_place,
        "take_while" => take_while::<Array>,
        "drop_while" => drop_while::<Array>,
    });
}

fn filter<S: Source, const KEEP: bool>(
    vm: &mut Vm,
    this: S,
    block: Option<Block>,
) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    let kept = this.yield_each(vm, block, Array::new(), |vm, block, kept, item| {
        if item.offer(vm, block)?.is_truthy() == KEEP {
            gather(vm, kept, item.value())?;
        }
        Ok(())
    })?;
    Ok(kept.into())
}

fn filter_map(vm: &mut Vm, this: Collection, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    let kept = this.yield_each(vm, block, Array::new(), |vm, block, kept, item| {
        let answer = item.spread(vm, block)?;
        if answer.is_truthy() {
            gather(vm, kept, answer)
        } else {
            Ok(())
        }
    })?;
    Ok(kept.into())
}

fn grep<const KEEP: bool>(
    vm: &mut Vm,
    this: Collection,
    pattern: Value,
    block: Option<Block>,
) -> Result<Array> {
    // With no block to read it, a Regexp leaves `$~` alone.
    let is_quiet =
        block.is_none() && pattern.is_a(Core::Regexp.get()) && pattern.has_builtin(sym!("==="));
    let state = (pattern, Array::new());
    let (_, kept) = this.walk(vm, block, state, move |vm, block, (pattern, kept), item| {
        let element = item.value();
        let matches = if is_quiet {
            matches_quietly(vm, pattern, &element)?
        } else {
            vm.case_equal(pattern, &element)?
        };
        if matches != KEEP {
            return Ok(());
        }
        let result = match block {
            Some(block) => {
                // The match was made under `each`, whose `$~` the block cannot see.
                if let Some(frame) = block.outer_frame() {
                    vm.share_last_match(frame);
                }
                block.call1(vm, element)?
            }
            None => element,
        };
        gather(vm, kept, result)
    })?;
    Ok(kept)
}

fn matches_quietly(vm: &mut Vm, regexp: &Value, element: &Value) -> Result<bool> {
    let text = match element.as_sym() {
        Some(_) => element.clone(),
        None => vm.try_to_str(element)?.into(),
    };
    Ok(!text.is_nil()
        && vm
            .send(regexp, sym!("match?"), from_ref(&text))?
            .is_truthy())
}

fn compact<S: Source>(vm: &mut Vm, this: S) -> Result<Vec<Value>> {
    let mut elements = this.elements(vm)?;
    elements.retain(|element| !element.is_nil());
    Ok(elements)
}

fn uniq<S: Source>(vm: &mut Vm, this: S, block: Option<Block>) -> Result<Array> {
    let state = (Hash::with_capacity(this.expected()), Array::new());
    let (_, kept) = this.walk(vm, block, state, |vm, block, (seen, kept), item| {
        let key = block.map(|block| item.spread(vm, block)).transpose()?;
        let element = item.value();
        if seen.add_member(vm, key.unwrap_or_else(|| element.clone()))? {
            gather(vm, kept, element)?;
        }
        Ok(())
    })?;
    Ok(kept)
}

fn uniq_in_place(vm: &mut Vm, this: Array, block: Option<Block>) -> Result<Option<Array>> {
    vm.check_frozen(&this)?;
    if this.len() < 2 {
        return Ok(None);
    }
    let kept = uniq(vm, this.clone(), block)?;
    if kept.len() == this.len() {
        return Ok(None);
    }
    vm.check_frozen(&this)?;
    this.replace(vm, kept.to_vec());
    Ok(Some(this))
}

fn first(vm: &mut Vm, this: Collection, count: Option<i64>) -> Result<Value> {
    match count {
        Some(count) => take(vm, this, count).map(Value::from),
        None => this
            .walk(vm, None, Memo::new(Value::NIL), |_, _, first, item| {
                first.replace(item.value());
                Ok(Flow::Stop)
            })
            .map(Memo::into_inner),
    }
}

fn take(vm: &mut Vm, this: Collection, count: i64) -> Result<Array> {
    let Ok(count) = usize::try_from(count) else {
        raise!(vm, ArgumentError, "attempt to take negative size");
    };
    take_from(vm, &this.0, count)
}

fn take_while<S: Source>(vm: &mut Vm, this: S, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::Unknown);
    };
    let kept = this.yield_each(vm, block, Array::new(), |vm, block, kept, item| {
        if !item.spread(vm, block)?.is_truthy() {
            return Ok(Flow::Stop);
        }
        gather(vm, kept, item.value()).map(|()| Flow::Next)
    })?;
    Ok(kept.into())
}

fn drop_first(vm: &mut Vm, this: Collection, count: i64) -> Result<Array> {
    if count < 0 {
        raise!(vm, ArgumentError, "attempt to drop negative size");
    }
    let state = (Cell::new(count), Array::new());
    let (_, kept) = this.walk(vm, None, state, |vm, _, (count, kept), item| {
        if count.get() == 0 {
            return gather(vm, kept, item.value());
        }
        count.set(count.get() - 1);
        Ok(())
    })?;
    Ok(kept)
}

fn drop_while<S: Source>(vm: &mut Vm, this: S, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::Unknown);
    };
    let kept = this.yield_each(vm, block, Array::new(), |vm, block, kept, item| {
        if kept.is_empty() && item.offer(vm, block)?.is_truthy() {
            return Ok(());
        }
        gather(vm, kept, item.value())
    })?;
    Ok(kept.into())
}
