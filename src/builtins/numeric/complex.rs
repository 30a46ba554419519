//! The heart of Complex: making one, arithmetic, equality and text. The rest of the class is written in Ruby.

use std::cell::OnceCell;
use std::slice::from_ref;

use super::coerce::apply_coerced;
use super::rational::{narrowed, reduced};
use super::{float_to_s, is_numeric};
use crate::runtime::{
    Args, Array, Class, Core, IvarCache, MethodBody, Object, Result, Static, Str, Sym, Value,
    Visibility, Vm, methods, operators_are_intact, raise, sym,
};

pub fn install() {
    Core::Kernel
        .get()
        .define_module_functions(methods! { "Complex" => complex });
    // `ruby/complex.rb` calls this as it opens the class.
    Core::Numeric
        .get()
        .metaclass()
        .define_private(methods! { "__define_complex" => define });
}

/// The real part and the imaginary one.
type Parts = [Value; 2];

/// The class, and where its instances keep their parts.
struct Complexes {
    class: Class,
    readers: [IvarCache; 2],
    writers: [IvarCache; 2],
}

static COMPLEXES: Static<OnceCell<Complexes>> = Static::new(OnceCell::new());

fn define(_: &mut Vm, class: Class) {
    let names = [sym!("__real"), sym!("__imaginary")];
    for (reader, name) in [("real", names[0]), ("imaginary", names[1])] {
        class.add_method(
            Sym::from_static(reader),
            MethodBody::Reader(name),
            Visibility::Public,
        );
    }
    class.define_singleton(methods! {
        "__raw" => |vm: &mut Vm, _: Value, real: Value, imaginary: Value| Ok(complexes(vm)?.make([real, imaginary])),
    });
    class.define(methods! {
        "+" => |vm: &mut Vm, this: &Value, other: Value| shift(vm, this, Operator::Add, &other),
        "-" => |vm: &mut Vm, this: &Value, other: Value| shift(vm, this, Operator::Subtract, &other),
        "*" => multiply,
        "/" | "quo" => |vm: &mut Vm, this: &Value, other: Value| divide(vm, this, Operator::Quotient, &other),
        "fdiv" => |vm: &mut Vm, this: &Value, other: Value| divide(vm, this, Operator::FloatQuotient, &other),
        "==" => equal,
        "coerce" => coerce,
        "-@" => negate,
        "conjugate" | "conj" => conjugate,
        "to_s" => |vm: &mut Vm, this: &Value| text(vm, this, sym!("to_s"), ["", ""]),
        "inspect" => |vm: &mut Vm, this: &Value| text(vm, this, sym!("inspect"), ["(", ")"]),
    });
    COMPLEXES.get_or_init(|| Complexes {
        class,
        readers: names.map(IvarCache::new),
        writers: names.map(IvarCache::new),
    });
}

#[inline]
fn complexes(vm: &mut Vm) -> Result<&'static Complexes> {
    if let Some(known) = COMPLEXES.get() {
        return Ok(known);
    }
    vm.constant_at("Complex")?;
    COMPLEXES
        .get()
        .ok_or_else(|| vm.missing_constant(Core::Object.get(), sym!("Complex")))
}

/// The right operand of an operator.
enum Operand {
    Complex(Parts),
    Real,
    Foreign,
}

impl Complexes {
    #[inline]
    fn make(&self, [real, imaginary]: Parts) -> Value {
        let complex = Object::new(&self.class);
        // Only a frozen object refuses.
        drop(self.writers[0].write(complex.value(), real));
        drop(self.writers[1].write(complex.value(), imaginary));
        complex.frozen().into()
    }

    #[inline]
    fn parts(&self, complex: &Value) -> Parts {
        [self.readers[0].read(complex), self.readers[1].read(complex)]
    }

    #[inline]
    fn operand(&self, vm: &mut Vm, value: &Value) -> Result<Operand> {
        Ok(if is_plain(value) {
            Operand::Real
        } else if value.is_a(&self.class) {
            Operand::Complex(self.parts(value))
        } else if is_numeric(value) && vm.send(value, sym!("real?"), &[])?.is_truthy() {
            Operand::Real
        } else {
            Operand::Foreign
        })
    }
}

#[inline]
fn is_plain(value: &Value) -> bool {
    value.as_int().is_some() || value.as_float().is_some()
}

fn complex(vm: &mut Vm, _: Value, args: Args) -> Result<Value> {
    let complexes = complexes(vm)?;
    match args.values {
        [real, imaginary] if is_plain(real) && is_plain(imaginary) => {
            Ok(complexes.make([real.clone(), imaginary.clone()]))
        }
        [real] if is_plain(real) => Ok(complexes.make([real.clone(), Value::int(0)])),
        _ => vm.call(complexes.class.value(), sym!("__convert"), args),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operator {
    Add,
    Subtract,
    Multiply,
    Quotient,
    FloatQuotient,
}

impl Operator {
    fn name(self) -> Sym {
        match self {
            Self::Add => sym!("+"),
            Self::Subtract => sym!("-"),
            Self::Multiply => sym!("*"),
            Self::Quotient => sym!("quo"),
            Self::FloatQuotient => sym!("fdiv"),
        }
    }

    /// Applies it to two parts, with no call if they are Floats or small Integers.
    #[inline(always)]
    fn apply(self, vm: &mut Vm, left: &Value, right: &Value) -> Result<Value> {
        let float = |part: &Value| part.as_float().or_else(|| Some(part.as_int()? as f64));
        match (self, left.as_int(), right.as_int()) {
            _ if !operators_are_intact() => {}
            (Self::Add, Some(left), Some(right)) => return Ok((left + right).into()),
            (Self::Subtract, Some(left), Some(right)) => return Ok((left - right).into()),
            (Self::Multiply, Some(left), Some(right)) => {
                return Ok((i128::from(left) * i128::from(right)).into());
            }
            (Self::Quotient, Some(left), Some(right)) => {
                return reduced::<i128>(vm, left.into(), right.into());
            }
            (Self::FloatQuotient, Some(_), Some(_)) => {}
            _ if let (Some(left), Some(right)) = (float(left), float(right)) => {
                return Ok(Value::float(match self {
                    Self::Add => left + right,
                    Self::Subtract => left - right,
                    Self::Multiply => left * right,
                    Self::Quotient | Self::FloatQuotient => left / right,
                }));
            }
            _ => {}
        }
        vm.send(left, self.name(), from_ref(right))
    }
}

/// `+` and `-`.
#[inline(always)]
fn shift(vm: &mut Vm, this: &Value, operator: Operator, other: &Value) -> Result<Value> {
    let complexes = complexes(vm)?;
    let [real, imaginary] = complexes.parts(this);
    Ok(complexes.make(match complexes.operand(vm, other)? {
        Operand::Complex([across, up]) => [
            operator.apply(vm, &real, &across)?,
            operator.apply(vm, &imaginary, &up)?,
        ],
        Operand::Real => [operator.apply(vm, &real, other)?, imaginary],
        Operand::Foreign => return apply_coerced(vm, this, operator.name(), other),
    }))
}

/// Zero times infinity counts as zero here, so that an infinite part does not turn the other into NaN.
#[inline(always)]
fn times(vm: &mut Vm, left: &Value, right: &Value) -> Result<Value> {
    #[cold]
    fn without_infinity(vm: &mut Vm, factors: [&Value; 2], nan: Value) -> Result<Value> {
        for [large, other] in [factors, [factors[1], factors[0]]] {
            if let Some(large) = large.as_float().filter(|large| large.is_infinite())
                && vm.equal(other, &Value::int(0))?
            {
                return Operator::Multiply.apply(vm, &large.signum().into(), other);
            }
        }
        Ok(nan)
    }
    let product = Operator::Multiply.apply(vm, left, right)?;
    if product.as_float().is_some_and(f64::is_nan) {
        return without_infinity(vm, [left, right], product);
    }
    Ok(product)
}

fn multiply(vm: &mut Vm, this: &Value, other: Value) -> Result<Value> {
    let complexes = complexes(vm)?;
    let [a, b] = complexes.parts(this);
    Ok(complexes.make(match complexes.operand(vm, &other)? {
        Operand::Complex([c, d]) => {
            let (ac, bd) = (times(vm, &a, &c)?, times(vm, &b, &d)?);
            let real = Operator::Subtract.apply(vm, &ac, &bd)?;
            let (ad, bc) = (times(vm, &a, &d)?, times(vm, &b, &c)?);
            [real, Operator::Add.apply(vm, &ad, &bc)?]
        }
        Operand::Real => [
            Operator::Multiply.apply(vm, &a, &other)?,
            Operator::Multiply.apply(vm, &b, &other)?,
        ],
        Operand::Foreign => return apply_coerced(vm, this, sym!("*"), &other),
    }))
}

fn divide(vm: &mut Vm, this: &Value, operator: Operator, other: &Value) -> Result<Value> {
    let complexes = complexes(vm)?;
    let parts = complexes.parts(this);
    let [real, imaginary] = match complexes.operand(vm, other)? {
        Operand::Complex(divisor) => quotient(vm, operator, &parts, &divisor)?,
        Operand::Real => [
            operator.apply(vm, &parts[0], other)?,
            operator.apply(vm, &parts[1], other)?,
        ],
        Operand::Foreign => return apply_coerced(vm, this, operator.name(), other),
    };
    Ok(complexes.make([narrowed(real), narrowed(imaginary)]))
}

fn quotient(vm: &mut Vm, operator: Operator, [a, b]: &Parts, [c, d]: &Parts) -> Result<Parts> {
    use Operator::{Add, Multiply, Subtract};
    if operator == Operator::Quotient
        && let [Some(a), Some(b), Some(c), Some(d)] =
            [a, b, c, d].map(|part| part.as_int().map(i128::from))
    {
        let norm = c * c + d * d;
        return Ok([
            reduced(vm, a * c + b * d, norm)?,
            reduced(vm, b * c - a * d, norm)?,
        ]);
    }
    let is_flat = match (c.as_float(), d.as_float()) {
        (Some(c), Some(d)) => c.abs() > d.abs(),
        _ => {
            let (c, d) = (vm.send(c, sym!("abs"), &[])?, vm.send(d, sym!("abs"), &[])?);
            vm.send(&c, sym!(">"), &[d])?.is_truthy()
        }
    };
    // Scaling by the ratio of the divisor's parts avoids squaring them, which could overflow.
    let (larger, smaller) = if is_flat { (c, d) } else { (d, c) };
    let ratio = operator.apply(vm, smaller, larger)?;
    let square = Multiply.apply(vm, &ratio, &ratio)?;
    let scale = Add.apply(vm, &Value::int(1), &square)?;
    let divisor = Multiply.apply(vm, larger, &scale)?;
    let (scaled_a, scaled_b) = (
        Multiply.apply(vm, a, &ratio)?,
        Multiply.apply(vm, b, &ratio)?,
    );
    let (real, imaginary) = if is_flat {
        (
            Add.apply(vm, a, &scaled_b)?,
            Subtract.apply(vm, b, &scaled_a)?,
        )
    } else {
        (
            Add.apply(vm, &scaled_a, b)?,
            Subtract.apply(vm, &scaled_b, a)?,
        )
    };
    Ok([
        operator.apply(vm, &real, &divisor)?,
        operator.apply(vm, &imaginary, &divisor)?,
    ])
}

fn coerce(vm: &mut Vm, this: &Value, other: Value) -> Result<Array> {
    let complexes = complexes(vm)?;
    match complexes.operand(vm, &other)? {
        Operand::Complex(_) => Ok(Array::pair(other, this)),
        Operand::Real => Ok(Array::pair(complexes.make([other, Value::int(0)]), this)),
        Operand::Foreign => raise!(
            vm,
            TypeError,
            "{} can't be coerced into {}",
            other.class_name(),
            this.class_name()
        ),
    }
}

fn equal(vm: &mut Vm, this: &Value, other: Value) -> Result<bool> {
    // Unlike `Vm::equal`, this takes no NaN for equal to itself.
    #[inline(always)]
    fn is_equal(vm: &mut Vm, left: &Value, right: &Value) -> Result<bool> {
        match vm.equal_at_once(left, right) {
            Some(answer) => Ok(answer),
            None => Ok(vm.send(left, sym!("=="), from_ref(right))?.is_truthy()),
        }
    }
    let complexes = complexes(vm)?;
    let [real, imaginary] = complexes.parts(this);
    let [other_real, other_imaginary] = match complexes.operand(vm, &other)? {
        Operand::Complex(parts) => parts,
        Operand::Real => [other, Value::int(0)],
        Operand::Foreign => return is_equal(vm, &other, this),
    };
    Ok(is_equal(vm, &real, &other_real)? && is_equal(vm, &imaginary, &other_imaginary)?)
}

#[inline]
fn opposite(vm: &mut Vm, part: Value) -> Result<Value> {
    if is_plain(&part) && operators_are_intact() {
        Ok(super::arithmetic::negate(vm, part))
    } else {
        vm.send(&part, sym!("-@"), &[])
    }
}

fn negate(vm: &mut Vm, this: &Value) -> Result<Value> {
    let complexes = complexes(vm)?;
    let [real, imaginary] = complexes.parts(this);
    Ok(complexes.make([opposite(vm, real)?, opposite(vm, imaginary)?]))
}

fn conjugate(vm: &mut Vm, this: &Value) -> Result<Value> {
    let complexes = complexes(vm)?;
    let [real, imaginary] = complexes.parts(this);
    Ok(complexes.make([real, opposite(vm, imaginary)?]))
}

fn text(vm: &mut Vm, this: &Value, conversion: Sym, [open, close]: [&str; 2]) -> Result<Str> {
    let [real, imaginary] = complexes(vm)?.parts(this);
    let (is_negative, size) = match (imaginary.as_int(), imaginary.as_float()) {
        (Some(number), _) => (number < 0, number.abs().into()),
        (_, Some(number)) => (
            number.is_sign_negative() && !number.is_nan(),
            number.abs().into(),
        ),
        _ => (
            vm.send(&imaginary, sym!("<"), &[Value::int(0)])?
                .is_truthy(),
            vm.send(&imaginary, sym!("abs"), &[])?,
        ),
    };
    let text = Str::ascii(open);
    for (part, after) in [
        (real, if is_negative { b"-" } else { b"+" }.as_slice()),
        (size, b""),
    ] {
        match part.as_float() {
            Some(number) => text.push_bytes(vm, float_to_s(number).as_bytes()),
            None => {
                let shown = vm.send(&part, conversion, &[])?;
                let shown = vm.to_s(&shown)?;
                text.append(vm, &shown)?;
            }
        }
        text.push_bytes(vm, after);
    }
    let ends_in_digit = text.bytes(vm).last().is_some_and(u8::is_ascii_digit);
    text.push_bytes(vm, if ends_in_digit { b"i" } else { b"*i" });
    text.push_bytes(vm, close.as_bytes());
    Ok(text)
}
