//! The `strscan` library: StringScanner, its string and its position.

mod captures;
mod scanning;

use std::cell::{Cell, RefCell};

use crate::builtins::regexp::Regexp;
use crate::regexp::{Found, Span};
use crate::runtime::{
    Class, Core, Native, Obj, Result, Str, Trace, Tracer, Value, Vm, methods, raise, sym,
};
use crate::text::{Chars, Encoding};

/// The release of Ruby's library whose behaviour this has.
const VERSION: &str = "3.1.3";

pub fn install(_vm: &mut Vm) -> Result<()> {
    let object = Core::Object.get();
    let class = object.define_class("StringScanner", object);
    let error = class.define_class("Error", Core::StandardError.get());
    if object.own_constant(sym!("ScanError")).is_none() {
        object.constant("ScanError", error);
    }
    class.constant("Version", Str::new(VERSION).frozen());
    class.constant("Id", Str::new("$Id$").frozen());
    class.set_allocator(|_, class| Ok(Scanner::wrap(class, ScannerData::default()).into()));
    class.define_singleton(methods! { "must_C_version" => must_c_version });
    class.define_private(
        methods! { "initialize" => initialize, "initialize_copy" => initialize_copy },
    );
    class.define(methods! {
        "string" => string,
        "string=" => set_string,
        "concat" | "<<" => concat,
        "pos" | "pointer" => position,
        "pos=" | "pointer=" => set_position,
        "charpos" => char_position,
        "reset" => reset,
        "terminate" | "clear" => terminate,
        "unscan" => unscan,
        "beginning_of_line?" | "bol?" => is_at_line_start,
        "eos?" | "empty?" => is_at_end,
        "rest?" => has_rest,
        "rest" => rest,
        "rest_size" | "restsize" => rest_size,
        "peek" | "peep" => peek,
        "peek_byte" => peek_byte,
        "fixed_anchor?" => has_fixed_anchor,
        "inspect" => inspect,
    });
    scanning::install(&class);
    captures::install(&class);
    Ok(())
}

type Scanner = Obj<ScannerData>;

#[derive(Default)]
struct ScannerData {
    /// The program's own string, which can change at any time: no offset is sure to lie within it.
    string: RefCell<Option<Str>>,
    position: Cell<usize>,
    /// Where the last scan started, if it matched.
    matched_from: Cell<Option<usize>>,
    found: RefCell<Found>,
    /// What the last scan looked for, if that was a Regexp.
    regexp: RefCell<Option<Regexp>>,
    /// Whether `\A` means the start of the string, and not the position.
    has_fixed_anchor: Cell<bool>,
}

impl Native for ScannerData {
    const NAME: &'static str = "StringScanner";

    fn trace(&self, tracer: &mut Tracer) {
        self.string.trace(tracer);
        self.regexp.trace(tracer);
    }
}

impl ScannerData {
    #[inline]
    fn string(&self, vm: &mut Vm) -> Result<Str> {
        let string = self.string.borrow().clone();
        string.ok_or_else(|| vm.error(Core::ArgumentError, "uninitialized StringScanner object"))
    }

    /// As much of a span as the string has; `None` if it starts past the end.
    #[inline]
    fn text(&self, vm: &mut Vm, span: Span) -> Result<Option<Str>> {
        let string = self.string(vm)?;
        let length = string.bytes(vm).len();
        Ok((span.start <= length)
            .then(|| string.byte_slice(vm, span.start..span.end.clamp(span.start, length))))
    }

    fn jump_to(&self, position: usize) {
        self.position.set(position);
        self.matched_from.set(None);
    }
}

fn must_c_version(_: &mut Vm, class: Class) -> Class {
    class
}

fn initialize(vm: &mut Vm, this: Scanner, string: Str, options: Option<Value>) -> Result<()> {
    let options = vm.try_to_hash(&options.unwrap_or_default())?;
    let fixed_anchor = options.and_then(|options| options.get_symbol(sym!("fixed_anchor")));
    this.has_fixed_anchor
        .set(fixed_anchor.is_some_and(|value| value.is_truthy()));
    this.string.replace(Some(string));
    Ok(())
}

fn initialize_copy(_: &mut Vm, this: Scanner, original: Scanner) -> Scanner {
    if !this.same(&original) {
        this.string.replace(original.string.borrow().clone());
        this.found.replace(original.found.borrow().clone());
        this.regexp.replace(original.regexp.borrow().clone());
        this.position.set(original.position.get());
        this.matched_from.set(original.matched_from.get());
        this.has_fixed_anchor.set(original.has_fixed_anchor.get());
    }
    this
}

fn string(vm: &mut Vm, this: Scanner) -> Result<Str> {
    this.string(vm)
}

fn set_string(_: &mut Vm, this: Scanner, string: Str) -> Str {
    this.string.replace(Some(string.clone()));
    this.jump_to(0);
    string
}

fn concat(vm: &mut Vm, this: Scanner, more: Str) -> Result<Scanner> {
    let string = this.string(vm)?;
    vm.check_frozen(&string)?;
    string.append(vm, &more)?;
    Ok(this)
}

fn position(_: &mut Vm, this: Scanner) -> usize {
    this.position.get()
}

fn set_position(vm: &mut Vm, this: Scanner, position: i64) -> Result<i64> {
    let length = this.string(vm)?.bytes(vm).len() as i64;
    let position = if position < 0 {
        position + length
    } else {
        position
    };
    if !(0..=length).contains(&position) {
        raise!(vm, RangeError, "index out of range");
    }
    this.position.set(position as usize);
    Ok(position)
}

fn char_position(vm: &mut Vm, this: Scanner) -> Result<usize> {
    let string = this.string(vm)?;
    Ok(Chars::of(vm, &string).index(this.position.get()))
}

fn reset(_: &mut Vm, this: Scanner) -> Scanner {
    this.jump_to(0);
    this
}

fn terminate(vm: &mut Vm, this: Scanner) -> Result<Scanner> {
    this.jump_to(this.string(vm)?.bytes(vm).len());
    Ok(this)
}

fn unscan(vm: &mut Vm, this: Scanner) -> Result<Scanner> {
    let Some(position) = this.matched_from.get() else {
        return Err(vm.error_at(
            "StringScanner::Error",
            "unscan error: previous match record not exist",
        ));
    };
    this.jump_to(position);
    Ok(this)
}

fn is_at_line_start(vm: &mut Vm, this: Scanner) -> Result<Option<bool>> {
    let string = this.string(vm)?;
    Ok(string
        .bytes(vm)
        .get(..this.position.get())
        .map(|before| matches!(before, [] | [.., b'\n'])))
}

fn rest_size(vm: &mut Vm, this: Scanner) -> Result<usize> {
    Ok(this
        .string(vm)?
        .bytes(vm)
        .len()
        .saturating_sub(this.position.get()))
}

fn is_at_end(vm: &mut Vm, this: Scanner) -> Result<bool> {
    Ok(rest_size(vm, this)? == 0)
}

fn has_rest(vm: &mut Vm, this: Scanner) -> Result<bool> {
    Ok(rest_size(vm, this)? > 0)
}

fn rest(vm: &mut Vm, this: Scanner) -> Result<Option<Str>> {
    peek(vm, this, i64::MAX)
}

fn peek(vm: &mut Vm, this: Scanner, count: i64) -> Result<Option<Str>> {
    let length = this.string(vm)?.bytes(vm).len();
    let start = this.position.get().min(length);
    if count < 0 && start < length {
        raise!(vm, ArgumentError, "negative string size (or size too big)");
    }
    this.text(vm, start..start + count.max(0) as usize)
}

fn peek_byte(vm: &mut Vm, this: Scanner) -> Result<Option<u8>> {
    Ok(this.string(vm)?.bytes(vm).get(this.position.get()).copied())
}

fn has_fixed_anchor(_: &mut Vm, this: Scanner) -> bool {
    this.has_fixed_anchor.get()
}

fn inspect(vm: &mut Vm, this: Scanner) -> Result<String> {
    const CONTEXT: usize = 5;
    let (name, position) = (this.value().class_name(), this.position.get());
    let Some(string) = this.string.borrow().clone() else {
        return Ok(format!("#<{name} (uninitialized)>"));
    };
    let bytes = string.bytes(vm);
    let length = bytes.len();
    if position >= length {
        return Ok(format!("#<{name} fin>"));
    }
    let dots = |is_cut| if is_cut { &b"..."[..] } else { b"" };
    let before = [
        dots(position > CONTEXT),
        &bytes[position.saturating_sub(CONTEXT)..position],
    ]
    .concat();
    let after = [
        &bytes[position..length.min(position + CONTEXT)],
        dots(position + CONTEXT < length),
    ]
    .concat();
    let mut quoted = |bytes| vm.inspect_text(Str::from_vec(bytes, Encoding::Binary).value());
    let before = if position > 0 {
        quoted(before)? + " "
    } else {
        String::new()
    };
    Ok(format!(
        "#<{name} {position}/{length} {before}@ {}>",
        quoted(after)?
    ))
}
