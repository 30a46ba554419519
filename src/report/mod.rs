//! The report of an error: what failed, with which values, and where it can be seen, why.
//!
//! `frames` lists a stack and `values` renders what it holds. `diagnosis` parses the failing source again to
//! label operands and ask the `causes`. `rich`, `json` and `html` lay the result out.

mod causes;
mod deadline;
mod diagnosis;
pub mod failures;
mod fold;
mod frames;
mod html;
mod json;
mod operands;
mod panic;
mod recorded;
mod reflection;
mod repair;
mod rich;
mod secret_literals;
mod secret_shapes;
mod secrets;
mod snippet;
mod template;
mod text;
mod tree;
mod values;

use std::io::IsTerminal;

use crate::builtins::exception;
use crate::os;
use crate::runtime::{Backtrace, Core, Keywords, Value, Vm, sym};

pub use deadline::expire;
pub use frames::{
    Argument, TraceFrame, chain, exception_frames, frames_of, innermost_own, library_of,
};
pub use panic::{PANIC_STATUS, install_panic_hook};
pub use recorded::recall_arguments;
pub use rich::{render, render_frames, render_lines, render_source};
pub use text::{count, short_path};
pub use values::Renderer;

/// The choice of `--trace`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Form {
    #[default]
    Rich,
    Full,
    Ruby,
    Json,
    Html,
}

impl Form {
    pub fn named(name: &str) -> Result<Self, String> {
        match name {
            "rich" => Ok(Self::Rich),
            "full" => Ok(Self::Full),
            "ruby" => Ok(Self::Ruby),
            "json" => Ok(Self::Json),
            "html" => Ok(Self::Html),
            _ => Err(format!(
                "unknown trace form '{}': choose rich, full, ruby, json or html",
                text::escape(name)
            )),
        }
    }
}

/// How a report is laid out. The default suits a pipe or a log.
#[derive(Clone, Copy, Default)]
pub struct Style {
    pub colour: bool,
    /// The columns of the terminal. Without one, no call is wrapped.
    pub width: Option<usize>,
    /// A report with more lines than this repeats its headline.
    pub height: Option<usize>,
    /// Folds nothing, and shows every frame's source.
    pub full: bool,
    /// The number of the frame to point at.
    pub selected: Option<usize>,
}

impl Style {
    /// The style for a stream, as the environment and `--trace` would have it.
    pub fn for_stream(vm: &mut Vm, stream: &(impl IsTerminal + std::os::fd::AsFd)) -> Self {
        let is_set =
            |name| std::env::var_os(name).is_some_and(|value| !value.is_empty() && value != "0");
        let has_colours =
            stream.is_terminal() && std::env::var_os("TERM").is_none_or(|kind| kind != "dumb");
        let size = rustix::termios::tcgetwinsize(stream)
            .ok()
            .filter(|size| size.ws_col > 0);
        Self {
            colour: std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
                && (has_colours || is_set("CLICOLOR_FORCE")),
            width: size
                .map(|size| size.ws_col.into())
                .or(stream.is_terminal().then_some(80)),
            height: size.map(|size| size.ws_row.into()).filter(|rows| *rows > 0),
            full: *vm.state::<Form>() == Form::Full,
            selected: None,
        }
    }

    /// The width that values and source lines are cut to.
    fn columns(&self) -> usize {
        self.width.map_or(120, |width| width.max(30))
    }
}

/// Defines `Exception#frames` and its kin.
pub fn install() {
    reflection::install();
}

/// Chooses the form of every report from now on, and whether backtrace lines carry arguments.
pub fn configure(vm: &mut Vm, form: Form, backtrace_arguments: bool) {
    *vm.state::<Form>() = form;
    vm.state::<ArgumentsInBacktraces>().0 = backtrace_arguments;
}

#[derive(Default)]
struct ArgumentsInBacktraces(bool);

/// See `Hooks::backtrace_arguments`.
pub fn backtrace_arguments(vm: &mut Vm, backtrace: &Backtrace) -> Vec<Option<String>> {
    if vm.state::<ArgumentsInBacktraces>().0 {
        reflection::backtrace_arguments(vm, backtrace)
    } else {
        Vec::new()
    }
}

/// See `Hooks::error_report`.
pub fn for_thread(vm: &mut Vm, exception: &Value) -> Option<String> {
    // What goes to a stream of the program's own may never be read.
    let stderr = frames::loaded_constant(Core::Object.get(), sym!("STDERR"));
    if stderr.is_some_and(|stderr| stderr.same(&vm.stored_global(sym!("$stderr")))) {
        failures::mark_told(exception);
    }
    (*vm.state::<Form>() != Form::Ruby).then(|| for_stderr(vm, exception))
}

/// Prints the report of an exception to stderr, in the chosen form.
pub fn print(vm: &mut Vm, exception: &Value) {
    os::flush_all(vm);
    let text = for_stderr(vm, exception);
    print_text(vm, &text);
}

/// Runs no Ruby, and gives up on a reader that has stalled once a signal comes.
fn print_text(vm: &mut Vm, text: &str) {
    os::flush_all(vm);
    os::standard::queue_report(text);
    os::flush_all(vm);
}

fn for_stderr(vm: &mut Vm, exception: &Value) -> String {
    match *vm.state::<Form>() {
        Form::Json => json::render(vm, exception),
        Form::Html => html::deliver(vm, exception, None),
        Form::Ruby => as_ruby_would(vm, exception),
        Form::Rich | Form::Full => {
            let style = Style::for_stream(vm, &std::io::stderr());
            render(vm, exception, &style)
        }
    }
}

fn as_ruby_would(vm: &mut Vm, exception: &Value) -> String {
    let mut text = exception::full_message(vm, exception.clone(), Keywords::default())
        .unwrap_or_else(|unwind| {
            vm.take_jump(unwind);
            format!("balas: {}\n", exception.class_name())
        });
    let secrets = Renderer::for_exception(vm, exception).secrets;
    // The lines of the backtrace stay as they are, for the tools that read them.
    let hide = |part: &str| {
        String::from_utf8_lossy(&secrets.hide(part.as_bytes(), part.len()).0).into_owned()
    };
    for link in chain(exception) {
        if let Some(message) = link.ivar_or_nil(sym!("message")).as_str() {
            let message = message.to_text(vm);
            // The class is put after the first line of a message.
            let (first, rest) = message.split_once('\n').unwrap_or((&message, ""));
            let hidden = hide(&message);
            if hidden != message {
                let (new_first, new_rest) = hidden.split_once('\n').unwrap_or((&hidden, ""));
                text = text.replace(&format!(": {first} ("), &format!(": {new_first} ("));
                text = text.replace(&format!(")\n{rest}"), &format!(")\n{new_rest}"));
            }
        }
    }
    // An error with no backtrace, such as the script's own SyntaxError, goes under the script's name.
    match (
        text.strip_prefix("balas:"),
        vm.stored_global(sym!("$0")).as_str(),
    ) {
        (Some(rest), Some(script)) => format!("{}:{rest}", script.text(vm)),
        _ => text,
    }
}
