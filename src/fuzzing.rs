//! The ways in for the fuzz targets in `.ci/fuzz`. Only `cargo fuzz` builds this.

use std::cell::RefCell;

use crate::runtime::{Array, Core, Str, Sym, Value, Vm, ensure_stack};
use crate::syntax::{self, ParseOptions, Source};
use crate::text::Encoding;
use crate::{builtins, eval};

/// The lexer and the token layer.
pub fn lex(text: &str) {
    syntax::outline(text.as_bytes(), &[]);
}

/// The grammar and validation too.
pub fn parse(bytes: &[u8]) {
    let source = Source::from_file_bytes("fuzz.rb".into(), bytes.into());
    let _ = eval::check_syntax(&source, &ParseOptions::default(), |_| ());
}

/// `format(template, *values)`.
pub fn format(input: &[u8]) {
    with_template(input, |vm, template, values| {
        call(
            vm,
            Core::Kernel.get().value(),
            "format",
            &[&[template], values].concat(),
        );
    });
}

/// `values.pack(template)`, and `unpack` of the input itself.
pub fn pack(input: &[u8]) {
    with_template(input, |vm, template, values| {
        call(
            vm,
            Array::from_slice(values).value(),
            "pack",
            std::slice::from_ref(&template),
        );
        call(
            vm,
            Str::from_slice(input, Encoding::Binary).value(),
            "unpack",
            &[template],
        );
    });
}

fn call(vm: &mut Vm, receiver: &Value, method: &str, values: &[Value]) {
    if let Err(unwind) = vm.send(receiver, Sym::new(method), values) {
        vm.take_jump(unwind);
    }
}

/// The first bytes of the input pick the values, and the rest is the template.
fn with_template(input: &[u8], run: impl FnOnce(&mut Vm, Value, &[Value])) {
    thread_local!(static VM: RefCell<Option<&'static mut Vm>> = const { RefCell::new(None) });
    let Some((picks, template)) = input.split_at_checked(4) else {
        return;
    };
    // A width of millions is legal, and only slow.
    if template
        .windows(5)
        .any(|run| run.iter().all(u8::is_ascii_digit))
    {
        return;
    }
    VM.with_borrow_mut(|vm| {
        let vm = vm.get_or_insert_with(|| {
            let vm = Box::leak(Box::new(
                Vm::new(&crate::cli::HOOKS).expect("the fuzzer has one thread"),
            ));
            builtins::install(vm);
            vm.verbose = None;
            vm
        });
        let values: Vec<Value> = picks.iter().map(|&pick| sample(pick, template)).collect();
        ensure_stack(512 << 10, || {
            run(
                vm,
                Str::from_slice(template, Encoding::Utf8).into(),
                &values,
            )
        });
    });
}

fn sample(pick: u8, text: &[u8]) -> Value {
    let small = i64::from(pick / 10) - 12;
    match pick % 10 {
        0 | 1 => small.into(),
        2 => (num_bigint::BigInt::from(small) << 64u32).into(),
        3 => (small as f64 / 7.0).into(),
        4 => [f64::NAN, f64::INFINITY, -0.0, 5e-324, f64::MAX][usize::from(pick) / 10 % 5].into(),
        5 => Str::from_slice(text, Encoding::Binary).into(),
        6 => Str::from_slice(text, Encoding::Utf8).into(),
        7 => "héllo".into(),
        8 => crate::runtime::Hash::new().into(),
        _ => Value::NIL,
    }
}
