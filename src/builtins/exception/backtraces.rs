//! Backtraces as Ruby programs see them: strings and Thread::Backtrace::Location objects.

use crate::load;
use crate::runtime::{
    Array, Backtrace, BacktraceLine, Class, Core, Native, Obj, OrNil, Result, Sym, Trace, Tracer,
    Value, Vm, hooks, methods, raise, read_only, sym,
};

struct BacktraceLocation {
    backtrace: Backtrace,
    line: BacktraceLine,
}

impl Native for BacktraceLocation {
    const NAME: &'static str = "Thread::Backtrace::Location";

    fn trace(&self, tracer: &mut Tracer) {
        self.backtrace.trace(tracer);
    }
}

impl BacktraceLocation {
    fn path(&self) -> Option<&str> {
        self.line
            .location
            .as_ref()
            .map(|location| &location.source.path[..])
    }

    fn text(&self) -> String {
        self.backtrace.format_line(&self.line, "")
    }
}

pub fn install(vm: &mut Vm) {
    Core::Exception.get().define(methods! {
        "backtrace" => backtrace,
        "backtrace_locations" => backtrace_locations,
        "set_backtrace" => set_backtrace,
    });
    Core::Kernel.get().define_module_functions(methods! {
        "caller" => |vm: &mut Vm, _: Value, range: &[Value]| callers(vm, range, false),
        "caller_locations" => |vm: &mut Vm, _: Value, range: &[Value]| callers(vm, range, true),
    });
    Core::Thread
        .get()
        .define_singleton(methods! { "each_caller_location" => each_caller_location });
    Core::Thread
        .get()
        .constants_on_demand(&["Backtrace"], define_location_class);
    vm.define_global(
        "$!",
        (),
        Some(|vm, _| Ok(vm.current_exception())),
        Some(read_only),
    );
    vm.define_global(
        "$@",
        (),
        Some(current_backtrace),
        Some(set_current_backtrace),
    );
}

fn define_location_class(_: &mut Vm) {
    let outer = Core::Thread
        .get()
        .define_class("Backtrace", Core::Object.get());
    outer.define_singleton(methods! { "limit" => |_: &mut Vm, _: Value| -1 });
    let class = outer.define_class("Location", Core::Object.get());
    class.forbid_instances();
    class.define(methods! {
        "path" => |_: &mut Vm, this: Obj<BacktraceLocation>| this.path().map(Value::from),
        "absolute_path" => absolute_path,
        "lineno" => |_: &mut Vm, this: Obj<BacktraceLocation>| this.line.location.as_ref().map_or(0, |location| location.line()),
        "label" => |_: &mut Vm, this: Obj<BacktraceLocation>| this.backtrace.frames[this.line.index].label(),
        "base_label" => |_: &mut Vm, this: Obj<BacktraceLocation>| this.backtrace.frames[this.line.index].base_label(),
        "to_s" => |_: &mut Vm, this: Obj<BacktraceLocation>| this.text(),
        "inspect" => |vm: &mut Vm, this: Obj<BacktraceLocation>| vm.inspect(&this.text().into()),
    });
}

fn absolute_path(vm: &mut Vm, this: Obj<BacktraceLocation>) -> Option<String> {
    load::real_path_of(vm, &this.line.location.as_ref()?.source)
}

fn locations(vm: &mut Vm, backtrace: &Backtrace, lines: Vec<BacktraceLine>) -> Result<Array> {
    let outer = vm.constant_under(Core::Thread.get(), sym!("Backtrace"))?;
    let outer = vm.expect_module(&outer)?;
    let class = vm.constant_under(&outer, sym!("Location"))?;
    let class: Class = vm.expect_module(&class)?;
    Ok(lines
        .into_iter()
        .map(|line| {
            Obj::wrap(
                &class,
                BacktraceLocation {
                    backtrace: backtrace.clone(),
                    line,
                },
            )
        })
        .collect())
}

/// The strings or locations that `range` selects (a start and a length, or a Range) once `skipped` lines are left out.
pub fn backtrace_slice(
    vm: &mut Vm,
    backtrace: &Backtrace,
    skipped: usize,
    range: &[Value],
    as_locations: bool,
) -> Result<Value> {
    let mut lines = backtrace.lines();
    lines.drain(..skipped.min(lines.len()));
    let count = |vm: &mut Vm, value: &Value, noun: &str| {
        let number = vm.convert_to_i64(value)?;
        usize::try_from(number).or_else(|_| raise!(vm, ArgumentError, "negative {noun} ({number})"))
    };
    let (start, length) = match range {
        [] => (0, usize::MAX),
        [only] if let Some(range) = only.as_range() => match range.offsets(vm, lines.len())? {
            Some(offsets) => offsets,
            None => return Ok(Value::NIL),
        },
        [start] => (count(vm, start, "level")?, usize::MAX),
        [start, length] if length.is_nil() => (count(vm, start, "level")?, usize::MAX),
        [start, length] => (count(vm, start, "level")?, count(vm, length, "size")?),
        _ => return Err(vm.arity_error(range.len(), 0, Some(2))),
    };
    if start > lines.len() {
        return Ok(Value::NIL);
    }
    let lines = lines.into_iter().skip(start).take(length);
    if as_locations {
        return locations(vm, backtrace, lines.collect()).map(Value::from);
    }
    Ok(lines
        .map(|line| backtrace.format_line(&line, ""))
        .collect::<Array>()
        .into())
}

fn callers(vm: &mut Vm, range: &[Value], as_locations: bool) -> Result<Value> {
    let default = [Value::int(1)];
    let count = |value: &Value| usize::try_from(value.as_int()?).ok();
    let backtrace = match range {
        [start, length] if let (Some(start), Some(length)) = (count(start), count(length)) => {
            Backtrace::innermost(&vm.execution, false, start + length + 1)
        }
        _ => Backtrace::of_execution(&vm.execution, false),
    };
    backtrace_slice(
        vm,
        &backtrace,
        1,
        if range.is_empty() { &default } else { range },
        as_locations,
    )
}

fn each_caller_location(
    vm: &mut Vm,
    _: Value,
    range: &[Value],
    block: crate::runtime::Block,
) -> Result<()> {
    let places = callers(vm, range, true)?;
    places
        .as_array()
        .into_iter()
        .flat_map(|places| places.iter())
        .try_for_each(|place| block.call1(vm, place).map(drop))
}

fn backtrace(vm: &mut Vm, this: Value) -> Value {
    if let Some(known) = this.ivar(sym!("backtrace")) {
        return known;
    }
    let Some(backtrace) = Backtrace::of(&this) else {
        return Value::NIL;
    };
    let arguments = (hooks().backtrace_arguments)(vm, &backtrace);
    let format = |line: &BacktraceLine| {
        backtrace.format_line(
            line,
            arguments
                .get(line.index)
                .and_then(Option::as_deref)
                .unwrap_or_default(),
        )
    };
    let lines = Value::from(backtrace.lines().iter().map(format).collect::<Array>());
    this.set_ivar(sym!("backtrace"), &lines);
    lines
}

fn backtrace_locations(vm: &mut Vm, this: Value) -> Result<Value> {
    if let Some(known) = this.ivar(sym!("locations")) {
        return Ok(known);
    }
    let Some(backtrace) = Backtrace::of(&this) else {
        return Ok(Value::NIL);
    };
    let places = Value::from(locations(vm, &backtrace, backtrace.lines())?);
    this.set_ivar(sym!("locations"), &places);
    Ok(places)
}

fn set_backtrace(vm: &mut Vm, this: Value, OrNil(given): OrNil<Value>) -> Result<Value> {
    vm.check_frozen(&this)?;
    let Some(given) = given else {
        // Raised again, the exception gets a new backtrace.
        if Backtrace::of(&this).is_some() {
            backtrace_locations(vm, this.clone())?;
        }
        this.remove_ivar(sym!("frames"));
        this.remove_ivar(sym!("backtrace"));
        return Ok(Value::NIL);
    };
    let items = given.as_array().map(|list| list.to_vec());
    let places = items
        .iter()
        .flatten()
        .map(|item| item.cast::<BacktraceLocation>().map(|place| place.text()))
        .collect::<Option<Array>>();
    let lines = match (items, places) {
        (None, _) if given.as_str().is_some() => {
            Array::from_slice(std::slice::from_ref(&given)).into()
        }
        (Some(items), _) if items.iter().all(|item| item.as_str().is_some()) => given.clone(),
        (Some(_), Some(lines)) => {
            this.set_ivar(sym!("locations"), &given);
            lines.into()
        }
        _ => raise!(
            vm,
            TypeError,
            "backtrace must be an Array of String or an Array of Thread::Backtrace::Location"
        ),
    };
    if Backtrace::of(&this).is_none() && this.ivar(sym!("locations")).is_none() {
        this.set_ivar(sym!("locations"), ());
    }
    this.set_ivar(sym!("backtrace"), &lines);
    Ok(lines)
}

fn current_backtrace(vm: &mut Vm, _: Value) -> Result<Value> {
    vm.current_exception()
        .non_nil()
        .map_or(Ok(Value::NIL), |exception| {
            vm.send(&exception, sym!("backtrace"), &[])
        })
}

fn set_current_backtrace(vm: &mut Vm, _: Sym, lines: Value) -> Result<Value> {
    let Some(exception) = vm.current_exception().non_nil() else {
        raise!(vm, ArgumentError, "$! not set")
    };
    vm.send(&exception, sym!("set_backtrace"), &[lines])
        .map(|_| Value::NIL)
}
