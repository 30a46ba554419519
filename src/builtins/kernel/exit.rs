//! Ending the program.

use crate::runtime::{Block, Core, Proc, Result, Str, Value, Vm, methods, raise, sym};

#[derive(Default)]
struct ExitHandlers(Vec<Proc>);

/// Set while a report runs the program's code, which must then not end the process.
#[derive(Default)]
pub struct MustReturn(pub bool);

/// Comes before whatever ends the process with no unwinding.
pub fn check_may_end(vm: &mut Vm) -> Result<()> {
    if vm.state::<MustReturn>().0 {
        leave(vm, 1, "exit".into())?;
    }
    Ok(())
}

pub fn install() {
    let ending = methods! { "exit" => exit, "abort" => abort };
    Core::Kernel.get().define_module_functions(ending);
    Core::Process.get().define_singleton(ending);
    Core::Kernel
        .get()
        .define_module_functions(methods! { "at_exit" => at_exit });
}

/// The latest `at_exit` block that has not run.
pub fn take_exit_handler(vm: &mut Vm) -> Option<Proc> {
    vm.state::<ExitHandlers>().0.pop()
}

fn at_exit(vm: &mut Vm, _: Value, block: Option<Block>) -> Result<Proc> {
    let Some(handler) = block.map(Block::to_proc) else {
        raise!(vm, ArgumentError, "called without a block")
    };
    vm.state::<ExitHandlers>().0.push(handler.clone());
    Ok(handler)
}

/// The status that true, false or an Integer stands for.
pub fn exit_status(vm: &mut Vm, status: &Value) -> Result<i64> {
    if status.same(&Value::TRUE) || status.same(&Value::FALSE) {
        Ok((!status.is_truthy()).into())
    } else {
        vm.convert_to_i64(status)
    }
}

fn leave(vm: &mut Vm, status: i64, message: String) -> Result<Value> {
    Err(vm.error_with(
        Core::SystemExit.get(),
        message,
        &[(sym!("status"), status.into())],
    ))
}

fn exit(vm: &mut Vm, _: Value, status: Option<Value>) -> Result<Value> {
    let status = exit_status(vm, &status.unwrap_or(Value::TRUE))?;
    leave(vm, status, "exit".into())
}

fn abort(vm: &mut Vm, _: Value, message: Option<Str>) -> Result<Value> {
    let stderr = vm.stored_global(sym!("$stderr"));
    if let Some(message) = &message {
        vm.send(&stderr, sym!("puts"), &[message.to_value()])?;
    } else if let Some(exception) = vm.current_exception().non_nil() {
        let text = vm.send(&exception, sym!("full_message"), &[])?;
        vm.send(&stderr, sym!("puts"), &[text])?;
    }
    let message = message.map_or_else(|| "exit".into(), |message| message.to_text(vm));
    leave(vm, 1, message)
}
