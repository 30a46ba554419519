//! Reports of errors that a test runner, a build tool or a web framework rescues.
//!
//! `balas/failures.rb` decides what is reported, when and where, and a file beside it attaches to each library. This
//! is what they need of the interpreter: word that a library has been loaded, and an error in focus.
//!
//! An error is in focus for the length of a block. It then has only the frames that concern the user: the runner's
//! are cut away, and a backtrace that the runner has rewritten is set aside. It also carries its test's fixtures.
//! Everything is put back afterwards, so that the runner's own output cannot change.

use std::cell::RefCell;

use super::frames::{self, TraceFrame};
use super::text::{clip, escape};
use super::values::Renderer;
use super::{Form, Style, rich};
use crate::runtime::{
    Backtrace, Block, CapturedFrame, Class, CodeKind, Core, Hash, Result, Str, Sym, Value, Vm,
    methods, sym,
};
use crate::text::json::quote;
use crate::{load, os};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Tests,
    /// It starts other programs, which it tells of our options even when reports are off.
    Tasks,
    Requests,
}

/// The end of a library file's path, and the file of `balas/failures/` that attaches once it is loaded.
const ADAPTERS: &[(&str, &str, Role)] = &[
    ("/rspec/core.rb", "rspec", Role::Tests),
    ("/minitest/test.rb", "minitest", Role::Tests),
    ("/test/unit/testcase.rb", "test_unit", Role::Tests),
    ("/cucumber/runtime.rb", "cucumber", Role::Tests),
    ("/rake/application.rb", "rake", Role::Tasks),
    ("/rack/show_exceptions.rb", "rack", Role::Requests),
    ("/sinatra/base.rb", "sinatra", Role::Requests),
    ("/webrick/log.rb", "webrick", Role::Requests),
];

/// Files of the other gems that RSpec comes in.
const COMPANIONS: &[&str] = &[
    "/rspec/support.rb",
    "/rspec/expectations.rb",
    "/rspec/mocks.rb",
];

const MOST_FIXTURES: usize = 20;
const JSON_ROOM: usize = 200;

#[derive(Default)]
struct Watch {
    /// What followed `--trace=`.
    trace_option: Option<String>,
    stops: bool,
    has_tests: bool,
    is_abandoned: bool,
    /// The ends of paths, each with the Proc to call once such a file is loaded.
    awaited: Vec<(String, Value)>,
}

thread_local! {
    /// The folder of each runner that is loaded.
    static FOLDERS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

/// The runner that a file is part of. One that is run from a checkout has no gem folder in its path to tell by.
pub(super) fn runner_of(path: &str) -> Option<String> {
    let holds = |folder: &&String| {
        path.strip_prefix(folder.as_str())
            .is_some_and(|rest| rest.starts_with('/') || rest == ".rb")
    };
    FOLDERS.with_borrow(|folders| Some(folders.iter().find(holds)?.rsplit('/').next()?.into()))
}

/// `stops` is `--debug`.
pub fn configure(vm: &mut Vm, trace_option: Option<String>, stops: bool) {
    let watch = vm.state::<Watch>();
    (watch.trace_option, watch.stops) = (trace_option, stops);
}

/// See `Hooks::on_required`.
pub fn attach(vm: &mut Vm, feature: &str) -> Result<()> {
    let is_on = *vm.state::<Form>() != Form::Ruby || vm.state::<Watch>().stops;
    let mut endings = ADAPTERS.iter().map(|row| &row.0).chain(COMPANIONS);
    if endings.any(|ending| feature.ends_with(ending))
        && let Some((folder, _)) = feature.rsplit_once('/')
    {
        FOLDERS.with_borrow_mut(|folders| folders.push(folder.into()));
    }
    if let Some((_, name, role)) = ADAPTERS.iter().find(|row| feature.ends_with(row.0)) {
        vm.state::<Watch>().has_tests |= *role == Role::Tests;
        if is_on || *role == Role::Tasks {
            // A version that is not understood runs without reports.
            let result = load::require_feature(vm, &format!("balas/failures/{name}"));
            let _fault = vm.rescue(result, Core::StandardError)?;
        }
    }
    let is_it = |(ending, _): &(String, Value)| feature.ends_with(ending.as_str());
    while let Some(at) = vm.state::<Watch>().awaited.iter().position(is_it) {
        let (_, action) = vm.state::<Watch>().awaited.remove(at);
        vm.send(&action, sym!("call"), &[])?;
    }
    Ok(())
}

/// Whether a test framework is loaded, so that a program which is cut short has not passed.
pub fn has_tests(vm: &mut Vm) -> bool {
    vm.state::<Watch>().has_tests
}

/// Notes that the user has ended a run from the prompt. A runner may rescue that exit, but cannot undo this.
pub fn abandon(vm: &mut Vm) {
    vm.state::<Watch>().is_abandoned = true;
}

pub fn is_abandoned(vm: &mut Vm) -> bool {
    vm.state::<Watch>().is_abandoned
}

pub fn define(module: &Class) {
    module.define_singleton(methods! {
        "trace_option" => |vm: &mut Vm, _: Value| vm.state::<Watch>().trace_option.clone(),
        "stops?" => |vm: &mut Vm, _: Value| vm.state::<Watch>().stops && !is_abandoned(vm),
        "off?" => |vm: &mut Vm, _: Value| *vm.state::<Form>() == Form::Ruby,
        "json?" => |vm: &mut Vm, _: Value| *vm.state::<Form>() == Form::Json,
        "text?" => |vm: &mut Vm, _: Value| matches!(*vm.state::<Form>(), Form::Rich | Form::Full),
        "await" => await_file,
        #[hidden] "focus" => focus,
        "adopt" => adopt,
        "render" => render,
        "render_inline" => render_inline,
        "plain" => plain,
        "told?" => |_: &mut Vm, _: Value, error: Value| is_told(&error),
        "mark_told" => |_: &mut Vm, _: Value, error: Value| mark_told(&error),
        "write" => write,
    });
}

fn await_file(vm: &mut Vm, _: Value, ending: Str, action: Value) {
    let ending = ending.to_text(vm);
    vm.state::<Watch>().awaited.push((ending, action));
}

/// To the process's own stderr, since a test may have taken `$stderr` for itself.
fn write(vm: &mut Vm, _: Value, text: Str) -> Result<()> {
    let text = text.to_text(vm);
    os::standard::write_report(vm, &text)
}

/// The test during which an error was raised, and what had been set up for it.
#[derive(Clone)]
pub struct Fixtures {
    pub test: Value,
    /// By name.
    pub values: Hash,
}

impl Fixtures {
    /// Those of an error that is in focus.
    pub fn of(error: &Value) -> Option<Self> {
        Some(Self {
            test: error.ivar(sym!("test"))?,
            values: error.ivar(sym!("fixtures"))?.as_hash()?.clone(),
        })
    }

    fn named(&self) -> impl Iterator<Item = (String, Value)> {
        let named = |(name, value): (Value, Value)| Some((name.as_sym()?.to_string(), value));
        self.values.iter().filter_map(named)
    }

    /// `name = value` for each. They stand in a report for the test object, which is mostly the runner's books.
    pub fn texts(&self, vm: &mut Vm, renderer: &mut Renderer, room: usize) -> Vec<String> {
        let mut texts = Vec::new();
        for (name, value) in self.named().take(MOST_FIXTURES) {
            let value = renderer.show_named(vm, &name, &value, room.saturating_sub(name.len() + 4));
            texts.push(format!("{} = {value}", clip(&escape(name), 60)));
        }
        if self.values.len() > MOST_FIXTURES {
            texts.push(format!("… {} more", self.values.len() - MOST_FIXTURES));
        }
        texts
    }
}

/// Tells the user's code from a library's, and from the script that only starts the runner.
struct Ownership {
    program: String,
    folder: String,
}

impl Ownership {
    fn new(vm: &Vm) -> Self {
        let program = vm.stored_global(sym!("$0"));
        let folder = std::env::current_dir().unwrap_or_default();
        Self {
            program: program
                .as_str()
                .map(|name| name.to_text(vm))
                .unwrap_or_default(),
            folder: folder.to_string_lossy().trim_end_matches('/').into(),
        }
    }

    fn covers(&self, frame: &TraceFrame) -> bool {
        let Some(code) = frame.captured.code.as_ref().filter(|_| frame.is_users()) else {
            return false;
        };
        let path = &code.source.path[..];
        let is_launcher =
            code.kind == CodeKind::Top && path == self.program && frame.number != Some(0);
        !is_launcher
            && frames::library_of(path.strip_prefix(&self.folder).unwrap_or(path)).is_none()
    }
}

/// A stack without the runner's frames, and the place of its innermost frame of the user's.
fn narrow(
    backtrace: &Backtrace,
    ownership: &Ownership,
    is_assertion: bool,
) -> Option<(Backtrace, String)> {
    let listed = frames::frames_of(backtrace);
    let inner = listed.iter().find(|frame| ownership.covers(frame))?;
    let end = listed.iter().rfind(|frame| ownership.covers(frame))?.index + 1;
    let own = backtrace.frames.len();
    let mut kept = backtrace.frames[..end.min(own)].to_vec();
    // Of the way from an assertion to its `raise` only the `raise` stays, so that the test seems to have raised.
    if is_assertion && (1..own).contains(&inner.index) && kept[0].hidden {
        kept.drain(1..inner.index);
    }
    let beyond = backtrace.continuation.borrow()[..end.saturating_sub(own)].to_vec();
    Some((backtrace.with_frames(kept, beyond), inner.place()))
}

/// The part of a stack that lies within the prompt at a failure, if it passes through one.
fn within_prompt(backtrace: &Backtrace) -> Option<Backtrace> {
    let is_stop = |frame: &CapturedFrame| frame.label() == "Balas::Failures::Native.stop";
    let (mut own, mut beyond) = (
        backtrace.frames.clone(),
        backtrace.continuation.borrow().clone(),
    );
    match own.iter().position(is_stop) {
        Some(at) => {
            own.truncate(at);
            beyond.clear();
        }
        None => beyond.truncate(beyond.iter().position(is_stop)?),
    }
    Some(backtrace.with_frames(own, beyond))
}

/// Puts an error that was raised at the prompt of a failure in focus for good, since no runner will see it.
fn adopt(vm: &mut Vm, _: Value, error: Value, test: Value, fixtures: Hash, is_assertion: bool) {
    let ownership = Ownership::new(vm);
    for link in frames::chain(&error) {
        let Some(inner) = Backtrace::of(&link).and_then(|all| within_prompt(&all)) else {
            continue;
        };
        let is_first = link.same(&error);
        let narrowed = narrow(&inner, &ownership, is_assertion && is_first);
        narrowed.map_or(inner, |(kept, _)| kept).attach_to(&link);
        store(&link, sym!("backtrace"), None);
        if is_first && !test.is_nil() {
            link.set_ivar(sym!("test"), test.clone());
            link.set_ivar(sym!("fixtures"), fixtures.clone());
        }
    }
}

/// Yields the place of the failure, which is nil if none of the user's code was running.
fn focus(
    vm: &mut Vm,
    _: Value,
    error: Value,
    test: Value,
    fixtures: Hash,
    is_assertion: bool,
    block: Block,
) -> Result<Value> {
    let mut saved = Vec::new();
    let mut replace = |holder: &Value, name: Sym, value: Option<Value>| {
        saved.push((holder.clone(), name, holder.ivar(name)));
        store(holder, name, value);
    };
    let (ownership, mut place) = (Ownership::new(vm), None);
    for link in frames::chain(&error) {
        let is_first = link.same(&error);
        let narrowed = Backtrace::of(&link)
            .and_then(|backtrace| narrow(&backtrace, &ownership, is_assertion && is_first));
        if narrowed.is_none() && !is_first {
            continue;
        }
        let (backtrace, its_place) = narrowed.unzip();
        place = place.or(its_place);
        replace(&link, sym!("frames"), backtrace.map(Value::from));
        replace(&link, sym!("backtrace"), None);
    }
    if !test.is_nil() {
        replace(&error, sym!("test"), Some(test));
        replace(&error, sym!("fixtures"), Some(fixtures.into()));
    }
    let result = block.call(vm, &[place.into()]);
    for (holder, name, value) in saved.into_iter().rev() {
        store(&holder, name, value);
    }
    result
}

fn store(holder: &Value, name: Sym, value: Option<Value>) {
    match value {
        Some(value) => _ = holder.set_ivar(name, value),
        None => _ = holder.remove_ivar(name),
    }
}

/// A text of the program's, such as a test's name, made as safe to print as the error's report is.
fn plain(vm: &mut Vm, _: Value, error: Value, text: Str) -> String {
    Renderer::for_exception(vm, &error).plain(text.bytes(vm), 300)
}

/// The report as it goes to stderr. Only JSON and the page have the title within it.
fn render(vm: &mut Vm, _: Value, error: Value, title: Str) -> String {
    match *vm.state::<Form>() {
        Form::Json => {
            let title = title.to_text(vm);
            as_json(vm, &error, &title)
        }
        Form::Rich | Form::Full => {
            let style = Style::for_stream(vm, &std::io::stderr());
            as_text(vm, &error, &style)
        }
        Form::Html => {
            let title = title.to_text(vm);
            super::html::deliver(vm, &error, Some(&title))
        }
        Form::Ruby => super::for_stderr(vm, &error),
    }
}

/// The report for a place in the runner's own output, which will indent it.
fn render_inline(vm: &mut Vm, _: Value, error: Value, indent: i64) -> String {
    let mut style = Style::for_stream(vm, &std::io::stdout());
    let indent = usize::try_from(indent).unwrap_or(0);
    style.width = style
        .width
        .map(|width| width.saturating_sub(indent).max(30));
    style.height = None;
    as_text(vm, &error, &style)
}

fn as_text(vm: &mut Vm, error: &Value, style: &Style) -> String {
    let mut text = rich::render(vm, error, style);
    let (frames, main) = (frames::captured_by(error), vm.main());
    let is_shown = |fixtures: &Fixtures| {
        let shows = |frame: &TraceFrame| frame.is_users() && frame.receiver().same(&fixtures.test);
        // A report says nothing of `self` where that is `main` or a class.
        !fixtures.test.same(&main) && fixtures.test.as_class().is_none() && frames.iter().any(shows)
    };
    if let Some(fixtures) = Fixtures::of(error).filter(|fixtures| !is_shown(fixtures)) {
        let mut renderer = Renderer::for_exception(vm, error);
        for line in fixtures.texts(vm, &mut renderer, style.columns() - 9) {
            text += &format!("       {line}\n");
        }
    }
    text
}

fn as_json(vm: &mut Vm, error: &Value, title: &str) -> String {
    let report = super::for_stderr(vm, error);
    let mut renderer = Renderer::for_exception(vm, error);
    let mut fixtures = Vec::new();
    if let Some(all) = Fixtures::of(error) {
        for (name, value) in all.named().take(100) {
            let value = quote(&renderer.show_named(vm, &name, &value, JSON_ROOM));
            let name = quote(&escape(name));
            fixtures.push(format!(r#"{{"name":{name},"value":{value}}}"#));
        }
    }
    format!(
        "{},\"title\":{},\"fixtures\":[{}]}}\n",
        report.trim_end().strip_suffix('}').unwrap_or("{"),
        quote(title),
        fixtures.join(",")
    )
}

/// Notes that an error's report has been printed, so that whatever it reaches next does not print it again.
pub(super) fn mark_told(error: &Value) {
    error.set_ivar(sym!("told"), true);
}

fn is_told(error: &Value) -> bool {
    error.ivar(sym!("told")).is_some()
}

/// Prints the report of the error that ends the program. Of one that has had its report, only the rest of its way.
pub fn print_uncaught(vm: &mut Vm, error: &Value) {
    let form = *vm.state::<Form>();
    if is_told(error) && form == Form::Json {
        return;
    }
    if !is_told(error) || !matches!(form, Form::Rich | Form::Full) {
        return super::print(vm, error);
    }
    let mut frames = frames::captured_by(error);
    let place = frames::innermost_own(&frames)
        .map(|at| format!(" at {}", frames[at].place()))
        .unwrap_or_default();
    let left = frames.iter().position(|frame| frame.resumes);
    frames.drain(..left.unwrap_or(frames.len()));
    let style = Style::for_stream(vm, &std::io::stderr());
    let rest = rich::render_frames(vm, &frames, &style);
    let note = format!("The error{place}, reported above, ended the program.");
    super::print_text(vm, &format!("{note}\n{rest}"));
}
