//! Operators on the core types, done in line. Anything else is an ordinary call.

use std::hint::cold_path;
use std::marker::PhantomData;

use super::branches::{Decide, branch};
use super::operand::{Fetch, Mixed, Operand, look_at_both, specialise};
use super::{node, writer};
use crate::runtime::{
    Arms, Array, CallSite, Core, Exec, Frame, Node, Result, Value, Vm, journal,
    operators_run_in_line,
};

/// Where an operator is running.
type At<'a> = (&'a CallSite, &'a Frame);

trait Operator: 'static {
    const TESTS: bool = false;
    /// Whether fibers often wait in its calls, as in an enumerator's `out << item`.
    const SUSPENDS: bool = false;
    /// Whether plain objects have a builtin for it.
    const IS_UNIVERSAL: bool = false;

    /// The commonest cases. It runs no Ruby.
    fn at_once(vm: &mut Vm, left: &Value, right: &Value) -> Option<Value>;

    /// Those of them that take no call in Rust either.
    #[inline(always)]
    fn at_a_glance(vm: &mut Vm, left: &Value, right: &Value) -> Option<Value> {
        Self::at_once(vm, left, right)
    }

    /// What `at_once` gave, with the site's mark if it is an unmarked nil.
    #[inline(always)]
    fn marked(_vm: &Vm, _at: At, result: Value, _left: &Value, _right: &Value) -> Value {
        result
    }

    /// Further cases that need no call.
    #[inline(always)]
    fn otherwise(_vm: &mut Vm, _at: At, _left: &Value, _right: &Value) -> Result<Option<Value>> {
        Ok(None)
    }
}

#[inline(always)]
fn ints(left: &Value, right: &Value) -> Option<(i64, i64)> {
    left.tagged_ints(right)
        .map(|(left, right)| (left >> 1, right >> 1))
}

#[inline(always)]
fn floats(left: &Value, right: &Value) -> Option<(f64, f64)> {
    Some((left.as_immediate_float()?, right.as_immediate_float()?))
}

/// Two numbers of which at least one is a Float, where the other converts exactly.
#[inline(always)]
fn mixed(left: &Value, right: &Value) -> Option<(f64, f64)> {
    let exact = |value: &Value| {
        value
            .as_int()
            .filter(|number| number.abs() < 1 << 53)
            .map(|number| number as f64)
    };
    match (left.as_float(), right.as_float()) {
        (None, None) => None,
        (first, second) => Some((
            first.or_else(|| exact(left))?,
            second.or_else(|| exact(right))?,
        )),
    }
}

macro_rules! arithmetic {
    ($($name:ident: $sign:tt, $on_ints:expr;)*) => {$(
        struct $name;

        impl Operator for $name {
            #[inline(always)]
            fn at_once(_: &mut Vm, left: &Value, right: &Value) -> Option<Value> {
                if left.as_int().is_some() {
                    return $on_ints(left, right);
                }
                floats(left, right).map(|(left, right)| Value::float(left $sign right))
            }

            fn otherwise(_: &mut Vm, _: At, left: &Value, right: &Value) -> Result<Option<Value>> {
                Ok(mixed(left, right).map(|(left, right)| Value::float(left $sign right)))
            }
        }
    )*};
}

arithmetic! {
    Add: +, Value::add_ints;
    Subtract: -, Value::subtract_ints;
    Multiply: *, multiply;
    Divide: /, divide;
}

#[inline(always)]
fn multiply(left: &Value, right: &Value) -> Option<Value> {
    ints(left, right)
        .and_then(|(left, right)| left.checked_mul(right))
        .map(Value::int)
}

#[inline(always)]
fn divide(left: &Value, right: &Value) -> Option<Value> {
    ints(left, right)
        .filter(|&(_, right)| right > 0)
        .map(|(left, right)| Value::int(left.div_euclid(right)))
}

macro_rules! on_integers {
    ($($name:ident: |$left:ident, $right:ident| $result:expr;)*) => {$(
        struct $name;

        impl Operator for $name {
            #[inline(always)]
            fn at_once(_: &mut Vm, left: &Value, right: &Value) -> Option<Value> {
                let ($left, $right) = ints(left, right)?;
                $result.map(Value::int)
            }
        }
    )*};
}

on_integers! {
    Modulo: |left, right| (right > 0).then(|| left.rem_euclid(right));
    Compare: |left, right| Some(left.cmp(&right) as i64);
    BitAnd: |left, right| Some(left & right);
    BitOr: |left, right| Some(left | right);
    BitXor: |left, right| Some(left ^ right);
    ShiftRight: |left, right| (0..64).contains(&right).then(|| left >> right);
}

macro_rules! comparisons {
    ($($name:ident: $sign:tt;)*) => {$(
        struct $name;

        impl Operator for $name {
            const TESTS: bool = true;

            #[inline(always)]
            fn at_once(_: &mut Vm, left: &Value, right: &Value) -> Option<Value> {
                if let Some((left, right)) = left.tagged_ints(right) {
                    return Some(Value::bool(left $sign right));
                }
                floats(left, right).map(|(left, right)| Value::bool(left $sign right))
            }

            fn otherwise(_: &mut Vm, _: At, left: &Value, right: &Value) -> Result<Option<Value>> {
                Ok(mixed(left, right).map(|(left, right)| Value::bool(left $sign right)))
            }
        }
    )*};
}

comparisons! {
    Less: <;
    AtMost: <=;
    Greater: >;
    AtLeast: >=;
}

/// `==` if `SAME`, else `!=`.
struct Equality<const SAME: bool>;

impl<const SAME: bool> Operator for Equality<SAME> {
    const TESTS: bool = true;
    const IS_UNIVERSAL: bool = true;

    #[inline(always)]
    fn at_once(vm: &mut Vm, left: &Value, right: &Value) -> Option<Value> {
        if left.is_immediate() {
            return Self::at_a_glance(vm, left, right);
        }
        let text = left.as_str().filter(|_| left.is_exactly(Core::String))?;
        Some(Value::bool(text.equals(vm, right.as_str()?) == SAME))
    }

    #[inline(always)]
    fn at_a_glance(_: &mut Vm, left: &Value, right: &Value) -> Option<Value> {
        if let Some((left, right)) = left.tagged_ints(right) {
            return Some(Value::bool((left == right) == SAME));
        }
        // A symbol, nil, true or false equals only itself.
        left.is_atom()
            .then(|| Value::bool(left.same(right) == SAME))
    }

    fn otherwise(vm: &mut Vm, _: At, left: &Value, right: &Value) -> Result<Option<Value>> {
        Ok(vm
            .equal_at_once(left, right)
            .map(|equal| Value::bool(equal == SAME)))
    }
}

struct ShiftLeft;

impl Operator for ShiftLeft {
    const SUSPENDS: bool = true;

    #[inline(always)]
    fn at_a_glance(_: &mut Vm, left: &Value, right: &Value) -> Option<Value> {
        let (number, by) = ints(left, right)?;
        ((0..62).contains(&by) && number << by >> by == number).then(|| Value::int(number << by))
    }

    #[inline(always)]
    fn at_once(vm: &mut Vm, left: &Value, right: &Value) -> Option<Value> {
        if left.is_immediate() {
            return Self::at_a_glance(vm, left, right);
        }
        let array = left
            .as_array()
            .filter(|array| left.is_exactly(Core::Array) && !array.is_frozen())?;
        (array.len() < journal::in_line_push_limit()).then(|| {
            array.push(vm, right);
            left.clone()
        })
    }
}

struct Index;

impl Operator for Index {
    #[inline(always)]
    fn at_a_glance(vm: &mut Vm, left: &Value, right: &Value) -> Option<Value> {
        let array = left.as_array().filter(|_| left.is_exactly(Core::Array))?;
        let element = array.items(vm).get(right.as_int()? as usize)?;
        if element.is_unmarked_nil() {
            cold_path();
            return None;
        }
        Some(element.clone())
    }

    #[inline(always)]
    fn at_once(_: &mut Vm, left: &Value, right: &Value) -> Option<Value> {
        match left.as_array() {
            Some(array) if left.is_exactly(Core::Array) => Some(array.at(right.as_int()?)),
            _ => left
                .as_hash()
                .filter(|_| left.is_exactly(Core::Hash))?
                .get_immediate(right),
        }
    }

    #[inline(always)]
    fn marked(vm: &Vm, (site, frame): At, result: Value, left: &Value, right: &Value) -> Value {
        if !result.is_unmarked_nil() {
            return result;
        }
        cold_path();
        let size = left.as_array().map(|array| array.len() as i64);
        match size.zip(right.as_int()) {
            Some((size, index)) if !(-size..size).contains(&index) => {
                site.absent_nil(vm, frame, left.clone(), right.clone())
            }
            _ => site.held_nil(frame),
        }
    }

    fn otherwise(
        vm: &mut Vm,
        (site, frame): At,
        left: &Value,
        right: &Value,
    ) -> Result<Option<Value>> {
        let Some(hash) = left.as_hash().filter(|_| left.is_exactly(Core::Hash)) else {
            return Ok(None);
        };
        Ok(Some(match hash.get(vm, right)? {
            Some(value) if value.is_unmarked_nil() => site.held_nil(frame),
            Some(value) => value,
            None => match hash.default_for(vm, right)? {
                default if default.is_unmarked_nil() => {
                    site.absent_nil(vm, frame, left.clone(), right.clone())
                }
                default => default,
            },
        }))
    }
}

struct Binary<O, L, R> {
    left: L,
    right: R,
    /// Apart, since it is seldom needed and a large program must fit the cache.
    site: Box<CallSite>,
    operator: PhantomData<O>,
}

#[inline(never)]
fn apply_slowly<O: Operator>(
    site: &CallSite,
    vm: &mut Vm,
    frame: &Frame,
    left: Value,
    right: Value,
) -> Result<Value> {
    frame.set_site(site.span);
    if operators_run_in_line()
        && let Some(result) = O::otherwise(vm, (site, frame), &left, &right)?
    {
        return Ok(result);
    }
    site.call_owning(vm, frame, left, [right], None)
}

impl<O: Operator, L: Fetch, R: Fetch> Binary<O, L, R> {
    const GLANCES: bool = L::GLANCES && R::GLANCES;

    #[inline(always)]
    fn glance(&self, vm: &mut Vm, frame: &Frame) -> Option<Value> {
        if !operators_run_in_line() {
            return None;
        }
        self.left.glance(
            frame,
            #[inline(always)]
            |left| {
                self.right.glance(
                    frame,
                    #[inline(always)]
                    |right| O::at_a_glance(vm, left, right),
                )
            },
        )
    }

    #[inline(never)]
    fn eval_slowly(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        self.apply(vm, frame, |value| value)
    }

    #[inline(never)]
    fn test_slowly(&self, vm: &mut Vm, frame: &Frame) -> Result<bool> {
        Ok(self.eval_slowly(vm, frame)?.is_truthy())
    }

    #[inline(always)]
    fn apply<T>(&self, vm: &mut Vm, frame: &Frame, finish: impl Fn(Value) -> T) -> Result<T> {
        if O::SUSPENDS {
            return self.apply_letting_go(vm, frame).map(finish);
        }
        look_at_both(
            (&self.left, &self.right),
            vm,
            frame,
            #[inline(always)]
            |vm, left, right| {
                if operators_run_in_line()
                    && let Some(result) = O::at_once(vm, left, right)
                {
                    return Ok(finish(O::marked(
                        vm,
                        (&self.site, frame),
                        result,
                        left,
                        right,
                    )));
                }
                if O::IS_UNIVERSAL
                    && let Some(result) = self.site.take_shortcut(vm, left, right)
                {
                    return Ok(finish(result));
                }
                cold_path();
                apply_slowly::<O>(&self.site, vm, frame, left.clone(), right.clone()).map(&finish)
            },
        )
    }

    /// Lets go of the operands before it makes a call, so that the site holds the only counts on them.
    #[inline(always)]
    fn apply_letting_go(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        let outcome = look_at_both(
            (&self.left, &self.right),
            vm,
            frame,
            #[inline(always)]
            |vm, left, right| {
                if operators_run_in_line()
                    && let Some(result) = O::at_once(vm, left, right)
                {
                    return Ok(Ok(result));
                }
                Ok(Err((left.clone(), right.clone())))
            },
        )?;
        outcome.or_else(|(left, right)| apply_slowly::<O>(&self.site, vm, frame, left, right))
    }
}

impl<O: Operator, L: Fetch, R: Fetch> Decide for Binary<O, L, R> {
    #[inline(always)]
    fn decide(&self, vm: &mut Vm, frame: &Frame) -> Option<bool> {
        self.glance(vm, frame).map(|value| value.is_truthy())
    }
}

impl<O: Operator, L: Fetch, R: Fetch> Node for Binary<O, L, R> {
    const TESTS: bool = O::TESTS;
    const BRANCH: Option<fn(Self, Arms) -> Exec> = match O::TESTS && Self::GLANCES {
        true => Some(branch),
        false => None,
    };

    #[inline(always)]
    fn eval(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        if !Self::GLANCES {
            return self.apply(vm, frame, |value| value);
        }
        match self.glance(vm, frame) {
            Some(value) => Ok(value),
            None => {
                cold_path();
                self.eval_slowly(vm, frame)
            }
        }
    }

    #[inline(always)]
    fn test(&self, vm: &mut Vm, frame: &Frame) -> Result<bool> {
        if !Self::GLANCES {
            return self.apply(vm, frame, |value| value.is_truthy());
        }
        match self.decide(vm, frame) {
            Some(holds) => Ok(holds),
            None => self.test_slowly(vm, frame),
        }
    }
}

fn binary<O: Operator>(left: Operand, right: Operand, site: CallSite) -> Exec {
    specialise!(left: [Local, Ivar, Outer, Named] => specialise!(right: [Local, Constant, Ivar] => {
        Exec::new(Binary { left, right, site: Box::new(site), operator: PhantomData::<O> })
    }))
}

/// `binary`, with fewer kinds of node.
fn rare_binary<O: Operator>(left: Operand, right: Operand, site: CallSite) -> Exec {
    specialise!(left: [Local] => specialise!(right: [Local, Constant] => {
        Exec::new(Binary { left, right, site: Box::new(site), operator: PhantomData::<O> })
    }))
}

/// What makes the node for a binary operator, if it is one that is done in line.
pub fn binary_operator(name: &[u8]) -> Option<fn(Operand, Operand, CallSite) -> Exec> {
    Some(match name {
        b"+" => binary::<Add>,
        b"-" => binary::<Subtract>,
        b"*" => binary::<Multiply>,
        b"/" => rare_binary::<Divide>,
        b"%" => rare_binary::<Modulo>,
        b"&" => binary::<BitAnd>,
        b"|" => rare_binary::<BitOr>,
        b"^" => rare_binary::<BitXor>,
        b"<<" => binary::<ShiftLeft>,
        b">>" => rare_binary::<ShiftRight>,
        b"<" => binary::<Less>,
        b"<=" => binary::<AtMost>,
        b">" => binary::<Greater>,
        b">=" => binary::<AtLeast>,
        b"<=>" => rare_binary::<Compare>,
        b"==" => binary::<Equality<true>>,
        b"!=" => binary::<Equality<false>>,
        b"[]" => binary::<Index>,
        _ => return None,
    })
}

struct Not<K> {
    operand: K,
    site: Box<CallSite>,
}

#[inline(never)]
fn call_unary(site: &CallSite, vm: &mut Vm, frame: &Frame, operand: Value) -> Result<Value> {
    site.call(vm, frame, &operand, [], None)
}

impl<K: Fetch> Decide for Not<K> {
    #[inline(always)]
    fn decide(&self, _: &mut Vm, frame: &Frame) -> Option<bool> {
        self.operand.glance(frame, |value| {
            (value.is_immediate() && operators_run_in_line()).then(|| !value.is_truthy())
        })
    }
}

impl<K: Fetch> Node for Not<K> {
    const TESTS: bool = true;
    const BRANCH: Option<fn(Self, Arms) -> Exec> = Some(branch);

    #[inline(always)]
    fn eval(&self, vm: &mut Vm, frame: &Frame) -> Result<Value> {
        self.operand.look(
            vm,
            frame,
            #[inline(always)]
            |vm, value| {
                if value.is_immediate() && operators_run_in_line() {
                    return Ok(Value::bool(!value.is_truthy()));
                }
                match self.site.take_shortcut(vm, value, &Value::NIL) {
                    Some(result) => Ok(result),
                    None => call_unary(&self.site, vm, frame, value.clone()),
                }
            },
        )
    }
}

/// `!operand`.
pub fn not(operand: Operand, site: CallSite) -> Exec {
    specialise!(operand: [Local, Ivar] => Exec::new(Not { operand, site: Box::new(site) }))
}

/// `-operand`.
pub fn negate(operand: Operand, site: CallSite) -> Exec {
    let operand = Mixed::from(operand);
    node(move |vm, frame| {
        let value = operand.get(vm, frame)?;
        match (value.as_int(), value.as_immediate_float()) {
            (Some(number), _) if operators_run_in_line() => Ok(Value::int(-number)),
            (_, Some(number)) if operators_run_in_line() => Ok(Value::float(-number)),
            _ => call_unary(&site, vm, frame, value),
        }
    })
}

/// `[left, right].max` or `.min`, which makes no Array for small Integers.
pub fn extreme_of_pair(operands: Vec<Operand>, greatest: bool, site: CallSite) -> Exec {
    let operands = Mixed::array::<2>(operands);
    node(move |vm, frame| {
        let [left, right] = Mixed::get_all(&operands, vm, frame)?;
        match ints(&left, &right).filter(|_| operators_run_in_line()) {
            Some((first, second)) => Ok(if (first < second) == greatest {
                right
            } else {
                left
            }),
            None => call_unary(&site, vm, frame, Array::pair(left, right).into()),
        }
    })
}

/// `receiver[index] = value`, whose own value is `value`.
pub fn store_index(receiver: Operand, index: Operand, value: Operand, site: CallSite) -> Exec {
    #[inline(never)]
    fn store_slowly<const LOGS: bool>(
        site: &CallSite,
        vm: &mut Vm,
        frame: &Frame,
        receiver: &Value,
        [index, value]: [Value; 2],
    ) -> Result<Value> {
        let plain = receiver
            .as_hash()
            .filter(|hash| receiver.is_exactly(Core::Hash) && !hash.is_frozen());
        if operators_run_in_line()
            && !LOGS
            && plain.is_some_and(|hash| hash.replace_immediate(&index, &value))
        {
            return Ok(value);
        }
        frame.set_site(site.span);
        match plain {
            Some(hash) if operators_run_in_line() => hash.set(vm, index, value.clone())?,
            _ => drop(site.call(vm, frame, receiver, [index, value.clone()], None)?),
        }
        Ok(value)
    }
    let (operands, site) = (Mixed::array::<2>(vec![index, value]), Box::new(site));
    specialise!(receiver: [Local, Ivar, Outer] => writer(#[inline(always)] move |vm, frame, logs| {
        let receiver = receiver.get(vm, frame)?;
        let [index, value] = Mixed::get_all(&operands, vm, frame)?;
        if let (Some(array), Some(at)) = (receiver.as_array(), index.as_int())
            && (at as usize) < array.len()
            && receiver.is_exactly(Core::Array)
            && !array.is_frozen()
            && operators_run_in_line()
        {
            if logs {
                journal::note_element(array, at as usize);
            }
            array.store(vm, at as usize, value.clone());
            return Ok(value);
        }
        cold_path();
        let slowly = if logs { store_slowly::<true> } else { store_slowly::<false> };
        slowly(&site, vm, frame, &receiver, [index, value])
    }))
}
