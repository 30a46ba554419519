//! StringIO's most used methods, for their common cases. The class, and every other case, is in `ruby/stringio.rb`.

use crate::builtins::io::PRINTING;
use crate::runtime::{Args, Core, Result, Str, Sym, Value, Vm, methods, sym};
use crate::text::Encoding;
use crate::text::chars::char_length;

pub fn install(_: &mut Vm) -> Result<()> {
    let class = Core::Object
        .get()
        .define_class("StringIO", Core::Object.get());
    class.define(PRINTING);
    class.define(methods! { "write" => write, "gets" => gets, "readline" => readline });
    class.define(methods! {
        "getc" => getc,
        "read" => read,
    });
    class.define_private(methods! { "__plain_line" => plain_line });
    Ok(())
}

/// The state that copies of a StringIO share.
struct Cursor {
    stream: Value,
    string: Str,
    position: usize,
}

impl Cursor {
    /// `None` unless the stream is open for `access`, over a string that is taken in its own ordinary encoding.
    fn of(this: &Value, access: Sym) -> Option<Self> {
        let stream = this.ivar(sym!("__stream"))?;
        let string = stream.ivar(sym!("@string"))?.as_str()?.clone();
        let position = stream.ivar(sym!("@position"))?.as_int()?.try_into().ok()?;
        let is_plain = string.encoding().is_ascii_compatible()
            && stream.ivar_or_nil(sym!("@encoding")).is_nil();
        (is_plain && !stream.is_frozen() && this.ivar(access)?.is_truthy()).then_some(Self {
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
        self.stream
            .set_ivar(sym!("@position"), self.position + length);
        Str::from_slice(&rest[..length], encoding).into()
    }
}

fn getc(vm: &mut Vm, this: Value) -> Result<Value> {
    let Some(cursor) = Cursor::of(&this, sym!("__readable")) else {
        return vm.send(&this, sym!("__getc"), &[]);
    };
    let encoding = cursor.string.encoding();
    Ok(cursor.take(vm, encoding, |rest| char_length(rest, encoding)))
}

fn read(vm: &mut Vm, this: Value, args: Args) -> Result<Value> {
    if let [length] = args.values
        && let Some(length @ 1..) = length.as_int()
        && let Some(cursor) = Cursor::of(&this, sym!("__readable"))
    {
        return Ok(cursor.take(vm, Encoding::Binary, |_| length as usize));
    }
    vm.call(&this, sym!("__read"), args)
}

fn write(vm: &mut Vm, this: Value, values: &[Value]) -> Result<i64> {
    vm.check_frozen(&this)?;
    let mut total = 0;
    for value in values {
        let text = vm.to_s(value)?;
        let appends = |cursor: &Cursor| {
            cursor.position == cursor.string.bytes(vm).len()
                && !cursor.string.is_frozen()
                && cursor.string.chill().is_none()
                && (text.encoding() == cursor.string.encoding() || text.is_ascii(vm))
        };
        total += match Cursor::of(&this, sym!("__writable")).filter(appends) {
            Some(Cursor {
                stream,
                string,
                position,
            }) => {
                let length = text.bytes(vm).len();
                string.append(vm, &text)?;
                stream.set_ivar(sym!("@position"), position + length);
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
    }) = Cursor::of(&this, sym!("__readable"))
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
    stream.set_ivar(sym!("@position"), position + line.len());
    stream.set_ivar(
        sym!("@lineno"),
        stream.ivar_or_nil(sym!("@lineno")).as_int().unwrap_or(0) + 1,
    );
    let chomped = line
        .strip_suffix(b"\r\n")
        .or(line.strip_suffix(b"\n"))
        .filter(|_| chomp);
    Ok(Str::from_slice(chomped.unwrap_or(line), string.encoding()).into())
}

fn gets(vm: &mut Vm, this: Value, args: Args) -> Result<Value> {
    let separator = vm.stored_global(sym!("$/"));
    let line = match args.values.is_empty()
        && separator
            .as_str()
            .is_some_and(|text| text.bytes(vm) == b"\n")
    {
        true => plain_line(vm, this, false)?,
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
