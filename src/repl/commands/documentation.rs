//! `show_doc`: a signature, and then the comment above the definition or else what an installed `ri` knows.

use std::process::{Command, Stdio};

use super::Done;
use super::source::{Subject, find_subject, title_of};
use crate::os;
use crate::repl::entry::PARSER_STACK;
use crate::repl::output::{BOLD, FAINT, Screen};
use crate::repl::pager;
use crate::repl::session::Session;
use crate::runtime::{Core, Formal, Location, Method, MethodBody, Value, Vm, ensure_stack};
use crate::syntax::ast::ExprKind;
use crate::syntax::{self, ParseOptions, Source};

pub fn show(session: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    let (heading, topic, location) = match find_subject(session, vm, argument)? {
        Subject::Proc(location) => (argument.to_owned(), None, Some(location)),
        Subject::Constant {
            path,
            value,
            location,
        } => {
            let topic = value.as_class().and_then(|module| module.name());
            (heading_of_constant(&path, &value), topic, location)
        }
        Subject::Method(method) => {
            let code = method.code().map(|code| code.location());
            let title = title_of(&method);
            let heading = title.clone() + &parameters_of(&method);
            (
                heading,
                Some(title),
                code.or_else(|| method.location.clone()),
            )
        }
    };
    let screen = Screen::current();
    let is_users = location.as_ref().is_some_and(|it| it.source.is_users());
    let is_ours = location
        .as_ref()
        .is_none_or(|it| it.source.path.starts_with(crate::load::EMBEDDED_PREFIX));
    let comment = location.as_ref().and_then(comment_above);
    let manual = match topic {
        Some(topic) if is_ours || comment.is_none() && !is_users => ask_ri(vm, &topic, screen)?,
        _ => None,
    };
    let place = match location.filter(|_| !is_ours) {
        Some(location) => location.to_string(),
        None => "built in".into(),
    };
    let body = manual.or(comment).unwrap_or_else(|| {
        let absence = match is_ours {
            true => "No installed `ri` has a page on it.",
            false => "There is no comment above it.",
        };
        screen.styled(FAINT, absence)
    });
    let (heading, place) = (screen.styled(BOLD, &heading), screen.styled(FAINT, &place));
    Ok(pager::show(vm, &format!("{heading}\n{place}\n\n{body}"))?)
}

fn heading_of_constant(path: &str, value: &Value) -> String {
    match value.as_class().map(|module| (module, module.superclass())) {
        Some((module, _)) if module.is_module() => format!("module {path}"),
        Some((_, Some(parent))) if !parent.same(Core::Object.get()) => {
            format!("class {path} < {}", parent.display_name())
        }
        Some(_) => format!("class {path}"),
        None => format!("{path}, an instance of {}", value.class_name()),
    }
}

/// A method's parameters, in brackets if it has any.
fn parameters_of(method: &Method) -> String {
    let list = match &method.body {
        MethodBody::Builtin { formals, .. } => {
            let words: Vec<_> = formals.0.iter().map(describe).collect();
            words.join(", ")
        }
        MethodBody::Writer(_) => "value".into(),
        _ if method.arity() == 0 => String::new(),
        _ => written_parameters(method).unwrap_or_else(|| "...".into()),
    };
    if list.is_empty() {
        list
    } else {
        format!("({list})")
    }
}

fn describe(formal: &Formal) -> String {
    match formal {
        Formal::Required(class) => class.to_lowercase(),
        Formal::Optional(class) => format!("[{}]", class.to_lowercase()),
        Formal::Rest => "*objects".into(),
        Formal::Keywords => "**options".into(),
        Formal::Block => "&block".into(),
        Formal::OptionalBlock => "[&block]".into(),
        Formal::Forwarded => "...".into(),
    }
}

/// The parameters of a `def` as they were written, with their defaults.
fn written_parameters(method: &Method) -> Option<String> {
    let Location { source, span } = method.code()?.location();
    let source = Source::new(String::new(), source.slice(span).to_vec(), 1);
    let span = ensure_stack(PARSER_STACK, || {
        let body = syntax::parse(&source, &ParseOptions::default())
            .ok()?
            .scope
            .body;
        let statement = match &body.kind {
            ExprKind::Sequence(statements) => statements.first()?,
            _ => &body,
        };
        match &statement.kind {
            ExprKind::Def(def) => Some(def.params.span),
            _ => None,
        }
    })?;
    let text = String::from_utf8_lossy(source.slice(span));
    let list = text
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    Some(list.unwrap_or(&text).trim().into())
}

/// The comment that ends on the line above a definition, without its marks.
fn comment_above(Location { source, span }: &Location) -> Option<String> {
    let above = (source.first_line..source.line_of(span.start)).rev();
    let mut above = above
        .map(|line| String::from_utf8_lossy(source.line_text(line)))
        .peekable();
    let mut lines: Vec<String> = if above.next_if(|line| line.starts_with("=end")).is_some() {
        above
            .take_while(|line| !line.starts_with("=begin"))
            .map(String::from)
            .collect()
    } else {
        let unmarked = |line: &str| {
            let text = line.trim_start().strip_prefix('#')?.trim_start_matches('#');
            Some(text.strip_prefix(' ').unwrap_or(text).to_owned())
        };
        above
            .map_while(|line| unmarked(&line))
            .filter(|line| !is_directive(line))
            .collect()
    };
    lines.reverse();
    let text = lines.join("\n").replace(
        |it: char| it.is_control() && !it.is_whitespace(),
        "\u{fffd}",
    );
    Some(text.trim_matches('\n').to_owned()).filter(|text| !text.trim().is_empty())
}

/// Whether a line of comment speaks to a program.
fn is_directive(line: &str) -> bool {
    let starts = [
        "!/",
        "-*-",
        "frozen_string_literal:",
        "encoding:",
        "coding:",
        "rubocop:",
    ];
    starts.iter().any(|start| line.starts_with(start))
}

/// `None` if there is no `ri`, or it has no such page.
fn ask_ri(vm: &mut Vm, topic: &str, screen: Screen) -> Done<Option<String>> {
    let format = if screen.has_colour { "ansi" } else { "rdoc" };
    os::flush_all(vm);
    let answer = Command::new("ri")
        .args(["--no-pager", "--format", format, "--width"])
        .arg(screen.columns.saturating_sub(2).max(20).to_string())
        .args(["--", topic])
        .stdin(Stdio::null())
        .output();
    // A Ctrl-C has ended `ri`, and ends the command too.
    vm.poll()?;
    let page = answer.ok().filter(|answer| answer.status.success());
    let page = page.map(|page| String::from_utf8_lossy(&page.stdout).trim_end().to_owned());
    // It succeeds too when it only lists similar names.
    Ok(page.filter(|page| !page.is_empty() && !page.contains("not found, maybe you meant")))
}
