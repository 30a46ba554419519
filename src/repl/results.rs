//! Printing `=> value`.

use std::rc::Rc;

use super::output::{self, FAINT, Screen};
use crate::eval::run_file;
use crate::load::EMBEDDED_PREFIX;
use crate::runtime::{Array, Core, FromValue, Result, Scope, Value, Vm, sym};
use crate::syntax::Source;

const ARROW: &str = "=> ";
/// Where there is no screen to fill.
const ROWS_IN_A_PIPE: usize = 1000;
const FEWEST_ROWS: usize = 10;

/// What `printer.rb` gave.
#[derive(Default)]
struct Printer(Option<Value>);

fn printer(vm: &mut Vm) -> Result<Value> {
    if let Some(printer) = &vm.state::<Printer>().0 {
        return Ok(printer.clone());
    }
    let mut source = Source::new(
        format!("{EMBEDDED_PREFIX}printer.rb"),
        include_bytes!("printer.rb").into(),
        1,
    );
    source.internal = true;
    let printer = run_file(vm, Rc::new(source), &vm.main(), &Scope::top())?;
    Ok(vm.state::<Printer>().0.insert(printer).clone())
}

/// The text of a value, and whether that is all of it.
fn lay_out(vm: &mut Vm, value: &Value, screen: Screen, rows: usize) -> Result<(String, bool)> {
    if value.is_immediate() {
        return Ok((vm.inspect_text(value)?, true));
    }
    let width = screen.columns.saturating_sub(ARROW.len() + 1).max(1);
    // A character can take four bytes.
    let room = [width, rows, rows * screen.columns * 4].map(Value::from);
    let printer = printer(vm)?;
    let answer = vm.send(
        &printer,
        sym!("call"),
        &[&[value.clone()][..], &room].concat(),
    )?;
    let answer = Array::from_value(vm, &answer)?;
    let text = vm.convert_to_str(&answer.at(0))?;
    Ok((
        String::from_utf8_lossy(text.bytes(vm)).into_owned(),
        answer.at(1).is_truthy(),
    ))
}

/// Prints as much of a value as the screen holds.
pub fn print(vm: &mut Vm, value: &Value) -> Result<()> {
    let screen = Screen::current();
    let rows = if screen.is_terminal {
        screen.rows.saturating_sub(3).max(FEWEST_ROWS)
    } else {
        ROWS_IN_A_PIPE
    };
    let laid_out = lay_out(vm, value, screen, rows);
    let (text, is_whole) = match vm.rescue(laid_out, Core::StandardError)? {
        Ok(laid_out) => laid_out,
        // The program can have broken `pp`, as by a `pretty_print` of its own at the top level.
        Err(_) => (vm.inspect_text(value)?, true),
    };
    let text = ARROW.to_owned() + &text.trim_end_matches('\n').replace('\n', "\n   ");
    let shown = screen.fitting(&text, rows);
    let body = shown.get(ARROW.len()..).unwrap_or_default();
    output::start_row(vm);
    output::say(
        vm,
        &(screen.styled(FAINT, ARROW) + &screen.highlight_value(body)),
    )?;
    if !is_whole || shown.len() < text.len() {
        output::say(
            vm,
            &screen.styled(FAINT, "   ... cut short: `more` shows all of it"),
        )?;
    }
    Ok(())
}

/// Prints all of a value as it is laid out, so that Ctrl-C can stop it at any point.
pub fn print_whole(vm: &mut Vm, value: &Value) -> Result<()> {
    printer(vm)?;
    let (class, stdout) = (vm.constant_at("PP")?, vm.constant_at("STDOUT")?);
    let width = Screen::current().columns.saturating_sub(1).max(1);
    vm.send(&class, sym!("pp"), &[value.clone(), stdout, width.into()])
        .map(drop)
}
