//! `ripper`: tokens, and enough of the tree for RSpec to quote the whole of a failed expression.

mod tree;

use std::rc::Rc;

use crate::runtime::{Array, Core, Result, Str, Sym, Value, Vm, methods};
use crate::syntax::{ParseOptions, Source, Span, scanner_events};
use crate::text::Encoding;

pub fn install(_: &mut Vm) -> Result<()> {
    let class = Core::Object
        .get()
        .define_class("Ripper", Core::Object.get());
    class
        .metaclass()
        .define_private(methods! { "tokens_of" => tokens_of, "tree_of" => tree_of });
    Ok(())
}

fn source_of(vm: &Vm, text: &Str) -> Rc<Source> {
    Rc::new(Source::new("-".into(), text.bytes(vm).to_vec(), 1))
}

/// The line, and the column in bytes.
fn place(source: &Source, span: Span) -> Value {
    let before = &source.text[..span.start as usize];
    let column = before.len() - memchr::memrchr(b'\n', before).map_or(0, |newline| newline + 1);
    Array::pair(source.line_of(span.start), column).into()
}

fn spelling(source: &Source, span: Span) -> Value {
    Str::from_slice(source.slice(span), Encoding::Utf8).into()
}

fn tokens_of(vm: &mut Vm, _: Value, text: Str) -> Array {
    let source = source_of(vm, &text);
    let row = |(span, name)| {
        vec![
            place(&source, span),
            Sym::new(&format!("on_{name}")).into(),
            spelling(&source, span),
        ]
    };
    scanner_events(&source.text).into_iter().map(row).collect()
}

/// Nil for a text with a syntax error.
fn tree_of(vm: &mut Vm, _: Value, text: Str) -> Result<Option<Value>> {
    let source = source_of(vm, &text);
    let program = crate::eval::parse(vm, &source, &ParseOptions::default());
    let program = vm.rescue(program, Core::SyntaxError)?.ok();
    program
        .map(|program| tree::Tree::new(&source).program(vm, &program.scope.body))
        .transpose()
}
