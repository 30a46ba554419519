//! `ripper`: tokens, and enough of the tree for RSpec and power_assert.

mod shapes;
mod tree;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::runtime::{Array, Core, Result, Str, Sym, Value, Vm, methods};
use crate::syntax::{ParseOptions, Source, Span, scanner_events, token_roles};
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

/// The event, the text and the role of each token. `ruby/ripper/scanner.rb` refines them.
fn tokens_of(vm: &mut Vm, _: Value, text: Str) -> Array {
    let (bytes, encoding) = (text.bytes(vm), text.encoding());
    // A heredoc's opener has two roles, of which the first is wanted.
    let roles: FxHashMap<_, _> = token_roles(bytes).into_iter().rev().collect();
    let row = |(span, name): (Span, &str)| {
        // A comment has the role of the line feed that it ends with.
        let at = if name == "comment" {
            span.end - 1
        } else {
            span.start
        };
        vec![
            Value::from(Sym::new(name)),
            Str::from_slice(&bytes[span.range()], encoding).into(),
            roles.get(&at).map(|role| Sym::new(role)).into(),
        ]
    };
    scanner_events(bytes).into_iter().map(row).collect()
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
