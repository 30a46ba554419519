//! `edit`, `save` and `reset`.

use std::fs::OpenOptions;
use std::io::{ErrorKind, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicU32, Ordering};

use super::patching::{self, Excerpt};
use super::source::{find_method, location_of, title_of};
use super::{Done, Failure, refusal};
use crate::eval::Binding;
use crate::os;
use crate::repl::entry::Context;
use crate::repl::output;
use crate::repl::place::{PROMPT_PATH, Place};
use crate::repl::results::Echo;
use crate::repl::session::{Occasion, Session, typed_source, with_console};
use crate::runtime::{Core, DefaultVisibility, Location, MethodBody, Visibility, Vm};
use crate::syntax::{Source, TokenClass};

fn path_of(argument: &str) -> PathBuf {
    let name = argument.trim_matches(['"', '\'']);
    let in_home = name.strip_prefix("~/").zip(std::env::var_os("HOME"));
    in_home.map_or_else(|| name.into(), |(rest, home)| Path::new(&home).join(rest))
}

fn run_editor(vm: &mut Vm, path: &Path) -> Done<Vec<u8>> {
    let mut editors = ["EDITOR", "VISUAL"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok());
    let editor = editors
        .find(|editor| !editor.trim().is_empty())
        .unwrap_or_else(|| "vi".into());
    os::flush_all(vm);
    // Through the shell, since the variable can hold options.
    let status = Command::new("/bin/sh")
        .arg("-c")
        .arg(format!("{editor} \"$1\""))
        .arg("sh")
        .arg(path)
        .status();
    // A Ctrl-C meant for the editor has reached this process too.
    let polled = vm.poll();
    let _interrupt = vm.rescue(polled, Core::Interrupt)?;
    if !status.is_ok_and(|status| status.success()) {
        return Err(refusal(format!(
            "The editor ({editor}) failed, so nothing was run. $EDITOR names it."
        )));
    }
    std::fs::read(path).map_err(|error| Failure::of_file("read", path, &error))
}

/// Lets the user edit a text, which then joins the history like a typed one.
fn edit_text(vm: &mut Vm, text: &str) -> Done<String> {
    static MADE: AtomicU32 = AtomicU32::new(0);
    let (path, created) = loop {
        let name = format!(
            "balas-{}-{}.rb",
            std::process::id(),
            MADE.fetch_add(1, Ordering::Relaxed)
        );
        let path = std::env::temp_dir().join(name);
        match OpenOptions::new()
            .write(true)
            .create_new(true)
            .mode(0o600)
            .open(&path)
        {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            created => break (path, created),
        }
    };
    let ending = if text.is_empty() || text.ends_with('\n') {
        ""
    } else {
        "\n"
    };
    created
        .and_then(|mut file| write!(file, "{text}{ending}"))
        .map_err(|error| Failure::of_file("write", &path, &error))?;
    let edited = run_editor(vm, &path);
    let _ = std::fs::remove_file(&path);
    let edited = String::from_utf8_lossy(&edited?).trim_end().to_owned();
    if edited.is_empty() {
        return Err(refusal("The text is empty, so nothing was run."));
    }
    with_console(vm, |_, console| {
        console.history.add(&edited);
        Ok(())
    })?;
    Ok(edited)
}

fn is_file(path: &Path) -> bool {
    path.is_file() || path.extension().is_some_and(|extension| extension == "rb")
}

pub fn edit(session: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    let mut words: Vec<_> = argument.split(' ').collect();
    if words
        .extract_if(.., |word| matches!(*word, "-w" | "--write"))
        .count()
        > 0
    {
        return match words.join(" ").trim() {
            "" => patching::write_all(vm),
            name if is_file(&path_of(name)) => edit(session, vm, name),
            name => edit_method(session, vm, name, true),
        };
    }
    let path = path_of(argument);
    if is_file(&path) {
        let source =
            Source::from_file_bytes(path.to_string_lossy().into_owned(), run_editor(vm, &path)?);
        let place = session.top_level(vm)?;
        return session.run_and_print(vm, Echo::Screenful, |_, vm| place.evaluate(vm, source));
    }
    let is_in_method = session
        .picked()
        .is_some_and(|stack| stack.frame().captured.method.is_some());
    if argument.is_empty() && !is_in_method {
        let code = edit_text(vm, &session.last_code)?;
        return session.run_code(vm, &code);
    }
    edit_method(session, vm, argument, false)
}

/// Edits a copy of a `def`, and runs it in the class in which it was written. With `writes`, its file then gets it too.
fn edit_method(session: &mut Session, vm: &mut Vm, name: &str, writes: bool) -> Done {
    let found = find_method(session, vm, name, 0)?;
    // A frame keeps the method that it ran, which an earlier edit may have replaced.
    let method = found.owner.own_method(found.name).unwrap_or(found);
    let location = location_of(&method)?;
    let MethodBody::Ruby { scope, .. } = &method.body else {
        return Err(refusal(format!("`{}` was not made by `def`.", method.name)));
    };
    let excerpt = Excerpt::of(&location);
    let code = edit_text(vm, &excerpt.text())?;
    let mut place = Place::new(&Binding::fresh_top(vm)?);
    place.scope = scope.fork();
    place.scope.visibility.set(match method.visibility {
        _ if scope.visibility.get() == DefaultVisibility::ModuleFunction => {
            DefaultVisibility::ModuleFunction
        }
        Visibility::Public => DefaultVisibility::Public,
        Visibility::Protected => DefaultVisibility::Protected,
        Visibility::Private => DefaultVisibility::Private,
    });
    let mut script = code.clone();
    if !place.is_top_level() {
        let definee = scope.definee(vm)?;
        place.receiver = definee.value().clone();
        let opener = match definee
            .attached()
            .as_ref()
            .and_then(|attached| attached.as_class())
        {
            Some(attached) => format!("class << {}", attached.display_name()),
            None => format!(
                "{} {}",
                if definee.is_module() {
                    "module"
                } else {
                    "class"
                },
                definee.display_name()
            ),
        };
        script = format!("{opener}\n{code}\nend");
    }
    let source = typed_source(vm, &code);
    let first_line = source.first_line;
    let result = session.run_and_print(vm, Echo::Screenful, |_, vm| place.evaluate(vm, source));
    let title = title_of(&method);
    if result.is_err() {
        patching::tell_of_failure(vm, &excerpt);
        return result;
    }
    session.worked.push(script);
    patching::note(vm, excerpt, (title, code, first_line), writes)
}

/// The entries as one text, in which `_` has the values that it had at the prompt.
fn script_of(entries: &[String]) -> String {
    let context = Context {
        locals: vec!["_".into()],
        ..Context::default()
    };
    let reads_last_value = |entry: &String| {
        let tokens = context.outline(entry.as_bytes()).tokens;
        tokens.iter().any(|(span, class)| {
            *class == TokenClass::Identifier && entry.get(span.range()) == Some("_")
        })
    };
    let statement = |(index, entry): (usize, &String)| match entries
        .get(index + 1)
        .is_some_and(reads_last_value)
    {
        true if entry.contains(['\n', '#']) => format!("_ = begin\n{entry}\nend\n"),
        true => format!("_ = ({entry})\n"),
        false => format!("{entry}\n"),
    };
    entries.iter().enumerate().map(statement).collect()
}

pub fn save(session: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    let forced = argument.strip_prefix("-f ").map(str::trim_start);
    let path = path_of(forced.unwrap_or(argument));
    if argument.is_empty() || argument == "-f" {
        return Err(refusal("Name the file, as in `save try.rb`."));
    }
    let whole_path = std::path::absolute(&path).unwrap_or_else(|_| path.clone());
    let may_replace = forced.is_some() || session.saved_files.contains(&whole_path);
    let file = OpenOptions::new()
        .write(true)
        .create(true)
        .truncate(true)
        .create_new(!may_replace)
        .open(&path);
    file.and_then(|mut file| file.write_all(script_of(&session.worked).as_bytes()))
        .map_err(|error| match error.kind() {
            ErrorKind::AlreadyExists => refusal(format!(
                "{0} exists. `save -f {0}` replaces it.",
                path.display()
            )),
            _ => Failure::of_file("write", &path, &error),
        })?;
    session.saved_files.push(whole_path);
    let count = session.worked.len();
    Ok(output::say(
        vm,
        &format!(
            "Saved {count} {} to {}.",
            if count == 1 { "entry" } else { "entries" },
            path.display()
        ),
    )?)
}

pub fn reset(session: &mut Session, vm: &mut Vm, _: &str) -> Done {
    if session.occasion != Occasion::Plain {
        return Err(refusal(
            "The variables here are the program's, so `reset` leaves them alone.",
        ));
    }
    let was_typed = |location: Option<Location>| {
        location.is_some_and(|location| location.source.path == PROMPT_PATH)
    };
    let (object, main) = (Core::Object.get(), vm.main());
    for name in object.constant_names() {
        if was_typed(
            object
                .own_constant(name)
                .and_then(|constant| constant.location),
        ) {
            object.remove_constant(name);
        }
    }
    for class in main.existing_singleton_class().iter().chain([object]) {
        for name in class.method_names() {
            if was_typed(
                class
                    .own_method(name)
                    .and_then(|method| method.source_location()),
            ) {
                class.remove_method(name);
            }
        }
    }
    for (name, _) in main.ivars() {
        main.remove_ivar(name);
    }
    *session = Session::new(Occasion::Plain, &Binding::fresh_top(vm)?, None);
    Ok(output::say(
        vm,
        "The variables, and the methods and constants typed here, are forgotten.",
    )?)
}
