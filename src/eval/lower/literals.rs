//! Lowering literals.

use std::cell::OnceCell;

use super::Lowerer;
use crate::eval::nodes::arguments::{Arguments, Element, Entries, Entry, Values, collect};
use crate::eval::nodes::node;
use crate::eval::nodes::operand::{Mixed, Operand};
use crate::eval::nodes::text::{Interpolation, Part, interned};
use crate::runtime::{
    Args, Array, Chill, Core, Exec, Range, Result, Str, Sym, Value, Vm, hooks, raise, sym,
};
use crate::syntax::Span;
use crate::syntax::ast::{Expr, ExprKind, HashItem, Regexp, StrPart};
use crate::text::{Encoding, Scan};

/// A node that evaluates `make` the first time and gives the same object ever after.
fn once(make: Exec) -> Exec {
    let made = OnceCell::new();
    node(move |vm, frame| match made.get() {
        Some(value) => Ok(Value::clone(value)),
        None => make
            .eval(vm, frame)
            .map(|value| made.get_or_init(|| value).clone()),
    })
}

/// `Rational(first, second)` or `Complex(first, second)`.
fn numeric_pair(constructor: Sym, first: Value, second: Operand) -> Exec {
    let second = Mixed::from(second);
    once(node(move |vm, frame| {
        let values = [first.clone(), second.get(vm, frame)?];
        vm.send(Core::Kernel.get().value(), constructor, &values)
    }))
}

impl Lowerer {
    pub(super) fn literal(&mut self, expr: &Expr) -> Operand {
        let span = expr.span;
        let exec = match &expr.kind {
            ExprKind::True => return Operand::Constant(Value::TRUE),
            ExprKind::False => return Operand::Constant(Value::FALSE),
            ExprKind::Integer(number) => return Operand::Constant(Value::int(*number)),
            ExprKind::BigInteger(number) => return Operand::Constant((**number).clone().into()),
            ExprKind::Float(number) => return Operand::Constant(Value::float(*number)),
            ExprKind::Line => {
                return Operand::Constant(self.unit.source.line_of(span.start).into());
            }
            ExprKind::File => {
                return self.plain_string(self.unit.source.path.as_bytes(), Encoding::Utf8);
            }
            ExprKind::Encoding => {
                let sample = Value::from(Str::from_slice(b"", self.unit.encoding));
                node(move |vm, _| vm.send(&sample, sym!("encoding"), &[]))
            }
            ExprKind::Rational(parts) => numeric_pair(
                sym!("Rational"),
                parts.0.clone().into(),
                Operand::Constant(parts.1.clone().into()),
            ),
            ExprKind::Imaginary(part) => {
                numeric_pair(sym!("Complex"), Value::int(0), self.operand(part))
            }
            ExprKind::Str(parts) => return self.string(parts),
            ExprKind::Symbol(_) if let Some(name) = self.literal_symbol(expr) => {
                return Operand::Constant(name.into());
            }
            ExprKind::Symbol(parts) => self.dynamic_symbol(parts, span),
            ExprKind::Shell(parts) => {
                let command = self
                    .frozen_string(parts)
                    .unwrap_or_else(|| self.string(parts))
                    .into_exec();
                let site = self.site(sym!("`"), span);
                node(move |vm, frame| {
                    let command = command.eval(vm, frame)?;
                    site.call_with(vm, frame, frame.this(), Args::new(&[command]))
                })
            }
            ExprKind::Regexp(regexp) => self.regexp(regexp, span),
            ExprKind::Array(items) => self.array(items),
            ExprKind::Splat(_) => self.array(std::slice::from_ref(expr)),
            ExprKind::Hash(items) => {
                let entries = self.entries(items, span);
                node(move |vm, frame| entries.build(vm, frame).map(Value::from))
            }
            ExprKind::Range {
                from,
                to,
                exclusive,
            } => self.range([from.as_deref(), to.as_deref()], *exclusive, span),
            _ => return Operand::NIL,
        };
        exec.into()
    }

    fn encoding_of(&self, bytes: &[u8], unicode: bool) -> Encoding {
        match self.unit.encoding {
            _ if unicode => Encoding::Utf8,
            Encoding::UsAscii if !bytes.is_ascii() => Encoding::Binary,
            encoding => encoding,
        }
    }

    /// The bytes and the encoding of a literal that has no interpolation.
    fn fixed_text<'a>(&self, parts: &'a [StrPart]) -> Option<(&'a [u8], Encoding)> {
        match parts {
            [] => Some((&[], self.unit.encoding)),
            [StrPart::Text { bytes, unicode }] => Some((bytes, self.encoding_of(bytes, *unicode))),
            _ => None,
        }
    }

    pub(super) fn literal_symbol(&self, expr: &Expr) -> Option<Sym> {
        let ExprKind::Symbol(parts) = &expr.kind else {
            return None;
        };
        let (bytes, encoding) = self.fixed_text(parts)?;
        encoding
            .is_valid(bytes)
            .then(|| Sym::from_bytes(bytes, encoding))
    }

    pub(super) fn frozen_string(&self, parts: &[StrPart]) -> Option<Operand> {
        self.fixed_text(parts)
            .map(|(bytes, encoding)| Operand::Constant(interned(bytes, encoding).into()))
    }

    fn plain_string(&self, bytes: &[u8], encoding: Encoding) -> Operand {
        if self.unit.freezes_strings {
            return Operand::Constant(interned(bytes, encoding).into());
        }
        let template = Str::template(bytes, encoding);
        if self.unit.chills_strings {
            return node(move |vm, _| Ok(template.copy(vm).chilled(Chill::Literal).into())).into();
        }
        node(move |vm, _| Ok(template.copy(vm).into())).into()
    }

    fn string(&mut self, parts: &[StrPart]) -> Operand {
        if let Some((bytes, encoding)) = self.fixed_text(parts) {
            return self.plain_string(bytes, encoding);
        }
        let interpolation = self.interpolation(parts);
        node(move |vm, frame| interpolation.build(vm, frame).map(Value::from)).into()
    }

    fn interpolation(&mut self, parts: &[StrPart]) -> Interpolation {
        let mut lowered = Vec::new();
        for part in parts {
            match part {
                StrPart::Text { bytes, .. } if bytes.is_empty() => {}
                StrPart::Text { bytes, unicode } => {
                    lowered.push(Part::Text(Str::template(
                        bytes,
                        self.encoding_of(bytes, *unicode),
                    )));
                }
                StrPart::Code(code) => {
                    let value = self.parenthesised(code, super::Position::Used);
                    let site = Box::new(self.site(sym!("to_s"), code.span));
                    lowered.push(Part::Code(value.into(), site));
                }
            }
        }
        Interpolation {
            parts: lowered.into(),
            encoding: self.unit.encoding,
        }
    }

    fn dynamic_symbol(&mut self, parts: &[StrPart], span: Span) -> Exec {
        let interpolation = self.interpolation(parts);
        node(move |vm, frame| {
            let name = interpolation.build(vm, frame)?;
            if name.scan(vm) == Scan::Broken {
                frame.set_site(span);
                let shown = vm.inspect_text(name.value())?;
                raise!(
                    vm,
                    EncodingError,
                    "invalid symbol in encoding {} :{shown}",
                    name.encoding().name()
                );
            }
            Ok(Value::symbol_named(name.bytes(vm), name.encoding()))
        })
    }

    fn regexp(&mut self, regexp: &Regexp, span: Span) -> Exec {
        let (source, flags) = (self.interpolation(&regexp.parts), regexp.flags);
        let is_fixed = self.fixed_text(&regexp.parts).is_some();
        let make = node(move |vm, frame| {
            let source = source.build(vm, frame)?;
            frame.set_site(span);
            let result = (hooks().regexp_literal)(vm, &source, flags);
            if is_fixed {
                as_syntax_error(vm, result)
            } else {
                result
            }
        });
        if is_fixed || flags.once {
            once(make)
        } else {
            make
        }
    }

    pub(super) fn elements(&mut self, items: &[Expr]) -> Box<[Element]> {
        let element = |item: &Expr| match &item.kind {
            ExprKind::Splat(list) => Element::Splat(self.operand(list).into(), item.span),
            _ => Element::One(self.operand(item).into()),
        };
        items.iter().map(element).collect()
    }

    fn array(&mut self, items: &[Expr]) -> Exec {
        if items.is_empty() {
            return node(|_, _| Ok(Array::new().into()));
        }
        if let [front @ .., last] = items
            && let ExprKind::Hash(entries) = &last.kind
            && self.unit.source.text.get(last.span.start as usize) == Some(&b'*')
        {
            // With no braces, `**more` adds an element only if it has entries.
            let arguments = Arguments {
                elements: self.elements(front),
                keywords: Some(self.entries(entries, last.span)),
            };
            return node(move |vm, frame| {
                let mut values = Values::new();
                arguments.collect(vm, frame, &mut values)?;
                Ok(values.into_iter().collect::<Array>().into())
            });
        }
        if items
            .iter()
            .any(|item| matches!(item.kind, ExprKind::Splat(_)))
        {
            let elements = self.elements(items);
            return node(move |vm, frame| {
                let mut values = Values::new();
                collect(&elements, vm, frame, &mut values)?;
                Ok(if values.spilled() {
                    Array::from(values.into_vec())
                } else {
                    values.into_iter().collect()
                }
                .into())
            });
        }
        let operands = self.operands(items);
        let constant = |operand: &Operand| {
            if let Operand::Constant(value) = operand {
                Some(value.clone())
            } else {
                None
            }
        };
        if let Some(values) = operands.iter().map(constant).collect::<Option<Vec<_>>>() {
            return node(move |_, _| Ok(Array::from_slice(&values).into()));
        }
        let operands: Box<[Mixed]> = operands.into_iter().map(Mixed::from).collect();
        node(move |vm, frame| {
            let array = Array::with_capacity(operands.len());
            for operand in &operands {
                let value = operand.get(vm, frame)?;
                array.push(vm, value);
            }
            Ok(array.into())
        })
    }

    pub(super) fn entries(&mut self, items: &[HashItem], span: Span) -> Entries {
        let entry = |item: &HashItem| match item {
            HashItem::Pair(key, value) => {
                let frozen = if let ExprKind::Str(parts) = &key.kind {
                    self.frozen_string(parts)
                } else {
                    None
                };
                Entry::Pair(
                    frozen.unwrap_or_else(|| self.operand(key)).into(),
                    self.operand(value).into(),
                )
            }
            HashItem::Splat(other) => Entry::Splat(self.operand(other).into()),
        };
        Entries {
            entries: items.iter().map(entry).collect(),
            span,
        }
    }

    fn range(&mut self, ends: [Option<&Expr>; 2], exclusive: bool, span: Span) -> Exec {
        let ends = ends.map(|end| end.map_or(Operand::NIL, |end| self.operand(end)));
        let is_fixed = ends.iter().all(|end| matches!(end, Operand::Constant(_)));
        let ends = ends.map(Mixed::from);
        let make = node(move |vm, frame| {
            let [first, last] = Mixed::get_all(&ends, vm, frame)?;
            frame.set_site(span);
            Range::new(vm, first, last, exclusive).map(Value::from)
        });
        if is_fixed { once(make) } else { make }
    }
}

/// A fault in a regexp literal is found when it is first evaluated, but it is a fault of syntax.
fn as_syntax_error(vm: &mut Vm, result: Result<Value>) -> Result<Value> {
    match vm.rescue(result, Core::RegexpError)? {
        Ok(regexp) => Ok(regexp),
        Err(error) => Err(vm.error_with(
            Core::SyntaxError.get(),
            String::new(),
            &[(sym!("message"), error.ivar_or_nil(sym!("message")))],
        )),
    }
}
