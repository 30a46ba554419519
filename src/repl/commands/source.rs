//! `show_source`, and finding the definition that a name means.

use std::ops::RangeInclusive;

use super::{Done, Failure, refusal};
use crate::repl::entry::{Context, PARSER_STACK};
use crate::repl::output::{BOLD, FAINT, Screen};
use crate::repl::pager;
use crate::repl::session::Session;
use crate::repl::stack::Stack;
use crate::runtime::{Class, Location, Method, MethodBody, ProcData, Sym, Value, Vm, ensure_stack};
use crate::syntax::Source;
use crate::text::identifiers::is_constant_name;

/// Finds `name`, `value.name` or `Class#name`, and the class that it was looked up in. With no name, it is the method
/// of the frame.
fn look_up(session: &mut Session, vm: &mut Vm, name: &str) -> Done<(Class, Option<Method>)> {
    let class_of = |receiver: Value| {
        receiver
            .as_class()
            .map_or_else(|| receiver.dispatch_class(), Class::metaclass)
    };
    let (class, name) = if name.is_empty() {
        let frame = session.shown().map(Stack::frame);
        return frame
            .and_then(|frame| {
                Some((
                    class_of(frame.receiver()),
                    Some(frame.captured.method.clone()?),
                ))
            })
            .ok_or_else(|| refusal("Name a method or class, as in `show_source Set#add`."));
    } else if let Some((class, name)) = name.rsplit_once('#') {
        let class = session.evaluate(vm, class)?;
        (vm.expect_module(&class)?, name)
    } else if let Some((receiver, name)) = name.rsplit_once('.') {
        (class_of(session.evaluate(vm, receiver)?), name)
    } else {
        let receiver = session.place().receiver;
        let name = Sym::new(name);
        // After `cd Shop`, `sell` may mean `Shop#sell`.
        let inner = receiver
            .as_class()
            .filter(|_| receiver.find_method(name).is_none());
        let class = inner.cloned().unwrap_or_else(|| class_of(receiver.clone()));
        return Ok((class.clone(), class.find_method(name)));
    };
    Ok((class.clone(), class.find_method(Sym::new(name))))
}

/// The method that a name means, or the one that so many calls of `super` lead to from it.
pub fn find_method(session: &mut Session, vm: &mut Vm, name: &str, supers: usize) -> Done<Method> {
    let name = name.trim_matches(['"', '\'']);
    let (class, method) = look_up(session, vm, name)?;
    let mut method = method.ok_or_else(|| refusal(format!("There is no method `{name}`.")))?;
    for _ in 0..supers {
        method = class
            .find_super_method(&method)
            .ok_or_else(|| refusal(format!("{} has no super method.", title_of(&method))))?;
    }
    Ok(if matches!(method.body, MethodBody::Unloaded(_)) {
        vm.load_method(&method)?
    } else {
        method
    })
}

/// `Array#push`, or `File.read`.
pub fn title_of(method: &Method) -> String {
    match method.owner.attached().as_ref().and_then(Value::as_class) {
        Some(module) => format!("{}.{}", module.display_name(), method.name),
        None => format!("{}#{}", method.owner.display_name(), method.name),
    }
}

/// What `show_source` and `show_doc` are asked about.
pub enum Subject {
    Method(Method),
    Constant {
        path: String,
        value: Value,
        location: Option<Location>,
    },
    Proc(Location),
}

/// The name, and how many times `-s` stands before or after it.
fn split_supers(argument: &str) -> (&str, usize) {
    let count = |word: &str| match word.strip_prefix('-')? {
        "-super" => Some(1),
        letters => {
            (!letters.is_empty() && letters.bytes().all(|it| it == b's')).then_some(letters.len())
        }
    };
    let (mut name, mut supers) = (argument, 0);
    loop {
        let (first, after) = name.split_once(' ').unwrap_or((name, ""));
        let (before, last) = name.rsplit_once(' ').unwrap_or(("", name));
        let (rest, more) = match (count(first), count(last)) {
            (Some(more), _) => (after, more),
            (_, Some(more)) => (before, more),
            _ => return (name, supers),
        };
        (name, supers) = (rest.trim(), supers + more);
    }
}

pub fn find_subject(session: &mut Session, vm: &mut Vm, argument: &str) -> Done<Subject> {
    let (name, supers) = split_supers(argument);
    let mut parts = name.trim_start_matches("::").split("::");
    let local = session.place().local(name);
    match local.and_then(|value| value.cast::<ProcData>()?.block().code()) {
        Some(code) if supers == 0 => Ok(Subject::Proc(code.location())),
        _ if !name.is_empty() && parts.all(is_constant_name) => {
            let mut path = name.to_owned();
            for _ in 0..supers {
                let value = session.evaluate(vm, &path)?;
                path = (value
                    .as_class()
                    .and_then(|class| class.superclass()?.name()))
                .ok_or_else(|| refusal(format!("{path} has no superclass with a name.")))?;
            }
            find_constant(session, vm, path)
        }
        _ => find_method(session, vm, name, supers).map(Subject::Method),
    }
}

pub fn location_of(method: &Method) -> Done<Location> {
    let location = method
        .code()
        .map(|code| code.location())
        .or_else(|| method.location.clone());
    location.ok_or_else(|| in_rust(&title_of(method)))
}

fn in_rust(title: &str) -> Failure {
    refusal(format!(
        "{title} is built in, and written in Rust. `show_doc` describes it."
    ))
}

fn find_constant(session: &mut Session, vm: &mut Vm, path: String) -> Done<Subject> {
    // This loads it, or raises the error that says why it is missing.
    let value = session.evaluate(vm, &path)?;
    let (outer, name) = path.rsplit_once("::").unwrap_or(("", &path));
    let owner = if outer.is_empty() {
        session.place().scope.constant_owner(Sym::new(name))
    } else {
        let outer = session.evaluate(vm, outer)?;
        vm.expect_module(&outer)?
            .constant_owner(Sym::new(name), true)
    };
    let location = owner.and_then(|owner| owner.own_constant(Sym::new(name))?.location);
    Ok(Subject::Constant {
        path,
        value,
        location,
    })
}

/// The lines of the statement that starts at a location.
pub fn lines_of(Location { source, span }: &Location) -> RangeInclusive<i32> {
    let before = source.text.get(..span.start as usize).unwrap_or_default();
    let rest = &source.text[memchr::memrchr(b'\n', before).map_or(0, |at| at + 1)..];
    let rest = [rest, b"\n"].concat();
    let context = Context {
        in_method: true,
        ..Context::default()
    };
    let length = ensure_stack(PARSER_STACK, || context.entry_length(&rest)).unwrap_or(1);
    let first = source.line_of(span.start);
    let more = memchr::memchr_iter(b'\n', &rest[..length - 1]).count() as i32;
    first
        ..=first
            .saturating_add(more)
            .max(source.line_of(span.end.saturating_sub(1)))
}

pub fn text_of(source: &Source, lines: RangeInclusive<i32>) -> String {
    lines
        .map(|line| String::from_utf8_lossy(source.line_text(line)) + "\n")
        .collect()
}

/// Numbered and coloured lines.
fn listing(source: &Source, lines: RangeInclusive<i32>) -> String {
    const WIDEST: usize = 500;
    let (screen, width) = (Screen::current(), lines.end().to_string().len());
    let printable = |line| {
        let text = String::from_utf8_lossy(source.line_text(line));
        let characters = text.chars().take(WIDEST).map(|it| {
            if it.is_control() && it != '\t' {
                '\u{fffd}'
            } else {
                it
            }
        });
        characters.chain(['\n']).collect::<String>()
    };
    let above = if screen.has_colour {
        text_of(source, source.first_line..=lines.start().saturating_sub(1))
    } else {
        String::new()
    };
    let text: String = lines.clone().map(printable).collect();
    let text = screen.highlight(&Context::default(), &(above + "\n"), &text, None);
    let row = |(number, line): (i32, &str)| {
        format!(
            "   {}  {line}\n",
            screen.styled(FAINT, &format!("{number:width$}"))
        )
    };
    lines.zip(text.split('\n')).map(row).collect()
}

pub fn show(session: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    let location = match find_subject(session, vm, argument)? {
        Subject::Proc(location) => location,
        Subject::Constant { path, location, .. } => location.ok_or_else(|| in_rust(&path))?,
        Subject::Method(method) => location_of(&method)?,
    };
    let heading = Screen::current().styled(BOLD, &location.to_string());
    Ok(pager::show(
        vm,
        &format!(
            "{heading}\n{}",
            listing(&location.source, lines_of(&location))
        ),
    )?)
}
