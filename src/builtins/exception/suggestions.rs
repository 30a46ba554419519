//! Ties `ruby/did_you_mean.rb` to the errors that it corrects. It is loaded when first asked for.

use crate::runtime::{Array, Core, Result, Value, Visibility, Vm, hooks, methods, sym};

pub fn install() {
    let (file, names) = (
        "did_you_mean",
        ["corrections", "original_message", "spell_checker"],
    );
    Core::Object.get().constants_in_ruby(file, &["DidYouMean"]);
    Core::LoadError
        .get()
        .define_private(methods! { "library_names" => library_names });
    for class in [
        Core::NameError,
        Core::KeyError,
        Core::LoadError,
        Core::NoMatchingPatternKeyError,
    ] {
        class
            .get()
            .methods_in_ruby(file, Visibility::Public, &names);
    }
}

fn library_names(_: &mut Vm, _: Value) -> Array {
    let names = hooks()
        .libraries
        .iter()
        .copied()
        .flatten()
        .map(|library| library.name);
    names.filter(|name| !name.ends_with("/native")).collect()
}

#[derive(Default)]
struct Withheld(bool);

/// Runs `body` with no suggestions in `detailed_message`, for a report that makes its own.
pub fn without_suggestions<T>(vm: &mut Vm, body: impl FnOnce(&mut Vm) -> T) -> T {
    let before = std::mem::replace(&mut vm.state::<Withheld>().0, true);
    let result = body(vm);
    vm.state::<Withheld>().0 = before;
    result
}

/// The `Did you mean?` lines, each after a line feed. Empty if there is nothing to suggest.
pub(super) fn suggestion(vm: &mut Vm, exception: &Value) -> Result<String> {
    if vm.state::<Withheld>().0 || exception.find_method(sym!("spell_checker")).is_none() {
        return Ok(String::new());
    }
    let text = without_suggestions(vm, |vm| {
        let module = vm.constant_at("DidYouMean")?;
        let formatter = vm.send(&module, sym!("formatter"), &[])?;
        let corrections = vm.send(exception, sym!("corrections"), &[])?;
        vm.send(&formatter, sym!("message_for"), &[corrections])
    });
    // A fault in a spell checker must not take the place of the error that is being shown.
    let text = vm.rescue(text, Core::StandardError)?.unwrap_or_default();
    Ok(text.as_str().map_or_else(String::new, |it| it.to_text(vm)))
}
