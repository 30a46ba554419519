//! The heart of Rational: making one, arithmetic and comparison. The rest of the class is written in Ruby.

use std::cell::OnceCell;
use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;

use super::approximation::{exact_value, simplest_within};
use super::arithmetic::zero_division;
use super::coerce::{apply_coerced, compare_coerced};
use super::fractions::text_to_rational;
use super::ratio::{greatest_common_divisor, quotient_to_f64};
use crate::runtime::{
    Class, Core, IvarCache, Keywords, MethodBody, Object, Result, Static, Str, Sym, Value,
    Visibility, Vm, combine_hashes, methods, sym,
};

pub fn install() {
    Core::Object
        .get()
        .constants_on_demand(&["Rational"], |_| _ = rationals());
    Core::Kernel
        .get()
        .define_module_functions(methods! { "Rational" => rational });
    Core::Integer.get().define(methods! {
        "numerator" => super::generic::itself,
        "denominator" => |_: &mut Vm, _: Value| 1,
        "to_r" => |vm: &mut Vm, this: Value| make_rational(vm, this, Value::int(1)),
    });
    promise(Core::Numeric.get(), &["numerator", "denominator", "quo"]);
    promise(Core::Integer.get(), &["rationalize"]);
    promise(
        Core::Float.get(),
        &["numerator", "denominator", "rationalize"],
    );
    Core::Float.get().define(methods! { "to_r" => exact_value });
    promise(Core::NilClass.get(), &["to_r", "rationalize"]);
    Core::String.get().define(methods! {
        "to_r" => |vm: &mut Vm, this: Str| text_to_rational(vm, &this, false),
    });
}

fn promise(class: &Class, names: &[&'static str]) {
    class.methods_in_ruby("rational", Visibility::Public, names);
}

/// The class, and where its instances keep their parts.
struct Rationals {
    class: Class,
    readers: [IvarCache; 2],
    writers: [IvarCache; 2],
}

impl Default for Rationals {
    fn default() -> Self {
        let class = Core::Object
            .get()
            .define_class("Rational", Core::Numeric.get());
        let parts = [sym!("__numerator"), sym!("__denominator")];
        class.forbid_instances();
        class.add_method(
            sym!("numerator"),
            MethodBody::Reader(parts[0]),
            Visibility::Public,
        );
        class.add_method(
            sym!("denominator"),
            MethodBody::Reader(parts[1]),
            Visibility::Public,
        );
        class.define(methods! {
            "+" => |vm: &mut Vm, this: Value, other: Value| calculate(vm, &this, Operator::Add, &other),
            "-" => |vm: &mut Vm, this: Value, other: Value| calculate(vm, &this, Operator::Subtract, &other),
            "*" => |vm: &mut Vm, this: Value, other: Value| calculate(vm, &this, Operator::Multiply, &other),
            "/" | "quo" => |vm: &mut Vm, this: Value, other: Value| calculate(vm, &this, Operator::Divide, &other),
            "**" => power,
            "<=>" => compare,
            "==" => equal,
            "hash" => hash,
            "to_f" => to_f,
        });
        class.define(super::rounding::OF_RATIONALS);
        promise(
            &class,
            &[
                "zero?",
                "positive?",
                "negative?",
                "to_r",
                "to_s",
                "inspect",
                "-@",
                "abs",
                "magnitude",
            ],
        );
        promise(&class, &["fdiv", "coerce", "rationalize"]);
        class.methods_in_ruby(
            "rational",
            Visibility::Private,
            &["marshal_dump", "__raised"],
        );
        class.define_private(methods! {
            "__in_lowest_terms" => |vm: &mut Vm, _: Value, top: Value, bottom: Value| {
                let (top, bottom) = (vm.convert_to_integer(&top)?, vm.convert_to_integer(&bottom)?);
                if !bottom.to_big().is_some_and(|bottom| bottom.is_positive()) {
                    return Err(zero_division(vm));
                }
                Ok(make_rational(vm, top, bottom))
            },
        });
        class.define_singleton(methods! {
            "__simplest_within" => simplest_within,
            "__parse" => |vm: &mut Vm, _: Value, text: Str| text_to_rational(vm, &text, true),
        });
        class
            .metaclass()
            .methods_in_ruby("rational", Visibility::Public, &["__convert"]);
        Self {
            class,
            readers: parts.map(IvarCache::new),
            writers: parts.map(IvarCache::new),
        }
    }
}

static RATIONALS: Static<OnceCell<Rationals>> = Static::new(OnceCell::new());

#[inline]
fn rationals() -> &'static Rationals {
    RATIONALS.get_or_init(Rationals::default)
}

impl Rationals {
    fn make(&self, parts: [Value; 2]) -> Value {
        let rational = Object::new(&self.class);
        for (writer, part) in self.writers.iter().zip(parts) {
            // Only a frozen object refuses.
            drop(writer.write(rational.value(), part));
        }
        rational.frozen().into()
    }

    #[inline]
    fn parts(&self, value: &Value) -> Option<[Value; 2]> {
        if value.is_integer() {
            return Some([value.clone(), Value::int(1)]);
        }
        value
            .dispatch_class()
            .same(&self.class)
            .then(|| [self.readers[0].read(value), self.readers[1].read(value)])
    }
}

/// The Rational of two Integers that are in lowest terms, the second of them positive.
pub fn make_rational(_: &mut Vm, numerator: Value, denominator: Value) -> Value {
    rationals().make([numerator, denominator])
}

/// The numerator and denominator of a Rational or an Integer.
pub fn parts_of(value: &Value) -> [Value; 2] {
    rationals().parts(value).unwrap_or_default()
}

/// The Integer that a whole Rational equals, and anything else as it is.
pub fn narrowed(value: Value) -> Value {
    match RATIONALS.get().and_then(|known| known.parts(&value)) {
        Some([top, bottom]) if bottom.as_int() == Some(1) => top,
        _ => value,
    }
}

/// What the parts are computed in. Products of two small Integers, and sums of two of those, fit in an `i128`.
pub trait Part: Integer + Signed + Clone + Into<Value> {
    fn common_divisor(&self, other: &Self) -> Self;
}

impl Part for i128 {
    fn common_divisor(&self, other: &Self) -> Self {
        match (u64::try_from(self.abs()), u64::try_from(other.abs())) {
            (Ok(left), Ok(right)) => left.gcd(&right).into(),
            _ => self.gcd(other),
        }
    }
}

impl Part for BigInt {
    fn common_divisor(&self, other: &Self) -> Self {
        greatest_common_divisor(self, other)
    }
}

pub fn small([top, bottom]: &[Value; 2]) -> Option<[i128; 2]> {
    Some([top.as_int()?.into(), bottom.as_int()?.into()])
}

pub fn big(parts: &[Value; 2]) -> [BigInt; 2] {
    parts
        .each_ref()
        .map(|part| part.to_big().unwrap_or_default())
}

/// Both divided by their greatest common divisor, and that divisor.
fn cancel<T: Part>(left: T, right: T) -> (T, T, T) {
    let divisor = left.common_divisor(&right);
    if divisor.is_one() {
        (left, right, divisor)
    } else {
        (left / divisor.clone(), right / divisor.clone(), divisor)
    }
}

pub fn reduced<T: Part>(vm: &mut Vm, top: T, bottom: T) -> Result<Value> {
    if bottom.is_zero() {
        return Err(zero_division(vm));
    }
    let (top, bottom, _) = cancel(top, bottom);
    Ok(make_rational(
        vm,
        if bottom.is_negative() { -top } else { top }.into(),
        bottom.abs().into(),
    ))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Operator {
    /// Cancelling before multiplying keeps the numbers whose divisors are sought small.
    fn apply<T: Part>(
        self,
        [top, bottom]: [T; 2],
        [other_top, other_bottom]: [T; 2],
    ) -> [Value; 2] {
        match self {
            Self::Add => {
                let (own, others, shared) = cancel(bottom, other_bottom);
                let (sum, shared, _) =
                    cancel(top * others.clone() + other_top * own.clone(), shared);
                [sum.into(), (own * others * shared).into()]
            }
            Self::Subtract => Self::Add.apply([top, bottom], [-other_top, other_bottom]),
            Self::Multiply => {
                let ((top, other_bottom, _), (other_top, bottom, _)) =
                    (cancel(top, other_bottom), cancel(other_top, bottom));
                [(top * other_top).into(), (bottom * other_bottom).into()]
            }
            Self::Divide => Self::Multiply.apply(
                [top, bottom],
                [other_bottom * other_top.signum(), other_top.abs()],
            ),
        }
    }

    fn name(self) -> Sym {
        match self {
            Self::Add => sym!("+"),
            Self::Subtract => sym!("-"),
            Self::Multiply => sym!("*"),
            Self::Divide => sym!("/"),
        }
    }
}

pub fn calculate(vm: &mut Vm, this: &Value, operator: Operator, other: &Value) -> Result<Value> {
    let rationals = rationals();
    let (Some(left), Some(right)) = (rationals.parts(this), rationals.parts(other)) else {
        if other.as_float().is_some() {
            let float = to_f(vm, this.clone());
            return vm.send(&float.into(), operator.name(), std::slice::from_ref(other));
        }
        return apply_coerced(vm, this, operator.name(), other);
    };
    if operator == Operator::Divide && right[0].as_int() == Some(0) {
        return Err(zero_division(vm));
    }
    Ok(rationals.make(match (small(&left), small(&right)) {
        (Some(left), Some(right)) => operator.apply(left, right),
        _ => operator.apply(big(&left), big(&right)),
    }))
}

/// A fraction in lowest terms to a power, if the parts of the result are small.
pub fn small_power(vm: &mut Vm, [top, bottom]: [i128; 2], exponent: i64) -> Option<Value> {
    let times = exponent.unsigned_abs().try_into().ok()?;
    let (top, bottom) = (top.checked_pow(times)?, bottom.checked_pow(times)?);
    let (top, bottom) = match exponent {
        0.. => (top, bottom),
        _ => (bottom * top.signum(), top.checked_abs()?),
    };
    (bottom != 0).then(|| make_rational(vm, top.into(), bottom.into()))
}

fn power(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    let operands = small(&parts_of(&this)).zip(other.as_int());
    match operands.and_then(|(parts, exponent)| small_power(vm, parts, exponent)) {
        Some(result) => Ok(result),
        None => vm.send(&this, sym!("__raised"), &[other]),
    }
}

/// `None` if the other is no Rational, Integer or Float, and `Some(None)` if it is NaN.
fn order(vm: &mut Vm, this: &Value, other: &Value) -> Option<Option<Ordering>> {
    fn cross<T: Part>([top, bottom]: [T; 2], [other_top, other_bottom]: [T; 2]) -> Ordering {
        (top * other_bottom).cmp(&(other_top * bottom))
    }
    if let Some(float) = other.as_float() {
        return Some(to_f(vm, this.clone()).partial_cmp(&float));
    }
    let rationals = rationals();
    let (left, right) = (rationals.parts(this)?, rationals.parts(other)?);
    Some(Some(match (small(&left), small(&right)) {
        (Some(left), Some(right)) => cross(left, right),
        _ => cross(big(&left), big(&right)),
    }))
}

fn compare(vm: &mut Vm, this: Value, other: Value) -> Result<Value> {
    order(vm, &this, &other).map_or_else(
        || compare_coerced(vm, &this, sym!("<=>"), &other),
        |order| Ok(order.into()),
    )
}

fn equal(vm: &mut Vm, this: Value, other: Value) -> Result<bool> {
    match order(vm, &this, &other) {
        Some(order) => Ok(order == Some(Ordering::Equal)),
        None => Ok(vm.send(&other, sym!("=="), &[this])?.is_truthy()),
    }
}

fn hash(vm: &mut Vm, this: Value) -> i64 {
    let parts = parts_of(&this);
    parts.iter().fold(2, |code, part| {
        combine_hashes(code, vm.builtin_hash_code(part))
    })
}

fn to_f(_: &mut Vm, this: Value) -> f64 {
    let parts = parts_of(&this);
    match (parts[0].as_int(), parts[1].as_int()) {
        (Some(top), Some(bottom)) if top.abs().max(bottom) <= 1 << f64::MANTISSA_DIGITS => {
            top as f64 / bottom as f64
        }
        _ => {
            let [top, bottom] = big(&parts);
            quotient_to_f64(&top, &bottom)
        }
    }
}

fn rational(
    vm: &mut Vm,
    _: Value,
    top: Value,
    bottom: Option<Value>,
    keywords: Keywords,
) -> Result<Value> {
    let is_single = bottom.is_none();
    let parts = [top, bottom.unwrap_or(Value::int(1))];
    if let Some([top, bottom]) = small(&parts).filter(|_| keywords.0.is_none()) {
        return reduced(vm, top, bottom);
    }
    if let Some(number) = parts[0]
        .as_float()
        .filter(|_| is_single && keywords.0.is_none())
    {
        return exact_value(vm, number);
    }
    super::conversion::attempt(vm, keywords, |vm| {
        if parts.iter().all(Value::is_integer) {
            let [top, bottom] = big(&parts);
            return reduced(vm, top, bottom);
        }
        if let Some(text) = parts[0].as_str().filter(|_| is_single) {
            return text_to_rational(vm, text, true);
        }
        let ([top, bottom], class) = (parts, rationals().class.clone());
        vm.send(
            class.value(),
            sym!("__convert"),
            &[top, bottom, is_single.into()],
        )
    })
}
