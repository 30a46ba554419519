//! Frames and reports as Ruby programs see them: `Exception#frames`, `#report`, `caller_frames`, `--backtrace-args`.

use super::frames::{self, ArgumentKind, TraceFrame};
use super::values::Renderer;
use super::{Style, html, json, rich};
use crate::eval::Binding;
use crate::runtime::{
    Array, Backtrace, CapturedFrame, Class, Core, FrameValues, Hash, Keywords, Native, Obj, Result,
    Sym, Trace, Tracer, Value, Vm, methods, raise, sym,
};

const ARGUMENT_ROOM: usize = 40;

struct FrameData(TraceFrame);

type Frame = Obj<FrameData>;

impl Native for FrameData {
    const NAME: &'static str = "Thread::Backtrace::Frame";

    fn trace(&self, tracer: &mut Tracer) {
        self.0.captured.trace(tracer);
    }
}

pub fn install() {
    Core::Exception.get().define(
        methods! { "frames" => exception_frames, "report" => report, "drop_frames" => drop_frames },
    );
    Core::Kernel
        .get()
        .define_module_functions(methods! { "caller_frames" => caller_frames });
}

/// Lets go of the values in the frames of an exception and of its causes. The places stay.
fn drop_frames(_: &mut Vm, this: Value) -> Value {
    for exception in this.causes() {
        let Some(backtrace) = Backtrace::of(&exception) else {
            continue;
        };
        let place_of = |frame: &CapturedFrame| CapturedFrame {
            values: FrameValues::Omitted,
            ..frame.clone()
        };
        Backtrace::from_frames(backtrace.frames.iter().map(place_of).collect())
            .attach_to(&exception);
        exception.remove_ivar(sym!("locations"));
    }
    this
}

fn frame_class(vm: &mut Vm) -> Result<Class> {
    let outer = vm.class_at("Thread::Backtrace")?;
    if outer.has_constant(sym!("Frame")) {
        return vm.class_at(FrameData::NAME);
    }
    let class = outer.define_class("Frame", Core::Object.get());
    class.forbid_instances();
    class.define(methods! {
        "label" => |_: &mut Vm, this: Frame| this.0.captured.label(),
        "path" => |_: &mut Vm, this: Frame| this.0.location.as_ref().map(|place| place.source.path.clone()),
        "lineno" => |_: &mut Vm, this: Frame| this.0.location.as_ref().map(|place| place.line()),
        "receiver" => |_: &mut Vm, this: Frame| this.0.receiver(),
        "arguments" => arguments,
        "locals" => locals,
        "binding" => |_: &mut Vm, this: Frame| this.0.binding(),
        "to_s" => describe,
        "inspect" => |vm: &mut Vm, this: Frame| format!("#<{} {}>", FrameData::NAME, describe(vm, this)),
    });
    Ok(class)
}

fn wrap(vm: &mut Vm, frames: impl Iterator<Item = TraceFrame>) -> Result<Array> {
    let class = frame_class(vm)?;
    Ok(frames
        .map(|frame| {
            Frame::wrap(
                &class,
                FrameData(TraceFrame {
                    callee: None,
                    ..frame
                }),
            )
        })
        .collect())
}

fn exception_frames(vm: &mut Vm, this: Value) -> Result<Array> {
    wrap(vm, frames::captured_by(&this).into_iter())
}

/// Counts as `caller` does: by default it starts with the caller of the running method.
fn caller_frames(vm: &mut Vm, _: Value, start: Option<i64>, length: Option<i64>) -> Result<Array> {
    let (Ok(start), Ok(length)) = (
        usize::try_from(start.unwrap_or(1)),
        usize::try_from(length.unwrap_or(i64::MAX)),
    ) else {
        raise!(vm, ArgumentError, "negative level or size")
    };
    let frames = frames::frames_of(&Backtrace::capture(vm));
    wrap(vm, frames.into_iter().skip(1).skip(start).take(length))
}

fn report(vm: &mut Vm, this: Value, keywords: Keywords) -> Result<String> {
    let [highlight, full, format, context] =
        keywords.only(vm, ["highlight", "full", "format", "context"])?;
    let format = format.unwrap_or_else(|| sym!("text").into());
    let name = format.as_sym().map(|name| name.to_string());
    let context = context.and_then(Value::non_nil);
    let values = context.as_ref().and_then(Value::as_hash);
    if context.is_some() && (values.is_none() || name.as_deref() != Some("html")) {
        raise!(
            vm,
            ArgumentError,
            "context: must be a Hash, and needs format: :html"
        )
    }
    match name.as_deref() {
        Some("html") => Ok(html::render(vm, &this, values)),
        Some("json") => Ok(json::render(vm, &this)),
        Some("text") => {
            let style = Style {
                colour: highlight.is_some_and(|on| on.is_truthy()),
                full: full.is_some_and(|on| on.is_truthy()),
                ..Style::default()
            };
            Ok(rich::render(vm, &this, &style))
        }
        _ => {
            let given = vm.inspect(&format)?.to_text(vm);
            raise!(
                vm,
                ArgumentError,
                "unknown report format {given}: choose :text, :html or :json"
            )
        }
    }
}

/// By name, or by position where there are no names.
fn arguments(vm: &mut Vm, this: Frame) -> Result<Hash> {
    let hash = Hash::new();
    for (position, argument) in this.0.arguments().into_iter().enumerate() {
        let key = if argument.kind == ArgumentKind::Bare {
            position.into()
        } else {
            Sym::new(&argument.name).into()
        };
        hash.set(vm, key, argument.value)?;
    }
    Ok(hash)
}

fn locals(_: &mut Vm, this: Frame) -> Hash {
    let hash = Hash::new();
    this.0
        .locals()
        .into_iter()
        .for_each(|(name, value)| hash.set_symbol(name, value));
    hash
}

fn describe(vm: &mut Vm, this: Frame) -> String {
    let mut renderer = Renderer::new(vm, std::slice::from_ref(&this.0));
    format!(
        "{} at {}",
        this.0.call_text(vm, &mut renderer, ARGUMENT_ROOM),
        this.0.place()
    )
}

impl TraceFrame {
    /// A binding in which to evaluate as the frame would. A builtin and a refused call have none.
    pub fn binding(&self) -> Option<Binding> {
        Some(Binding::new(self.env()?.clone(), self.location.clone()?))
    }
}

/// Whether backtrace lines are being made, during which an `inspect` that asks for some gets them plain.
#[derive(Default)]
struct Busy(bool);

/// What `--backtrace-args` puts after the label of each captured frame.
pub fn backtrace_arguments(vm: &mut Vm, backtrace: &Backtrace) -> Vec<Option<String>> {
    if std::mem::replace(&mut vm.state::<Busy>().0, true) {
        return Vec::new();
    }
    let frames = frames::frames_of(backtrace);
    let mut renderer = Renderer::new(vm, &frames);
    let mut texts = vec![None; backtrace.frames.len()];
    for frame in frames
        .iter()
        .filter(|frame| frame.index < backtrace.frames.len())
    {
        let arguments = frame.argument_texts(vm, &mut renderer, ARGUMENT_ROOM, false);
        texts[frame.index] = (!arguments.is_empty()).then(|| format!("({})", arguments.join(", ")));
    }
    vm.state::<Busy>().0 = false;
    texts
}
