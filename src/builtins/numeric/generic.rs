//! Numeric: what any number can do by way of its own operators.

use std::cmp::Ordering;
use std::slice::from_ref;

use super::arithmetic::zero_division;
use super::coerce::{self, apply_coerced, compare_with_zero};
use super::{is_numeric, to_float};
use crate::runtime::{
    Args, Array, Core, Keywords, Result, Sym, Unpacked, Value, Vm, methods, raise, sym,
};

pub fn install() {
    Core::Numeric.get().define(methods! {
        "+@" | "dup" => itself,
        "clone" => clone,
        "singleton_method_added" => singleton_method_added,
        "coerce" => coerce,
        "-@" => negate,
        "<=>" => compare,
        "eql?" => is_eql,
        "fdiv" => fdiv,
        "div" => div,
        "%" | "modulo" => modulo,
        "divmod" => divmod,
        "remainder" => remainder,
        "abs" | "magnitude" => abs,
        "to_int" => |vm: &mut Vm, this: Value| vm.send(&this, sym!("to_i"), &[]),
        "real?" | "finite?" => always,
        "integer?" => |_: &mut Vm, _: Value| false,
        "infinite?" => |_: &mut Vm, _: Value| Value::NIL,
        "zero?" => is_zero,
        "nonzero?" => nonzero,
        "positive?" => is_positive,
        "negative?" => is_negative,
        "floor" => |vm: &mut Vm, this: Value, args: Args| as_float(vm, &this, sym!("floor"), args),
        "ceil" => |vm: &mut Vm, this: Value, args: Args| as_float(vm, &this, sym!("ceil"), args),
        "round" => |vm: &mut Vm, this: Value, args: Args| as_float(vm, &this, sym!("round"), args),
        "truncate" => |vm: &mut Vm, this: Value, args: Args| as_float(vm, &this, sym!("truncate"), args),
    });
}

pub fn itself(_: &mut Vm, this: Value) -> Value {
    this
}

pub fn always(_: &mut Vm, _: Value) -> bool {
    true
}

fn clone(vm: &mut Vm, this: Value, keywords: Keywords) -> Result<Value> {
    let [freeze] = keywords.only(vm, ["freeze"])?;
    let freeze = freeze.unwrap_or_default();
    match freeze.unpack() {
        Unpacked::Nil | Unpacked::Bool(true) => Ok(this),
        Unpacked::Bool(false) => raise!(vm, ArgumentError, "can't unfreeze {}", this.class_name()),
        _ => raise!(
            vm,
            ArgumentError,
            "unexpected value for freeze: {}",
            freeze.class_name()
        ),
    }
}

fn singleton_method_added(vm: &mut Vm, this: Value, name: Sym) -> Result<()> {
    if let Some(singleton) = this.existing_singleton_class() {
        singleton.remove_method(name);
    }
    raise!(
        vm,
        TypeError,
        "can't define singleton method \"{name}\" for {}",
        this.class_name()
    )
}

pub fn coerce(vm: &mut Vm, this: Value, other: Value) -> Result<Array> {
    if this.dispatch_class().same(&other.dispatch_class()) {
        return Ok(Array::pair(other, this));
    }
    let this = to_float(vm, &this)?;
    Ok(Array::pair(to_float(vm, &other)?, this))
}

fn negate(vm: &mut Vm, this: Value) -> Result<Value> {
    apply_coerced(vm, &Value::int(0), sym!("-"), &this)
}

fn compare(vm: &mut Vm, this: Value, other: Value) -> Result<Option<Ordering>> {
    Ok(vm.equal(&this, &other)?.then_some(Ordering::Equal))
}

fn is_eql(vm: &mut Vm, this: Value, other: Value) -> Result<bool> {
    Ok(this.class().same(&other.class()) && vm.equal(&this, &other)?)
}

fn as_float(vm: &mut Vm, this: &Value, method: Sym, args: Args) -> Result<Value> {
    let float = to_float(vm, this)?;
    vm.call(&float.into(), method, args)
}

fn fdiv(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    as_float(vm, &this, sym!("/"), Args::new(&[other]))
}

fn div(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    if vm.equal(&Value::int(0), &other)? {
        return Err(zero_division(vm));
    }
    let quotient = vm.send(&this, sym!("/"), &[other])?;
    vm.send(&quotient, sym!("floor"), &[])
}

fn modulo(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    let quotient = vm.send(&this, sym!("div"), from_ref(&other))?;
    let multiple = vm.send(&other, sym!("*"), &[quotient])?;
    vm.send(&this, sym!("-"), &[multiple])
}

fn divmod(vm: &mut Vm, this: Value, other: Value) -> Result<Array> {
    Ok(Array::pair(
        div(vm, this.clone(), other.clone())?,
        modulo(vm, this, other)?,
    ))
}

pub fn remainder(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    let (this, other) = if is_numeric(&other) {
        (this, other)
    } else {
        coerce::coerce(vm, &this, &other)?
    };
    let rest = vm.send(&this, sym!("%"), from_ref(&other))?;
    let signs_differ = !is_zero(vm, rest.clone())?
        && (is_negative(vm, this.clone())? && is_positive(vm, other.clone())?
            || is_positive(vm, this.clone())? && is_negative(vm, other.clone())?);
    if !signs_differ {
        Ok(rest)
    } else if other.as_float().is_some_and(f64::is_infinite) {
        Ok(this)
    } else {
        vm.send(&rest, sym!("-"), &[other])
    }
}

fn abs(vm: &mut Vm, this: Value) -> Result<Value> {
    if is_negative(vm, this.clone())? {
        vm.send(&this, sym!("-@"), &[])
    } else {
        Ok(this)
    }
}

fn is_zero(vm: &mut Vm, this: Value) -> Result<bool> {
    vm.equal(&this, &Value::int(0))
}

fn nonzero(vm: &mut Vm, this: Value) -> Result<Option<Value>> {
    Ok((!vm.send(&this, sym!("zero?"), &[])?.is_truthy()).then_some(this))
}

pub fn is_positive(vm: &mut Vm, this: Value) -> Result<bool> {
    this.as_real().map_or_else(
        || compare_with_zero(vm, &this, sym!(">")),
        |number| Ok(number > 0.0),
    )
}

fn is_negative(vm: &mut Vm, this: Value) -> Result<bool> {
    this.as_real().map_or_else(
        || compare_with_zero(vm, &this, sym!("<")),
        |number| Ok(number < 0.0),
    )
}
