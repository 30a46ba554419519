//! Loading the items that name their class: objects, records, exceptions and those that load themselves.

use super::{Loader, Prefixes, damaged, expect_kind, extend, set_variable};
use crate::builtins::marshal::EXCEPTION_DETAILS;
use crate::builtins::marshal::dump::call_original;
use crate::builtins::structs::{members, set_member};
use crate::runtime::{Class, Core, Range, Result, Sym, Value, Vm, raise, sym};

impl Loader {
    pub(super) fn record(&mut self, vm: &mut Vm, prefixes: &mut Prefixes) -> Result<Value> {
        self.reserve(prefixes);
        let (class, length) = (self.module(vm, false)?, self.input.count(vm)?);
        let Some(members) = members(&class) else {
            raise!(vm, TypeError, "class {} not a struct", class.display_name());
        };
        if members.len() != length {
            raise!(
                vm,
                TypeError,
                "struct {} not compatible (struct size differs)",
                class.display_name()
            );
        }
        let record = self.enter(prefixes, class.allocate(vm)?);
        for (index, member) in members.into_iter().enumerate() {
            let name = self.symbol(vm)?;
            if name != member {
                raise!(
                    vm,
                    TypeError,
                    "struct {} not compatible (:{name} for :{member})",
                    class.display_name()
                );
            }
            set_member(&record, index, self.object(vm)?);
        }
        Ok(record)
    }

    pub(super) fn instance(&mut self, vm: &mut Vm, prefixes: &mut Prefixes) -> Result<Value> {
        self.reserve(prefixes);
        let class = self.module(vm, false)?;
        if class.is_within(Core::Range.get()) {
            let range = self.enter(prefixes, Range::of_class(&class));
            return self.range(vm, range);
        }
        if is_number(&class) {
            let number = self.old_number(vm, &class)?;
            return Ok(self.enter(prefixes, number));
        }
        let is_exception = class.is_within(Core::Exception.get());
        if !is_exception && (!class.makes_plain_objects() || members(&class).is_some()) {
            return Err(damaged(vm, ""));
        }
        let object = self.enter(prefixes, class.allocate(vm)?);
        for _ in 0..self.input.count(vm)? {
            let (name, value) = (self.symbol(vm)?, self.object(vm)?);
            if is_exception {
                set_exception_field(vm, &object, name, value)?;
            } else {
                set_variable(vm, &object, name, value, false)?;
            }
        }
        Ok(object)
    }

    /// Ruby 1.8 wrote a Rational or a Complex as an object with two variables, as old dates hold.
    fn old_number(&mut self, vm: &mut Vm, class: &Class) -> Result<Value> {
        let mut parts = vec![Value::NIL; 2];
        for _ in 0..self.input.count(vm)? {
            let (name, value) = (self.symbol(vm)?, self.object(vm)?);
            match name.bytes() {
                b"@numerator" | b"@real" => parts[0] = value,
                b"@denominator" | b"@image" => parts[1] = value,
                _ => return Err(damaged(vm, "")),
            }
        }
        if parts.iter().any(Value::is_nil) {
            return Err(damaged(vm, ""));
        }
        number_from(vm, class, &parts.into())
    }

    fn range(&mut self, vm: &mut Vm, range: Range) -> Result<Value> {
        let (mut first, mut last, mut exclusive) = Default::default();
        for _ in 0..self.input.count(vm)? {
            let (name, value) = (self.symbol(vm)?, self.object(vm)?);
            match name.bytes() {
                b"begin" => first = value,
                b"end" => last = value,
                b"excl" => exclusive = value.is_truthy(),
                _ => set_variable(vm, range.value(), name, value, false)?,
            }
        }
        range.initialize(vm, first, last, exclusive)?;
        Ok(range.into())
    }

    pub(super) fn custom_bytes(&mut self, vm: &mut Vm, prefixes: &mut Prefixes) -> Result<Value> {
        let (name, bytes) = (self.symbol(vm)?, self.input.bytes(vm)?);
        if std::mem::take(&mut prefixes.has_variables) {
            self.variables(vm, bytes.value(), true)?;
        }
        // CRuby wraps the message of a NameError in a class that has no constant.
        if name == sym!("NameError::message") {
            return Ok(bytes.into());
        }
        let class = self.module_named(vm, name)?;
        let class = expect_kind(vm, class, false)?;
        if !vm.responds_to(class.value(), sym!("_load"), true)? {
            raise!(vm, TypeError, "class {name} needs to have method '_load'");
        }
        vm.send(class.value(), sym!("_load"), &[bytes.into()])
    }

    pub(super) fn custom_object(&mut self, vm: &mut Vm, prefixes: &mut Prefixes) -> Result<Value> {
        let class = self.module(vm, false)?;
        if is_number(&class) {
            self.reserve(prefixes);
            let parts = self.object(vm)?;
            return number_from(vm, &class, &parts);
        }
        self.fill(vm, prefixes, &class, sym!("marshal_load"))
    }

    pub(super) fn custom_data(&mut self, vm: &mut Vm, prefixes: &mut Prefixes) -> Result<Value> {
        let class = self.module(vm, false)?;
        if class.makes_plain_objects() {
            return Err(damaged(vm, ""));
        }
        self.fill(vm, prefixes, &class, sym!("_load_data"))
    }

    /// Allocates an object and has its `method` take the next one.
    fn fill(
        &mut self,
        vm: &mut Vm,
        prefixes: &mut Prefixes,
        class: &Class,
        method: Sym,
    ) -> Result<Value> {
        let object = self.enter(prefixes, class.allocate(vm)?);
        extend(vm, &object, prefixes)?;
        if !vm.responds_to(&object, method, true)? {
            raise!(
                vm,
                TypeError,
                "instance of {} needs to have method '{method}'",
                class.display_name()
            );
        }
        let content = self.object(vm)?;
        vm.send(&object, method, &[content])?;
        Ok(object)
    }
}

fn set_exception_field(vm: &mut Vm, exception: &Value, name: Sym, value: Value) -> Result<()> {
    let mut causes = std::iter::successors(Some(value.clone()), |link| link.ivar(sym!("cause")));
    match name.bytes() {
        b"mesg" => set_variable(vm, exception, sym!("message"), value, true),
        b"bt" => call_original(
            vm,
            Core::Exception,
            exception,
            sym!("set_backtrace"),
            &[value],
        )
        .map(drop),
        b"cause" if causes.any(|link| link.same(exception)) => {
            raise!(vm, ArgumentError, "circular causes")
        }
        _ => set_variable(
            vm,
            exception,
            name,
            value,
            EXCEPTION_DETAILS.contains(&&*name.text()),
        ),
    }
}

/// Whether it is Rational or Complex, whose instances are made whole.
fn is_number(class: &Class) -> bool {
    class.is_within(Core::Numeric.get())
        && matches!(class.name().as_deref(), Some("Rational" | "Complex"))
}

fn number_from(vm: &mut Vm, class: &Class, parts: &Value) -> Result<Value> {
    let (name, parts) = (class.display_name(), vm.convert_to_array(parts)?.to_vec());
    if parts.len() != 2 {
        let (kind, count) = (name.to_lowercase(), parts.len());
        raise!(
            vm,
            ArgumentError,
            "marshaled {kind} must have an array whose length is 2 but {count}"
        );
    }
    if name == "Complex" {
        return vm.send(class.value(), sym!("rectangular"), &parts);
    }
    if !parts.iter().all(Value::is_integer) {
        raise!(vm, TypeError, "not an integer");
    }
    vm.send(Core::Kernel.get().value(), sym!("Rational"), &parts)
}
