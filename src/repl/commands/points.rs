//! The commands that set, list and delete breakpoints, and `info` and `list`.

use super::stopping::{display, variable_rows};
use super::{Done, frames, refusal, stepping, travel};
use crate::debug::{self, LineTarget, MethodTarget, Owner, Request, Target, Variable, Watch};
use crate::repl::session::Session;
use crate::repl::{output, pager};
use crate::report::{self, Style};
use crate::runtime::{Core, MethodBody, Sym, Value, Vm, sym};

fn is_pending(target: &Target) -> bool {
    matches!(target, Target::Line(line) if !line.is_found())
}

fn set(vm: &mut Vm, target: Target, request: Request, note: &str) -> Done {
    let breakpoint = debug::add(target, request);
    Ok(output::say(vm, &format!("{breakpoint}{note}"))?)
}

/// The value of a constant, if there is one yet.
fn constant(session: &Session, vm: &mut Vm, path: &str) -> Done<Option<Value>> {
    if session.debugging.is_in_the_past() {
        return Ok(None);
    }
    let value = session.evaluate(vm, &format!("{path} if defined?({path})"))?;
    Ok(value.non_nil())
}

/// Ties a method's name to what it means now. Says whether there is such a method.
fn resolve(session: &Session, vm: &mut Vm, target: &mut MethodTarget) -> Done<bool> {
    let name = Sym::new(&target.name);
    let method = match &mut target.owner {
        Owner::Any => session.place().receiver.find_method(name),
        Owner::Object(object, _) => object.find_method(name),
        Owner::Instances(path) => match constant(session, vm, path)? {
            Some(class) => {
                let class = vm.expect_module(&class)?;
                *path = class.name().unwrap_or(path.clone());
                class.find_method(name)
            }
            None => None,
        },
        Owner::Class(path) => match constant(session, vm, path)? {
            Some(object) => {
                match object.as_class().and_then(|class| class.name()) {
                    Some(whole) => *path = whole,
                    None => target.owner = Owner::Object(object.clone(), path.clone()),
                }
                object.find_method(name)
            }
            None => None,
        },
    };
    let kind = match method
        .as_ref()
        .map(|method| (&method.body, method.is_builtin()))
    {
        // Any class of the user's may have a method of a bare name.
        None | Some((_, true)) if matches!(target.owner, Owner::Any) => return Ok(true),
        None => return Ok(false),
        Some((_, true)) if target.name == "new" => "built in; break at `initialize`",
        Some((_, true)) => "built in",
        Some((MethodBody::Reader(_) | MethodBody::Writer(_), _)) => "an attribute; try `watch`",
        Some(_) => {
            target.code = method.and_then(|method| method.code());
            return Ok(true);
        }
    };
    Err(refusal(format!(
        "{target} has no line to stop at: it is {kind}."
    )))
}

fn target_of(session: &Session, vm: &mut Vm, place: &str) -> Done<Target> {
    let here = session.shown().and_then(|it| it.frame().location.clone());
    if place.is_empty() || place.parse::<i32>().is_ok() {
        let here = here.ok_or_else(|| refusal("No file is in sight. Give FILE:LINE."))?;
        let line = place.parse().unwrap_or(here.line());
        let target = LineTarget::in_source(&here.source, line);
        return target.map(Target::Line).map_err(refusal);
    }
    // An object is given by one chain, such as `tills[0].drawer`.
    let chain = place.split(['(', '[', '{']).next().unwrap_or(place);
    let call = place
        .rsplit_once('.')
        .filter(|_| !chain.contains([' ', ',']));
    match (Target::named(place), call) {
        (Err(_), Some((object, name))) if MethodTarget::is_method_name(name) && name != "rb" => {
            if session.debugging.is_in_the_past() {
                return Err(travel::not_in_the_past());
            }
            Ok(Target::Method(MethodTarget {
                owner: Owner::Object(session.evaluate(vm, object)?, object.into()),
                name: name.into(),
                code: None,
            }))
        }
        (named, _) => named.map_err(refusal),
    }
}

pub fn break_at(session: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    if argument.is_empty() {
        return list_breakpoints(vm);
    }
    let request = Request::parse(argument).map_err(refusal)?;
    let mut target = target_of(session, vm, &request.place)?;
    let note = match &mut target {
        Target::Method(method) if session.debugging.is_in_the_past() => {
            resolve(session, vm, method).map(|_| "")?
        }
        Target::Method(method) => match resolve(session, vm, method)? {
            true => "",
            false => " (not defined yet)",
        },
        other if is_pending(other) => " (no such file is loaded yet)",
        _ => "",
    };
    set(vm, target, request, note)
}

pub fn catch(session: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    let request = Request::parse(argument).map_err(refusal)?;
    let name = request.place.clone();
    if name.starts_with('/') {
        return Err(refusal(
            "`catch` takes a class, not a pattern. `catch StandardError` covers all of its subclasses.",
        ));
    }
    if !debug::is_constant_path(&name) {
        return Err(refusal("Usage: catch CLASS [if: CONDITION] [do: COMMAND]"));
    }
    let known = constant(session, vm, &name)?;
    let name = match known.as_ref().map(Value::as_class) {
        None => name,
        Some(Some(class)) if class.is_within(Core::SystemStackError.get()) => {
            return Err(refusal(
                "There is no stack left for a prompt at that error. --debug opens one after it.",
            ));
        }
        Some(Some(class)) if class.is_module() || class.is_within(Core::Exception.get()) => {
            class.name().unwrap_or(name)
        }
        _ => return Err(refusal(format!("{name} is not a class of errors."))),
    };
    let is_unknown = known.is_none() && !session.debugging.is_in_the_past();
    let note = if is_unknown { " (not defined yet)" } else { "" };
    set(vm, Target::Error(name), request, note)
}

pub fn watch(session: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    let request = Request::parse(argument).map_err(refusal)?;
    let (name, place) = (request.place.clone(), session.place());
    let is_word = |word: &str| {
        MethodTarget::is_method_name(word)
            && word.chars().all(|it| it.is_alphanumeric() || it == '_')
    };
    let env = place.binding.env();
    let variable = match (name.strip_prefix('@'), env.find_local(Sym::new(&name))) {
        (Some(word), _) if is_word(word) => Variable::Instance(place.receiver, Sym::new(&name)),
        (None, Some((frame, slot))) if is_word(&name) => Variable::Local(frame.env(), slot),
        (None, None) if is_word(&name) => {
            return Err(refusal(format!("There is no local `{name}` here.")));
        }
        _ => {
            return Err(refusal(
                "Usage: watch NAME, for a local or an instance variable",
            ));
        }
    };
    let watch = Watch::new(vm, name, variable);
    set(vm, Target::Watch(watch), request, "")
}

pub fn delete(_: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    let all = debug::all();
    let find = |word: &str| {
        let number = word.trim_start_matches('#').parse().ok();
        number
            .filter(|number| all.iter().any(|it| it.number == *number))
            .ok_or_else(|| {
                refusal(format!(
                    "There is no breakpoint {word}. `break` lists them."
                ))
            })
    };
    let numbers: Vec<_> = match argument {
        "" if all.is_empty() => return Err(refusal("There are no breakpoints.")),
        "" => all.iter().map(|it| it.number).collect(),
        _ => argument.split_whitespace().map(find).collect::<Done<_>>()?,
    };
    for breakpoint in numbers.into_iter().filter_map(debug::remove) {
        output::say(vm, &format!("Deleted {breakpoint}"))?;
    }
    Ok(())
}

fn list_breakpoints(vm: &mut Vm) -> Done {
    let row = |breakpoint: &debug::Breakpoint| match breakpoint.hits.get() {
        0 if is_pending(&breakpoint.target) => format!("{breakpoint} (not loaded yet)\n"),
        0 => format!("{breakpoint}\n"),
        1 => format!("{breakpoint} (hit once)\n"),
        hits => format!("{breakpoint} (hit {hits} times)\n"),
    };
    let text: String = debug::all().iter().map(|it| row(it)).collect();
    let text = Some(&*text).filter(|text| !text.is_empty());
    Ok(pager::show(
        vm,
        text.unwrap_or("There are no breakpoints."),
    )?)
}

pub fn info(session: &mut Session, vm: &mut Vm, topic: &str) -> Done {
    let is = |name: &str| !topic.is_empty() && name.starts_with(topic);
    let named = |(name, value): (Sym, Value)| (name.to_string(), value);
    let variables: Vec<_> = if is("locals") {
        return frames::locals(session, vm, "");
    } else if is("breakpoints") || is("watchpoints") {
        return list_breakpoints(vm);
    } else if is("displays") {
        return display(session, vm, "");
    } else if topic.is_empty() || is("ivars") || is("instance_variables") {
        if topic.is_empty() {
            frames::locals(session, vm, "")?;
        }
        let ivars = session.place().receiver.ivars();
        ivars.into_iter().map(named).collect()
    } else if is("globals") {
        let names = vm.global_names().into_iter();
        let plain = names.filter(|name| name.bytes().get(1).is_some_and(u8::is_ascii_lowercase));
        plain
            .map(|name| named((name, vm.stored_global(name))))
            .collect()
    } else if is("threads") {
        let list = vm.send(Core::Thread.get().value(), sym!("list"), &[])?;
        let threads = list.as_array().into_iter().flat_map(|list| list.iter());
        (0..)
            .map(|number| format!("#{number}"))
            .zip(threads)
            .collect()
    } else {
        return Err(refusal(
            "Usage: info [locals | ivars | globals | threads | breakpoints | displays]",
        ));
    };
    let frames = session.shown().map_or(&[][..], |stack| &stack.frames);
    match variable_rows(vm, frames, variables) {
        rows if !rows.is_empty() => Ok(pager::show(vm, &rows)?),
        _ if topic.is_empty() => Ok(()),
        _ => Ok(output::say(vm, "There are none.")?),
    }
}

/// Shows the lines around the frame's, and then those that follow.
pub fn list(session: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    const LINES: i32 = 10;
    let nothing =
        || refusal("There is no source to list: nothing has failed, and nothing is stopped.");
    let stack = session.shown().ok_or_else(nothing)?;
    let place = stack.frame().location.as_ref().ok_or_else(nothing)?;
    let listed = (session.debugging.listed.as_ref()).filter(|it| it.0 == place.to_string());
    let around = |line: i32| (line.saturating_sub(LINES / 2)).max(place.source.first_line);
    let range = argument
        .split_once(['-', ','])
        .and_then(|(first, last)| Some((first.trim().parse().ok()?, last.trim().parse().ok()?)));
    let page = |first: i32| (first, first.saturating_add(LINES - 1));
    let (first, last) = match (argument, listed, range, argument.parse()) {
        ("", Some(&(_, _, last)), ..) => page(last.saturating_add(1)),
        ("", ..) => page(around(place.line())),
        ("-", ..) => page(
            listed
                .map_or(around(place.line()), |it| it.1)
                .saturating_sub(LINES),
        ),
        (_, _, Some(range), _) => range,
        (.., Ok(line)) => page(around(line)),
        _ => return Err(refusal("Usage: list [LINE | FIRST-LAST | -]")),
    };
    let style = Style::for_stream(vm, &std::io::stdout());
    let text = report::render_lines(vm, &stack.frames, place, first..=last, &style);
    if text.is_empty() {
        return Err(refusal("There are no more lines."));
    }
    session.debugging.listed = Some((place.to_string(), first, last));
    stepping::repeat(vm, "list", if argument == "-" { "-" } else { "" });
    Ok(pager::show(vm, &text)?)
}
