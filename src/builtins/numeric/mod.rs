//! Numeric, Integer and Float. Parts of Complex and Rational are written in Ruby.

mod approximation;
mod arithmetic;
mod bits;
mod coerce;
mod compare;
mod complex;
mod conversion;
mod float;
mod fractions;
mod generic;
mod integer;
mod parse;
mod power;
mod ratio;
mod rational;
mod rounding;
mod stepping;

pub use coerce::{apply_coerced, coercion_error, compare_coerced};
pub use compare::compare_numbers;
pub use conversion::{text_to_integer, to_float, to_integer};
pub use float::{float_to_integer, float_to_s};
pub use ratio::{Ratio, quotient_to_f64};
pub use rational::make_rational;
pub use stepping::{Progression, count_down, count_up};

use crate::runtime::{Core, Value, Visibility, Vm};

pub fn install(_vm: &mut Vm) {
    Core::Integer.get().forbid_instances();
    Core::Float.get().forbid_instances();
    arithmetic::install();
    bits::install();
    compare::install();
    conversion::install();
    float::install();
    generic::install();
    integer::install();
    power::install();
    rounding::install();
    stepping::install();
    rational::install();
    complex::install();
    promise_complex();
}

pub fn is_numeric(value: &Value) -> bool {
    value.as_int().is_some() || value.is_a(Core::Numeric.get())
}

fn promise_complex() {
    Core::Object
        .get()
        .constants_in_ruby("complex", &["Complex"]);
    let promise = |class: Core, names| {
        class
            .get()
            .methods_in_ruby("complex", Visibility::Public, names)
    };
    promise(
        Core::Numeric,
        &[
            "to_c",
            "i",
            "real",
            "imaginary",
            "imag",
            "abs2",
            "conj",
            "conjugate",
        ],
    );
    promise(
        Core::Numeric,
        &["arg", "angle", "phase", "polar", "rect", "rectangular"],
    );
    promise(Core::Float, &["arg", "angle", "phase"]);
    promise(Core::NilClass, &["to_c"]);
    promise(Core::String, &["to_c"]);
}
