//! Events as calls to the methods of a `Psych::Handler`: made by the parser, and taken by the emitter.

use super::libyaml::{Emitter, Event, Fault, Head, Parser};
use crate::runtime::{
    Array, Class, Core, Native, Obj, Result, Str, Sym, Unwind, Value, Vm, VmCell, methods, raise,
    sym,
};
use crate::stdlib::data_fault::blame;
use crate::text::Encoding;

/// Calls the handler of `parser` for each event of `source`. Strings are given in `encoding`, unless that is nil.
pub fn parse(
    vm: &mut Vm,
    _: Value,
    parser: Value,
    source: Str,
    path: Value,
    encoding: Value,
) -> Result<Value> {
    let text = source.bytes(vm).to_vec();
    let handler = parser.ivar_or_nil(sym!("@handler"));
    let mut events = Parser::new(&text);
    loop {
        let (event, [start, end]) = match events.next_event() {
            Ok(next) => next,
            Err(fault) => return Err(syntax_error(vm, fault, &source, path)?),
        };
        let place = [start.line, start.column, end.line, end.column, end.index];
        let place = place.map(|number| Value::int(number as i64));
        parser.set_ivar(sym!("@line"), &place[2]);
        parser.set_ivar(sym!("@column"), &place[3]);
        parser.set_ivar(sym!("@index"), &place[4]);
        vm.send(&handler, sym!("event_location"), &place[..4])?;
        let (name, mut arguments) = call_for(&event);
        if !encoding.is_nil() {
            transcode(vm, &mut arguments, &encoding)?;
        }
        vm.send(&handler, name, &arguments)?;
        if matches!(event, Event::StreamEnd) {
            return Ok(parser);
        }
    }
}

fn transcode(vm: &mut Vm, values: &mut [Value], encoding: &Value) -> Result<()> {
    for value in values {
        if let Some(mut items) = value.as_array().map(|array| array.to_vec()) {
            transcode(vm, &mut items, encoding)?;
            *value = Array::from_slice(&items).into();
        } else if value.as_str().is_some() {
            let encoded = vm.send(value, sym!("encode"), std::slice::from_ref(encoding));
            if let Ok(encoded) = vm.rescue(encoded, Core::EncodingError)? {
                *value = encoded;
            }
        }
    }
    Ok(())
}

fn syntax_error(vm: &mut Vm, fault: Fault, source: &Str, path: Value) -> Result<Unwind> {
    let class = Value::from(vm.class_at("Psych::SyntaxError")?);
    let arguments = [
        path,
        Value::int(fault.context_mark.line as i64 + 1),
        Value::int(fault.context_mark.column as i64 + 1),
        Value::int(fault.bad_byte as i64),
        fault.problem.into(),
        fault.context.into(),
    ];
    let exception = vm.send(&class, sym!("new"), &arguments)?;
    blame(vm, &exception, source, fault.offset as usize, 1);
    Ok(vm.raise(exception))
}

fn string(bytes: &[u8]) -> Value {
    Str::from_slice(bytes, Encoding::Utf8).into()
}

fn call_for(event: &Event) -> (Sym, Vec<Value>) {
    let head_of = |head: &Head| -> [Value; 4] {
        [
            head.anchor.map(string).into(),
            head.tag.map(string).into(),
            head.implicit.into(),
            Value::int(head.style.into()),
        ]
    };
    match event {
        Event::StreamStart(encoding) => {
            (sym!("start_stream"), vec![Value::int((*encoding).into())])
        }
        Event::StreamEnd => (sym!("end_stream"), vec![]),
        Event::DocumentStart {
            version,
            directives,
            implicit,
        } => {
            let version = version.iter().flatten().map(|n| Value::int((*n).into()));
            let directives = directives
                .iter()
                .map(|pair| Value::from(Array::from_slice(&pair.map(string))));
            let arguments = vec![
                version.collect::<Array>().into(),
                directives.collect::<Array>().into(),
                (*implicit).into(),
            ];
            (sym!("start_document"), arguments)
        }
        Event::DocumentEnd { implicit } => (sym!("end_document"), vec![(*implicit).into()]),
        Event::Alias(name) => (sym!("alias"), vec![string(name)]),
        Event::Scalar { head, text, quoted } => {
            let [anchor, tag, plain, style] = head_of(head);
            let arguments = vec![string(text), anchor, tag, plain, (*quoted).into(), style];
            (sym!("scalar"), arguments)
        }
        Event::SequenceStart(head) => (sym!("start_sequence"), head_of(head).into()),
        Event::SequenceEnd => (sym!("end_sequence"), vec![]),
        Event::MappingStart(head) => (sym!("start_mapping"), head_of(head).into()),
        Event::MappingEnd => (sym!("end_mapping"), vec![]),
    }
}

/// An emitter for one stream. Its strings must be UTF-8.
struct Writer(VmCell<Emitter>);

impl Native for Writer {
    const NAME: &'static str = "YAML writer";
}

pub fn define_writer(native: &Class) {
    let class = native.define_class("Writer", Core::Object.get());
    class.define_singleton(methods! { "new" => new_writer });
    class.define(methods! {
        #[hidden] "start_stream" => |vm: &mut Vm, this: Obj<Writer>| emit(vm, &this, &Event::StreamStart(1)),
        #[hidden] "end_stream" => |vm: &mut Vm, this: Obj<Writer>| emit(vm, &this, &Event::StreamEnd),
        #[hidden] "start_document" => start_document,
        #[hidden] "end_document" => end_document,
        #[hidden] "alias" => alias,
        #[hidden] "scalar" => scalar,
        #[hidden] "start_sequence" => start_sequence,
        #[hidden] "end_sequence" => |vm: &mut Vm, this: Obj<Writer>| emit(vm, &this, &Event::SequenceEnd),
        #[hidden] "start_mapping" => start_mapping,
        #[hidden] "end_mapping" => |vm: &mut Vm, this: Obj<Writer>| emit(vm, &this, &Event::MappingEnd),
        "take_output" => take_output,
    });
}

fn small(number: i64) -> i32 {
    number.clamp(-1, i32::MAX.into()) as i32
}

fn new_writer(_: &mut Vm, class: Class, indentation: i64, width: i64, canonical: bool) -> Value {
    let emitter = Emitter::new(small(indentation), small(width), canonical);
    Obj::wrap(&class, Writer(VmCell::new(emitter))).into()
}

fn take_output(vm: &mut Vm, this: Obj<Writer>) -> Str {
    Str::from_vec(this.0.get_mut(vm).take_output(), Encoding::Utf8)
}

fn emit(vm: &mut Vm, this: &Obj<Writer>, event: &Event) -> Result<Value> {
    if let Err(problem) = this.0.get_mut(vm).emit(event) {
        raise!(vm, RuntimeError, "{problem}");
    }
    Ok(Value::NIL)
}

fn utf8(vm: &mut Vm, value: &Value) -> Result<Vec<u8>> {
    let text = value
        .as_str()
        .ok_or_else(|| vm.wrong_type(value, "String"))?;
    if matches!(text.encoding(), Encoding::Utf8 | Encoding::Binary) || text.is_ascii(vm) {
        return Ok(text.bytes(vm).to_vec());
    }
    let encoded = vm.send(value, sym!("encode"), &["UTF-8".into()])?;
    Ok(vm.convert_to_str(&encoded)?.bytes(vm).to_vec())
}

/// A `Head` that owns its texts.
struct OwnedHead {
    names: [Option<Vec<u8>>; 2],
    implicit: bool,
    style: u32,
}

impl OwnedHead {
    /// From an anchor, a tag, `implicit` and a style.
    fn new(vm: &mut Vm, arguments: &[Value]) -> Result<Self> {
        let [anchor, tag, implicit, style] = arguments else {
            return Err(vm.arity_error(arguments.len(), 4, Some(4)));
        };
        let mut name = |value: &Value| (!value.is_nil()).then(|| utf8(vm, value)).transpose();
        Ok(Self {
            names: [name(anchor)?, name(tag)?],
            implicit: implicit.is_truthy(),
            style: vm.convert_to_i64(style)? as u32,
        })
    }

    fn borrow(&self) -> Head<'_> {
        Head {
            anchor: self.names[0].as_deref(),
            tag: self.names[1].as_deref(),
            implicit: self.implicit,
            style: self.style,
        }
    }
}

fn start_sequence(vm: &mut Vm, this: Obj<Writer>, head: &[Value]) -> Result<Value> {
    let head = OwnedHead::new(vm, head)?;
    emit(vm, &this, &Event::SequenceStart(head.borrow()))
}

fn start_mapping(vm: &mut Vm, this: Obj<Writer>, head: &[Value]) -> Result<Value> {
    let head = OwnedHead::new(vm, head)?;
    emit(vm, &this, &Event::MappingStart(head.borrow()))
}

fn scalar(
    vm: &mut Vm,
    this: Obj<Writer>,
    text: Value,
    quoted: bool,
    head: &[Value],
) -> Result<Value> {
    let (text, head) = (&utf8(vm, &text)?, OwnedHead::new(vm, head)?);
    let head = head.borrow();
    emit(vm, &this, &Event::Scalar { head, text, quoted })
}

fn alias(vm: &mut Vm, this: Obj<Writer>, name: Value) -> Result<Value> {
    let name = utf8(vm, &name)?;
    emit(vm, &this, &Event::Alias(&name))
}

fn start_document(
    vm: &mut Vm,
    this: Obj<Writer>,
    version: Array,
    directives: Array,
    implicit: bool,
) -> Result<Value> {
    let mut number = |index| vm.convert_to_i64(&version.at(index)).map(small);
    let version = match version.len() {
        0 => None,
        _ => Some([number(0)?, number(1)?]),
    };
    let mut texts = Vec::new();
    for pair in directives.to_vec() {
        let pair = pair
            .as_array()
            .ok_or_else(|| vm.wrong_type(&pair, "Array"))?;
        if pair.len() < 2 {
            raise!(vm, RuntimeError, "tag tuple must be of length 2");
        }
        for part in [pair.at(0), pair.at(1)] {
            let part = vm.convert_to_str(&part)?;
            texts.push(utf8(vm, &part.into())?);
        }
    }
    let event = Event::DocumentStart {
        version,
        directives: texts.chunks(2).map(|pair| [&*pair[0], &*pair[1]]).collect(),
        implicit,
    };
    emit(vm, &this, &event)
}

fn end_document(vm: &mut Vm, this: Obj<Writer>, implicit: bool) -> Result<Value> {
    emit(vm, &this, &Event::DocumentEnd { implicit })
}
