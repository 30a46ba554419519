//! Ruby's own text for an error: `detailed_message` and `full_message`.

use std::io::IsTerminal;

use crate::runtime::{Args, Core, Hash, Keywords, Result, Value, Vm, methods, raise, sym};

const BOLD: &str = "\x1b[1m";
const UNDERLINE: &str = "\x1b[1;4m";
const RESET: &str = "\x1b[m";

pub fn install() {
    let class = Core::Exception.get();
    class.define(
        methods! { "detailed_message" => detailed_message, "full_message" => full_message },
    );
    class.define_singleton(
        methods! { "to_tty?" => |_: &mut Vm, _: Value| std::io::stderr().is_terminal() },
    );
}

fn highlight_option(vm: &mut Vm, keywords: Keywords) -> Result<Option<bool>> {
    match keywords.get("highlight").and_then(Value::non_nil) {
        Some(other) if !other.same(&Value::TRUE) && !other.same(&Value::FALSE) => {
            raise!(
                vm,
                ArgumentError,
                "expected true or false as highlight: {}",
                vm.inspect_text(&other)?
            )
        }
        choice => Ok(choice.map(|choice| choice.is_truthy())),
    }
}

fn detailed_message(vm: &mut Vm, this: Value, keywords: Keywords) -> Result<String> {
    let highlight = highlight_option(vm, keywords)?.unwrap_or(false);
    let message = vm.send(&this, sym!("message"), &[])?;
    let message = vm
        .try_to_str(&message)?
        .map(|message| message.to_text(vm))
        .unwrap_or_default();
    let advice = this.ivar_or_nil(sym!("advice"));
    let advice = advice
        .as_str()
        .map(|advice| format!("\n{}", advice.text(vm)));
    let mut text = with_class(&this, &message, highlight) + &advice.unwrap_or_default();
    if keywords.get("did_you_mean").is_none_or(|it| it.is_truthy()) {
        let suggestion = super::suggestions::suggestion(vm, &this)?;
        if !message.contains(&suggestion) {
            let styled = |line: &str| match highlight && !line.is_empty() {
                true => format!("{BOLD}{line}{RESET}"),
                false => line.into(),
            };
            text += &suggestion
                .split('\n')
                .map(styled)
                .collect::<Vec<_>>()
                .join("\n");
        }
    }
    Ok(text)
}

fn with_class(exception: &Value, message: &str, highlight: bool) -> String {
    let [bold, underline, reset] = if highlight {
        [BOLD, UNDERLINE, RESET]
    } else {
        [""; 3]
    };
    let class = exception.class();
    if message.is_empty() {
        let name = if class.same(Core::RuntimeError.get()) {
            "unhandled exception".into()
        } else {
            class.display_name()
        };
        return format!("{underline}{name}{reset}");
    }
    let mut lines = message.split('\n');
    let first = lines.next().unwrap_or_default();
    let mut text = match class.name().filter(|_| class.has_permanent_name()) {
        Some(name) => format!("{bold}{first} ({underline}{name}{reset}{bold}){reset}"),
        None => format!("{bold}{first}{reset}"),
    };
    for line in lines {
        text += &if line.is_empty() {
            "\n".into()
        } else {
            format!("\n{bold}{line}{reset}")
        };
    }
    text
}

pub fn full_message(vm: &mut Vm, this: Value, keywords: Keywords) -> Result<String> {
    let highlight =
        highlight_option(vm, keywords)?.unwrap_or_else(|| std::io::stderr().is_terminal());
    let top_first = match keywords.get("order").and_then(Value::non_nil) {
        Some(order) if order.as_sym() == Some(sym!("bottom")) => false,
        Some(order) if order.as_sym() != Some(sym!("top")) => {
            raise!(
                vm,
                ArgumentError,
                "expected :top or :bottom as order: {}",
                vm.inspect_text(&order)?
            )
        }
        _ => true,
    };
    let options = keywords.0.map_or_else(Hash::new, Hash::copy);
    options.delete(vm, &sym!("order").into())?;
    options.set_symbol(sym!("highlight"), highlight);
    let mut sections = this
        .causes()
        .map(|link| section(vm, &link, &options, top_first))
        .collect::<Result<Vec<_>>>()?;
    if top_first {
        return Ok(sections.concat());
    }
    sections.reverse();
    let heading = if highlight {
        format!("{BOLD}Traceback{RESET}")
    } else {
        "Traceback".into()
    };
    Ok(format!(
        "{heading} (most recent call last):\n{}",
        sections.concat()
    ))
}

/// The text for one exception of a chain.
fn section(vm: &mut Vm, exception: &Value, options: &Hash, top_first: bool) -> Result<String> {
    let lines = vm.send(exception, sym!("backtrace"), &[])?;
    let lines = lines
        .as_array()
        .map_or_else(Vec::new, |lines| lines.to_vec());
    let mut lines: Vec<String> = lines
        .iter()
        .filter_map(|line| Some(line.as_str()?.to_text(vm)))
        .collect();
    let place = match lines.is_empty() {
        true => vm.location().map_or_else(
            || "balas".into(),
            |location| format!("{location}:in 'full_message'"),
        ),
        false => lines.remove(0),
    };
    let mut headline = format!("{place}: {}", detail(vm, exception, options)?);
    if !headline.ends_with('\n') {
        headline.push('\n');
    }
    if !top_first {
        let width = lines.len().to_string().len() + 4;
        let numbered = lines
            .iter()
            .enumerate()
            .rev()
            .map(|(index, line)| format!("\t{:width$}: from {line}\n", index + 1));
        return Ok(numbered.collect::<String>() + &headline);
    }
    let mut lines: Vec<String> = lines
        .iter()
        .map(|line| format!("\tfrom {line}\n"))
        .collect();
    const KEPT: (usize, usize) = (8, 4);
    if exception.is_a(Core::SystemStackError.get()) && lines.len() > KEPT.0 + KEPT.1 + 5 {
        let skipped = KEPT.0..lines.len() - KEPT.1;
        let note = format!("\t ... {} levels...\n", skipped.len());
        lines.splice(skipped, [note]);
    }
    Ok(headline + &lines.concat())
}

fn detail(vm: &mut Vm, exception: &Value, options: &Hash) -> Result<String> {
    let (name, values) = (sym!("detailed_message"), [options.copy().into()]);
    let text = match exception.find_method(name) {
        Some(method) => vm.invoke(
            &method,
            exception,
            Args {
                values: &values,
                keywords: true,
                block: None,
            },
        )?,
        None => Value::NIL,
    };
    let highlight = options
        .get_symbol(sym!("highlight"))
        .is_some_and(|highlight| highlight.is_truthy());
    Ok(match vm.try_to_str(&text)? {
        Some(text) => text.to_text(vm),
        None if highlight => format!("{UNDERLINE}{}{RESET}", exception.class_name()),
        None => exception.class_name(),
    })
}
