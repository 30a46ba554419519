//! The methods that reduce the elements to one value.

use super::source::{Collection, Source};
use crate::runtime::{
    Args, Array, Block, Core, Memo, Result, Sym, Trace, Tracer, Value, Vm, methods,
    operators_are_intact, sym,
};

pub fn install() {
    Core::Enumerable.get().define(methods! {
        "inject" | "reduce" => inject,
        "sum" => sum_collection,
    });
    Core::Array.get().define(methods! { "sum" => sum::<Array> });
}

fn inject(vm: &mut Vm, this: Collection, values: &[Value], block: Option<Block>) -> Result<Value> {
    let (start, operator) = match (values, block) {
        ([] | [_], Some(block)) => match block.symbol() {
            Some(operator) => (values.first(), operator),
            None => {
                return fold(
                    vm,
                    &this,
                    Some(block),
                    values.first(),
                    |vm, block, total, next| {
                        block
                            .expect("the fold was given a block")
                            .call2(vm, total, next)
                    },
                );
            }
        },
        ([operator], None) => (None, vm.convert_to_sym(operator)?),
        ([start, operator], _) => {
            if block.is_some() {
                vm.warn_verbose("given block not used")?;
            }
            (Some(start), vm.convert_to_sym(operator)?)
        }
        _ => return Err(vm.arity_error(values.len(), 1, Some(2))),
    };
    if operator == sym!("+")
        && let Some(sum) = sum_of_integers(vm, &this, start)
    {
        return Ok(sum);
    }
    fold(vm, &this, None, start, move |vm, _, total, next| {
        apply(vm, &total, operator, next)
    })
}

fn sum_of_integers(vm: &Vm, this: &impl Source, start: Option<&Value>) -> Option<Value> {
    let start = start.map_or(Some(0), Value::as_int)?;
    let sum: i128 = this.small_integers(vm)?.map(i128::from).sum();
    Some((sum + i128::from(start)).into())
}

fn sum_of_floats(vm: &Vm, this: &impl Source, start: Option<&Value>) -> Option<Value> {
    let start = start.map_or(Some(0.0), Value::as_real)?;
    let elements = this.as_slice(vm).filter(|elements| !elements.is_empty())?;
    let add = |sum, element: &Value| Some(add_compensated(sum, element.as_float()?));
    let (total, error) = elements.iter().try_fold((start, 0.0), add)?;
    Some((total + error).into())
}

#[inline(always)]
fn fold(
    vm: &mut Vm,
    this: &Collection,
    block: Option<Block>,
    start: Option<&Value>,
    combine: impl Fn(&mut Vm, Option<Block>, Value, Value) -> Result<Value> + Copy + 'static,
) -> Result<Value> {
    let total = Memo::new(start.cloned());
    let total = this.walk(vm, block, total, move |vm, block, total, item| {
        let next = match total.get() {
            Some(total) => combine(vm, block, total, item.value())?,
            None => item.value(),
        };
        total.replace(Some(next));
        Ok(())
    })?;
    Ok(total.into_inner().into())
}

#[inline]
fn apply(vm: &mut Vm, left: &Value, operator: Sym, right: Value) -> Result<Value> {
    if operator == sym!("+")
        && operators_are_intact()
        && let Some(sum) = left.add_ints(&right)
    {
        return Ok(sum);
    }
    vm.call_public(left, operator, Args::new(&[right]))
}

/// A running sum. It only ever moves down this list.
#[derive(Clone)]
enum Sum {
    /// An Integer or a Rational.
    Exact(Value),
    /// With the rounding errors so far, which Kahan-Babuska summation adds back at the end.
    Float {
        total: f64,
        error: f64,
    },
    Other(Value),
}

impl Trace for Sum {
    fn trace(&self, tracer: &mut Tracer) {
        if let Self::Exact(total) | Self::Other(total) = self {
            total.trace(tracer);
        }
    }
}

fn is_exact(value: &Value) -> bool {
    value.is_integer() || value.is_a(Core::Numeric.get()) && value.class_name() == "Rational"
}

#[inline(always)]
fn add_compensated((total, error): (f64, f64), term: f64) -> (f64, f64) {
    let sum = total + term;
    let (large, small) = if total.abs() >= term.abs() {
        (total, term)
    } else {
        (term, total)
    };
    (
        sum,
        if sum.is_finite() {
            error + ((large - sum) + small)
        } else {
            error
        },
    )
}

impl Sum {
    fn new(start: Value) -> Self {
        match start.as_float() {
            Some(total) => Self::Float { total, error: 0.0 },
            None if is_exact(&start) => Self::Exact(start),
            None => Self::Other(start),
        }
    }

    /// Adds a term if that takes no call, and says whether it did.
    #[inline(always)]
    fn add_quickly(&mut self, term: &Value) -> bool {
        match self {
            Self::Exact(total) => total.add_ints(term).map(|sum| *total = sum).is_some(),
            Self::Float { total, error } => term
                .as_real()
                .map(|term| (*total, *error) = add_compensated((*total, *error), term))
                .is_some(),
            Self::Other(_) => false,
        }
    }

    #[inline(never)]
    fn plus(mut self, vm: &mut Vm, term: Value) -> Result<Self> {
        if self.add_quickly(&term) {
            return Ok(self);
        }
        match &self {
            Self::Exact(total) if is_exact(&term) => {
                vm.send(total, sym!("+"), &[term]).map(Self::Exact)
            }
            Self::Exact(total) if term.as_float().is_some() => {
                let total = vm.convert_to_f64(total)?;
                Self::Float { total, error: 0.0 }.plus(vm, term)
            }
            Self::Float { .. } if is_exact(&term) => {
                let term = Value::float(vm.convert_to_f64(&term)?);
                self.plus(vm, term)
            }
            _ => vm.send(&self.value(), sym!("+"), &[term]).map(Self::Other),
        }
    }

    fn value(&self) -> Value {
        match self {
            Self::Exact(total) | Self::Other(total) => total.clone(),
            Self::Float { total, error } => Value::float(total + error),
        }
    }
}

/// Ruby reads a Hash here without its `each`, which is then missing from backtraces.
fn sum_collection(
    vm: &mut Vm,
    this: Collection,
    start: Option<Value>,
    block: Option<Block>,
) -> Result<Value> {
    match this.0.as_hash() {
        Some(hash) if this.builtin_each(vm, Core::Hash).is_some() => {
            sum(vm, hash.clone(), start, block)
        }
        _ => sum(vm, this, start, block),
    }
}

fn sum<S: Source>(
    vm: &mut Vm,
    this: S,
    start: Option<Value>,
    block: Option<Block>,
) -> Result<Value> {
    if block.is_none()
        && let Some(sum) = sum_of_integers(vm, &this, start.as_ref())
            .or_else(|| sum_of_floats(vm, &this, start.as_ref()))
    {
        return Ok(sum);
    }
    let sum = Memo::new(Sum::new(start.unwrap_or(Value::int(0))));
    let sum = this.walk(vm, block, sum, |vm, block, sum, item| {
        let (term, item) = match block {
            Some(block) => (item.offer(vm, block)?, Some(item)),
            None => (item.value(), None),
        };
        if !sum.change(|sum| sum.add_quickly(&term)) {
            let next = sum.get().plus(vm, term.clone()).map_err(|unwind| {
                let element = item.map_or_else(|| term.clone(), |item| item.value());
                unwind.blaming_elements(vm, |_| vec![(element, term)])
            })?;
            sum.replace(next);
        }
        Ok(())
    })?;
    Ok(sum.into_inner().value())
}
