//! Enumerator::Generator and Enumerator::Yielder: what stands behind `Enumerator.new { |yielder| ... }`.

use std::cell::OnceCell;

use crate::runtime::{
    Args, Block, Builtin, Class, Core, Formal, Formals, Frame, Native, Obj, Proc, Result, Trace,
    Tracer, Value, Vm, methods, raise,
};

#[derive(Clone)]
pub struct Classes {
    generator: Class,
    yielder: Class,
}

impl Default for Classes {
    fn default() -> Self {
        let define = |name| {
            let class = Core::Enumerator
                .get()
                .define_class(name, Core::Object.get());
            class.set_allocator(|_, class| {
                Ok(Holder::wrap(class, HolderData(OnceCell::new())).into())
            });
            class.define_private(
                methods! { "initialize" => initialize, "initialize_copy" => initialize_copy },
            );
            class
        };
        let (generator, yielder) = (define("Generator"), define("Yielder"));
        generator.include(Core::Enumerable.get());
        generator.define(&[Builtin {
            names: &["each"],
            function: each,
            arity: -1,
            formals: &Formals(&[Formal::Forwarded]),
            hidden: false,
        }]);
        yielder.define(methods! { "yield" => give, "<<" => push, "to_proc" => to_proc });
        Self { generator, yielder }
    }
}

/// The two classes, defined if need be.
pub fn classes(vm: &mut Vm) -> &Classes {
    vm.state::<Classes>()
}

/// A generator or a yielder: each is only a block.
type Holder = Obj<HolderData>;

struct HolderData(OnceCell<Proc>);

impl Native for HolderData {
    const NAME: &'static str = "generator";

    fn trace(&self, tracer: &mut Tracer) {
        if let Some(proc) = self.0.get() {
            proc.trace(tracer);
        }
    }
}

fn hold(class: &Class, block: Block) -> Value {
    Holder::wrap(class, HolderData(block.to_proc().into())).into()
}

fn block_of<'a>(vm: &mut Vm, holder: &'a Value) -> Result<Block<'a>> {
    match holder
        .cast::<HolderData>()
        .and_then(|holder| holder.0.get())
    {
        Some(proc) => Ok(proc.block()),
        None => raise!(vm, ArgumentError, "uninitialized {}", holder.class_name()),
    }
}

/// A generator.
pub fn of_block(vm: &mut Vm, block: Block) -> Value {
    hold(&classes(vm).generator, block)
}

fn initialize(vm: &mut Vm, this: Holder, block: Option<Block>) -> Result<Holder> {
    let Some(block) = block else {
        raise!(vm, LocalJumpError, "no block given")
    };
    vm.check_frozen(&this)?;
    if this.0.set(block.to_proc()).is_err() {
        raise!(
            vm,
            TypeError,
            "already initialized {}",
            this.value().class_name()
        );
    }
    Ok(this)
}

fn initialize_copy(vm: &mut Vm, this: Holder, original: Value) -> Result<Holder> {
    let block = block_of(vm, &original)?;
    initialize(vm, this, Some(block))
}

/// It borrows its receiver from the frame: a count on a suspended stack would keep an abandoned enumerator alive.
fn each(vm: &mut Vm, frame: &Frame) -> Result<Value> {
    let (body, args) = (block_of(vm, frame.this())?, frame.args());
    let yielder = match args.block {
        Some(block) => hold(&classes(vm).yielder, block),
        None => {
            let refuse = |vm: &mut Vm, _: &Value, _: Args| {
                raise!(vm, LocalJumpError, "no block given (yield)")
            };
            hold(
                &classes(vm).yielder,
                Proc::of_function(false, -1, Value::NIL, refuse).block(),
            )
        }
    };
    if args.values.is_empty() {
        return body.call1(vm, yielder);
    }
    body.call_with(
        vm,
        Args {
            values: &[&[yielder], args.values].concat(),
            block: None,
            ..args
        },
    )
}

fn give(vm: &mut Vm, this: &Value, args: Args) -> Result<Value> {
    block_of(vm, this)?.call_with(vm, args.with_block(None))
}

fn push(vm: &mut Vm, this: &Value, value: Value) -> Result<Value> {
    block_of(vm, this)?.call1(vm, value)?;
    Ok(this.clone())
}

fn to_proc(_: &mut Vm, this: Value) -> Proc {
    Proc::of_function(false, -1, this, give)
}
