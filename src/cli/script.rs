//! Setting the interpreter up as the options ask, and running the main program.

use std::io::IsTerminal;
use std::os::unix::ffi::OsStrExt;
use std::rc::Rc;

use super::options::Options;
use super::{line_loop, program};
use crate::builtins::exception::reason;
use crate::builtins::kernel;
use crate::debug::{self, LineTarget, Request, Target};
use crate::eval::{Binding, freeze_strings_by_default, parse, run_program};
use crate::load;
use crate::os::system;
use crate::repl::{self, Opening};
use crate::report::failures;
use crate::runtime::{
    Array, Core, Result, Scope, Sym, Unwind, Value, Vm, journal, read_only, sym, system_text,
};
use crate::syntax::{ParseOptions, Source};

/// Ends the program with one line about the command, and no report.
pub fn refuse(vm: &mut Vm, message: &str) -> Unwind {
    let status = super::complain(message);
    vm.error_with(
        Core::SystemExit.get(),
        message.into(),
        &[(sym!("status"), status.into())],
    )
}

pub fn run(vm: &mut Vm, mut options: Options) -> Result<Value> {
    for folder in &options.folders {
        std::env::set_current_dir(folder).map_err(|error| {
            refuse(
                vm,
                &format!("Can't chdir to {}: {}", folder.display(), reason(&error)),
            )
        })?;
    }
    options.interactive |=
        options.search_for_script && options.script.as_deref().is_some_and(program::is_console);
    let has_program = options.code.is_some()
        || options.script.is_some()
        || options.check_only
        || options.lines.each_line;
    let is_prompt_alone = !has_program && (options.interactive || std::io::stdin().is_terminal());
    let source = Rc::new(if is_prompt_alone {
        Source::new("balas".into(), Vec::new(), 1)
    } else {
        program::read(vm, &options)?
    });
    options
        .read_shebang(&source.text)
        .map_err(|message| refuse(vm, &format!("{}:1: {message}", source.path)))?;
    // rake hands `--debug` on in this way. It goes no further, or every program that a test starts would stop too.
    if std::env::var_os("BALAS_DEBUG").is_some_and(|value| value == "1") {
        system::set_variable("BALAS_DEBUG".as_ref(), None);
        options.post_mortem = true;
    }
    failures::configure(vm, options.trace.clone(), options.post_mortem);
    configure(vm, &options, &source.path)?;
    if options.check_only {
        parse(vm, &source, &ParseOptions::default())?;
        return say(vm, "Syntax OK");
    }
    for text in &options.breakpoints {
        set_breakpoint(text, &source)
            .map_err(|message| refuse(vm, &format!("--break {text}: {message}")))?;
    }
    journal::switch(vm, options.record);
    let result = run_main(vm, &options, source);
    let opening = Opening {
        always: options.interactive || is_prompt_alone,
        after_crash: options.post_mortem,
    };
    repl::after_program(vm, result, opening)
}

/// A bare number is a line of the script.
fn set_breakpoint(text: &str, script: &Rc<Source>) -> Result<(), String> {
    let request = Request::parse(text)?;
    let target = match request.place.parse() {
        Ok(line) => Target::Line(LineTarget::in_source(script, line)?),
        Err(_) => Target::named(&request.place)?,
    };
    debug::add(target, request);
    Ok(())
}

fn run_main(vm: &mut Vm, options: &Options, source: Rc<Source>) -> Result<Value> {
    for library in &options.libraries {
        vm.send(&vm.main(), sym!("require"), &[library[..].into()])?;
    }
    let mut program = parse(vm, &source, &ParseOptions::default())?;
    if let Some(offset) = program.data_offset {
        define_data(vm, &source, offset as usize)?;
    }
    if options.lines.each_line {
        line_loop::wrap(&mut program, &options.lines);
    }
    run_program(
        vm,
        source,
        program,
        "<main>",
        (&vm.main(), &Scope::top()),
        Binding::set_top_level,
    )
}

fn say(vm: &mut Vm, line: &str) -> Result<Value> {
    vm.send(
        &vm.stored_global(sym!("$stdout")),
        sym!("puts"),
        &[line.into()],
    )
}

fn configure(vm: &mut Vm, options: &Options, script: &str) -> Result<()> {
    if let Some(level) = options.warning_level {
        vm.verbose = (level > 0).then_some(level > 1);
        vm.warns_deprecated = level > 1;
    }
    for (category, on) in &options.warning_categories {
        vm.send(
            Core::Warning.get().value(),
            sym!("[]="),
            &[Sym::new(category).into(), (*on).into()],
        )?;
    }
    if let Some(names) = &options.encodings {
        for (setter, name) in [sym!("default_external="), sym!("default_internal=")]
            .into_iter()
            .zip(names.split(':'))
        {
            if !name.is_empty() {
                vm.send(Core::Encoding.get().value(), setter, &[name.into()])?;
            }
        }
    }
    freeze_strings_by_default(vm, options.frozen_strings == Some(true));
    if std::env::var_os("BALAS_GC_STRESS").is_some() {
        crate::runtime::set_collector_stress(true);
    }
    vm.store_global(sym!("$DEBUG"), options.debug_global);
    let from_options = options
        .load_path
        .iter()
        .map(|folder| std::path::absolute(folder).unwrap_or_else(|_| folder.into()));
    let inherited = std::env::var_os("RUBYLIB").unwrap_or_default();
    let folders: Vec<Value> = from_options
        .chain(std::env::split_paths(&inherited).filter(|folder| !folder.as_os_str().is_empty()))
        .map(|folder| system_text(vm, folder.as_os_str().as_bytes()).into())
        .collect();
    // They go before the gems that `-S` has activated.
    load::load_path(vm).splice(vm, 0..0, &folders);
    name_program(vm, options, script);
    line_loop::set_globals(vm, &options.lines)?;
    if options.print_version {
        say(vm, &kernel::description())?;
    }
    Ok(())
}

/// Sets `$0` and `ARGV`.
pub fn name_program(vm: &mut Vm, options: &Options, script: &str) {
    let arguments: Array = options
        .arguments
        .iter()
        .map(|argument| system_text(vm, argument.as_bytes()))
        .collect();
    Core::Object.get().constant("ARGV", arguments.clone());
    vm.define_global("$*", arguments, None, Some(read_only));
    vm.define_global(
        "$0",
        script,
        None,
        Some(|vm, _, name| Ok(vm.convert_to_str(&name)?.copy(vm).into())),
    );
    vm.alias_global(sym!("$PROGRAM_NAME"), sym!("$0"));
    crate::builtins::process::keep_program_name(vm);
}

/// `DATA` is the script itself, read up to its data, where it is a file that holds just this text.
fn define_data(vm: &mut Vm, source: &Source, offset: usize) -> Result<()> {
    let data = &source.text[offset.min(source.text.len())..];
    let on_disk = load::real_path_of(vm, source).and_then(|path| {
        std::fs::metadata(&path)
            .is_ok_and(|file| file.is_file())
            .then(|| std::fs::read(path).ok())?
    });
    let stream = match on_disk.filter(|bytes| bytes.ends_with(data)) {
        Some(bytes) => {
            let file = vm.send(
                Core::File.get().value(),
                sym!("new"),
                &[source.path[..].into()],
            )?;
            vm.send(&file, sym!("seek"), &[(bytes.len() - data.len()).into()])
                .map(|_| file)?
        }
        None => {
            load::require_feature(vm, "stringio")?;
            let (class, text) = (vm.constant_at("StringIO")?, system_text(vm, data));
            vm.send(&class, sym!("new"), &[text.into()])?
        }
    };
    Core::Object.get().constant("DATA", stream);
    Ok(())
}
