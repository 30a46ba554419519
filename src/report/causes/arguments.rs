//! Calls that were refused for their arguments: a wrong number, or a missing or unknown keyword.

use super::spelling::{closest, did_you_mean, is_anagram};
use super::{Hint, Scene, series};
use crate::builtins::structs::members;
use crate::report::frames::{ArgumentKind, TraceFrame};
use crate::report::snippet::Mark;
use crate::report::text::count;
use crate::runtime::{Class, Code, Core, Fault, FrameValues, Location, Method, Sym, Value, sym};
use crate::syntax::Span;

pub fn refused_call(scene: &mut Scene) -> Option<Hint> {
    if !matches!(scene.fault()?, Fault::ArgumentCount | Fault::Keywords) {
        return None;
    }
    let frame = scene
        .frames
        .first()
        .filter(|frame| matches!(frame.captured.values, FrameValues::Call(_)))?;
    let Some(code) = frame
        .captured
        .code
        .as_ref()
        .filter(|code| !code.source.internal)
    else {
        return no_initialize(frame).or_else(|| unknown_member(frame));
    };
    if let Some(hint) = misspelt_override(frame) {
        return Some(hint);
    }
    let mut sentences: Vec<String> = mismatch(scene, frame, code).into_iter().collect();
    sentences.extend(
        frame
            .captured
            .method
            .as_ref()
            .and_then(|method| hidden_method(scene, frame, method)),
    );
    let definition = Mark {
        location: heading(code.location()),
        text: "defined here".into(),
    };
    (!sentences.is_empty()).then(|| Hint::new(sentences.join(" ")).with(definition))
}

/// An inherited method took the call, because letters are swapped in the name of the one that should override it.
fn misspelt_override(frame: &TraceFrame) -> Option<Hint> {
    let method = frame.captured.method.as_ref()?;
    let name = method.name.text();
    let ancestors = frame.receiver().dispatch_class().ancestors();
    let mut nearer = ancestors
        .iter()
        .take_while(|class| !class.same(&method.owner));
    let slip = nearer.find_map(|class| {
        let names = class.method_names().into_iter().map(|own| own.to_string());
        let near = closest(&name, names)
            .into_iter()
            .find(|own| is_anagram(own, &name))?;
        class.own_method(Sym::new(&near))
    })?;
    let help = format!(
        "The call went to the inherited {}. Did you mean {name} for {}?",
        frame.label(),
        slip.name
    );
    let location = heading(slip.source_location()?);
    Some(Hint::new(help).with(Mark {
        location,
        text: "this overrides nothing".into(),
    }))
}

/// The start of a definition, up to the end of its parameters or of its first line.
fn heading(mut place: Location) -> Location {
    let text = place.source.slice(place.span);
    let line = text
        .split(|byte| matches!(byte, b'\n' | b';'))
        .next()
        .unwrap_or_default();
    let mut depth = 0;
    let close = line.iter().position(|byte| {
        depth += i32::from(*byte == b'(') - i32::from(*byte == b')');
        *byte == b')' && depth == 0
    });
    let endless = bstr::ByteSlice::find(line, " = ").filter(|at| !line[..*at].contains(&b'('));
    let length = endless.or(close.map(|at| at + 1)).unwrap_or(line.len());
    place.span = Span {
        end: place.span.start + length as u32,
        ..place.span
    };
    place
}

fn mismatch(scene: &Scene, frame: &TraceFrame, code: &Code) -> Option<String> {
    let (parameters, arguments) = (&code.parameters, frame.arguments());
    let name = if frame.is_nested() {
        match scene.call().map(|call| &*call.name) {
            Some("call" | "[]" | "yield") => "The lambda".into(),
            Some(name) if scene.position == 1 => name.into(),
            _ => "The block".into(),
        }
    } else {
        frame.label()
    };
    let given: Vec<String> = arguments
        .iter()
        .filter(|argument| argument.kind == ArgumentKind::Keyword)
        .map(|argument| argument.name.clone())
        .collect();
    let known: Vec<String> = parameters
        .keywords
        .iter()
        .map(|keyword| keyword.name.to_string())
        .collect();
    let labels = |names: &[String]| {
        names
            .iter()
            .map(|name| format!("{name}:"))
            .collect::<Vec<_>>()
    };
    let unused = || {
        known
            .iter()
            .filter(|keyword| !given.contains(keyword))
            .cloned()
    };
    if matches!(scene.fault()?, Fault::Keywords) {
        let mut unknown = given.iter().filter(|keyword| !known.contains(keyword));
        let slip = unknown.find_map(|wrong| {
            let question = did_you_mean(&labels(&closest(wrong, unused())))?;
            Some(format!("{name} has no keyword {wrong}. {question}"))
        });
        let plural = if known.len() == 1 { "" } else { "s" };
        return slip.or_else(|| {
            (!known.is_empty()).then(|| {
                format!(
                    "{name} takes the keyword{plural} {}",
                    series(&labels(&known), "and")
                )
            })
        });
    }
    let positional = arguments.len() - given.len();
    let passed = positional + usize::from(!given.is_empty() && !parameters.takes_keywords());
    let slots = (0..parameters.required).chain(parameters.post_slot()..parameters.keyword_slot());
    let required: Vec<String> = slots
        .map(|slot| code.names[slot])
        .filter(|name| Code::is_visible_name(*name))
        .map(|name| name.to_string())
        .collect();
    if given.iter().any(|keyword| required.contains(keyword)) {
        return Some(format!(
            "{name} takes {} by position, not as keywords.",
            series(&required, "and")
        ));
    }
    if passed < required.len() {
        return Some(format!(
            "{name} was given nothing for {}.",
            series(&required[passed..], "and")
        ));
    }
    let most = parameters.required + parameters.optional.len() + parameters.post;
    let unused: Vec<String> = unused().collect();
    Some(match arguments[..positional].last() {
        _ if passed <= most => return None,
        Some(last) if parameters.takes_keywords() && last.value.as_hash().is_some() => {
            format!(
                "{name} takes keywords, and a Hash is passed as keywords only with ** before it."
            )
        }
        _ if !unused.is_empty() => format!(
            "{name} takes {} by name, not by position.",
            series(&labels(&unused), "and")
        ),
        _ if most == 0 => format!("{name} takes no arguments."),
        _ => format!(
            "{name} takes {}{}.",
            if parameters.optional.is_empty() {
                ""
            } else {
                "at most "
            },
            count(most, "argument")
        ),
    })
}

/// The method has the name of a built-in one that would have taken these arguments.
fn hidden_method(scene: &Scene, frame: &TraceFrame, method: &Method) -> Option<String> {
    let hidden = frame
        .receiver()
        .dispatch_class()
        .find_super_method(method)
        .filter(|hidden| hidden.is_builtin() && method.name != sym!("initialize"))?;
    let given = frame.arguments().len() as i64;
    let fits = if hidden.arity() < 0 {
        given >= -hidden.arity() - 1
    } else {
        given == hidden.arity()
    };
    let is_called_by_name = scene
        .call()
        .is_some_and(|call| *call.name == *method.name.text());
    (fits && is_called_by_name && matches!(scene.fault()?, Fault::ArgumentCount)).then(|| {
        format!(
            "It hides {}#{}, which this call may have meant.",
            hidden.owner.display_name(),
            method.name
        )
    })
}

fn no_initialize(frame: &TraceFrame) -> Option<Hint> {
    frame.captured.method.as_ref().filter(|method| {
        method.name == sym!("initialize") && method.owner.same(Core::BasicObject.get())
    })?;
    let class = frame.receiver().class();
    let help = format!(
        "{} has no initialize method, so its `new` takes no arguments.",
        class.display_name()
    );
    let is_slip = |name: &str| {
        matches!(name, "init" | "__init__" | "constructor")
            || !closest(name, ["initialize".to_string()]).is_empty()
    };
    let slip = class
        .method_names()
        .into_iter()
        .find(|name| is_slip(&name.text()))
        .and_then(|name| class.own_method(name));
    Some(
        match slip.and_then(|method| Some((method.name, method.code()?.location()))) {
            Some((name, place)) => Hint::new(format!("{help} Did you mean initialize for {name}?"))
                .with(Mark {
                    location: heading(place),
                    text: "`new` does not call this".into(),
                }),
            None => Hint::new(help),
        },
    )
}

/// A keyword that is no member of a Struct or Data class.
fn unknown_member(frame: &TraceFrame) -> Option<Hint> {
    let receiver: Value = frame.receiver();
    let class: Class = receiver
        .as_class()
        .cloned()
        .unwrap_or_else(|| receiver.class());
    let members: Vec<String> = members(&class)?.iter().map(ToString::to_string).collect();
    let arguments = frame.arguments();
    let mut unknown = arguments.iter().filter(|argument| {
        argument.kind == ArgumentKind::Keyword && !members.contains(&argument.name)
    });
    unknown.find_map(|argument| {
        let near: Vec<String> = closest(&argument.name, members.clone())
            .iter()
            .map(|name| format!("{name}:"))
            .collect();
        Some(Hint::new(format!(
            "{} has no member {}. {}",
            class.display_name(),
            argument.name,
            did_you_mean(&near)?
        )))
    })
}
