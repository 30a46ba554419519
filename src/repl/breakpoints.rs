//! The ways in which a program opens the prompt: `binding.irb`, `binding.pry`, `debugger`, `IRB.start`.

use super::preset;
use super::session::{Occasion, Session};
use super::stack::Stack;
use crate::eval::{Binding, BindingData};
use crate::load;
use crate::runtime::{Core, Keywords, Library, Origin, Result, Value, Vm, methods, sym};

/// The prompt's part of the library manifest.
pub const LIBRARIES: &[Library] = &[
    Library::new("balas/failures", Origin::Native(super::failures::install)),
    Library::new("byebug", Origin::Embedded),
    Library::new("debug", Origin::Embedded),
    Library::new("debug/prelude", Origin::Embedded),
    Library::new("irb", Origin::Native(install_irb)).defining(&["IRB"]),
    Library::new("irb/completion", Origin::Native(|vm| need(vm, "irb"))),
    Library::new("pry", Origin::Native(install_pry))
        .defining(&["Pry"])
        .adding(&["Object#pry"]),
    Library::new("pry-byebug", Origin::Native(|vm| need(vm, "pry"))),
    Library::new("pry-doc", Origin::Native(|vm| need(vm, "pry"))),
    Library::new("pry-nav", Origin::Native(|vm| need(vm, "pry"))),
    Library::new("readline", Origin::Native(super::editor::readline::install))
        .defining(&["Readline"]),
    Library::new("reline", Origin::Embedded).defining(&["Reline"]),
];

/// Whether `detach` has been typed since a prompt last took an entry.
#[derive(Default)]
struct Detached(bool);

pub fn is_detached(vm: &mut Vm) -> bool {
    vm.state::<Detached>().0
}

pub fn set_detached(vm: &mut Vm, is_detached: bool) {
    vm.state::<Detached>().0 = is_detached;
}

pub fn install() {
    Core::Binding.get().define(methods! {
        #[hidden] "irb" => irb,
        #[hidden] "pry" => pry,
        #[hidden] "break" | "b" => break_in,
    });
    Core::Kernel
        .get()
        .define_private(methods! { #[hidden] "debugger" | "byebug" => debugger });
}

fn need(vm: &mut Vm, feature: &str) -> Result<()> {
    load::require_feature(vm, feature).map(drop)
}

fn install_irb(vm: &mut Vm) -> Result<()> {
    let object = Core::Object.get();
    let irb = match object.has_constant(sym!("IRB")) {
        true => vm.class_at("IRB")?,
        false => object.define_module("IRB"),
    };
    irb.define_singleton(methods! {
        #[hidden] "start" => |vm: &mut Vm, _: Value, _script: Option<Value>| open_console(vm, None),
    });
    irb.metaclass().define_private(methods! {
        #[hidden] "open_on" => |vm: &mut Vm, _: Value, target: Value| open_console(vm, Some(target)),
    });
    Ok(())
}

fn install_pry(vm: &mut Vm) -> Result<()> {
    let object = Core::Object.get();
    let class = match object.has_constant(sym!("Pry")) {
        true => vm.class_at("Pry")?,
        false => object.define_class("Pry", object),
    };
    class.define_singleton(methods! { #[hidden] "start" => start_pry });
    object.define(methods! { #[hidden] "pry" => pry });
    Ok(())
}

/// What a project's `bin/console` calls. It opens in a binding, inside any other object, or at the top level.
fn open_console(vm: &mut Vm, target: Option<Value>) -> Result<()> {
    let binding = match target.as_ref().and_then(Value::cast::<BindingData>) {
        Some(binding) => binding.clone(),
        None => Binding::fresh_top(vm)?,
    };
    let mut session = Session::new(Occasion::Plain, &binding, None);
    if let Some(object) = target.filter(|it| !it.same(binding.value()) && !it.same(&vm.main())) {
        session.visit(object);
    }
    session.run(vm, true)
}

fn start_pry(vm: &mut Vm, _: Value, target: Option<Value>, options: Option<Value>) -> Result<()> {
    match target.and_then(Value::non_nil) {
        Some(binding) if binding.cast::<BindingData>().is_some() => pry(vm, binding, None, options),
        target => open_console(vm, target),
    }
}

fn irb(vm: &mut Vm, binding: Binding, keywords: Keywords) -> Result<()> {
    let [show_code] = keywords.only(vm, ["show_code"])?;
    let mut session = stopped_in(vm, &binding);
    session.shows_code = show_code.is_none_or(|show_code| show_code.is_truthy());
    session.run(vm, false)
}

/// `binding.pry`, `object.pry` and `pry(object)`, each with an optional Hash of settings.
fn pry(vm: &mut Vm, this: Value, first: Option<Value>, second: Option<Value>) -> Result<()> {
    if std::env::var_os("DISABLE_PRY").is_some() {
        return Ok(());
    }
    let (target, options) = match first.and_then(Value::non_nil) {
        Some(object) if second.is_some() || object.as_hash().is_none() => (object, second),
        options => (this, options.or(second)),
    };
    let binding = match target.cast::<BindingData>() {
        Some(binding) => binding.clone(),
        None => Binding::of_caller(vm)?,
    };
    let mut session = stopped_in(vm, &binding);
    let quiet = options.and_then(|options| options.as_hash()?.get_symbol(sym!("quiet")));
    session.shows_code = !quiet.is_some_and(|quiet| quiet.is_truthy());
    if !target.same(binding.value()) && !target.same(&binding.receiver()) {
        session.visit(target);
    }
    session.run(vm, false)
}

fn debugger(vm: &mut Vm, _: Value, keywords: Keywords) -> Result<()> {
    let binding = Binding::of_caller(vm)?;
    break_in(vm, binding, keywords)
}

/// The commands of `pre:` run before the first entry. So do those of `do:`, after which the program goes on.
fn break_in(vm: &mut Vm, binding: Binding, keywords: Keywords) -> Result<()> {
    let mut session = stopped_in(vm, &binding);
    let given = keywords.only(vm, ["pre", "do"])?;
    for (commands, resumes) in given.into_iter().zip([false, true]) {
        if let Some(commands) = commands.and_then(Value::non_nil) {
            let text = vm.convert_to_str(&commands)?.to_text(vm);
            session.opening.extend(preset::parse(&text, resumes));
        }
    }
    session.run(vm, false)
}

fn stopped_in(vm: &mut Vm, binding: &Binding) -> Session {
    Session::new(Occasion::Breakpoint, binding, Stack::running(vm, binding))
}
