//! The counts behind `Coverage`.
//!
//! A text that is loaded while a measurement is set up is surveyed once, before it is lowered. The survey lists the
//! lines and branches that can run, and leaves a *probe* for each: a counter, tied to the expression whose running
//! adds to it. Lowering wraps the node of such an expression. Any other text has no probes, and so no wrappers.

mod leading;
mod probes;
mod survey;

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use indexmap::IndexMap;

use super::program::with_stack_for;
use crate::runtime::{Class, MethodData, Sym, Vm};
use crate::syntax::ast::Program;
use crate::syntax::{Source, Span};
pub(super) use probes::Probes;

/// The first line and column, then the last. Columns are in bytes.
pub type Extent = [i64; 4];

fn extent(source: &Source, span: Span) -> Extent {
    let place = |offset: u32| {
        let before = source.slice(Span::new(0, offset as usize));
        let line_start = memchr::memrchr(b'\n', before).map_or(0, |feed| feed + 1);
        let column = before.len() - line_start;
        (source.line_of(offset).into(), column as i64)
    };
    let (start, end) = (place(span.start), place(span.end));
    [start.0, start.1, end.0, end.1]
}

#[derive(Clone, Copy, Default)]
pub struct Modes {
    pub lines: bool,
    pub branches: bool,
    pub methods: bool,
    pub eval: bool,
}

/// What all the counters of one measurement share.
#[derive(Default)]
pub struct Meter {
    pub is_running: Cell<bool>,
    /// How many counters have been reached.
    reached: Cell<u64>,
}

pub struct Counter {
    meter: Rc<Meter>,
    pub hits: Cell<u64>,
    /// Its place in the order in which counters were first reached, from 1.
    pub rank: Cell<u64>,
}

impl Counter {
    fn new(meter: &Rc<Meter>) -> Rc<Self> {
        Rc::new(Self {
            meter: meter.clone(),
            hits: Cell::new(0),
            rank: Cell::new(0),
        })
    }

    fn hit(&self) {
        if !self.meter.is_running.get() {
            return;
        }
        self.hits.set(self.hits.get() + 1);
        if self.rank.get() == 0 {
            self.meter.reached.set(self.meter.reached.get() + 1);
            self.rank.set(self.meter.reached.get());
        }
    }
}

/// A place where the program goes one of several ways.
pub struct Fork {
    pub kind: &'static str,
    pub extent: Extent,
    pub arms: Vec<(&'static str, Extent, Rc<Counter>)>,
}

pub struct MethodCalls {
    pub owner: Class,
    pub name: Sym,
    pub extent: Extent,
    pub calls: Rc<Counter>,
}

/// The counts for one path.
#[derive(Default)]
pub struct FileCounts {
    pub line_count: usize,
    pub lines: BTreeMap<i32, Rc<Counter>>,
    pub forks: Vec<Fork>,
    /// By the span of the body's code, from which several methods can be made.
    pub methods: IndexMap<Span, Vec<MethodCalls>>,
}

pub struct Measurement {
    pub modes: Modes,
    pub meter: Rc<Meter>,
    pub files: IndexMap<String, Rc<RefCell<FileCounts>>>,
}

/// The measurement that is set up, if one is.
pub fn measurement(vm: &mut Vm) -> &mut Option<Measurement> {
    vm.state()
}

/// Enters a text in the measurement. A file starts its counts afresh; an `eval` adds to those of its path.
pub(super) fn enter(
    vm: &mut Vm,
    source: &Source,
    program: &Program,
    is_eval: bool,
) -> Option<Probes> {
    /// An `eval` can claim any line number, and the result has an element for each line up to it.
    const LAST_LINE: i32 = 1 << 24;
    let measurement = measurement(vm).as_mut()?;
    if source.path.starts_with("<balas>")
        || is_eval && (!measurement.modes.eval || source.first_line > LAST_LINE)
    {
        return None;
    }
    let file = measurement.files.entry(source.path.clone()).or_default();
    if !is_eval {
        *file = Rc::default();
    }
    Some(with_stack_for(source, || {
        survey::survey(source, program, measurement.modes, &measurement.meter, file)
    }))
}

/// The lines of a text that can run, all with a count of zero.
pub fn unrun(source: &Source, program: &Program) -> FileCounts {
    let modes = Modes {
        lines: true,
        ..Modes::default()
    };
    let file = Rc::default();
    with_stack_for(source, || {
        survey::survey(source, program, modes, &Rc::default(), &file)
    });
    file.take()
}

/// Lists a method that is being defined, if its text is measured.
pub(super) fn note_method(vm: &mut Vm, method: &MethodData) {
    let Some(measurement) = measurement(vm).as_ref().filter(|it| it.modes.methods) else {
        return;
    };
    let Some(code) = method
        .code()
        .filter(|_| method.name == method.original_name)
    else {
        return;
    };
    let Some(file) = measurement.files.get(&code.source.path) else {
        return;
    };
    let mut file = file.borrow_mut();
    let known = file.methods.entry(code.span).or_default();
    if !known
        .iter()
        .any(|it| it.name == method.name && it.owner.same(&method.owner))
    {
        known.push(MethodCalls {
            owner: method.owner.clone(),
            name: method.name,
            extent: extent(&code.source, code.span),
            calls: Counter::new(&measurement.meter),
        });
    }
}
