//! Warnings about valid code, as Ruby gives them.

use bstr::ByteSlice;
use rustc_hash::FxHashMap;

use super::Resolver;
use crate::syntax::ast::*;
use crate::syntax::error::Warning;
use crate::syntax::source::Span;

/// A literal whose equality with another is plain from the text.
#[derive(PartialEq, Eq, Hash)]
enum Key<'a> {
    Symbol(&'a [u8]),
    Str(&'a [u8]),
    Integer(i64),
    Float(u64),
}

impl Key<'_> {
    fn of(expr: &Expr) -> Option<Key<'_>> {
        fn text(parts: &[StrPart]) -> Option<&[u8]> {
            if let [StrPart::Text { bytes, .. }] = parts {
                Some(bytes)
            } else {
                None
            }
        }
        match &expr.kind {
            ExprKind::Symbol(parts) => text(parts).map(Key::Symbol),
            ExprKind::Str(parts) => text(parts).map(Key::Str),
            ExprKind::Integer(value) => Some(Key::Integer(*value)),
            ExprKind::Float(value) => Some(Key::Float(value.to_bits())),
            _ => None,
        }
    }

    fn inspect(&self) -> String {
        match self {
            Key::Symbol(name) => format!(":{}", name.as_bstr()),
            Key::Str(text) => format!("{:?}", text.as_bstr()),
            Key::Integer(value) => value.to_string(),
            Key::Float(bits) => format!("{:?}", f64::from_bits(*bits)),
        }
    }
}

impl Resolver<'_> {
    fn warn(&mut self, span: Span, message: impl Into<String>, verbose_only: bool) {
        self.warnings.push(Warning {
            span,
            message: message.into(),
            verbose_only,
        });
    }

    pub(super) fn lint(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Hash(items) => self.lint_keys(items),
            ExprKind::Case(case) if case.subject.is_some() => self.lint_whens(&case.whens),
            ExprKind::AtExit(_) if self.context.in_def => {
                self.warn(expr.span, "END in method; use at_exit", false)
            }
            ExprKind::Sequence(statements) => self.lint_statements(statements),
            _ => {}
        }
    }

    pub(super) fn lint_statements(&mut self, statements: &[Expr]) {
        let unused = statements.iter().rev().skip(1);
        for statement in unused.filter(|statement| matches!(statement.kind, ExprKind::Defined(_))) {
            self.warn(
                statement.span,
                "possibly useless use of defined? in void context",
                true,
            );
        }
    }

    pub(super) fn lint_keys(&mut self, items: &[HashItem]) {
        if items.len() < 2 {
            return;
        }
        let mut seen = FxHashMap::default();
        for (index, item) in items.iter().enumerate() {
            // The keys of a splatted literal count too; it reports its own duplicates itself.
            let pairs = match item {
                HashItem::Splat(Expr {
                    kind: ExprKind::Hash(inner),
                    ..
                }) => inner,
                _ => std::slice::from_ref(item),
            };
            for pair in pairs {
                if let HashItem::Pair(expr, _) = pair
                    && let Some((first, place)) =
                        Key::of(expr).and_then(|key| seen.insert(key, (expr, index)))
                    && let Some(key) = Key::of(first).filter(|_| place != index)
                {
                    let (key, line) = (key.inspect(), self.source.line_of(expr.span.start));
                    self.warn(
                        first.span,
                        format!("key {key} is duplicated and overwritten on line {line}"),
                        false,
                    );
                }
            }
        }
    }

    fn lint_whens(&mut self, whens: &[When]) {
        let mut seen = FxHashMap::default();
        for test in whens.iter().flat_map(|when| &when.tests) {
            let Some(key) = Key::of(test) else { continue };
            let first = *seen.entry(key).or_insert(test.span);
            if first != test.span {
                let [line, first] = [test.span, first].map(|span| self.source.line_of(span.start));
                let message = format!(
                    "'when' clause on line {line} duplicates 'when' clause on line {first} and is ignored"
                );
                self.warn(test.span, message, true);
            }
        }
    }
}
