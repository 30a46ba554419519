//! Reading the arguments of `raise`.

use super::{Args, Core, Result, Value, Vm, raise, sym};

/// The exception that `raise` with these arguments raises, with its `cause:` set if one is given.
pub fn make_exception(vm: &mut Vm, args: Args) -> Result<Value> {
    let (positional, keywords) = args.split_keywords();
    let Some((keywords, cause)) =
        keywords.and_then(|keywords| Some((keywords.copy(), keywords.get_symbol(sym!("cause"))?)))
    else {
        return build(vm, args);
    };
    keywords.delete(vm, &sym!("cause").into())?;
    let has_keywords = !keywords.is_empty();
    let values: Vec<Value> = positional
        .iter()
        .cloned()
        .chain(has_keywords.then(|| keywords.into()))
        .collect();
    if values.is_empty() {
        raise!(vm, ArgumentError, "only cause is given with no arguments");
    }
    if !cause.is_nil() && !cause.is_a(Core::Exception.get()) {
        raise!(vm, TypeError, "exception object expected");
    }
    let exception = build(
        vm,
        Args {
            values: &values,
            keywords: has_keywords,
            block: None,
        },
    )?;
    let keeps_its_own = cause.is_nil() && exception.ivar(sym!("cause")).is_some();
    if !cause.same(&exception) && !exception.is_frozen() && !keeps_its_own {
        if cause.leads_to(&exception) {
            raise!(vm, ArgumentError, "circular causes");
        }
        exception.set_ivar(sym!("cause"), cause);
    }
    Ok(exception)
}

fn build(vm: &mut Vm, args: Args) -> Result<Value> {
    let runtime_error = Core::RuntimeError.get().value();
    let (source, rest) = match args.values {
        [] => match vm.current_exception().non_nil() {
            Some(current) => return Ok(current),
            None => return vm.send(runtime_error, sym!("new"), &["".into()]),
        },
        [only]
            if only.as_class().is_none()
                && (!only.is_a(Core::Exception.get())
                    || only.find_method(sym!("to_str")).is_some())
                && let Some(text) = vm.try_to_str(only)? =>
        {
            return vm.send(runtime_error, sym!("new"), &[text.into()]);
        }
        [source, rest @ ..] if rest.len() <= 2 => (source, rest),
        values => return Err(vm.arity_error(values.len(), 0, Some(3))),
    };
    if !vm.has_method(source, sym!("exception"), true)? {
        let unwind = vm.error(Core::TypeError, "exception class/object expected");
        return Err(unwind.blaming(vm, super::Fault::Refused(source.clone())));
    }
    let message = &rest[..rest.len().min(1)];
    let keywords = rest.len() == 1
        && (args.keywords
            || message[0]
                .as_hash()
                .is_some_and(|hash| hash.passes_as_keywords.get()));
    let exception = vm.call(
        source,
        sym!("exception"),
        Args {
            values: message,
            keywords,
            block: None,
        },
    )?;
    if !exception.is_a(Core::Exception.get()) {
        raise!(vm, TypeError, "exception object expected");
    }
    if let [_, backtrace] = rest {
        vm.send(
            &exception,
            sym!("set_backtrace"),
            std::slice::from_ref(backtrace),
        )?;
    }
    Ok(exception)
}
