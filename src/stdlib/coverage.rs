//! `coverage`: starts a measurement and hands its counts to `ruby/coverage.rb`. `eval/coverage` keeps them.

use std::rc::Rc;

use crate::eval::coverage::{Counter, Extent, FileCounts, Measurement, Modes, measurement, unrun};
use crate::eval::parse;
use crate::runtime::{Array, Core, Result, Str, Sym, Value, Vm, methods};
use crate::syntax::{ParseOptions, Source};

pub fn install(_: &mut Vm) -> Result<()> {
    let module = Core::Object.get().define_module("Coverage");
    module.metaclass().define_private(methods! {
        "open_measurement" => open,
        "close_measurement" => |vm: &mut Vm, _: Value| *measurement(vm) = None,
        "run_measurement" => run,
        "counts" => counts,
        "unrun_lines" => unrun_lines,
    });
    Ok(())
}

fn open(vm: &mut Vm, _: Value, lines: bool, branches: bool, methods: bool, eval: bool) {
    *measurement(vm) = Some(Measurement {
        modes: Modes {
            lines,
            branches,
            methods,
            eval,
        },
        meter: Rc::default(),
        files: indexmap::IndexMap::new(),
    });
}

fn run(vm: &mut Vm, _: Value, on: bool) {
    if let Some(measurement) = measurement(vm) {
        measurement.meter.is_running.set(on);
    }
}

fn hits(counter: &Counter, clears: bool) -> Value {
    let hits = counter.hits.get();
    if clears {
        counter.hits.set(0);
    }
    hits.into()
}

fn lines(file: &FileCounts, read: impl Fn(&Counter) -> Value) -> Array {
    (1..=file.line_count as i32)
        .map(|line| Value::from(file.lines.get(&line).map(|counter| read(counter))))
        .collect()
}

fn located(head: impl IntoIterator<Item = Value>, extent: Extent, last: Value) -> Value {
    let parts = head.into_iter().chain(extent.map(Value::from));
    parts.chain([last]).collect::<Array>().into()
}

/// A row for each file: its path, the hits and the rank of each line, its forks and its methods.
fn counts(vm: &mut Vm, _: Value, clears: bool) -> Array {
    let row = |path: &str, file: &FileCounts| {
        let forks = file.forks.iter().map(|fork| {
            let arms = fork.arms.iter().map(|(kind, extent, counter)| {
                located([Sym::new(kind).into()], *extent, hits(counter, clears))
            });
            let arms = arms.collect::<Array>().into();
            located([Sym::new(fork.kind).into()], fork.extent, arms)
        });
        let methods = file.methods.values().flatten().map(|method| {
            let head = [method.owner.to_value(), method.name.into()];
            located(head, method.extent, hits(&method.calls, clears))
        });
        Value::from(vec![
            path.into(),
            lines(file, |counter| hits(counter, clears)).into(),
            lines(file, |counter| counter.rank.get().into()).into(),
            forks.collect::<Array>().into(),
            methods.collect::<Array>().into(),
        ])
    };
    let files = measurement(vm).iter().flat_map(|it| &it.files);
    files
        .map(|(path, file)| row(path, &file.borrow()))
        .collect()
}

fn unrun_lines(vm: &mut Vm, _: Value, path: Str, text: Str) -> Result<Array> {
    let source = Source::from_file_bytes(path.to_text(vm), text.bytes(vm).to_vec());
    let source = Rc::new(source);
    let program = parse(vm, &source, &ParseOptions::default())?;
    Ok(lines(&unrun(&source, &program), |_| Value::int(0)))
}
