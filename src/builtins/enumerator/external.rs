//! External iteration: `next`, `peek` and their kin, which run the method in a fiber.

use super::Enumerator;
use crate::runtime::{
    Args, Array, Class, Core, Proc, Result, Trace, Tracer, Unwind, Value, Vm, methods, raise, sym,
};
use crate::scheduler::fiber::Fiber;
use crate::scheduler::switching::{self, Message, Strand};

pub fn install(class: &Class) {
    class.define(methods! {
        "next" => |vm: &mut Vm, this: Enumerator| take(vm, &this).map(Yielded::packed),
        "next_values" => |vm: &mut Vm, this: Enumerator| take(vm, &this).map(Yielded::listed),
        "peek" => |vm: &mut Vm, this: Enumerator| peek(vm, &this).map(Yielded::packed),
        "peek_values" => |vm: &mut Vm, this: Enumerator| peek(vm, &this).map(Yielded::listed),
        "feed" => feed,
        "rewind" => rewind,
    });
}

/// What one `yield` gave.
enum Yielded {
    One(Value),
    Several(Array),
}

impl Yielded {
    fn packed(self) -> Value {
        match self {
            Self::One(value) => value,
            Self::Several(values) => (!values.is_empty()).then_some(values).into(),
        }
    }

    fn listed(self) -> Array {
        match self {
            Self::One(value) => Array::from_slice(&[value]),
            Self::Several(values) => values,
        }
    }

    fn copy(&self) -> Self {
        match self {
            Self::One(value) => Self::One(value.clone()),
            Self::Several(values) => Self::Several(values.to_vec().into()),
        }
    }
}

#[derive(Clone, Default)]
enum Position {
    #[default]
    Start,
    /// The built-in `Array#each` needs no fiber. Like one, it belongs to the strand that started it.
    InArray {
        array: Array,
        index: usize,
        strand: u64,
    },
    InFiber(Fiber),
    /// The method has returned this.
    End(Value),
}

#[derive(Default)]
pub struct Cursor {
    position: Position,
    lookahead: Option<Yielded>,
    /// What the `yield` in which the method waits will return.
    feed: Option<Value>,
}

impl Cursor {
    pub fn is_under_way(&self) -> bool {
        matches!(
            self.position,
            Position::InArray { .. } | Position::InFiber(_)
        )
    }
}

impl Trace for Box<Cursor> {
    fn trace(&self, tracer: &mut Tracer) {
        match &self.position {
            Position::Start => {}
            Position::InArray { array, .. } => array.trace(tracer),
            Position::InFiber(fiber) => fiber.trace(tracer),
            Position::End(result) => result.trace(tracer),
        }
        match &self.lookahead {
            None => {}
            Some(Yielded::One(value)) => value.trace(tracer),
            Some(Yielded::Several(values)) => values.trace(tracer),
        }
        self.feed.trace(tracer);
    }
}

impl Enumerator {
    #[inline]
    fn with_cursor<T>(&self, change: impl FnOnce(&mut Cursor) -> T) -> T {
        change(self.cursor.borrow_mut().get_or_insert_default())
    }

    fn move_to(&self, position: Position) {
        self.with_cursor(|cursor| cursor.position = position);
    }
}

fn take(vm: &mut Vm, this: &Enumerator) -> Result<Yielded> {
    vm.check_frozen(this)?;
    if let Some(yielded) = this.with_cursor(|cursor| cursor.lookahead.take()) {
        return Ok(yielded);
    }
    match this.with_cursor(|cursor| cursor.position.clone()) {
        Position::InArray {
            array,
            index,
            strand,
        } => {
            switching::check_strand(vm, strand)?;
            this.with_cursor(|cursor| cursor.feed = None);
            read_array(vm, this, array, index)
        }
        Position::InFiber(fiber) if !fiber.is_terminated() => {
            let feed = this.with_cursor(|cursor| cursor.feed.take());
            resume(vm, this, &fiber, Args::default(), feed.into())
        }
        Position::Start | Position::InFiber(_) => start(vm, this),
        Position::End(result) => Err(stop(vm, this, result)),
    }
}

fn start(vm: &mut Vm, this: &Enumerator) -> Result<Yielded> {
    let mut call = this.call(vm)?;
    if !this.value().has_builtin(sym!("each")) {
        (call.receiver, call.method, call.args) =
            (this.to_value(), sym!("each"), Default::default());
    }
    if let Some(array) = call.receiver.as_array()
        && (call.method, call.args.values.len()) == (sym!("each"), 0)
        && call.receiver.has_builtin(sym!("each"))
    {
        return read_array(vm, this, array.clone(), 0);
    }
    let fiber = Fiber::of_function(vm, iterate);
    this.move_to(Position::InFiber(fiber.clone()));
    let values = [&[call.receiver, call.method.into()], &call.args.values[..]].concat();
    resume(
        vm,
        this,
        &fiber,
        Args {
            values: &values,
            ..call.args.args()
        },
        Value::NIL,
    )
}

/// The body of the fiber. It is given the receiver, the method's name and the arguments.
fn iterate(vm: &mut Vm, args: Args) -> Result<Value> {
    let [receiver, method, values @ ..] = args.values else {
        return Ok(Value::NIL);
    };
    let method = vm.convert_to_sym(method)?;
    let pass_out = Proc::of_function(false, -1, Value::NIL, |vm, _, yielded| {
        let message = match yielded.values {
            [only] => Message::One(only.clone()),
            several => Message::Several(Array::from_slice(several)),
        };
        switching::suspend(vm, message)
    });
    vm.call(
        receiver,
        method,
        Args { values, ..args }.with_block(pass_out.block()),
    )
}

fn read_array(vm: &mut Vm, this: &Enumerator, array: Array, index: usize) -> Result<Yielded> {
    let Some(element) = array.get(index) else {
        return Err(stop(vm, this, array.into()));
    };
    let (index, strand) = (index + 1, Strand::running(vm).id());
    this.move_to(Position::InArray {
        array,
        index,
        strand,
    });
    Ok(Yielded::One(element))
}

fn resume(
    vm: &mut Vm,
    this: &Enumerator,
    fiber: &Fiber,
    args: Args,
    feed: Value,
) -> Result<Yielded> {
    match switching::resume(vm, fiber, args, Message::One(feed))? {
        Message::Several(values) => Ok(Yielded::Several(values)),
        last if fiber.is_terminated() => Err(stop(vm, this, last.into_value())),
        other => Ok(Yielded::One(other.into_value())),
    }
}

/// Raises StopIteration, now and at every later attempt.
fn stop(vm: &mut Vm, this: &Enumerator, result: Value) -> Unwind {
    this.with_cursor(|cursor| {
        *cursor = Cursor {
            position: Position::End(result.clone()),
            ..Cursor::default()
        }
    });
    vm.error_with(
        Core::StopIteration.get(),
        "iteration reached an end".into(),
        &[(sym!("result"), result)],
    )
}

fn peek(vm: &mut Vm, this: &Enumerator) -> Result<Yielded> {
    let yielded = take(vm, this)?;
    this.with_cursor(|cursor| cursor.lookahead = Some(yielded.copy()));
    Ok(yielded)
}

fn feed(vm: &mut Vm, this: Enumerator, value: Value) -> Result<()> {
    vm.check_frozen(&this)?;
    if this.with_cursor(|cursor| cursor.feed.is_some()) {
        raise!(vm, TypeError, "feed value already set");
    }
    this.with_cursor(|cursor| cursor.feed = Some(value));
    Ok(())
}

fn rewind(vm: &mut Vm, this: Enumerator) -> Result<Enumerator> {
    vm.check_frozen(&this)?;
    let receiver = this.call(vm)?.receiver;
    vm.try_send(&receiver, sym!("rewind"), &[])?;
    this.cursor.take();
    Ok(this)
}
