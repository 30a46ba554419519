//! Ruby values to JSON text, laid out as a `JSON::State` says.

use crate::builtins::numeric::float_to_s;
use crate::runtime::{Array, Core, Hash, Result, Str, Sym, Unpacked, Unwind, Value, Vm, sym};
use crate::text::json::{Escapes, write_quoted};
use crate::text::{Encoding, Scan};

struct Generator {
    out: Vec<u8>,
    state: Value,
    indent: Vec<u8>,
    space: Vec<u8>,
    space_before: Vec<u8>,
    object_newline: Vec<u8>,
    array_newline: Vec<u8>,
    /// Zero is no limit.
    max_nesting: i64,
    depth: i64,
    allow_nan: bool,
    ascii_only: bool,
    script_safe: bool,
    strict: bool,
}

/// `JSON.generate`, which leaves all but the core classes to their `to_json`.
pub fn generate(vm: &mut Vm, _: Value, value: Value, state: Value) -> Result<Str> {
    let mut generator = Generator::new(vm, state);
    generator.value(vm, &value)?;
    Ok(Str::from_vec(generator.out, Encoding::Utf8))
}

/// The core classes' own `to_json`, which serves their subclasses too.
pub fn generate_plain(vm: &mut Vm, _: Value, value: Value, state: Value) -> Result<Str> {
    let mut generator = Generator::new(vm, state);
    generator.plain(vm, &value)?;
    Ok(Str::from_vec(generator.out, Encoding::Utf8))
}

#[cold]
fn refuse(vm: &mut Vm, value: &Value, what: &str) -> Unwind {
    let details = [(sym!("@invalid_object"), value.clone())];
    match vm.class_at("JSON::GeneratorError") {
        Ok(class) => vm.error_with(&class, format!("{what} not allowed in JSON"), &details),
        Err(unwind) => unwind,
    }
}

impl Generator {
    fn new(vm: &Vm, state: Value) -> Self {
        let text = |name: Sym| {
            state
                .ivar_or_nil(name)
                .as_str()
                .map(|text| text.bytes(vm).to_vec())
                .unwrap_or_default()
        };
        let number = |name: Sym| state.ivar_or_nil(name).as_int().unwrap_or(0);
        let flag = |name: Sym| state.ivar_or_nil(name).is_truthy();
        Self {
            out: Vec::new(),
            indent: text(sym!("@indent")),
            space: text(sym!("@space")),
            space_before: text(sym!("@space_before")),
            object_newline: text(sym!("@object_nl")),
            array_newline: text(sym!("@array_nl")),
            max_nesting: number(sym!("@max_nesting")),
            depth: number(sym!("@depth")).clamp(0, i32::MAX.into()),
            allow_nan: flag(sym!("@allow_nan")),
            ascii_only: flag(sym!("@ascii_only")),
            script_safe: flag(sym!("@script_safe")),
            strict: flag(sym!("@strict")),
            state,
        }
    }

    fn value(&mut self, vm: &mut Vm, value: &Value) -> Result<()> {
        let is_plain = match value.unpack() {
            Unpacked::Str(_) => value.is_exactly(Core::String),
            Unpacked::Array(_) => value.is_exactly(Core::Array),
            Unpacked::Hash(_) => value.is_exactly(Core::Hash),
            Unpacked::Sym(_) | Unpacked::Other => false,
            _ => true,
        };
        if is_plain {
            return self.plain(vm, value);
        }
        if self.strict {
            return Err(refuse(vm, value, &value.class_name()));
        }
        if !vm.responds_to(value, sym!("to_json"), false)? {
            let text = vm.to_s(value)?;
            return self.string(vm, &text);
        }
        let outer_depth = self.state.ivar_or_nil(sym!("@depth"));
        self.state.set_ivar(sym!("@depth"), self.depth);
        let text = vm.send(value, sym!("to_json"), std::slice::from_ref(&self.state));
        self.state.set_ivar(sym!("@depth"), outer_depth);
        let text = text?;
        let text = text
            .as_str()
            .ok_or_else(|| vm.wrong_type(&text, "String"))?;
        self.out.extend_from_slice(text.bytes(vm));
        Ok(())
    }

    fn plain(&mut self, vm: &mut Vm, value: &Value) -> Result<()> {
        match value.unpack() {
            Unpacked::Nil => self.put("null"),
            Unpacked::Bool(truth) => self.put(if truth { "true" } else { "false" }),
            Unpacked::Int(number) => self.put(itoa::Buffer::new().format(number)),
            Unpacked::Big(number) => self.put(&number.0.to_string()),
            Unpacked::Float(number) if number.is_finite() || self.allow_nan => {
                self.put(&float_to_s(number))
            }
            Unpacked::Float(number) => return Err(refuse(vm, value, &float_to_s(number))),
            Unpacked::Str(text) => self.string(vm, text)?,
            Unpacked::Array(array) => vm.deeper(|vm| self.array(vm, array))?,
            Unpacked::Hash(hash) => vm.deeper(|vm| self.object(vm, hash))?,
            Unpacked::Sym(_) | Unpacked::Other => {
                let text = vm.to_s(value)?;
                self.string(vm, &text)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn put(&mut self, text: &str) {
        self.out.extend_from_slice(text.as_bytes());
    }

    fn open(&mut self, vm: &mut Vm, bracket: u8) -> Result<()> {
        if self.max_nesting != 0 && self.depth >= self.max_nesting {
            self.state.set_ivar(sym!("@depth"), self.depth);
            return Err(vm.error_at(
                "JSON::NestingError",
                format!("nesting of {} is too deep", self.depth),
            ));
        }
        self.depth += 1;
        vm.check_string_size(
            self.out.len() + self.indent.len().saturating_mul(self.depth as usize),
        )?;
        self.out.push(bracket);
        vm.poll()
    }

    #[inline]
    fn new_line(&mut self, in_array: bool) {
        let newline = if in_array {
            &self.array_newline
        } else {
            &self.object_newline
        };
        if !newline.is_empty() {
            self.out.extend_from_slice(newline);
        }
        if !self.indent.is_empty() {
            (0..self.depth).for_each(|_| self.out.extend_from_slice(&self.indent));
        }
    }

    fn close(&mut self, bracket: u8, is_empty: bool) {
        self.depth -= 1;
        let in_array = bracket == b']';
        if !is_empty
            && !(if in_array {
                &self.array_newline
            } else {
                &self.object_newline
            })
            .is_empty()
        {
            self.new_line(in_array);
        }
        self.out.push(bracket);
    }

    fn array(&mut self, vm: &mut Vm, array: &Array) -> Result<()> {
        self.open(vm, b'[')?;
        for (index, element) in array.iter().enumerate() {
            if index > 0 {
                self.out.push(b',');
            }
            self.new_line(true);
            self.value(vm, &element)?;
        }
        self.close(b']', array.is_empty());
        Ok(())
    }

    fn object(&mut self, vm: &mut Vm, hash: &Hash) -> Result<()> {
        self.open(vm, b'{')?;
        for (index, (key, value)) in hash.iter().enumerate() {
            if index > 0 {
                self.out.push(b',');
            }
            self.new_line(false);
            match key.unpack() {
                Unpacked::Str(text) if key.is_exactly(Core::String) => self.string(vm, text)?,
                Unpacked::Sym(name) if name.bytes().is_ascii() => self.quote(name.bytes()),
                Unpacked::Str(_) => {
                    // If this gives a subclass again, its `to_json` writes the key.
                    let text = vm.send(&key, sym!("to_s"), &[])?;
                    let text = vm.convert_to_str(&text)?;
                    self.value(vm, &text.into())?
                }
                _ => {
                    let text = vm.convert(&key, Core::String, sym!("to_s"))?;
                    self.value(vm, &text)?
                }
            }
            self.out.extend_from_slice(&self.space_before);
            self.out.push(b':');
            self.out.extend_from_slice(&self.space);
            self.value(vm, &value)?;
        }
        self.close(b'}', hash.is_empty());
        Ok(())
    }

    fn string(&mut self, vm: &mut Vm, text: &Str) -> Result<()> {
        vm.check_string_size(self.out.len() + text.bytes(vm).len())?;
        match text.scan(vm) {
            Scan::Ascii if text.encoding().is_ascii_compatible() => self.quote(text.bytes(vm)),
            Scan::Valid if text.encoding() == Encoding::Utf8 => self.quote(text.bytes(vm)),
            _ => {
                let converted = vm.send(&self.state, sym!("valid_utf8"), &[text.to_value()])?;
                let converted = vm.convert_to_str(&converted)?;
                self.quote(converted.bytes(vm));
            }
        }
        Ok(())
    }

    fn quote(&mut self, text: &[u8]) {
        let escapes = Escapes {
            non_ascii: self.ascii_only,
            script_unsafe: self.script_safe,
            all_controls: false,
        };
        write_quoted(&mut self.out, text, escapes);
    }
}
