//! Printing `=> value`.

use std::rc::Rc;

use super::entry::PARSER_STACK;
use super::output::{self, FAINT, Screen};
use super::place::Place;
use crate::eval::run_file;
use crate::load::EMBEDDED_PREFIX;
use crate::runtime::{Array, Core, FromValue, Result, Scope, Value, Vm, ensure_stack, sym};
use crate::syntax::ast::ExprKind;
use crate::syntax::{self, Source, TokenClass};

const ARROW: &str = "=> ";
/// Where there is no screen to fill.
const ROWS_IN_A_PIPE: usize = 1000;
const FEWEST_ROWS: usize = 10;

/// How much of an entry's value is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Echo {
    Nothing,
    OneLine,
    Screenful,
}

impl Echo {
    /// A final `;` hides the value, and on a terminal that of an assignment takes one line.
    pub fn of(place: &Place, code: &str, last_word: Option<(&str, TokenClass)>) -> Self {
        if last_word == Some((";", TokenClass::Punctuation)) {
            Self::Nothing
        } else if Screen::current().is_terminal && ends_in_assignment(place, code) {
            Self::OneLine
        } else {
            Self::Screenful
        }
    }

    pub fn print(self, vm: &mut Vm, value: &Value) -> Result<()> {
        match self {
            Self::Nothing => Ok(()),
            Self::OneLine => print_line(vm, value),
            Self::Screenful => print(vm, value),
        }
    }
}

fn ends_in_assignment(place: &Place, code: &str) -> bool {
    let source = Source::new(String::new(), format!("{code}\n").into(), 1);
    ensure_stack(PARSER_STACK, || {
        syntax::parse(&source, &place.binding.parse_options()).is_ok_and(|program| {
            let last = match &program.scope.body.kind {
                ExprKind::Sequence(statements) => statements.last(),
                _ => Some(&program.scope.body),
            };
            last.is_some_and(|last| {
                matches!(last.kind, ExprKind::Assign(_) | ExprKind::OpAssign(_))
            })
        })
    })
}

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
    let laid_out = pretty(vm, value, screen, rows);
    match vm.rescue(laid_out, Core::StandardError)? {
        Ok(laid_out) => Ok(laid_out),
        // The program can have broken `pp`, as by a `pretty_print` of its own at the top level.
        Err(_) => Ok((vm.inspect_text(value)?, true)),
    }
}

fn pretty(vm: &mut Vm, value: &Value, screen: Screen, rows: usize) -> Result<(String, bool)> {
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

/// Undoes a break that `pp` has made between elements, after a member's `=`, or within a String.
fn join_row(line: String, row: &str) -> String {
    if let (Some(start), Some(rest)) = (line.strip_suffix("\" +"), row.strip_prefix('"')) {
        [start, rest].concat()
    } else if line.is_empty() || line.ends_with('=') {
        line + row
    } else {
        line + " " + row
    }
}

fn print_line(vm: &mut Vm, value: &Value) -> Result<()> {
    const CUT: &str = "...";
    const LONGEST_WORD: usize = 8;
    let screen = Screen::current();
    // Every row that `pp` makes adds a character at least.
    let (text, is_whole) = lay_out(vm, value, screen, screen.columns)?;
    let mut line = text.lines().map(str::trim).fold(String::new(), join_row);
    let start = |taken: usize| {
        let columns = screen.columns.saturating_sub(ARROW.len() + 1 + taken);
        Screen { columns, ..screen }.fitting(&line, 1).len()
    };
    let is_cut = !is_whole || start(0) < line.len();
    if is_cut {
        let kept = &line[..start(CUT.len())];
        // Half of a number or of a name would pass for another.
        let whole = kept.trim_end_matches(|it: char| it.is_ascii_alphanumeric());
        let is_short = kept.len() - whole.len() <= LONGEST_WORD;
        line.truncate(if is_short { whole.len() } else { kept.len() });
    }
    let mut shown = screen.styled(FAINT, ARROW) + &screen.highlight_value(&line);
    if is_cut {
        shown += &screen.styled(FAINT, CUT);
    }
    output::start_row(vm);
    output::say(vm, &shown)
}

/// Prints as much of a value as the screen holds.
pub fn print(vm: &mut Vm, value: &Value) -> Result<()> {
    let screen = Screen::current();
    let rows = if screen.is_terminal {
        screen.rows.saturating_sub(3).max(FEWEST_ROWS)
    } else {
        ROWS_IN_A_PIPE
    };
    let (text, is_whole) = lay_out(vm, value, screen, rows)?;
    let text = ARROW.to_owned() + &text.trim_end_matches('\n').replace('\n', "\n   ");
    let shown = screen.fitting(&text, rows);
    let body = shown.get(ARROW.len()..).unwrap_or_default();
    output::start_row(vm);
    output::say(
        vm,
        &(screen.styled(FAINT, ARROW) + &screen.highlight_value(body)),
    )?;
    if !is_whole || shown.len() < text.len() {
        let advice = match crate::debug::past::is_copy() {
            true => "   ... cut short: the same entry after `more` shows all of it",
            false => "   ... cut short: `more` shows all of it",
        };
        output::say(vm, &screen.styled(FAINT, advice))?;
    }
    Ok(())
}

/// Prints all of a value as it is laid out, so that Ctrl-C can stop it at any point.
pub fn print_whole(vm: &mut Vm, value: &Value) -> Result<()> {
    printer(vm)?;
    let (class, stdout) = (vm.constant_at("PP")?, super::streams::screen(vm).into());
    let width = Screen::current().columns.saturating_sub(1).max(1);
    vm.send(&class, sym!("pp"), &[value.clone(), stdout, width.into()])
        .map(drop)
}
