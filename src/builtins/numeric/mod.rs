//! Numeric, Integer and Float. Rational and Complex are written in Ruby.

mod arithmetic;
mod bits;
mod coerce;
mod compare;
mod conversion;
mod float;
mod generic;
mod integer;
mod parse;
mod power;
mod ratio;
mod rounding;
mod stepping;

pub use compare::compare_numbers;
pub use conversion::{text_to_integer, to_float, to_integer};
pub use float::{float_to_integer, float_to_s};
pub use integer::integer_to_s;
pub use ratio::{Ratio, quotient_to_f64};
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
    promise_rational();
    promise_complex();
}

pub fn is_numeric(value: &Value) -> bool {
    value.as_int().is_some() || value.is_a(Core::Numeric.get())
}

fn promise_rational() {
    promise_class("rational", "Rational");
    let promise = |class: Core, names| {
        class
            .get()
            .methods_in_ruby("rational", Visibility::Public, names)
    };
    promise(Core::Numeric, &["numerator", "denominator", "quo"]);
    promise(
        Core::Integer,
        &["numerator", "denominator", "to_r", "rationalize"],
    );
    promise(
        Core::Float,
        &["numerator", "denominator", "quo", "to_r", "rationalize"],
    );
    promise(Core::NilClass, &["to_r", "rationalize"]);
    promise(Core::String, &["to_r"]);
}

fn promise_complex() {
    promise_class("complex", "Complex");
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

/// A class, and the function of Kernel that has its name.
fn promise_class(file: &'static str, name: &'static str) {
    let kernel = Core::Kernel.get();
    Core::Object.get().constants_in_ruby(file, &[name]);
    kernel.methods_in_ruby(file, Visibility::Private, &[name]);
    kernel
        .metaclass()
        .methods_in_ruby(file, Visibility::Public, &[name]);
}
