//! Enumerator::Lazy: the methods that add a step to a pipeline.

use super::pipeline::{self, Action, Pipeline, PipelineData, Step};
use super::{Call, Enumerator, Size, Sizer, generator, running_call};
use crate::runtime::{
    Args, Array, Block, Class, Core, MethodData, OrNil, Proc, Result, Sym, Value, Visibility, Vm,
    methods, raise, refuse, sym, yielding,
};

/// The methods that `to_enum` must find in their eager versions, which are kept under these names with a prefix.
const EAGER: &[&str] = &[
    "map",
    "collect",
    "flat_map",
    "collect_concat",
    "select",
    "find_all",
    "filter",
    "filter_map",
    "reject",
    "grep",
    "grep_v",
    "zip",
    "take",
    "take_while",
    "drop",
    "drop_while",
    "uniq",
    "with_index",
    "each_with_index",
];

fn eager_name(name: Sym) -> Sym {
    if EAGER.contains(&&*name.text()) {
        Sym::new(&format!("_enumerable_{name}"))
    } else {
        name
    }
}

#[derive(Clone)]
pub struct Classes {
    pub lazy: Class,
    pipeline: Class,
}

/// A method that adds a step which needs a block.
macro_rules! with_block {
    ($action:ident, $name:literal) => {
        |vm: &mut Vm, this: Enumerator, block: Option<Block>| match block {
            Some(_) => add_step(vm, &this, Action::$action, Value::NIL, block),
            None => raise!(
                vm,
                ArgumentError,
                "tried to call lazy {} without a block",
                $name
            ),
        }
    };
}

impl Default for Classes {
    fn default() -> Self {
        let base = Core::Enumerator.get();
        let lazy = base.define_class("Lazy", base);
        for method in EAGER
            .iter()
            .filter_map(|name| base.find_method(Sym::from_static(name)))
        {
            let (name, owner) = (eager_name(method.name), lazy.clone());
            lazy.insert_method(MethodData {
                name,
                owner,
                visibility: Visibility::Private,
                ..MethodData::clone(&method)
            });
        }
        lazy.define_private(methods! { "initialize" => initialize });
        lazy.define(methods! {
            "map" | "collect" => with_block!(Map, "map"),
            "flat_map" | "collect_concat" => with_block!(FlatMap, "flat_map"),
            "select" | "filter" | "find_all" => with_block!(Select, "select"),
            "reject" => with_block!(Reject, "reject"),
            "filter_map" => with_block!(FilterMap, "filter_map"),
            "take_while" => with_block!(TakeWhile, "take_while"),
            "drop_while" => with_block!(DropWhile, "drop_while"),
            "grep" => |vm: &mut Vm, this: Enumerator, pattern: Value, block: Option<Block>| {
                add_step(vm, &this, Action::Grep, pattern, block)
            },
            "grep_v" => |vm: &mut Vm, this: Enumerator, pattern: Value, block: Option<Block>| {
                add_step(vm, &this, Action::GrepInverse, pattern, block)
            },
            "uniq" => |vm: &mut Vm, this: Enumerator, block: Option<Block>| {
                add_step(vm, &this, Action::Uniq, Value::NIL, block)
            },
            "compact" => |vm: &mut Vm, this: Enumerator| add_step(vm, &this, Action::Compact, Value::NIL, None),
            "take" => |vm: &mut Vm, this: Enumerator, count: i64| add_count(vm, &this, Action::Take, count),
            "drop" => |vm: &mut Vm, this: Enumerator, count: i64| add_count(vm, &this, Action::Drop, count),
            "zip" => zip,
            "with_index" => with_index,
            "each_with_index" => |vm: &mut Vm, this: Enumerator, args: Args| {
                with_index(vm, this, OrNil(None), args.block)
            },
            "chunk" | "chunk_while" | "slice_when" | "slice_before" | "slice_after" | "chain" | "+" => inherited_lazily,
            "to_enum" | "enum_for" => super::to_enum,
            "force" => |vm: &mut Vm, this: Value, args: Args| vm.call(&this, sym!("to_a"), args),
            "lazy" => |_: &mut Vm, this: Value| this,
            "eager" => |_: &mut Vm, this: Value| each_of(&this).into_enumerator(Core::Enumerator.get()),
        });
        Self {
            lazy,
            pipeline: pipeline::define(),
        }
    }
}

/// The classes, defined if need be.
pub fn classes(vm: &mut Vm) -> &Classes {
    vm.state::<Classes>()
}

fn each_of(collection: &Value) -> Call {
    Call::new(
        collection,
        sym!("each"),
        Args::default(),
        Sizer::Builtin(Size::OfReceiver),
    )
}

fn pipe(vm: &mut Vm, source: Call, steps: Vec<Step>, origin: Call) -> Call {
    Pipeline::wrap(
        &classes(vm).pipeline,
        PipelineData {
            source,
            steps,
            origin: Box::new(origin),
        },
    )
    .into_call()
}

/// A lazy enumerator over a call whose receiver is one.
pub fn of_call(vm: &mut Vm, call: Call) -> Enumerator {
    let source = Call {
        method: eager_name(call.method),
        ..call.clone()
    };
    pipe(vm, source, Vec::new(), call).into_enumerator(&classes(vm).lazy)
}

/// `Enumerable#lazy`.
pub fn of_collection(vm: &mut Vm, this: Value) -> Enumerator {
    let origin = Call {
        method: sym!("lazy"),
        ..each_of(&this)
    };
    pipe(vm, each_of(&this), Vec::new(), origin).into_enumerator(&classes(vm).lazy)
}

fn initialize(
    vm: &mut Vm,
    this: Enumerator,
    collection: Value,
    size: Option<Value>,
    block: Option<Block>,
) -> Result<Enumerator> {
    let Some(block) = block else {
        raise!(vm, ArgumentError, "tried to call lazy new without a block")
    };
    vm.check_frozen(&this)?;
    let body = Proc::of_function(
        false,
        -1,
        Array::pair(&collection, block.to_proc()).into(),
        |vm, captured, args| {
            let (captured, Some((yielder, args))) =
                (vm.convert_to_array(captured)?, args.split_first())
            else {
                return Ok(Value::NIL);
            };
            let block = vm.convert_to_proc(&captured.at(1))?;
            let call = Call::new(
                &captured.at(0),
                sym!("each"),
                args,
                Sizer::Builtin(Size::Unknown),
            );
            let pass = yielding(|vm, block, yielder: &Value, yielded| {
                block.call(
                    vm,
                    &[std::slice::from_ref(yielder), yielded.values].concat(),
                )
            });
            call.run_closure(vm, block.block(), yielder.clone(), pass)
        },
    );
    let source = Call {
        size: Sizer::Given(size.into()),
        ..each_of(&generator::of_block(vm, body.block()))
    };
    this.call
        .replace(Some(pipe(vm, source, Vec::new(), each_of(&collection))));
    Ok(this)
}

fn add_step(
    vm: &mut Vm,
    this: &Enumerator,
    action: Action,
    operand: Value,
    block: Option<Block>,
) -> Result<Enumerator> {
    let call = this.call(vm)?;
    let is_plain = call.args.values.is_empty() && this.value().has_builtin(sym!("each"));
    // Long chains are cut into several pipelines, so that adding a step takes a bounded time.
    let (source, mut steps) = match call.receiver.cast::<PipelineData>() {
        Some(pipeline) if is_plain && pipeline.steps.len() < 32 => {
            (pipeline.source.clone(), pipeline.steps.clone())
        }
        _ => (each_of(this.value()), Vec::new()),
    };
    steps.push(Step {
        action,
        operand,
        block: block.map(Block::to_proc),
    });
    let mut origin = running_call(vm, Size::Unknown);
    if action == Action::WithIndex && origin.args.values.is_empty() {
        origin.args.values.push(Value::int(0));
    }
    Ok(pipe(vm, source, steps, origin).into_enumerator(&classes(vm).lazy))
}

fn add_count(vm: &mut Vm, this: &Enumerator, action: Action, count: i64) -> Result<Enumerator> {
    if count < 0 {
        raise!(
            vm,
            ArgumentError,
            "attempt to {} negative size",
            if action == Action::Take {
                "take"
            } else {
                "drop"
            }
        );
    }
    add_step(vm, this, action, count.into(), None)
}

fn zip(vm: &mut Vm, this: Enumerator, args: Args) -> Result<Value> {
    if args.block.is_some() {
        return vm.call(this.value(), eager_name(sym!("zip")), args);
    }
    let others = Array::new();
    for other in args.values {
        let list = vm.try_to_array(other)?.map_or(other.clone(), Value::from);
        if !vm.responds_to(&list, sym!("each"), false)? {
            refuse!(
                vm,
                list,
                "wrong argument type {} (must respond to :each)",
                list.class_name()
            );
        }
        others.push(vm, list);
    }
    add_step(vm, &this, Action::Zip, others.into(), None).map(Into::into)
}

fn with_index(
    vm: &mut Vm,
    this: Enumerator,
    OrNil(offset): OrNil<Value>,
    block: Option<Block>,
) -> Result<Enumerator> {
    let offset = offset.map_or(Ok(Value::int(0)), |offset| vm.convert_to_integer(&offset))?;
    add_step(vm, &this, Action::WithIndex, offset, block)
}

/// `super.lazy`.
fn inherited_lazily(vm: &mut Vm, this: Value, args: Args) -> Result<Value> {
    let name = running_call(vm, Size::Unknown).method;
    let Some(method) = Core::Enumerator.get().find_method(name) else {
        return Err(vm.no_method_error(&this, name, args.values));
    };
    let eager = vm.invoke(&method, &this, args)?;
    vm.send(&eager, sym!("lazy"), &[])
}
