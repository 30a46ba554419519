//! Moving from one date to another, and comparing two.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;

use super::day::{DAY_NANOS, big};
use super::{Classes, Date, Day, day_of};
use crate::builtins::numeric::{Ratio, float_to_integer, is_numeric, make_rational};
use crate::runtime::{Block, Result, Sym, Value, Vm, combine_hashes, methods, raise, sym};

pub fn install(classes: &Classes) {
    classes.date.define(methods! {
        "+" => add,
        "-" => subtract,
        ">>" => months_later,
        "<<" => months_earlier,
        "succ" | "next" => |vm: &mut Vm, this: Date| add(vm, this, 1.into()),
        "next_day" => |vm: &mut Vm, this: Date, count: Option<Value>| add(vm, this, or_one(count)),
        "prev_day" => |vm: &mut Vm, this: Date, count: Option<Value>| subtract(vm, this, or_one(count)),
        "next_month" => |vm: &mut Vm, this: Date, count: Option<Value>| months_later(vm, this, or_one(count)),
        "prev_month" => |vm: &mut Vm, this: Date, count: Option<Value>| months_earlier(vm, this, or_one(count)),
        "next_year" => next_year,
        "prev_year" => previous_year,
        "step" => step,
        "upto" => up_to,
        "downto" => down_to,
        "<=>" => compare,
        "===" => is_same_day,
        "eql?" => is_eql,
        "hash" => hash,
    });
}

fn or_one(count: Option<Value>) -> Value {
    count.unwrap_or(1.into())
}

fn expect_numeric(vm: &mut Vm, value: &Value) -> Result<()> {
    if !is_numeric(value) {
        raise!(vm, TypeError, "expected numeric");
    }
    Ok(())
}

/// The exact value of any Numeric.
pub fn exact(vm: &mut Vm, number: &Value) -> Result<Ratio> {
    if let Some(number) = number.as_float() {
        float_to_integer(vm, number)?;
        return Ok(Ratio::of_float(number));
    }
    expect_numeric(vm, number)?;
    if let Some(ratio) = Ratio::of_value(number) {
        return Ok(ratio);
    }
    match Ratio::of_value(&vm.send(number, sym!("to_r"), &[])?) {
        Some(ratio) => Ok(ratio),
        None => raise!(vm, TypeError, "expected numeric"),
    }
}

/// The Integer nearest to `top / bottom`; a half goes up.
pub fn nearest(top: BigInt, bottom: &BigInt) -> BigInt {
    (top * 2_u8 + bottom).div_floor(&(bottom * 2_u8))
}

/// Adds a number of units that are so many nanoseconds long. A Float counts to the nanosecond.
pub fn advance(vm: &mut Vm, day: Day, count: &Value, unit: i128) -> Result<Day> {
    let ratio = exact(vm, count)?;
    let (top, bottom) = (ratio.numerator * unit, ratio.denominator);
    match count.as_float() {
        Some(_) => day.plus_nanos(vm, nearest(top, &bottom), 1.into()),
        None => day.plus_nanos(vm, top, bottom),
    }
}

fn add(vm: &mut Vm, this: Date, days: Value) -> Result<Value> {
    let day = if days.is_integer() {
        this.day().plus_days(&days)
    } else {
        advance(vm, this.day(), &days, DAY_NANOS)?
    };
    Ok(day.into_date(&this.value().class()))
}

fn subtract(vm: &mut Vm, this: Date, other: Value) -> Result<Value> {
    let own = this.day();
    if let Some(other) = day_of(&other) {
        let is_whole = own.offset == other.offset && own.clock == other.clock;
        return Ok(match own.number.subtract_ints(&other.number) {
            Some(days) if is_whole => make_rational(vm, days, 1.into()),
            _ => own.since(&other).to_rational(vm),
        });
    }
    let day = match other.as_int() {
        Some(days) => own.plus_days(&(-days).into()),
        None => advance(vm, own, &other, -DAY_NANOS)?,
    };
    Ok(day.into_date(&this.value().class()))
}

fn months_later(vm: &mut Vm, this: Date, mut months: Value) -> Result<Value> {
    if !months.is_integer() {
        // Ruby takes whatever can be added to an Integer, and rounds down.
        let number = vm.send(&0.into(), sym!("+"), &[months])?;
        let whole = vm.send(&number, sym!("floor"), &[])?;
        months = vm.convert_to_integer(&whole)?;
    }
    Ok(this
        .day()
        .plus_months(&months)
        .into_date(&this.value().class()))
}

fn months_earlier(vm: &mut Vm, this: Date, months: Value) -> Result<Value> {
    expect_numeric(vm, &months)?;
    let months = vm.send(&months, sym!("-@"), &[])?;
    months_later(vm, this, months)
}

fn next_year(vm: &mut Vm, this: Date, years: Option<Value>) -> Result<Value> {
    let months = vm.send(&or_one(years), sym!("*"), &[12.into()])?;
    months_later(vm, this, months)
}

fn previous_year(vm: &mut Vm, this: Date, years: Option<Value>) -> Result<Value> {
    let months = vm.send(&or_one(years), sym!("*"), &[12.into()])?;
    months_earlier(vm, this, months)
}

/// Yields dates a stride apart until one is past the limit. With a stride of 0 none ever is.
fn walk(vm: &mut Vm, this: Date, limit: &Value, stride: Value, block: Block) -> Result<Value> {
    let zero = Value::int(0);
    let direction = vm.send(&stride, sym!("<=>"), std::slice::from_ref(&zero))?;
    let direction = vm.ordering_of(&direction, &stride, &zero)?;
    let mut date = this.to_value();
    while let Some(current) = date.cast().cloned() {
        if direction.is_ne() {
            let order = compare(vm, Date::clone(&current), limit.clone())?;
            if vm.ordering_of(&order, &date, limit)? == direction {
                break;
            }
        }
        block.call1(vm, date)?;
        date = add(vm, current, stride.clone())?;
    }
    Ok(this.into())
}

fn step(
    vm: &mut Vm,
    this: Date,
    limit: Value,
    stride: Option<Value>,
    block: Option<Block>,
) -> Result<Value> {
    let Some(block) = block else {
        let call: Vec<Value> = [sym!("step").into(), limit]
            .into_iter()
            .chain(stride)
            .collect();
        return vm.send(this.value(), sym!("to_enum"), &call);
    };
    walk(vm, this, &limit, or_one(stride), block)
}

fn up_to(vm: &mut Vm, this: Date, limit: Value, block: Option<Block>) -> Result<Value> {
    match block {
        Some(block) => walk(vm, this, &limit, 1.into(), block),
        None => vm.send(this.value(), sym!("to_enum"), &[sym!("upto").into(), limit]),
    }
}

fn down_to(vm: &mut Vm, this: Date, limit: Value, block: Option<Block>) -> Result<Value> {
    match block {
        Some(block) => walk(vm, this, &limit, (-1).into(), block),
        None => vm.send(
            this.value(),
            sym!("to_enum"),
            &[sym!("downto").into(), limit],
        ),
    }
}

/// Applies an operator to what the other side's `coerce` makes of the two; nil if it has none.
fn coerced(vm: &mut Vm, this: Date, operator: Sym, other: &Value) -> Result<Value> {
    let pair = vm
        .try_send(other, sym!("coerce"), &[this.into()])?
        .unwrap_or_default();
    match pair.as_array() {
        Some(pair) if pair.len() == 2 => vm.send(&pair.at(0), operator, &[pair.at(1)]),
        None if pair.is_nil() => Ok(Value::NIL),
        _ => raise!(vm, TypeError, "coerce must return [x, y]"),
    }
}

/// A number is taken for an astronomical Julian day.
fn compare(vm: &mut Vm, this: Date, other: Value) -> Result<Value> {
    if let Some(other) = day_of(&other) {
        return Ok(this.0.borrow().compare(&other).into());
    }
    if !is_numeric(&other) {
        return coerced(vm, this, sym!("<=>"), &other);
    }
    let own = this.day().astronomical().to_rational(vm);
    vm.send(&own, sym!("<=>"), &[other])
}

fn is_same_day(vm: &mut Vm, this: Date, other: Value) -> Result<Value> {
    let number = match day_of(&other) {
        Some(other) => other.number,
        None if is_numeric(&other) => other,
        None => return coerced(vm, this, sym!("=="), &other),
    };
    Ok(vm.equal(&this.day().number, &number)?.into())
}

fn is_eql(_: &mut Vm, this: Day, other: Value) -> bool {
    day_of(&other).is_some_and(|other| this.compare(&other) == Ordering::Equal)
}

fn hash(_: &mut Vm, this: Day) -> i64 {
    let utc = this.at_offset(0);
    let number = utc.number.as_int();
    let number =
        number.unwrap_or_else(|| big(&utc.number).iter_u64_digits().next().unwrap_or(0) as i64);
    combine_hashes(combine_hashes(2, number), utc.clock.total_nanos() as i64)
}
