//! Enumerator: a method call that is kept until there is a block for it.

mod external;
mod generator;
mod lazy;
mod pipeline;

use std::cell::RefCell;

use crate::runtime::{
    Args, Block, Class, ClosureBody, Core, Memo, Native, Obj, OrNil, Result, SavedArgs, Str, Sym,
    Trace, Tracer, Value, Visibility, Vm, methods, raise, sym, yielding,
};
use external::Cursor;

pub fn install(_vm: &mut Vm) {
    let class = Core::Enumerator.get();
    class.set_allocator(|_, class| Ok(Enumerator::wrap(class, EnumeratorData::default()).into()));
    class.define_private(
        methods! { "initialize" => initialize, "initialize_copy" => initialize_copy },
    );
    class.define(methods! {
        "each" => each,
        "size" => size,
        "with_index" => with_index,
        "each_with_index" => each_with_index,
        "with_object" | "each_with_object" => with_object,
        "inspect" => inspect,
    });
    external::install(class);
    class.constants_on_demand(&["Generator", "Yielder"], |vm| _ = generator::classes(vm));
    class.constants_on_demand(&["Lazy"], |vm| _ = lazy::classes(vm));
    Core::Enumerable
        .get()
        .define(methods! { "lazy" => lazy::of_collection });
    class.constants_in_ruby("chain", &["Chain"]);
    class.constants_in_ruby("product", &["Product"]);
    class.constants_in_ruby("produce", &["Producer"]);
    class.methods_in_ruby("chain", Visibility::Public, &["+"]);
    class
        .metaclass()
        .methods_in_ruby("product", Visibility::Public, &["product"]);
    class
        .metaclass()
        .methods_in_ruby("produce", Visibility::Public, &["produce"]);
    Core::Kernel
        .get()
        .define(methods! { "to_enum" | "enum_for" => to_enum });
    Core::Kernel
        .get()
        .define_module_functions(methods! { "loop" => repeat });
    Core::StopIteration
        .get()
        .define(methods! { "result" => |_: &mut Vm, this: Value| this.ivar(sym!("result")) });
}

/// How an enumerator answers `size`.
#[derive(Clone, Copy)]
pub enum Size {
    Unknown,
    /// As the receiver's own `size` does, if it has one.
    OfReceiver,
    /// Computed from the receiver and the arguments.
    With(fn(&mut Vm, &Value, &[Value]) -> Result<Value>),
}

#[derive(Clone)]
enum Sizer {
    Builtin(Size),
    /// A number, or something to `call`.
    Given(Value),
}

#[derive(Clone)]
pub struct Call {
    receiver: Value,
    method: Sym,
    args: SavedArgs,
    size: Sizer,
}

pub type Enumerator = Obj<EnumeratorData>;

#[derive(Default)]
pub struct EnumeratorData {
    call: RefCell<Option<Call>>,
    cursor: RefCell<Option<Box<Cursor>>>,
}

impl Native for EnumeratorData {
    const NAME: &'static str = "enumerator";

    fn trace(&self, tracer: &mut Tracer) {
        self.call.trace(tracer);
        self.cursor.trace(tracer);
    }
}

impl Trace for Call {
    fn trace(&self, tracer: &mut Tracer) {
        self.receiver.trace(tracer);
        self.args.trace(tracer);
        if let Sizer::Given(size) = &self.size {
            size.trace(tracer);
        }
    }
}

impl Call {
    fn new(receiver: &Value, method: Sym, args: Args, size: Sizer) -> Self {
        Self {
            receiver: receiver.clone(),
            method,
            args: args.with_block(None).save(),
            size,
        }
    }

    /// The call that the arguments of `to_enum` describe.
    fn of_arguments(vm: &mut Vm, receiver: &Value, args: Args) -> Result<Self> {
        let size = args.block.map_or(Sizer::Builtin(Size::Unknown), |block| {
            Sizer::Given(block.to_proc().into())
        });
        Ok(match args.split_first() {
            Some((name, rest)) => Self::new(receiver, vm.convert_to_sym(name)?, rest, size),
            None => Self::new(receiver, sym!("each"), args, size),
        })
    }

    fn size(&self, vm: &mut Vm) -> Result<Value> {
        match &self.size {
            Sizer::Builtin(Size::Unknown) => Ok(Value::NIL),
            Sizer::Builtin(Size::OfReceiver) => {
                Ok(vm.try_send(&self.receiver, sym!("size"), &[])?.into())
            }
            Sizer::Builtin(Size::With(compute)) => compute(vm, &self.receiver, &self.args.values),
            Sizer::Given(size) if vm.responds_to(size, sym!("call"), false)? => {
                vm.call(size, sym!("call"), self.args.args())
            }
            Sizer::Given(size) => Ok(size.clone()),
        }
    }

    /// The enumerator for it, which is lazy if the receiver is.
    fn enumerate(self, vm: &mut Vm) -> Enumerator {
        if self.receiver.cast::<EnumeratorData>().is_some()
            && self.receiver.is_a(&lazy::classes(vm).lazy)
        {
            return lazy::of_call(vm, self);
        }
        self.into_enumerator(Core::Enumerator.get())
    }

    fn into_enumerator(self, class: &Class) -> Enumerator {
        Enumerator::wrap(
            class,
            EnumeratorData {
                call: RefCell::new(Some(self)),
                cursor: RefCell::default(),
            },
        )
    }

    fn run(self, vm: &mut Vm, block: Block) -> Result<Value> {
        vm.owning(self, |vm, call| {
            vm.call(
                &call.receiver,
                call.method,
                call.args.args().with_block(block),
            )
        })
    }

    fn run_closure<S: Trace + 'static>(
        self,
        vm: &mut Vm,
        block: Block,
        state: S,
        body: impl ClosureBody<S, Value>,
    ) -> Result<Value> {
        vm.with_block(Some(block), state, body, |vm, closure, _| {
            self.run(vm, closure)
        })
    }
}

impl Enumerator {
    fn run_closure<S: Trace + 'static>(
        self,
        vm: &mut Vm,
        block: Block,
        state: S,
        body: impl Fn(&mut Vm, Block, &S, Args) -> Result<Value> + Copy + 'static,
    ) -> Result<Value> {
        vm.owning(self, |vm, this| {
            this.call(vm)?.run_closure(vm, block, state, yielding(body))
        })
    }

    fn call(&self, vm: &mut Vm) -> Result<Call> {
        let call = self.call.borrow().clone();
        call.ok_or_else(|| vm.error(Core::ArgumentError, "uninitialized enumerator"))
    }
}

fn running_call(vm: &Vm, size: Size) -> Call {
    let call = vm.frames().next().and_then(|frame| {
        Some(Call::new(
            frame.this(),
            frame.own_method()?.original_name,
            frame.args(),
            Sizer::Builtin(size),
        ))
    });
    call.expect("a builtin has a frame and a method")
}

/// An Enumerator over the running builtin, with its receiver and arguments: what it returns when given no block.
pub fn enumerator(vm: &mut Vm, size: Size) -> Result<Value> {
    Ok(running_call(vm, size).enumerate(vm).into())
}

fn to_enum(vm: &mut Vm, this: Value, args: Args) -> Result<Enumerator> {
    Ok(Call::of_arguments(vm, &this, args)?.enumerate(vm))
}

/// `Kernel#loop`.
fn repeat(vm: &mut Vm, _: &Value, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::With(|_, _, _| Ok(Value::float(f64::INFINITY))));
    };
    let unwind = loop {
        if let Err(unwind) = block.yield_values(vm, []) {
            break unwind;
        }
    };
    let stop = vm.rescue(Err(unwind), Core::StopIteration)?;
    stop.or_else(|stop| Ok(stop.ivar_or_nil(sym!("result"))))
}

fn initialize(
    vm: &mut Vm,
    this: Enumerator,
    OrNil(size): OrNil<Value>,
    block: Option<Block>,
) -> Result<Enumerator> {
    let Some(block) = block else {
        raise!(
            vm,
            ArgumentError,
            "tried to create Proc object without a block"
        )
    };
    let size = match size {
        Some(size)
            if size.as_float() == Some(f64::INFINITY)
                || vm.responds_to(&size, sym!("call"), false)? =>
        {
            size
        }
        Some(size) => vm.convert_to_integer(&size)?,
        None => Value::NIL,
    };
    vm.check_frozen(&this)?;
    let generator = generator::of_block(vm, block);
    this.call.replace(Some(Call::new(
        &generator,
        sym!("each"),
        Args::default(),
        Sizer::Given(size),
    )));
    this.cursor.take();
    Ok(this)
}

fn initialize_copy(vm: &mut Vm, this: Enumerator, original: Enumerator) -> Result<Enumerator> {
    if !this.same(&original) {
        vm.check_frozen(&this)?;
        if original
            .cursor
            .borrow()
            .as_ref()
            .is_some_and(|cursor| cursor.is_under_way())
        {
            raise!(vm, TypeError, "can't copy execution context");
        }
        this.call.replace(Some(original.call(vm)?));
        this.cursor.take();
    }
    Ok(this)
}

fn each(vm: &mut Vm, this: Enumerator, args: Args) -> Result<Value> {
    let mut call = this.call(vm)?;
    if !args.values.is_empty() {
        call.args.values.extend_from_slice(args.values);
        call.args.keywords = args.keywords;
        call.size = Sizer::Builtin(Size::Unknown);
    }
    match args.block {
        Some(block) => vm.owning(this, |vm, _| call.run(vm, block)),
        None if args.values.is_empty() => Ok(this.into()),
        None => {
            let copy = Value::from(call.into_enumerator(&this.value().class()));
            copy.copy_ivars_from(this.value());
            Ok(copy)
        }
    }
}

fn size(vm: &mut Vm, this: Enumerator) -> Result<Value> {
    this.call(vm)?.size(vm)
}

fn with_index(
    vm: &mut Vm,
    this: Enumerator,
    OrNil(offset): OrNil<Value>,
    block: Option<Block>,
) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    let first = offset.map_or(Ok(Value::int(0)), |offset| vm.convert_to_integer(&offset))?;
    this.run_closure(vm, block, Memo::new(first), |vm, block, next, yielded| {
        let index = next.change(|next| {
            let after = successor(next);
            std::mem::replace(next, after)
        });
        block.call2(vm, yielded.packed(), index)
    })
}

#[inline]
fn successor(index: &Value) -> Value {
    index
        .add_ints(&Value::int(1))
        .unwrap_or_else(|| index.to_big().map(|index| index + 1).into())
}

fn each_with_index(vm: &mut Vm, this: Enumerator, block: Option<Block>) -> Result<Value> {
    with_index(vm, this, OrNil(None), block)
}

fn with_object(vm: &mut Vm, this: Enumerator, memo: Value, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        return enumerator(vm, Size::OfReceiver);
    };
    this.run_closure(vm, block, memo.clone(), |vm, block, memo, yielded| {
        block.call2(vm, yielded.packed(), memo.clone())
    })?;
    Ok(memo)
}

fn inspect(vm: &mut Vm, this: Enumerator) -> Result<Str> {
    let call = this.call.borrow().clone();
    let shown = match call {
        None => Some("uninitialized".into()),
        Some(call) => vm.guard_recursion(sym!("inspect"), this.value(), &Value::NIL, |vm| {
            let pipeline = call.receiver.cast::<pipeline::PipelineData>();
            let call = pipeline.map_or(&call, |pipeline| &pipeline.origin);
            let receiver = vm.inspect_text(&call.receiver)?;
            if pipeline.is_some() && call.method == sym!("lazy") {
                return Ok(receiver);
            }
            Ok(format!(
                "{receiver}:{}{}",
                call.method,
                inspect_arguments(vm, &call.args.values)?
            ))
        })?,
    };
    Ok(Str::new(&format!(
        "#<{}: {}>",
        this.value().class_name(),
        shown.as_deref().unwrap_or("...")
    )))
}

/// `(1, step: 2)`, or nothing if there are no arguments.
fn inspect_arguments(vm: &mut Vm, values: &[Value]) -> Result<String> {
    let is_keywords = |last: &Value| {
        last.as_hash().is_some_and(|hash| {
            !hash.is_empty() && hash.iter().all(|(key, _)| key.as_sym().is_some())
        })
    };
    let mut shown = values
        .iter()
        .map(|value| vm.inspect_text(value))
        .collect::<Result<Vec<_>>>()?;
    if let Some(last) = shown
        .last_mut()
        .filter(|_| values.last().is_some_and(is_keywords))
        && let Some(bare) = last
            .strip_prefix('{')
            .and_then(|rest| rest.strip_suffix('}'))
    {
        *last = bare.to_owned();
    }
    Ok(if shown.is_empty() {
        String::new()
    } else {
        format!("({})", shown.join(", "))
    })
}
