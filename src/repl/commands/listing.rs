//! `ls`: what a value, or the place of the prompt, has to offer.

use unicode_width::UnicodeWidthStr;

use super::{Done, refusal};
use crate::repl::completion::{constants, methods_by_owner};
use crate::repl::output::{BOLD, Screen};
use crate::repl::pager;
use crate::repl::session::Session;
use crate::report::library_of;
use crate::runtime::{Class, Core, Location, Sym, Value, Vm};

type Section = (String, Vec<Sym>);

fn is_users_code(location: &Location) -> bool {
    library_of(&location.source.path).is_none()
}

/// The code, and the text after `-g`, which can stand first or last.
fn split_filter(argument: &str) -> (&str, &str) {
    for option in ["-g ", "--grep "] {
        if let Some(rest) = argument.strip_prefix(option) {
            let (filter, code) = rest.trim_start().split_once(' ').unwrap_or((rest, ""));
            return (code, filter.trim());
        }
        if let Some((code, filter)) = argument
            .rsplit_once(option)
            .filter(|(code, _)| code.ends_with(' '))
        {
            return (code, filter.trim());
        }
    }
    (argument, "")
}

pub fn list(session: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    let ((code, filter), place) = (split_filter(argument), session.place());
    let value = if code.is_empty() {
        place.receiver.clone()
    } else {
        session.evaluate(vm, code)?
    };
    let mut sections = method_sections(&value, code.is_empty(), !filter.is_empty());
    let module = value.as_class().cloned().unwrap_or_else(|| value.class());
    if value.as_class().is_some() {
        sections.push(("constants".into(), constants(&module)));
    } else if code.is_empty() {
        let base = place.scope.constant_base();
        let is_users = |&name: &Sym| {
            base.own_constant(name)
                .and_then(|it| it.location)
                .is_some_and(|it| is_users_code(&it))
        };
        sections.push((
            "constants".into(),
            base.constant_names().into_iter().filter(is_users).collect(),
        ));
    }
    sections.push(("class variables".into(), module.variable_names(true)));
    sections.push((
        "instance variables".into(),
        value.ivars().into_iter().map(|(name, _)| name).collect(),
    ));
    if code.is_empty() {
        sections.push(("locals".into(), place.local_names()));
    }
    let text: String = sections
        .iter()
        .map(|section| lay_out(section, filter))
        .collect();
    if text.is_empty() {
        return Err(refusal("There is nothing to list."));
    }
    Ok(pager::show(vm, &text)?)
}

/// The farthest ancestor first, so that the value's own methods end up beside the prompt.
/// What all objects have is left out, unless it is searched for or the user has added it.
fn method_sections(value: &Value, is_self: bool, is_search: bool) -> Vec<Section> {
    let object = Core::Object.get();
    let is_common = |owner: &Class| {
        object.is_within(owner)
            || value.as_class().is_some() && object.metaclass().is_within(owner)
            || is_self && owner.attached().is_some() && value.class().same(object)
    };
    let mut owners = methods_by_owner(
        &value
            .as_class()
            .map_or_else(|| value.dispatch_class(), Class::metaclass),
        is_self,
    );
    owners.extend(
        value
            .as_class()
            .map(|module| methods_by_owner(module, false))
            .unwrap_or_default(),
    );
    let (mut sections, mut listed) = (Vec::new(), Vec::new());
    for (owner, mut names) in owners {
        if listed.contains(&owner.id()) {
            continue;
        }
        listed.push(owner.id());
        if is_common(&owner) && !is_search {
            let is_users = |&name: &Sym| {
                let location = owner
                    .own_method(name)
                    .and_then(|method| method.source_location());
                is_self && location.is_some_and(|location| is_users_code(&location))
            };
            names.retain(is_users);
        }
        let heading = match owner.attached() {
            Some(attached) => format!(
                "{}.methods",
                attached
                    .as_class()
                    .map_or("self".into(), Class::display_name)
            ),
            None => format!("{}#methods", owner.display_name()),
        };
        sections.push((heading, names));
    }
    sections.reverse();
    sections
}

fn lay_out((heading, names): &Section, filter: &str) -> String {
    let screen = Screen::current();
    let mut names: Vec<_> = names
        .iter()
        .map(|name| name.text())
        .filter(|name| name.contains(filter))
        .collect();
    if names.is_empty() {
        return String::new();
    }
    names.sort();
    names.dedup();
    let (mut text, mut column) = (
        screen.styled(BOLD, &format!("{heading}:")),
        heading.width() + 1,
    );
    for name in names {
        if column + name.width() + 2 >= screen.columns {
            text.push('\n');
            column = 0;
        }
        text += "  ";
        text += &name;
        column += name.width() + 2;
    }
    text + "\n"
}
