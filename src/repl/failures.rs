//! The prompt at a failure that a test runner or a framework has rescued, and the status of a run that it ends.

use super::session::{Occasion, Session};
use super::stack::Stack;
use crate::eval::Binding;
use crate::report::failures;
use crate::runtime::{Core, Jump, Result, Value, Vm, methods, sym};

/// What `balas/failures.rb` is built on.
pub fn install(vm: &mut Vm) -> Result<()> {
    let object = Core::Object.get();
    let balas = match object.has_constant(sym!("Balas")) {
        true => vm.class_at("Balas")?,
        false => object.define_module("Balas"),
    };
    let native = balas.define_module("Failures").define_module("Native");
    failures::define(&native);
    native.define_singleton(methods! {
        "detached?" => |vm: &mut Vm, _: Value| super::breakpoints::is_detached(vm),
        #[hidden] "stop" => stop,
    });
    Ok(())
}

/// Opens the prompt in an error's frames, or at `binding` if it has none. `again` runs the whole test once more, and
/// `adopt` is called with each later error.
fn stop(
    vm: &mut Vm,
    _: Value,
    error: Value,
    binding: Binding,
    again: Value,
    adopt: Value,
) -> Result<()> {
    let stack = Stack::of_error(vm, &error);
    let mut session = Session::new(Occasion::Failure, &binding, stack);
    (session.last_error, session.again) = (error, again.non_nil());
    session.adopter = Some(adopt);
    // The runner may be in its `rescue`, but the failure is not the cause of what goes wrong at the prompt.
    let rescued = vm.current_exception();
    vm.set_current_exception(Value::NIL);
    let ending = session.run(vm, false);
    vm.set_current_exception(rescued);
    ending
}

/// Makes an error at the prompt of a failure read as that failure does: with the fixtures, and without the runner.
pub fn adopt(session: &Session, vm: &mut Vm, error: &Value) -> Result<()> {
    match &session.adopter {
        Some(adopter) => vm
            .send(adopter, sym!("call"), std::slice::from_ref(error))
            .map(drop),
        None => Ok(()),
    }
}

/// A run that has failed, or whose tests are not all done, does not end in success because the prompt ended it.
pub fn keep_failing(vm: &mut Vm, occasion: Occasion, ending: Result<()>) -> Result<()> {
    let is_failing = occasion == Occasion::Failure
        || occasion == Occasion::Breakpoint && failures::has_tests(vm);
    if !is_failing {
        return ending;
    }
    let Err(exit) = vm.rescue(ending, Core::SystemExit)? else {
        return Ok(());
    };
    failures::abandon(vm);
    if is_success(&exit) {
        exit.set_ivar(sym!("status"), Value::int(1));
    }
    Err(vm.jump(Jump::Raise(exit)))
}

/// Whether an exception is an `exit` with status 0.
pub fn is_success(exception: &Value) -> bool {
    exception.is_a(Core::SystemExit.get())
        && exception.ivar_or_nil(sym!("status")).as_int().unwrap_or(0) == 0
}
