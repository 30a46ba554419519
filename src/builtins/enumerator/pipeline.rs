//! What a lazy enumerator runs: a source, and steps through which each element passes in turn.

use std::cell::Cell;
use std::slice::from_ref;

use super::{Call, Size, Sizer};
use crate::runtime::{
    Args, Array, Block, Builtin, Class, Core, Flow, Formal, Formals, Frame, Hash, Memo, Native,
    Obj, Proc, Result, Sym, Trace, Tracer, Value, Vm, raise, sym, yielding,
};

/// The class of pipelines. It has no name, and programs never see an instance.
pub fn define() -> Class {
    let class = Class::new_class(Core::Object.get());
    class.define(&[Builtin {
        names: &["each"],
        function: each,
        arity: -1,
        formals: &Formals(&[Formal::Forwarded]),
        hidden: true,
    }]);
    class
}

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Map,
    FlatMap,
    Select,
    Reject,
    FilterMap,
    Grep,
    GrepInverse,
    Compact,
    Take,
    TakeWhile,
    Drop,
    DropWhile,
    Uniq,
    Zip,
    WithIndex,
}

#[derive(Clone)]
pub struct Step {
    pub action: Action,
    /// A pattern, a count, a first index, or the collections to zip with.
    pub operand: Value,
    pub block: Option<Proc>,
}

impl Trace for Step {
    fn trace(&self, tracer: &mut Tracer) {
        self.operand.trace(tracer);
        self.block.trace(tracer);
    }
}

pub type Pipeline = Obj<PipelineData>;

pub struct PipelineData {
    pub source: Call,
    pub steps: Vec<Step>,
    /// For `inspect`: the call that made it. The method of a plain `lazy` is not shown.
    pub origin: Box<Call>,
}

impl Native for PipelineData {
    const NAME: &'static str = "enumerator";

    fn trace(&self, tracer: &mut Tracer) {
        self.source.trace(tracer);
        self.steps.trace(tracer);
        self.origin.trace(tracer);
    }
}

impl Pipeline {
    /// The call that runs it.
    pub fn into_call(self) -> Call {
        Call::new(
            self.value(),
            sym!("each"),
            Args::default(),
            Sizer::Builtin(Size::With(size)),
        )
    }
}

fn size(vm: &mut Vm, pipeline: &Value, _: &[Value]) -> Result<Value> {
    let Some(pipeline) = pipeline.cast::<PipelineData>() else {
        return Ok(Value::NIL);
    };
    let keeps_count = |step: &Step| {
        matches!(
            step.action,
            Action::Map | Action::Zip | Action::WithIndex | Action::Take | Action::Drop
        )
    };
    if !pipeline.steps.iter().all(keeps_count) {
        return Ok(Value::NIL);
    }
    let mut size = pipeline.source.size(vm)?;
    for Step {
        action, operand, ..
    } in &pipeline.steps
    {
        size = match action {
            _ if size.is_nil() => break,
            Action::Take if vm.compare(&size, operand)?.is_gt() => operand.clone(),
            Action::Drop if vm.compare(&size, operand)?.is_lt() => Value::int(0),
            Action::Drop => vm.send(&size, sym!("-"), from_ref(operand))?,
            _ => size,
        };
    }
    Ok(size)
}

/// What a step remembers during one run.
#[derive(Default)]
struct Memory {
    /// How many elements have come; for `drop_while`, how many have passed.
    count: Cell<i64>,
    /// The keys that `uniq` has seen.
    seen: Memo<Option<Hash>>,
    /// The enumerators that `zip` reads.
    readers: Memo<Vec<Value>>,
}

/// One run of a pipeline, with a memory for each step.
type Run = Obj<RunData>;

struct RunData {
    pipeline: Pipeline,
    memories: Vec<Memory>,
}

impl Native for RunData {
    const NAME: &'static str = "enumerator";

    fn trace(&self, tracer: &mut Tracer) {
        self.pipeline.trace(tracer);
        for memory in &self.memories {
            memory.seen.trace(tracer);
            memory.readers.trace(tracer);
        }
    }
}

/// It borrows the pipeline from the frame: a count on a suspended stack would keep an abandoned enumerator alive.
fn each(vm: &mut Vm, frame: &Frame) -> Result<Value> {
    let (Some(pipeline), Some(out)) = (frame.this().cast::<PipelineData>(), frame.block()) else {
        raise!(vm, LocalJumpError, "no block given (yield)");
    };
    let (source, steps, extra) = (&pipeline.source, &pipeline.steps[..], frame.args());
    if steps
        .iter()
        .any(|step| step.action == Action::Take && step.operand.as_int() == Some(0))
    {
        return Ok(Value::NIL);
    }
    let values = [&source.args.values[..], extra.values].concat();
    let keywords = if extra.values.is_empty() {
        source.args.keywords
    } else {
        extra.keywords
    };
    let args = Args {
        values: &values,
        keywords,
        block: None,
    };
    if steps.is_empty() {
        return vm.call(&source.receiver, source.method, args.with_block(out));
    }
    let run = Run::internal(RunData {
        pipeline: pipeline.clone(),
        memories: steps.iter().map(|_| Memory::default()).collect(),
    });
    feed(vm, (&source.receiver, source.method, args), run, 0, out).map(Value::from)
}

/// Sends all that a call yields through the steps from `place` on. Gives its result, unless a step has stopped it.
fn feed(
    vm: &mut Vm,
    call: (&Value, Sym, Args),
    run: Run,
    place: usize,
    out: Block,
) -> Result<Option<Value>> {
    let step =
        yielding(move |vm, out, run: &Run, yielded| pass(vm, run, place, yielded.values, out));
    Ok(vm.iterate(call, Some(out), run, step)?.0)
}

/// Sends what one `yield` gave through the steps from `place` on, and on to `out`.
fn pass(vm: &mut Vm, run: &Run, place: usize, values: &[Value], out: Block) -> Result<Flow> {
    let packed = || Args::new(values).packed();
    let Some((step, steps)) = run.pipeline.steps[place..].split_first() else {
        return out.call1(vm, packed()).map(Flow::NextWith);
    };
    let memory = &run.memories[place];
    let onward =
        |vm: &mut Vm, values: &[Value]| vm.deeper(|vm| pass(vm, run, place + 1, values, out));
    let hand_on = |vm: &mut Vm, value: Value| vm.owning([value], |vm, values| onward(vm, values));
    let block = step.block.as_ref().map(|proc| proc.block());
    let apply = |vm: &mut Vm, values: &[Value]| match block {
        Some(block) => block.call(vm, values),
        None => Ok(Args::new(values).packed()),
    };
    let (limit, index) = (
        step.operand.as_int().unwrap_or(i64::MAX),
        memory.count.get(),
    );
    memory.count.set(index + 1);
    let passes = match step.action {
        Action::Select => apply(vm, &[packed()])?.is_truthy(),
        Action::Reject => !apply(vm, &[packed()])?.is_truthy(),
        Action::Compact => !packed().is_nil(),
        Action::Drop => index >= limit,
        Action::Take if index + 1 >= limit => return onward(vm, values).map(|_| Flow::Stop),
        Action::TakeWhile if !apply(vm, values)?.is_truthy() => return Ok(Flow::Stop),
        Action::Take | Action::TakeWhile => true,
        Action::DropWhile => {
            let passes = index > 0 || !apply(vm, values)?.is_truthy();
            memory.count.set(passes.into());
            passes
        }
        Action::Uniq => {
            let key = apply(vm, &[packed()])?;
            let seen = memory
                .seen
                .change(|seen| seen.get_or_insert_default().clone());
            let before = seen.len();
            seen.set(vm, key, Value::TRUE)?;
            seen.len() > before
        }
        Action::Map | Action::FilterMap => match apply(vm, values)? {
            mapped if mapped.is_truthy() || step.action == Action::Map => {
                return hand_on(vm, mapped);
            }
            _ => false,
        },
        Action::FlatMap => {
            return apply(vm, values).and_then(|mapped| flatten(vm, mapped, run, place + 1, out));
        }
        Action::Grep | Action::GrepInverse => {
            if matches(vm, step, &packed(), steps, out)? == (step.action == Action::Grep) {
                return apply(vm, &[packed()]).and_then(|mapped| hand_on(vm, mapped));
            }
            false
        }
        Action::Zip => {
            let row = zip(vm, packed(), &step.operand, index, &memory.readers)?;
            return hand_on(vm, row.into());
        }
        Action::WithIndex => {
            let index = step
                .operand
                .add_ints(&index.into())
                .map_or_else(|| vm.send(&step.operand, sym!("+"), &[index.into()]), Ok)?;
            let Some(block) = block else {
                return hand_on(vm, Array::pair(packed(), index).into());
            };
            block.call2(vm, packed(), index)?;
            true
        }
    };
    if passes {
        onward(vm, values)
    } else {
        Ok(Flow::Next)
    }
}

/// Passes on the elements of an Array or a lazy enumerator, and anything else as it is.
fn flatten(vm: &mut Vm, value: Value, run: &Run, place: usize, out: Block) -> Result<Flow> {
    let onward = |vm: &mut Vm, value: Value| {
        vm.owning([value], |vm, values| {
            vm.deeper(|vm| pass(vm, run, place, values, out))
        })
    };
    if value.as_array().is_none()
        && vm.responds_to(&value, sym!("force"), false)?
        && vm.responds_to(&value, sym!("each"), false)?
    {
        let each = (&value, sym!("each"), Args::default());
        let ended = feed(vm, each, run.clone(), place, out)?;
        return Ok(Flow::stop_if(ended.is_none()));
    }
    let Some(array) = vm.try_to_array(&value)? else {
        return onward(vm, value);
    };
    for element in array.iter() {
        if let Flow::Stop = onward(vm, element)? {
            return Ok(Flow::Stop);
        }
    }
    Ok(Flow::Next)
}

/// `pattern === value`. The next block to run may read `$~`, which belongs to the scope that it was written in.
fn matches(vm: &mut Vm, step: &Step, value: &Value, later: &[Step], out: Block) -> Result<bool> {
    let matched = vm.case_equal(&step.operand, value)?;
    if step.operand.is_a(Core::Regexp.get()) {
        let blocks = std::iter::once(step)
            .chain(later)
            .filter_map(|step| step.block.as_ref());
        let reader = blocks.map(|proc| proc.block()).chain([out]).next();
        if let Some(frame) = reader.and_then(Block::outer_frame) {
            vm.share_last_match(frame);
        }
    }
    Ok(matched)
}

fn zip(
    vm: &mut Vm,
    first: Value,
    others: &Value,
    index: i64,
    readers: &Memo<Vec<Value>>,
) -> Result<Array> {
    if index == 0 {
        for other in vm.convert_to_array(others)?.iter() {
            let reader = if other.as_array().is_some() {
                other
            } else {
                vm.send(&other, sym!("to_enum"), &[])?
            };
            readers.change(|readers| readers.push(reader));
        }
    }
    let row = Array::from_slice(&[first]);
    for reader in &readers.get() {
        let next = reader.as_array().map_or_else(
            || vm.send(reader, sym!("next"), &[]),
            |array| Ok(array.at(index)),
        );
        let next = vm.rescue(next, Core::StopIteration)?.unwrap_or_default();
        row.push(vm, next);
    }
    Ok(row)
}
