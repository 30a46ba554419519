//! Signals as Ruby names them, and the exceptions that stand for them.

use crate::os::signal_names::{HIGHEST_SIGNAL, SIGNALS, full_name, name_of};
use crate::runtime::{
    Class, Core, Hash, Result, Str, Value, Vm, convert_to_int, methods, raise, sym,
};

pub(super) fn install() {
    let class = Core::SignalException.get();
    class.define_private(methods! { "initialize" => initialize });
    class.define(methods! {
        "signo" => |_: &mut Vm, this: Value| this.ivar_or_nil(sym!("signo")),
        "signm" => |vm: &mut Vm, this: Value| vm.send(&this, sym!("message"), &[]),
    });
    Core::Interrupt
        .get()
        .define_private(methods! { "initialize" => initialize_interrupt });
}

pub(super) fn define_for_signal(module: &Class) {
    module.define_module_functions(methods! {
        "list" => list,
        "signame" => |vm: &mut Vm, _: Value, number: Value| Ok(name_of(convert_to_int(vm, &number)?).map(Str::ascii)),
    });
}

/// The number of `"INT"` or `:SIGINT`; negative for `"-INT"`.
pub(super) fn number_named(vm: &mut Vm, name: &Value) -> Result<i32> {
    let text = match name.as_sym() {
        Some(name) => name.to_string(),
        None => match vm.try_to_str(name)? {
            Some(text) => text.to_text(vm),
            None => raise!(vm, ArgumentError, "bad signal type {}", name.class_name()),
        },
    };
    let (sign, text) = text
        .strip_prefix('-')
        .map_or((1, &*text), |rest| (-1, rest));
    let short = text.strip_prefix("SIG").unwrap_or(text);
    match SIGNALS.iter().find(|(own, _)| *own == short) {
        Some((_, number)) => Ok(sign * number),
        None => raise!(vm, ArgumentError, "unsupported signal 'SIG{short}'"),
    }
}

fn list(vm: &mut Vm, _: Value) -> Result<Hash> {
    let list = Hash::new();
    SIGNALS
        .iter()
        .try_for_each(|&(name, number)| list.set(vm, Str::ascii(name).into(), number.into()))
        .map(|()| list)
}

fn initialize(vm: &mut Vm, this: Value, signal: Value, message: Option<Value>) -> Result<()> {
    let number = match vm.try_convert(&signal, Core::Integer, sym!("to_int"))? {
        Some(number) => convert_to_int(vm, &number)?,
        None if message.is_some() => return Err(vm.arity_error(2, 1, Some(1))),
        None => number_named(vm, &signal)?,
    };
    if !(0..=HIGHEST_SIGNAL).contains(&number) {
        raise!(vm, ArgumentError, "invalid signal number ({number})");
    }
    vm.check_frozen(&this)?;
    this.set_ivar(
        sym!("message"),
        message.unwrap_or_else(|| full_name(number).into()),
    );
    this.set_ivar(sym!("signo"), number);
    Ok(())
}

fn initialize_interrupt(vm: &mut Vm, this: Value, message: Option<Value>) -> Result<()> {
    initialize(
        vm,
        this,
        libc::SIGINT.into(),
        Some(message.unwrap_or_else(|| "Interrupt".into())),
    )
}
