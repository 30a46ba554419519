//! Counting loops: `times`, `upto`, `downto` and `step`.

use std::slice::from_ref;

use num_integer::Integer;
use num_traits::Signed;

use super::generic::is_positive;
use super::{float_to_integer, is_numeric};
use crate::builtins::enumerator::{Size, enumerator};
use crate::runtime::{Array, Block, Core, Keywords, Result, Value, Vm, methods, raise, sym};

pub fn install() {
    Core::Enumerator
        .get()
        .define_private(methods! { "__count_steps" => count_steps });
    Core::Integer
        .get()
        .define(methods! { "times" => times, "upto" => count_to::<1>, "downto" => count_to::<-1> });
    Core::Numeric.get().define(methods! { "step" => step });
    Core::Enumerator
        .get()
        .constants_in_ruby("arithmetic_sequence", &["ArithmeticSequence"]);
}

/// Yields `first...end`.
#[inline(never)]
pub fn count_up(vm: &mut Vm, first: i64, end: i64, block: Block) -> Result<()> {
    for number in first..end {
        block.yield_values(vm, [Value::int(number)])?;
    }
    Ok(())
}

/// Yields from `first` down to `last`.
#[inline(never)]
pub fn count_down(vm: &mut Vm, first: i64, last: i64, block: Block) -> Result<()> {
    for number in (last..first + 1).rev() {
        block.yield_values(vm, [Value::int(number)])?;
    }
    Ok(())
}

/// Numbers at equal steps. A `last` of nil is never reached.
pub struct Progression {
    pub first: Value,
    pub last: Value,
    pub step: Value,
    pub exclusive: bool,
}

impl Progression {
    pub fn inclusive(first: &Value, last: &Value, step: i64) -> Self {
        Self {
            first: first.clone(),
            last: last.clone(),
            step: step.into(),
            exclusive: false,
        }
    }

    /// The first, the last and the step, if any of them is a Float.
    fn floats(&self, vm: &mut Vm) -> Result<Option<[f64; 3]>> {
        if [&self.first, &self.last, &self.step]
            .iter()
            .all(|part| part.as_float().is_none())
        {
            return Ok(None);
        }
        let (first, step) = (
            vm.convert_to_f64(&self.first)?,
            vm.convert_to_f64(&self.step)?,
        );
        let last = if self.last.is_nil() {
            f64::INFINITY.copysign(step)
        } else {
            vm.convert_to_f64(&self.last)?
        };
        Ok(Some([first, last, step]))
    }

    /// How many Floats there are. The operands are seldom exactly the decimals that were written, so a step that ends
    /// within their rounding errors of `last` counts as landing on it.
    fn float_count(&self, [first, last, step]: [f64; 3]) -> f64 {
        // With the signs flipped for a falling progression, only a rising one is left.
        let [first, last, step] = [first, last, step].map(|number| number * step.signum());
        let span = last - first;
        if step == 0.0 {
            return f64::INFINITY;
        } else if step.is_infinite() {
            return u8::from(first <= last).into();
        } else if span.is_nan() || span < 0.0 {
            return 0.0;
        }
        let (steps, blur) = (
            span / step,
            (first.abs() + last.abs() + span) * f64::EPSILON,
        );
        let nearest = steps.round();
        if (nearest - steps).abs() > blur / step {
            return steps.ceil();
        }
        let landing_counts = !self.exclusive || nearest * step + first < last;
        nearest + f64::from(u8::from(landing_counts))
    }

    pub fn size(&self, vm: &mut Vm) -> Result<Value> {
        if let Some(floats) = self.floats(vm)? {
            let count = self.float_count(floats);
            return if count.is_finite() {
                float_to_integer(vm, count)
            } else {
                Ok(count.into())
            };
        }
        if self.last.is_nil() {
            return Ok(f64::INFINITY.into());
        }
        if let (Some(first), Some(last), Some(step)) =
            (self.first.to_big(), self.last.to_big(), self.step.to_big())
            && step.bits() > 0
        {
            let span = last - first - step.signum() * u8::from(self.exclusive);
            return Ok((span.div_floor(&step) + 1_u8).max(0.into()).into());
        }
        let beyond = if is_positive(vm, self.step.clone())? {
            sym!(">")
        } else {
            sym!("<")
        };
        if vm
            .send(&self.first, beyond, from_ref(&self.last))?
            .is_truthy()
        {
            return Ok(Value::int(0));
        }
        let span = vm.send(&self.last, sym!("-"), from_ref(&self.first))?;
        let steps = vm.send(&span, sym!("div"), from_ref(&self.step))?;
        let covered = vm.send(&steps, sym!("*"), from_ref(&self.step))?;
        let ends_on_last = self.exclusive && vm.equal(&covered, &span)?;
        vm.send(&steps, sym!("+"), &[Value::int((!ends_on_last).into())])
    }

    /// Yields each number. The step must not be zero.
    pub fn each(&self, vm: &mut Vm, block: Block) -> Result<()> {
        if let (Some(mut number), Some(last), Some(step)) =
            (self.first.as_int(), self.last.as_int(), self.step.as_int())
        {
            let last = last - step.signum() * i64::from(self.exclusive);
            while if step > 0 {
                number <= last
            } else {
                number >= last
            } {
                block.yield_values(vm, [Value::int(number)])?;
                number += step;
            }
            return Ok(());
        }
        let is_rising = is_positive(vm, self.step.clone())?;
        let Some(floats @ [first, last, step]) = self.floats(vm)? else {
            return self.each_by_sending(vm, is_rising, block);
        };
        let (count, mut index) = (self.float_count(floats), 0.0);
        while index < count {
            let number = if step.is_infinite() {
                first
            } else {
                index * step + first
            };
            let overshoots = !self.exclusive
                && if is_rising {
                    number > last
                } else {
                    number < last
                };
            block.call1(vm, Value::float(if overshoots { last } else { number }))?;
            index += 1.0;
        }
        Ok(())
    }

    /// `each` by the numbers' own operators, so that Integers stay Integers whatever the limit is.
    pub fn each_by_sending(&self, vm: &mut Vm, is_rising: bool, block: Block) -> Result<()> {
        let beyond = match (is_rising, self.exclusive) {
            (true, false) => sym!(">"),
            (true, true) => sym!(">="),
            (false, false) => sym!("<"),
            (false, true) => sym!("<="),
        };
        let mut number = self.first.clone();
        while self.last.is_nil() || !vm.send(&number, beyond, from_ref(&self.last))?.is_truthy() {
            block.call1(vm, number.clone())?;
            number = match number.add_ints(&self.step) {
                Some(sum) => sum,
                None => vm.send(&number, sym!("+"), from_ref(&self.step))?,
            };
        }
        Ok(())
    }

    /// The Enumerator::ArithmeticSequence that the running builtin gives when it has no block.
    pub fn into_sequence(self, vm: &mut Vm) -> Result<Value> {
        let call = vm.frames().next().map(|frame| {
            let (values, keywords) = frame.args().split_keywords();
            let name = frame.own_method().map(|method| method.name);
            [
                frame.this().clone(),
                name.into(),
                Array::from_slice(values).into(),
                keywords.cloned().into(),
            ]
        });
        let parts = [self.first, self.last, self.step, self.exclusive.into()];
        let class = vm.constant_at("Enumerator::ArithmeticSequence")?;
        vm.send(
            &class,
            sym!("__build"),
            &[call.unwrap_or_default(), parts].concat(),
        )
    }
}

fn times(vm: &mut Vm, this: Value, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(
            vm,
            Size::With(|vm, this, _| {
                Ok(if is_positive(vm, this.clone())? {
                    this.clone()
                } else {
                    Value::int(0)
                })
            }),
        );
    };
    let Some(count) = this.as_int() else {
        Progression {
            exclusive: true,
            ..Progression::inclusive(&Value::int(0), &this, 1)
        }
        .each(vm, block)?;
        return Ok(this);
    };
    if !block.is_lambda() && block.code().is_some_and(|code| code.quick_arity == 0) {
        for _ in 0..count {
            block.yield_values(vm, [])?;
        }
    } else {
        count_up(vm, 0, count, block)?;
    }
    Ok(this)
}

fn count_size<const STEP: i64>(vm: &mut Vm, this: &Value, arguments: &[Value]) -> Result<Value> {
    let limit = arguments.first().cloned().unwrap_or_default();
    if !is_numeric(&limit) {
        return Err(vm.comparison_error(this, &limit));
    }
    Progression::inclusive(this, &limit, STEP).size(vm)
}

fn count_to<const STEP: i64>(
    vm: &mut Vm,
    this: Value,
    limit: Value,
    block: Option<Block>,
) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::With(count_size::<STEP>));
    };
    match (this.as_int(), limit.as_int()) {
        (Some(first), Some(last)) if STEP > 0 => count_up(vm, first, last + 1, block)?,
        (Some(first), Some(last)) => count_down(vm, first, last, block)?,
        _ if limit.is_nil() => return Err(vm.comparison_error(&this, &limit)),
        _ => Progression::inclusive(&this, &limit, STEP).each_by_sending(vm, STEP > 0, block)?,
    }
    Ok(this)
}

/// The size of an Enumerator::ArithmeticSequence.
fn count_steps(
    vm: &mut Vm,
    _: Value,
    first: Value,
    last: Value,
    step: Value,
    exclusive: bool,
) -> Result<Value> {
    Progression {
        first,
        last,
        step,
        exclusive,
    }
    .size(vm)
}

fn step_progression(
    vm: &mut Vm,
    this: &Value,
    last: Option<Value>,
    step: Option<Value>,
    keywords: Keywords,
) -> Result<Progression> {
    let [to, by] = keywords.only(vm, ["to", "by"])?;
    if to.is_some() && last.is_some() {
        raise!(vm, ArgumentError, "to is given twice");
    }
    if by.is_some() && step.is_some() {
        raise!(vm, ArgumentError, "step is given twice");
    }
    let step = step
        .or(by)
        .and_then(Value::non_nil)
        .unwrap_or(Value::int(1));
    if vm.equal(&step, &Value::int(0))? {
        raise!(vm, ArgumentError, "step can't be 0");
    }
    Ok(Progression {
        first: this.clone(),
        last: last.or(to).unwrap_or_default(),
        step,
        exclusive: false,
    })
}

fn step_size(vm: &mut Vm, this: &Value, arguments: &[Value]) -> Result<Value> {
    let keywords = arguments.last().and_then(Value::as_hash);
    let mut values = arguments
        .iter()
        .take(arguments.len() - usize::from(keywords.is_some()))
        .cloned();
    let progression = step_progression(vm, this, values.next(), values.next(), Keywords(keywords))?;
    is_positive(vm, progression.step.clone())?;
    progression.size(vm)
}

fn step(
    vm: &mut Vm,
    this: Value,
    last: Option<Value>,
    step: Option<Value>,
    keywords: Keywords,
    block: Option<Block>,
) -> Result<Value> {
    if block.is_some() && step.as_ref().is_some_and(Value::is_nil) {
        raise!(vm, TypeError, "step must be numeric");
    }
    let progression = step_progression(vm, &this, last, step, keywords)?;
    match block {
        Some(block) => progression.each(vm, block).map(|()| this),
        None if is_numeric(&progression.step)
            && (progression.last.is_nil() || is_numeric(&progression.last)) =>
        {
            progression.into_sequence(vm)
        }
        None => enumerator(vm, Size::With(step_size)),
    }
}
