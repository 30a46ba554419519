//! `show_source`, and finding the definition that a name means.

use std::ops::RangeInclusive;

use super::{Done, refusal};
use crate::repl::entry::{Context, PARSER_STACK};
use crate::repl::output::{self, BOLD, FAINT, Screen};
use crate::repl::session::Session;
use crate::runtime::{Class, Location, Method, MethodBody, ProcData, Sym, Vm, ensure_stack};
use crate::syntax::Source;
use crate::text::identifiers::is_constant_name;

/// Finds `name`, `value.name` or `Class#name`. With no name, it is the method of the frame.
pub fn find_method(session: &mut Session, vm: &mut Vm, name: &str) -> Done<Method> {
    let name = name.trim_matches(['"', '\'']);
    let method = if name.is_empty() {
        let method = session
            .shown()
            .and_then(|stack| stack.frame().captured.method.clone());
        Some(
            method
                .ok_or_else(|| refusal("Name a method or class, as in `show_source Set#add`."))?,
        )
    } else if let Some((class, name)) = name.rsplit_once('#') {
        let class = session.evaluate(vm, class)?;
        vm.expect_module(&class)?.find_method(Sym::new(name))
    } else if let Some((receiver, name)) = name.rsplit_once('.') {
        let receiver = session.evaluate(vm, receiver)?;
        receiver
            .as_class()
            .map_or_else(|| receiver.dispatch_class(), Class::metaclass)
            .find_method(Sym::new(name))
    } else {
        session.place().receiver.find_method(Sym::new(name))
    };
    let method = method.ok_or_else(|| refusal(format!("There is no method `{name}`.")))?;
    Ok(if matches!(method.body, MethodBody::Unloaded(_)) {
        vm.load_method(&method)?
    } else {
        method
    })
}

pub fn location_of(method: &Method) -> Done<Location> {
    let location = method
        .code()
        .map(|code| code.location())
        .or_else(|| method.location.clone());
    location.ok_or_else(|| {
        refusal(format!(
            "{}#{} is built in, and written in Rust.",
            method.owner.display_name(),
            method.name
        ))
    })
}

fn find_constant(session: &mut Session, vm: &mut Vm, path: &str) -> Done<Location> {
    // This loads it, or raises the error that says why it is missing.
    session.evaluate(vm, path)?;
    let (outer, name) = path.rsplit_once("::").unwrap_or(("", path));
    let owner = if outer.is_empty() {
        session.place().scope.constant_owner(Sym::new(name))
    } else {
        let outer = session.evaluate(vm, outer)?;
        vm.expect_module(&outer)?
            .constant_owner(Sym::new(name), true)
    };
    let location = owner.and_then(|owner| owner.own_constant(Sym::new(name))?.location);
    location.ok_or_else(|| refusal(format!("{path} is built in, and written in Rust.")))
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
    let length = ensure_stack(PARSER_STACK, || context.entry_length(b"", &rest)).unwrap_or(1);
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

pub fn show(session: &mut Session, vm: &mut Vm, name: &str) -> Done {
    let is_constant = !name.is_empty()
        && name
            .trim_start_matches("::")
            .split("::")
            .all(is_constant_name);
    let local = session
        .place()
        .local(name)
        .and_then(|value| value.cast::<ProcData>()?.block().code());
    let location = match local {
        Some(code) => code.location(),
        None if is_constant => find_constant(session, vm, name)?,
        None => location_of(&find_method(session, vm, name)?)?,
    };
    let heading = Screen::current().styled(BOLD, &location.to_string());
    Ok(output::say(
        vm,
        &format!(
            "{heading}\n{}",
            listing(&location.source, lines_of(&location))
        ),
    )?)
}
