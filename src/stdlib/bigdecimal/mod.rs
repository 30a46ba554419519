//! `bigdecimal`: the class, and what its methods share. Settings, powers and BigMath are in
//! `ruby/bigdecimal.rb`.

mod arithmetic;
mod conversion;
mod decimal;
mod properties;
mod settings;
mod text;

use crate::runtime::{Class, Core, FromValue, Native, Obj, Result, Value, Vm, methods, raise};
use decimal::{Bounded, Decimal, MAX_DIGITS};

type BigDecimal = Obj<Decimal>;

impl Native for Decimal {
    const NAME: &'static str = "BigDecimal";
}

/// The class, kept so that making a number looks up no constant.
#[derive(Default)]
struct Installed(Option<Class>);

pub fn install(vm: &mut Vm) -> Result<()> {
    let class = Core::Object
        .get()
        .define_class("BigDecimal", Core::Numeric.get());
    class.forbid_instances();
    class
        .metaclass()
        .define_private(methods! { "rounding_number" => settings::rounding_number });
    arithmetic::install(&class);
    conversion::install(&class);
    properties::install(&class);
    vm.state::<Installed>().0 = Some(class);
    Ok(())
}

fn wrap(vm: &mut Vm, number: Decimal) -> Value {
    let class = vm.state::<Installed>().0.as_ref();
    Obj::wrap(class.unwrap_or(Core::Numeric.get()), number)
        .frozen()
        .into()
}

/// Hands a result to the program, if the exception modes allow it.
fn deliver(vm: &mut Vm, number: Decimal) -> Result<Value> {
    let number = settings::admit(vm, number)?;
    Ok(wrap(vm, number))
}

fn fitting<T>(vm: &mut Vm, result: Bounded<T>) -> Result<T> {
    match result {
        Ok(result) => Ok(result),
        Err(_) => raise!(
            vm,
            NoMemoryError,
            "failed to allocate memory: a BigDecimal result would pass {MAX_DIGITS} digits"
        ),
    }
}

/// A count of significant digits, as a parameter. Zero leaves the choice to the method.
#[derive(Clone, Copy)]
struct Precision(i64);

impl FromValue for Precision {
    fn from_value(vm: &mut Vm, value: &Value) -> Result<Self> {
        match crate::runtime::convert_to_int(vm, value)? {
            ..0 => raise!(vm, ArgumentError, "negative precision"),
            count => Ok(Self(count.into())),
        }
    }
}

impl Precision {
    const ANY: Self = Self(0);

    fn or_limit(self, vm: &mut Vm) -> i64 {
        if self.0 == 0 {
            settings::limit(vm)
        } else {
            self.0
        }
    }
}
