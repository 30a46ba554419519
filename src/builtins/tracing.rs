//! TracePoint and `set_trace_func`.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::builtins::callable::{MethodObject, signature};
use crate::eval::Binding;
use crate::runtime::{
    Array, Block, Class, Code, Core, Event, Frame, Keywords, Location, Method, Native, Obj, Proc,
    Result, Sym, Trace, Tracer, Value, Vm, make_all_calls, methods, raise, sym,
};

const EVENTS: [(&str, Event); 11] = [
    ("line", Event::Line),
    ("call", Event::Call),
    ("return", Event::Return),
    ("c_call", Event::BuiltinCall),
    ("c_return", Event::BuiltinReturn),
    ("b_call", Event::BlockCall),
    ("b_return", Event::BlockReturn),
    ("class", Event::Class),
    ("end", Event::End),
    ("raise", Event::Raise),
    ("rescue", Event::Rescue),
];

/// What is known of the event that is being reported.
#[derive(Clone)]
struct Happening {
    event: Event,
    value: Value,
    this: Value,
    method: Option<Method>,
    code: Option<Rc<Code>>,
    is_strict: bool,
    location: Option<Location>,
    binding: Option<Binding>,
}

impl Happening {
    fn name(&self) -> &'static str {
        EVENTS
            .iter()
            .find(|(_, event)| *event == self.event)
            .map_or("", |(name, _)| name)
    }
}

#[derive(Default)]
struct Filter {
    thread: Value,
    /// Only this code, and the blocks written in it.
    code: Option<Rc<Code>>,
    line: Option<i64>,
}

struct Point {
    events: Vec<Event>,
    handler: Proc,
    filter: RefCell<Filter>,
    /// Whether the handler is that of `set_trace_func`.
    is_function: bool,
    enabled: Cell<bool>,
}

impl Native for Point {
    const NAME: &'static str = "TracePoint";

    fn trace(&self, tracer: &mut Tracer) {
        self.handler.trace(tracer);
    }
}

type TracePoint = Obj<Point>;

#[derive(Default)]
struct Tracing {
    /// Latest first.
    enabled: Vec<TracePoint>,
    /// While it is set, no other event is reported.
    current: Option<Happening>,
}

pub fn install() {
    Core::Object
        .get()
        .constants_on_demand(&["TracePoint"], define_class);
    Core::Kernel
        .get()
        .define_module_functions(methods! { "set_trace_func" => set_trace_func });
}

fn define_class(_: &mut Vm) {
    let class = Core::Object
        .get()
        .define_class("TracePoint", Core::Object.get());
    class.forbid_instances();
    class.define_singleton(
        methods! { "new" => new, "trace" => trace, "allow_reentry" => allow_reentry },
    );
    class.define(methods! {
        "enable" => enable,
        "disable" => |vm: &mut Vm, this: TracePoint, block: Option<Block>| switch_for(vm, &this, false, block),
        "enabled?" => |_: &mut Vm, this: TracePoint| this.enabled.get(),
        "event" => |vm: &mut Vm, _: Value| current(vm).map(|now| Sym::new(now.name())),
        "lineno" => |vm: &mut Vm, _: Value| current(vm).map(|now| now.location.map_or(0, |place| place.line())),
        "path" => |vm: &mut Vm, _: Value| current(vm).map(|now| now.location.map(|place| place.source.path.clone())),
        "self" => |vm: &mut Vm, _: Value| current(vm).map(|now| now.this),
        "binding" => |vm: &mut Vm, _: Value| current(vm).map(|now| now.binding),
        "method_id" => |vm: &mut Vm, _: Value| current(vm).map(|now| now.method.map(|method| method.original_name)),
        "callee_id" => |vm: &mut Vm, _: Value| current(vm).map(|now| now.method.map(|method| method.name)),
        "defined_class" => |vm: &mut Vm, _: Value| current(vm).map(|now| now.method.map(|method| method.home.clone())),
        "return_value" => |vm: &mut Vm, _: Value| {
            value_of(vm, &[Event::Return, Event::BlockReturn, Event::BuiltinReturn])
        },
        "raised_exception" => |vm: &mut Vm, _: Value| value_of(vm, &[Event::Raise, Event::Rescue]),
        "parameters" => parameters,
        "inspect" => inspect,
    });
}

fn events_named(vm: &mut Vm, name: &Value) -> Result<Vec<Event>> {
    let name = match name.as_sym() {
        Some(name) => name.text(),
        None if name.as_str().is_none()
            && let Some(name) = vm
                .try_send(name, sym!("to_sym"), &[])?
                .and_then(|name| name.as_sym()) =>
        {
            name.text()
        }
        None => return Err(vm.wrong_type(name, "Symbol")),
    };
    let matches = |own: &str| {
        own == name
            || name
                .strip_prefix("a_")
                .is_some_and(|ending| own.ends_with(ending))
    };
    let events: Vec<Event> = EVENTS
        .iter()
        .filter(|(own, _)| matches(own))
        .map(|(_, event)| *event)
        .collect();
    match &*name {
        "thread_begin" | "thread_end" | "fiber_switch" | "script_compiled" => {
            Err(vm.unsupported(&format!("the {name} event")))
        }
        _ if events.is_empty() => raise!(vm, ArgumentError, "unknown event: {name}"),
        _ => Ok(events),
    }
}

fn point(class: &Class, events: Vec<Event>, handler: Proc, is_function: bool) -> TracePoint {
    TracePoint::wrap(
        class,
        Point {
            events,
            handler,
            filter: RefCell::default(),
            is_function,
            enabled: Cell::new(false),
        },
    )
}

fn new(vm: &mut Vm, class: Class, names: &[Value], block: Option<Block>) -> Result<TracePoint> {
    let named = names
        .iter()
        .map(|name| events_named(vm, name))
        .collect::<Result<Vec<_>>>()?
        .concat();
    let Some(block) = block else {
        raise!(vm, ArgumentError, "must be called with a block")
    };
    let events = if names.is_empty() {
        EVENTS.iter().map(|(_, event)| *event).collect()
    } else {
        named
    };
    Ok(point(&class, events, block.to_proc(), false))
}

fn trace(vm: &mut Vm, class: Class, names: &[Value], block: Option<Block>) -> Result<TracePoint> {
    new(vm, class, names, block).inspect(|point| switch(vm, point, true))
}

fn set_trace_func(vm: &mut Vm, _: Value, handler: Value) -> Result<Value> {
    if !handler.is_nil() && handler.as_proc().is_none() {
        raise!(vm, TypeError, "trace_func needs to be Proc");
    }
    let was_tracing = vm.is_tracing();
    let before = vm
        .state::<Tracing>()
        .enabled
        .iter()
        .find(|point| point.is_function)
        .cloned();
    before.inspect(|point| switch(vm, point, false));
    if let Some(proc) = handler.as_proc() {
        let reported =
            |event: &Event| !matches!(event, Event::BlockCall | Event::BlockReturn | Event::Rescue);
        let events = EVENTS
            .iter()
            .map(|(_, event)| *event)
            .filter(reported)
            .collect();
        switch(
            vm,
            &point(Core::BasicObject.get(), events, proc.clone(), true),
            true,
        );
    }
    if !was_tracing {
        vm.trace(Event::BuiltinReturn, &handler)?;
    }
    Ok(handler)
}

fn switch(vm: &mut Vm, point: &TracePoint, on: bool) {
    point.enabled.set(on);
    let enabled = &mut vm.state::<Tracing>().enabled;
    enabled.retain(|other| !other.same(point));
    if on {
        enabled.insert(0, point.clone());
    }
    let wants = |event: Event| enabled.iter().any(|point| point.events.contains(&event));
    Code::trace_lines(wants(Event::Line));
    make_all_calls(wants(Event::BuiltinCall) || wants(Event::BuiltinReturn));
    let any = !enabled.is_empty();
    vm.set_tracing(any);
}

/// Switches for good and says how it was before, or switches just for the block.
fn switch_for(vm: &mut Vm, point: &TracePoint, on: bool, block: Option<Block>) -> Result<Value> {
    let before = point.enabled.get();
    switch(vm, point, on);
    let result = block.map_or(Ok(before.into()), |block| block.call(vm, &[]));
    if block.is_some() {
        switch(vm, point, before);
    }
    if !point.enabled.get() {
        point.filter.take();
    }
    result
}

fn enable(
    vm: &mut Vm,
    this: TracePoint,
    keywords: Keywords,
    block: Option<Block>,
) -> Result<Value> {
    let [target, line, thread] = keywords.only(vm, ["target", "target_line", "target_thread"])?;
    let (target, line) = (
        target.and_then(Value::non_nil),
        line.and_then(Value::non_nil),
    );
    if this.enabled.get() && (target.is_some() || this.filter.borrow().code.is_some()) {
        raise!(vm, ArgumentError, "can't nest");
    }
    let of_target = |target: &Value| {
        target
            .as_proc()
            .and_then(|proc| proc.block().code())
            .or_else(|| target.cast::<MethodObject>()?.method().code())
    };
    let code = target.as_ref().and_then(of_target);
    match (&target, &line) {
        (Some(_), _) if code.is_none() => {
            raise!(vm, ArgumentError, "specified target is not supported")
        }
        (None, Some(_)) => raise!(vm, ArgumentError, "only target_line is specified"),
        (_, Some(_)) if !this.events.contains(&Event::Line) => raise!(
            vm,
            ArgumentError,
            "target_line is specified, but line event is not specified"
        ),
        _ => {}
    }
    let thread = match thread {
        None if block.is_some() && target.is_none() => current_thread(vm)?,
        thread => thread.unwrap_or_default(),
    };
    let line = line.map(|line| vm.convert_to_i64(&line)).transpose()?;
    this.filter.replace(Filter { thread, code, line });
    switch_for(vm, &this, true, block)
}

fn current_thread(vm: &mut Vm) -> Result<Value> {
    vm.send(Core::Thread.get().value(), sym!("current"), &[])
}

fn allow_reentry(vm: &mut Vm, _: Value, block: Option<Block>) -> Result<Value> {
    let Some(block) = block else {
        raise!(vm, ArgumentError, "no block given")
    };
    let Some(now) = vm.state::<Tracing>().current.take() else {
        raise!(vm, RuntimeError, "no need to allow reentrance.")
    };
    let result = block.call(vm, &[]);
    vm.state::<Tracing>().current = Some(now);
    result
}

/// Whether the frame is that of `send` or of a Proc's `call`, for which Ruby makes no call of its own.
fn only_passes_on(frame: &Frame) -> bool {
    frame
        .own_method()
        .is_some_and(|method| match method.original_name.bytes() {
            b"send" | b"__send__" => frame.is_hidden(),
            b"call" | b"yield" | b"[]" | b"===" => method.owner.same(Core::Proc.get()),
            _ => false,
        })
}

fn observe(vm: &Vm, event: Event, value: &Value) -> Option<Happening> {
    let is_builtin = matches!(event, Event::BuiltinCall | Event::BuiltinReturn);
    let frame = vm.frames().find(|frame| is_builtin || !frame.is_hidden())?;
    // The core's own Ruby, and what it calls, are as invisible as the inside of a builtin; so is TracePoint.
    let own_frames = if is_builtin { 2 } else { 0 };
    let mut involved = vm.frames().take(own_frames).chain([frame]);
    let is_own = involved.any(|frame| frame.this().cast::<Point>().is_some());
    if is_own
        || is_builtin && only_passes_on(frame)
        || vm
            .ruby_frame()
            .and_then(Frame::code)
            .is_some_and(|code| code.source.internal)
    {
        return None;
    }
    let location = vm.location();
    let binding = vm
        .ruby_frame()
        .zip(location.clone())
        .filter(|_| !is_builtin)
        .map(|(frame, place)| Binding::new(frame.env(), place));
    let (this, method, code) = (frame.this().clone(), frame.method(), frame.shared_code());
    Some(Happening {
        event,
        value: value.clone(),
        this,
        method,
        code,
        is_strict: frame.is_lambda_or_method(),
        location,
        binding,
    })
}

pub fn report(vm: &mut Vm, event: Event, value: &Value) -> Result<()> {
    let state = vm.state::<Tracing>();
    if state.current.is_some() {
        return Ok(());
    }
    let points: Vec<TracePoint> = state
        .enabled
        .iter()
        .filter(|point| point.events.contains(&event))
        .cloned()
        .collect();
    let Some(now) = (!points.is_empty())
        .then(|| observe(vm, event, value))
        .flatten()
    else {
        return Ok(());
    };
    vm.state::<Tracing>().current = Some(now.clone());
    let is_builtin = matches!(event, Event::BuiltinCall | Event::BuiltinReturn);
    let frame = vm
        .frames()
        .next()
        .filter(|_| is_builtin)
        .map(Frame::address);
    let announced = std::mem::replace(&mut vm.execution.announced_frame, frame);
    let result = points
        .iter()
        .filter(|point| point.enabled.get())
        .try_for_each(|point| tell(vm, point, &now));
    vm.execution.announced_frame = announced;
    vm.state::<Tracing>().current = None;
    result
}

fn tell(vm: &mut Vm, point: &TracePoint, now: &Happening) -> Result<()> {
    let line = now.location.as_ref().map_or(0, Location::line);
    let (thread, is_targeted) = {
        let filter = point.filter.borrow();
        let holds = |target: &Rc<Code>, code: &Rc<Code>| {
            Rc::ptr_eq(&target.source, &code.source) && target.span.to(code.span) == target.span
        };
        let in_code = filter
            .code
            .as_ref()
            .is_none_or(|target| now.code.as_ref().is_some_and(|code| holds(target, code)));
        (
            filter.thread.clone(),
            in_code && filter.line.is_none_or(|wanted| wanted == line.into()),
        )
    };
    if !is_targeted || !thread.is_nil() && !current_thread(vm)?.same(&thread) {
        return Ok(());
    }
    if !point.is_function {
        return point.handler.block().call1(vm, point.to_value()).map(drop);
    }
    let owner = now.method.as_ref().map(|method| {
        method
            .home
            .attached()
            .unwrap_or_else(|| method.home.to_value())
    });
    let values = [
        now.name().replace('_', "-").into(),
        now.location
            .as_ref()
            .map(|place| &place.source.path[..])
            .into(),
        line.into(),
        now.method
            .as_ref()
            .map(|method| method.original_name)
            .into(),
        now.binding.clone().into(),
        owner.into(),
    ];
    point.handler.block().call(vm, &values).map(drop)
}

fn current(vm: &mut Vm) -> Result<Happening> {
    vm.state::<Tracing>()
        .current
        .clone()
        .map_or_else(|| raise!(vm, RuntimeError, "access from outside"), Ok)
}

fn value_of(vm: &mut Vm, events: &[Event]) -> Result<Value> {
    let now = current(vm)?;
    if events.contains(&now.event) {
        Ok(now.value)
    } else {
        raise!(vm, RuntimeError, "not supported by this event")
    }
}

fn parameters(vm: &mut Vm, _: Value) -> Result<Array> {
    let now = current(vm)?;
    Ok(signature::to_array(
        match (now.event, now.code, now.method) {
            (Event::Call | Event::Return, Some(code), _) => signature::of_code(&code, true),
            (Event::BlockCall | Event::BlockReturn, Some(code), _) => {
                signature::of_code(&code, now.is_strict)
            }
            (Event::BuiltinCall | Event::BuiltinReturn, _, Some(method)) => {
                signature::of_arity(method.arity())
            }
            _ => raise!(vm, RuntimeError, "not supported by this event"),
        },
    ))
}

fn inspect(vm: &mut Vm, this: TracePoint) -> String {
    let Some(now) = &vm.state::<Tracing>().current else {
        return format!(
            "#<TracePoint:{}>",
            if this.enabled.get() {
                "enabled"
            } else {
                "disabled"
            }
        );
    };
    let is_call = matches!(
        now.event,
        Event::Call | Event::Return | Event::BuiltinCall | Event::BuiltinReturn
    );
    let method = now
        .method
        .as_ref()
        .filter(|_| is_call)
        .map(|method| format!(" '{}'", method.original_name));
    let place = now.location.as_ref().map(Location::to_string);
    format!(
        "#<TracePoint:{}{} {}>",
        now.name(),
        method.unwrap_or_default(),
        place.unwrap_or_default()
    )
}
