//! StringIO's most used methods, for their common cases. The class, and every other case, is in `ruby/stringio.rb`.

use std::cell::OnceCell;

use crate::builtins::io::PRINTING;
use crate::runtime::{
    Args, Class, Core, IvarCache, Object, OrNil, Result, Static, Str, Sym, Value, Vm,
    default_external, methods, raise, sym,
};
use crate::text::Encoding;
use crate::text::chars::char_length;

pub fn install(_: &mut Vm) -> Result<()> {
    let class = Core::Object
        .get()
        .define_class("StringIO", Core::Object.get());
    class.constant("Stream", layout().stream_class.clone());
    class.define_singleton(methods! { "new" => new });
    class.define(PRINTING);
    class.define(methods! {
        "write" => write,
        "gets" => gets,
        "readline" => readline,
        "getc" => getc,
        "getbyte" => getbyte,
        "read" => read,
        "eof?" | "eof" => is_at_end,
        "pos=" => |vm: &mut Vm, this: Value, position: i64| move_to(vm, &this, Some(position)).map(|()| position),
        "seek" => seek,
        "truncate" => truncate,
    });
    class.define_private(methods! { "initialize" => initialize, "__plain_line" => plain_line });
    Ok(())
}

/// An instance variable that the Ruby half uses too.
struct Field {
    reader: IvarCache,
    writer: IvarCache,
}

impl Field {
    fn new(name: &'static str) -> Self {
        let cache = || IvarCache::new(Sym::from_static(name));
        Self {
            reader: cache(),
            writer: cache(),
        }
    }

    #[inline]
    fn get(&self, object: &Value) -> Value {
        self.reader.read(object)
    }

    #[inline]
    fn set(&self, object: &Value, value: impl Into<Value>) {
        object.will_assign(self.writer.name);
        // Only a frozen object refuses.
        drop(self.writer.write(object, value.into()));
    }
}

/// The fields of a StringIO, and then those of its stream.
struct Layout {
    stream: Field,
    is_readable: Field,
    is_writable: Field,
    stream_class: Class,
    string: Field,
    position: Field,
    line_number: Field,
    encoding: Field,
    appends: Field,
    was_readable: Field,
    was_writable: Field,
}

#[inline]
fn layout() -> &'static Layout {
    static LAYOUT: Static<OnceCell<Layout>> = Static::new(OnceCell::new());
    LAYOUT.get_or_init(|| Layout {
        stream: Field::new("__stream"),
        is_readable: Field::new("__readable"),
        is_writable: Field::new("__writable"),
        stream_class: Class::new_class(Core::Object.get()),
        string: Field::new("@string"),
        position: Field::new("@position"),
        line_number: Field::new("@lineno"),
        encoding: Field::new("@encoding"),
        appends: Field::new("@append"),
        was_readable: Field::new("@readable"),
        was_writable: Field::new("@writable"),
    })
}

fn new(vm: &mut Vm, class: Class, args: Args) -> Result<Value> {
    if args.block.is_some() {
        let name = class.display_name();
        vm.warn(&format!(
            "{name}::new() does not take block; use {name}::open() instead"
        ))?;
    }
    let instance = class.allocate(vm)?;
    vm.call(&instance, sym!("initialize"), args.with_block(None))?;
    Ok(instance)
}

fn initialize(vm: &mut Vm, this: Value, args: Args) -> Result<Value> {
    let layout = layout();
    let is_new = layout.stream.get(&this).is_nil() && !this.is_frozen();
    let string = match args.values {
        [] if is_new => Str::from_slice(b"", default_external(vm)),
        [string] if is_new && let Some(string) = string.as_str() => string.clone(),
        _ => return vm.call(&this, sym!("__open"), args),
    };
    let (stream, is_writable) = (
        Value::from(Object::new(&layout.stream_class)),
        !string.is_frozen(),
    );
    layout.string.set(&stream, string);
    layout.position.set(&stream, 0);
    layout.line_number.set(&stream, 0);
    layout.encoding.set(&stream, ());
    layout.was_readable.set(&stream, true);
    layout.was_writable.set(&stream, is_writable);
    layout.stream.set(&this, stream);
    layout.is_readable.set(&this, true);
    layout.is_writable.set(&this, is_writable);
    Ok(this)
}

/// The stream, its position and the size of its string.
fn extent(vm: &mut Vm, this: &Value) -> Result<(Value, i64, i64)> {
    let layout = layout();
    let Some(stream) = layout.stream.get(this).non_nil() else {
        raise!(vm, IoError, "uninitialized stream");
    };
    let position = vm.convert_to_i64(&layout.position.get(&stream))?;
    let size = layout
        .string
        .get(&stream)
        .as_str()
        .map_or(0, |string| string.bytes(vm).len());
    Ok((stream, position, size as i64))
}

fn check_readable(vm: &mut Vm, this: &Value) -> Result<()> {
    if !layout().is_readable.get(this).is_truthy() {
        raise!(vm, IoError, "not opened for reading");
    }
    Ok(())
}

fn is_at_end(vm: &mut Vm, this: Value) -> Result<bool> {
    check_readable(vm, &this)?;
    extent(vm, &this).map(|(_, position, size)| position >= size)
}

fn getbyte(vm: &mut Vm, this: Value) -> Result<Option<u8>> {
    check_readable(vm, &this)?;
    let (stream, position, _) = extent(vm, &this)?;
    let string = layout().string.get(&stream);
    let byte = string
        .as_str()
        .and_then(|string| string.bytes(vm).get(position as usize).copied());
    if byte.is_some() {
        layout().position.set(&stream, position + 1);
    }
    Ok(byte)
}

/// `None` stands for a position that is too large.
fn move_to(vm: &mut Vm, this: &Value, position: Option<i64>) -> Result<()> {
    let Some(position @ 0..) = position else {
        return Err(vm.system_error(rustix::io::Errno::INVAL, "", ""));
    };
    let (stream, ..) = extent(vm, this)?;
    layout().position.set(&stream, position);
    Ok(())
}

fn seek(vm: &mut Vm, this: Value, amount: i64, OrNil(whence): OrNil<i64>) -> Result<i64> {
    if !layout().is_readable.get(&this).is_truthy() && !layout().is_writable.get(&this).is_truthy()
    {
        raise!(vm, IoError, "closed stream");
    }
    let origin = match whence.unwrap_or(0) {
        0 => 0,
        1 => extent(vm, &this)?.1,
        2 => extent(vm, &this)?.2,
        _ => return Err(vm.system_error(rustix::io::Errno::INVAL, "", "Invalid whence")),
    };
    move_to(vm, &this, origin.checked_add(amount)).map(|()| 0)
}

/// The state that copies of a StringIO share.
struct Cursor {
    stream: Value,
    string: Str,
    position: usize,
}

impl Cursor {
    /// `None` unless the stream is open for `access`, over a string that is taken in its own ordinary encoding.
    #[inline]
    fn of(this: &Value, access: &Field) -> Option<Self> {
        let layout = layout();
        let stream = layout.stream.get(this).non_nil()?;
        let string = layout.string.get(&stream).as_str()?.clone();
        let position = layout.position.get(&stream).as_int()?.try_into().ok()?;
        let named = layout.encoding.get(&stream);
        let is_plain = string.encoding().is_ascii_compatible()
            && (named.is_nil() || named.as_encoding() == Some(string.encoding()));
        (is_plain && !stream.is_frozen() && access.get(this).is_truthy()).then_some(Self {
            stream,
            string,
            position,
        })
    }

    /// Reads as many of the bytes ahead as `measure` says, or nil at the end.
    fn take(&self, vm: &Vm, encoding: Encoding, measure: impl FnOnce(&[u8]) -> usize) -> Value {
        let rest = self
            .string
            .bytes(vm)
            .get(self.position..)
            .unwrap_or_default();
        if rest.is_empty() {
            return Value::NIL;
        }
        let length = measure(rest).min(rest.len());
        layout().position.set(&self.stream, self.position + length);
        Str::from_slice(&rest[..length], encoding).into()
    }
}

fn getc(vm: &mut Vm, this: Value) -> Result<Value> {
    let Some(cursor) = Cursor::of(&this, &layout().is_readable) else {
        return vm.send(&this, sym!("__getc"), &[]);
    };
    let encoding = cursor.string.encoding();
    Ok(cursor.take(vm, encoding, |rest| char_length(rest, encoding)))
}

fn read(vm: &mut Vm, this: Value, args: Args) -> Result<Value> {
    if let [length, rest @ ..] = args.values
        && rest.len() <= 1
        && rest.iter().all(Value::is_nil)
        && let Some(length @ 1..) = length.as_int()
        && let Some(cursor) = Cursor::of(&this, &layout().is_readable)
    {
        return Ok(cursor.take(vm, Encoding::Binary, |_| length as usize));
    }
    if let [length, buffer] = args.values
        && let Some(length @ 1..) = length.as_int()
        && let Some(buffer) = buffer.as_str().filter(|buffer| is_changeable(buffer))
        && let Some(cursor) = Cursor::of(&this, &layout().is_readable)
        && let Some(data) = cursor
            .take(vm, buffer.encoding(), |_| length as usize)
            .as_str()
    {
        buffer.replace(vm, data);
        return Ok(buffer.to_value());
    }
    if args.values.is_empty()
        && let Some(Cursor {
            stream,
            string,
            position,
        }) = Cursor::of(&this, &layout().is_readable)
        && position <= string.bytes(vm).len()
    {
        let end = string.bytes(vm).len();
        layout().position.set(&stream, end);
        return Ok(string.byte_slice(vm, position..end).into());
    }
    vm.call(&this, sym!("__read"), args)
}

/// Whether a String can be changed with no error or warning.
fn is_changeable(string: &Str) -> bool {
    !string.is_frozen() && string.chill().is_none()
}

fn truncate(vm: &mut Vm, this: Value, length: Value) -> Result<Value> {
    if let Some(Cursor { string, .. }) = Cursor::of(&this, &layout().is_writable)
        && let size = string.bytes(vm).len()
        && let Some(length) = length.as_int().filter(|&it| (it as usize) <= size)
        && is_changeable(&string)
    {
        string.splice_bytes(vm, length as usize..size, &[]);
        return Ok(Value::int(0));
    }
    vm.send(&this, sym!("__truncate"), &[length])
}

fn write(vm: &mut Vm, this: Value, values: &[Value]) -> Result<i64> {
    vm.check_frozen(&this)?;
    let mut total = 0;
    for value in values {
        let text = vm.to_s(value)?;
        let needs_no_conversion = |Cursor {
                                       stream,
                                       string,
                                       position,
                                   }: &Cursor| {
            let size = string.bytes(vm).len();
            (*position == size || *position < size && !layout().appends.get(stream).is_truthy())
                && is_changeable(string)
                && ([text.encoding(), Encoding::Binary].contains(&string.encoding())
                    || text.is_ascii(vm))
        };
        total += match Cursor::of(&this, &layout().is_writable).filter(needs_no_conversion) {
            Some(Cursor {
                stream,
                string,
                position,
            }) => {
                let (size, length) = (string.bytes(vm).len(), text.bytes(vm).len());
                if position == size && (text.encoding() == string.encoding() || text.is_ascii(vm)) {
                    string.append(vm, &text)?;
                } else {
                    vm.check_string_size(position + length)?;
                    let bytes = text.bytes(vm).to_vec();
                    string.splice_bytes(vm, position..size.min(position + length), &bytes);
                }
                layout().position.set(&stream, position + length);
                length as i64
            }
            None => vm
                .send(&this, sym!("__write"), &[text.into()])?
                .as_int()
                .unwrap_or(0),
        };
    }
    Ok(total)
}

/// The next line that ends in a newline, with no limit on its length.
fn plain_line(vm: &mut Vm, this: Value, chomp: bool) -> Result<Value> {
    let Some(Cursor {
        stream,
        string,
        position,
    }) = Cursor::of(&this, &layout().is_readable)
    else {
        return vm.send(
            &this,
            sym!("__line"),
            &["\n".into(), Value::NIL, chomp.into()],
        );
    };
    let Some(rest) = string
        .bytes(vm)
        .get(position..)
        .filter(|rest| !rest.is_empty())
    else {
        return Ok(Value::NIL);
    };
    let line = memchr::memchr(b'\n', rest).map_or(rest, |end| &rest[..=end]);
    layout().position.set(&stream, position + line.len());
    let line_number = &layout().line_number;
    line_number.set(&stream, line_number.get(&stream).as_int().unwrap_or(0) + 1);
    let chomped = line
        .strip_suffix(b"\r\n")
        .or(line.strip_suffix(b"\n"))
        .filter(|_| chomp);
    Ok(Str::from_slice(chomped.unwrap_or(line), string.encoding()).into())
}

fn gets(vm: &mut Vm, this: Value, args: Args) -> Result<Value> {
    let separator = vm.stored_global(sym!("$/"));
    let (values, keywords) = args.split_keywords();
    let line = match values.is_empty()
        && separator
            .as_str()
            .is_some_and(|text| text.bytes(vm) == b"\n")
    {
        true => {
            let chomp = keywords.and_then(|keywords| keywords.get_symbol(sym!("chomp")));
            plain_line(vm, this, chomp.is_some_and(|chomp| chomp.is_truthy()))?
        }
        false => vm.call(&this, sym!("__gets"), args)?,
    };
    vm.set_last_line(line.clone());
    Ok(line)
}

fn readline(vm: &mut Vm, this: Value, args: Args) -> Result<Value> {
    vm.call(&this, sym!("gets"), args)?
        .non_nil()
        .ok_or_else(|| vm.error(Core::EofError, "end of file reached"))
}
