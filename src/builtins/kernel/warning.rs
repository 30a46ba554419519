//! `warn`, the Warning module, and the globals that set how much is said.

use rustc_hash::FxHashMap;

use crate::runtime::{
    Array, Backtrace, Core, Keywords, Result, Str, Sym, Value, Vm, methods, raise, read_only, sym,
};

const CATEGORIES: [&str; 4] = [
    "deprecated",
    "experimental",
    "performance",
    "strict_unused_block",
];

/// The categories, other than `deprecated`, that the program has switched.
#[derive(Default)]
struct Switched(FxHashMap<Sym, bool>);

pub fn install(vm: &mut Vm) {
    Core::Kernel
        .get()
        .define_module_functions(methods! { "warn" => warn });
    let module = Core::Warning.get();
    module.define(methods! { "warn" => write_warning });
    module.metaclass().include(module);
    module.define_singleton(methods! {
        "[]" => |vm: &mut Vm, _: Value, name: Value| category(vm, &name).map(|name| is_on(vm, name)),
        "[]=" => switch,
        "categories" => |_: &mut Vm, _: Value| CATEGORIES.into_iter().map(Sym::new).collect::<Array>(),
    });
    vm.define_global(
        "$VERBOSE",
        false,
        Some(|vm, _| Ok(vm.verbose.into())),
        Some(|vm, _, value| {
            vm.verbose = (!value.is_nil()).then(|| value.is_truthy());
            Ok(value)
        }),
    );
    vm.define_global(
        "$-W",
        1,
        Some(|vm, _| {
            Ok(vm
                .verbose
                .map_or(0, |verbose| 1 + i64::from(verbose))
                .into())
        }),
        Some(read_only),
    );
    vm.define_global("$DEBUG", false, None, None);
    for (alias, name) in [("$-v", "$VERBOSE"), ("$-w", "$VERBOSE"), ("$-d", "$DEBUG")] {
        vm.alias_global(Sym::from_static(alias), Sym::from_static(name));
    }
}

fn category(vm: &mut Vm, name: &Value) -> Result<Sym> {
    match name.as_sym() {
        Some(name) if CATEGORIES.contains(&&*name.text()) => Ok(name),
        Some(name) => raise!(vm, ArgumentError, "unknown category: {name}"),
        None => Err(vm.wrong_type(name, "Symbol")),
    }
}

fn is_on(vm: &mut Vm, category: Sym) -> bool {
    if category == sym!("deprecated") {
        return vm.warns_deprecated;
    }
    vm.state::<Switched>()
        .0
        .get(&category)
        .copied()
        .unwrap_or(category == sym!("experimental"))
}

fn switch(vm: &mut Vm, _: Value, name: Value, on: bool) -> Result<bool> {
    match category(vm, &name)? {
        name if name == sym!("deprecated") => vm.warns_deprecated = on,
        name => _ = vm.state::<Switched>().0.insert(name, on),
    }
    Ok(on)
}

fn write_warning(vm: &mut Vm, _: Value, text: Value, keywords: Keywords) -> Result<()> {
    let [name] = keywords.only(vm, ["category"])?;
    if text.as_str().is_none() {
        return Err(vm.wrong_type(&text, "String"));
    }
    let name = name
        .and_then(Value::non_nil)
        .map(|name| category(vm, &name))
        .transpose()?;
    if name.is_none_or(|name| is_on(vm, name)) {
        let target = crate::os::diversion::output(vm, sym!("$stderr"));
        vm.send(&target, sym!("write"), &[text])?;
    }
    Ok(())
}

fn warn(vm: &mut Vm, this: Value, messages: &[Value], keywords: Keywords) -> Result<()> {
    let [uplevel, name] = keywords.only(vm, ["uplevel", "category"])?;
    let messages = vm.send(Array::from_slice(messages).value(), sym!("flatten"), &[])?;
    let messages = vm.convert_to_array(&messages)?;
    if vm.verbose.is_none() || messages.is_empty() {
        return Ok(());
    }
    let text = match uplevel.and_then(Value::non_nil) {
        Some(level) => Str::new(&place_prefix(vm, &level)?),
        None => Str::new(""),
    };
    for message in messages.iter() {
        let line = vm.to_s(&message)?;
        text.append(vm, &line)?;
        if !line.bytes(vm).ends_with(b"\n") {
            text.push_bytes(vm, b"\n");
        }
    }
    let name = name
        .and_then(Value::non_nil)
        .map(|name| vm.convert(&name, Core::Symbol, sym!("to_sym")))
        .transpose()?;
    match name.map(|name| category(vm, &name)).transpose()? {
        Some(name) if !is_on(vm, name) => Ok(()),
        _ if this.same(Core::Warning.get().value()) => {
            write_warning(vm, this, text.into(), Keywords::default())
        }
        name => vm.emit_warning(text.into(), name),
    }
}

fn place_prefix(vm: &mut Vm, level: &Value) -> Result<String> {
    let Ok(level) = usize::try_from(vm.convert_to_i64(level)?) else {
        raise!(vm, ArgumentError, "negative level for uplevel option");
    };
    let lines = Backtrace::of_execution(&vm.execution, false).lines();
    let location = lines
        .into_iter()
        .skip(1)
        .nth(level)
        .and_then(|line| line.location);
    Ok(location
        .map(|location| format!("{location}: "))
        .unwrap_or_default()
        + "warning: ")
}
