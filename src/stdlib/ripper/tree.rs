//! A syntax tree as nested arrays. Calls, blocks, simple literals and what is in `shapes.rs` have
//! Ripper's own shapes; any other node has Ripper's name, and then its names, literals and children in the order of
//! the text.

use super::{place, spelling};
use crate::runtime::{Array, Result, Sym, Value, Vm};
use crate::syntax::ast::{Arg, Block, BlockArg, Call, CallStyle, Expr, ExprKind, HashItem};
use crate::syntax::{Source, Span, scanner_events};

/// The tokens that appear in a tree.
const LEAVES: &[&str] = &[
    "backref",
    "const",
    "cvar",
    "float",
    "gvar",
    "ident",
    "imaginary",
    "int",
    "ivar",
    "label",
    "rational",
    "regexp_end",
    "tstring_content",
];

pub struct Tree<'a> {
    pub source: &'a Source,
    tokens: Vec<(Span, &'static str)>,
}

pub fn node(name: &str, parts: impl IntoIterator<Item = Value>) -> Value {
    [Value::from(Sym::new(name))]
        .into_iter()
        .chain(parts)
        .collect::<Array>()
        .into()
}

fn name_of(kind: &ExprKind) -> &'static str {
    match kind {
        ExprKind::MatchLastLine(_) => "regexp_literal",
        ExprKind::FlipFlop {
            exclusive: true, ..
        } => "dot3",
        ExprKind::FlipFlop { .. } => "dot2",
        ExprKind::Splat(_) => "args_add_star",
        ExprKind::Lambda(_) => "lambda",
        ExprKind::Super(_) => "super",
        ExprKind::Yield(_) => "yield",
        ExprKind::Defined(_) => "defined",
        ExprKind::While(_) => "while",
        ExprKind::For(_) => "for",
        ExprKind::Case(_) | ExprKind::CaseIn(_) | ExprKind::Match { .. } => "case",
        ExprKind::Begin(_) => "begin",
        ExprKind::Return(_) => "return",
        ExprKind::Break(_) => "break",
        ExprKind::Next(_) => "next",
        ExprKind::Redo => "redo",
        ExprKind::Retry => "retry",
        ExprKind::Def(_) => "defs",
        ExprKind::Class { .. } => "class",
        ExprKind::Module { .. } => "module",
        ExprKind::SingletonClass { .. } => "sclass",
        ExprKind::Alias { .. } => "alias",
        ExprKind::AliasGlobal { .. } => "var_alias",
        ExprKind::Undef(_) => "undef",
        ExprKind::AtStart(_) => "BEGIN",
        ExprKind::AtExit(_) => "END",
        _ => "var_ref",
    }
}

impl<'a> Tree<'a> {
    pub fn new(source: &'a Source) -> Self {
        let mut tokens = scanner_events(&source.text);
        tokens.retain(|(_, name)| LEAVES.contains(name));
        Self { source, tokens }
    }

    pub fn program(&self, vm: &mut Vm, body: &Expr) -> Result<Value> {
        Ok(node("program", [self.statements(vm, body)?]))
    }

    pub fn leaf(&self, name: &str, span: Span) -> Value {
        node(
            &format!("@{name}"),
            [spelling(self.source, span), place(self.source, span)],
        )
    }

    pub fn leaves(&self, start: u32, end: u32) -> Vec<Value> {
        let first = self.tokens.partition_point(|(span, _)| span.start < start);
        let within = self.tokens[first..]
            .iter()
            .take_while(|(span, _)| span.end <= end);
        within.map(|(span, name)| self.leaf(name, *span)).collect()
    }

    pub fn statements(&self, vm: &mut Vm, body: &Expr) -> Result<Value> {
        let list = match &body.kind {
            ExprKind::Sequence(list) if list.is_empty() => vec![node("void_stmt", [])],
            ExprKind::Sequence(list) => list
                .iter()
                .map(|each| self.expression(vm, each))
                .collect::<Result<_>>()?,
            _ => vec![self.expression(vm, body)?],
        };
        Ok(list.into())
    }

    pub fn expression(&self, vm: &mut Vm, expr: &Expr) -> Result<Value> {
        vm.deeper(|vm| {
            if let Some(shape) = self.shape(vm, expr)? {
                return Ok(shape);
            }
            Ok(match &expr.kind {
                ExprKind::Sequence(_) => self.statements(vm, expr)?,
                ExprKind::Call(call) => self.call(vm, call)?,
                ExprKind::Nil
                | ExprKind::True
                | ExprKind::False
                | ExprKind::SelfRef
                | ExprKind::File
                | ExprKind::Line => node("var_ref", [self.leaf("kw", expr.span)]),
                ExprKind::Integer(_) | ExprKind::BigInteger(_) => self.leaf("int", expr.span),
                ExprKind::Float(_) => self.leaf("float", expr.span),
                ExprKind::Symbol(_) if self.source.slice(expr.span).ends_with(b":") => {
                    self.leaf("label", expr.span)
                }
                ExprKind::Symbol(_) => {
                    node("symbol_literal", [node("symbol", self.parts(vm, expr)?)])
                }
                ExprKind::Array(_) => node("array", [self.parts(vm, expr)?.into()]),
                ExprKind::Hash(items) if items.is_empty() => node("hash", [Value::NIL]),
                ExprKind::Hash(items) => node(
                    "hash",
                    [node("assoclist_from_args", [self.pairs(vm, items)?])],
                ),
                kind => node(name_of(kind), self.parts(vm, expr)?),
            })
        })
    }

    /// The children, and the leaves between them.
    fn parts(&self, vm: &mut Vm, expr: &Expr) -> Result<Vec<Value>> {
        let mut children = Vec::new();
        expr.each_child(&mut |child| children.push(child));
        children.sort_by_key(|child| child.span.start);
        let (mut parts, mut reached) = (Vec::new(), expr.span.start);
        for child in children {
            parts.extend(self.leaves(reached, child.span.start.min(expr.span.end)));
            parts.push(self.expression(vm, child)?);
            reached = reached.max(child.span.end);
        }
        parts.extend(self.leaves(reached, expr.span.end));
        Ok(parts)
    }

    fn pairs(&self, vm: &mut Vm, items: &[HashItem]) -> Result<Value> {
        let pairs = items.iter().map(|item| match item {
            HashItem::Pair(key, value) => Ok(node(
                "assoc_new",
                [self.expression(vm, key)?, self.expression(vm, value)?],
            )),
            HashItem::Splat(value) => Ok(node("assoc_splat", [self.expression(vm, value)?])),
        });
        pairs.collect::<Result<Vec<_>>>().map(Value::from)
    }

    pub fn arguments(&self, vm: &mut Vm, args: &[Arg]) -> Result<Vec<Value>> {
        let arguments = args.iter().map(|argument| match argument {
            Arg::Positional(value) | Arg::Splat(value) => self.expression(vm, value),
            Arg::Keywords(items, _) => Ok(node("bare_assoc_hash", [self.pairs(vm, items)?])),
            Arg::Forward(_) => Ok(node("args_forward", [])),
        });
        arguments.collect()
    }

    /// The `.` or `&.` before a method's name.
    pub fn dot(&self, receiver: &Expr, name: Span, safe: bool) -> Value {
        let start = receiver.span.end as usize;
        let between = self
            .source
            .text
            .get(start..name.start as usize)
            .unwrap_or_default();
        match memchr::memrchr(b'.', between).map(|at| start + at) {
            Some(at) if safe => self.leaf("op", Span::new(at.saturating_sub(1), at + 1)),
            Some(at) => self.leaf("period", Span::new(at, at + 1)),
            None => Sym::new("::").into(),
        }
    }

    fn call(&self, vm: &mut Vm, call: &Call) -> Result<Value> {
        let receiver = call
            .receiver
            .as_ref()
            .map(|receiver| self.expression(vm, receiver))
            .transpose()?;
        if call.style == CallStyle::Operator {
            let operator = Sym::new(&call.name).into();
            return Ok(match self.arguments(vm, &call.args)?.pop() {
                Some(right) => node("binary", [receiver.into(), operator, right]),
                None => node("unary", [operator, receiver.into()]),
            });
        }
        let passed = match &call.block {
            Some(BlockArg::Pass(value)) => self.expression(vm, value)?,
            _ => Value::FALSE,
        };
        let arguments = self.argument_list(vm, &call.args)?;
        let has_arguments = !call.args.is_empty() || passed.is_truthy();
        let arguments =
            Value::from(has_arguments.then(|| node("args_add_block", [arguments, passed])));
        let name = self.leaf(
            if call.name.starts_with(char::is_uppercase) {
                "const"
            } else {
                "ident"
            },
            call.name_span,
        );
        // `a.()` spells no name.
        let is_implied = &*call.name == "call" && self.source.slice(call.name_span) != b"call";
        let name = if is_implied {
            Sym::new("call").into()
        } else {
            name
        };
        let dot = call
            .receiver
            .as_ref()
            .map(|receiver| self.dot(receiver, call.name_span, call.safe));
        let head = match (call.style, receiver) {
            (CallStyle::Index, receiver) => node("aref", [receiver.into(), arguments]),
            (CallStyle::Identifier, _) => node("vcall", [name]),
            (CallStyle::Command, None) => node("command", [name, arguments]),
            (CallStyle::Command, Some(receiver)) => {
                node("command_call", [receiver, dot.into(), name, arguments])
            }
            (CallStyle::Parens, receiver) => {
                let callee = match receiver {
                    Some(receiver) => node("call", [receiver, dot.into(), name]),
                    None => node("fcall", [name]),
                };
                node("method_add_arg", [callee, node("arg_paren", [arguments])])
            }
            (_, Some(receiver)) => node("call", [receiver, dot.into(), name]),
            (_, None) => node(
                "method_add_arg",
                [node("fcall", [name]), Array::new().into()],
            ),
        };
        match &call.block {
            Some(BlockArg::Literal(block)) => {
                Ok(node("method_add_block", [head, self.block(vm, block)?]))
            }
            _ => Ok(head),
        }
    }

    fn block(&self, vm: &mut Vm, block: &Block) -> Result<Value> {
        let names = self.leaves(block.params.span.start, block.params.span.end);
        let parameters = (!names.is_empty())
            .then(|| node("block_var", [node("params", [names.into()]), Value::FALSE]));
        let body = self.statements(vm, &block.scope.body)?;
        Ok(match self.source.slice(block.span).starts_with(b"{") {
            true => node("brace_block", [parameters.into(), body]),
            false => node(
                "do_block",
                [
                    parameters.into(),
                    node("bodystmt", [body, Value::NIL, Value::NIL, Value::NIL]),
                ],
            ),
        })
    }
}
