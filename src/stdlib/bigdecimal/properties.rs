//! What a BigDecimal says of itself.

use std::hash::BuildHasher;

use super::BigDecimal;
use super::decimal::Category;
use crate::runtime::{Array, Class, Str, Value, Vm, methods};

pub fn install(class: &Class) {
    class.define(methods! {
        "nan?" => |_: &mut Vm, this: BigDecimal| this.is_nan(),
        "finite?" => |_: &mut Vm, this: BigDecimal| this.is_finite(),
        "infinite?" => |_: &mut Vm, this: BigDecimal| this.is_infinite().then(|| sign(&this).signum()),
        "zero?" => |_: &mut Vm, this: BigDecimal| this.is_zero(),
        "nonzero?" => |_: &mut Vm, this: BigDecimal| (!this.is_zero()).then_some(this),
        "sign" => |_: &mut Vm, this: BigDecimal| sign(&this),
        "exponent" => |_: &mut Vm, this: BigDecimal| this.exponent(),
        "precision" => |_: &mut Vm, this: BigDecimal| this.precision(),
        "scale" => |_: &mut Vm, this: BigDecimal| this.scale(),
        "n_significant_digits" => |_: &mut Vm, this: BigDecimal| this.length,
        "split" => split,
        "hash" => hash,
        "clone" | "dup" => |_: &mut Vm, this: BigDecimal| this,
    });
    class.define_private(methods! {
        "grouped_length" => |_: &mut Vm, this: BigDecimal| this.grouped_length(),
    });
}

/// `BigDecimal::SIGN_POSITIVE_FINITE` or one of its kin.
fn sign(this: &BigDecimal) -> i64 {
    let size = match this.category {
        Category::NotANumber => 0,
        Category::Zero => 1,
        Category::Finite => 2,
        Category::Infinite => 3,
    };
    if this.is_negative { -size } else { size }
}

/// The sign, the digits, the base and the exponent.
fn split(_: &mut Vm, this: BigDecimal) -> Array {
    let digits = match this.category {
        Category::NotANumber => Str::new("NaN"),
        Category::Infinite => Str::new("Infinity"),
        _ => Str::new(&this.digits.to_string()),
    };
    Array::from_slice(&[
        sign(&this).signum().into(),
        digits.into(),
        Value::int(10),
        this.exponent().into(),
    ])
}

fn hash(_: &mut Vm, this: BigDecimal) -> i64 {
    rustc_hash::FxBuildHasher.hash_one(&*this) as i64 >> 2
}
