//! The receiver and operands of a failing call: where they are written, and the values that they had.
//!
//! The values are those of the frame that the call made. Nothing is evaluated again; `peek` only reads.

use super::frames::{ArgumentKind, TraceFrame, arguments_of, loaded_constant, receiver_of};
use super::tree::{Node, contains, unwrapped};
use crate::builtins::structs::{member, members};
use crate::runtime::{CapturedFrame, Env, FrameValues, MethodBody, Sym, Unpacked, Value, Vm, sym};
use crate::syntax::Span;
use crate::syntax::ast::{
    Arg, AssignOperator, ConstantBase, Expr, ExprKind, HashItem, StrPart, Target, TargetKind,
};

const DEEPEST_PEEK: usize = 8;

#[derive(Clone)]
pub struct Operand<'a> {
    pub span: Span,
    /// There is none for the target of `+=`.
    pub expr: Option<&'a Expr>,
    pub value: Value,
    pub is_receiver: bool,
}

impl Operand<'_> {
    /// Whether the source already says what the value is.
    pub fn is_evident(&self) -> bool {
        self.expr.is_some_and(|expr| {
            is_literal(expr, 0)
                || matches!(expr.kind, ExprKind::Constant(_)) && self.value.as_class().is_some()
        })
    }
}

fn is_literal(expr: &Expr, depth: usize) -> bool {
    let inner = |expr: &Expr| depth < DEEPEST_PEEK && is_literal(expr, depth + 1);
    match &unwrapped(expr).kind {
        ExprKind::Nil
        | ExprKind::True
        | ExprKind::False
        | ExprKind::SelfRef
        | ExprKind::Lambda(_) => true,
        ExprKind::Integer(_)
        | ExprKind::BigInteger(_)
        | ExprKind::Float(_)
        | ExprKind::Rational(_) => true,
        ExprKind::Str(parts) | ExprKind::Symbol(parts) => parts
            .iter()
            .all(|part| matches!(part, StrPart::Text { .. })),
        ExprKind::Regexp(regexp) => regexp.parts.len() <= 1,
        ExprKind::Array(items) => items.iter().all(inner),
        ExprKind::Hash(items) => items
            .iter()
            .all(|item| matches!(item, HashItem::Pair(key, value) if inner(key) && inner(value))),
        ExprKind::Range { from, to, .. } => from.iter().chain(to).all(|end| inner(end)),
        _ => false,
    }
}

/// What a frame was called with: the name, the positional arguments and the keywords.
struct Received {
    name: Sym,
    values: Vec<Value>,
    keywords: Vec<(String, Value)>,
}

fn received(callee: &CapturedFrame) -> Option<Received> {
    let mut call = Received {
        name: callee.method.as_ref()?.name,
        values: Vec::new(),
        keywords: Vec::new(),
    };
    // Where parameters are destructured or follow optional ones, slots do not line up with arguments.
    let lines_up = match &callee.values {
        FrameValues::Env(env) => {
            env.code().destructured.is_empty() && env.code().parameters.post == 0
        }
        _ => true,
    };
    for argument in arguments_of(callee).into_iter().filter(|_| lines_up) {
        match argument.kind {
            ArgumentKind::Bare | ArgumentKind::Positional => call.values.push(argument.value),
            ArgumentKind::Keyword => call.keywords.push((argument.name, argument.value)),
            // The method may have changed these since.
            ArgumentKind::Rest | ArgumentKind::KeywordRest | ArgumentKind::Block => {}
        }
    }
    if call.name == sym!("method_missing")
        && let Some(name) = call.values.first().and_then(Value::as_sym)
    {
        call.name = name;
        call.values.remove(0);
    }
    Some(call)
}

/// The text of a String or Symbol literal without interpolation.
pub fn literal_text(expr: &Expr) -> Option<&[u8]> {
    match &expr.kind {
        ExprKind::Str(parts) | ExprKind::Symbol(parts) => match &parts[..] {
            [StrPart::Text { bytes, .. }] => Some(bytes),
            _ => None,
        },
        _ => None,
    }
}

/// The operands of the call that `frame` is making at `node`.
pub fn operands<'a>(vm: &mut Vm, frame: &TraceFrame, node: Node<'a>) -> Vec<Operand<'a>> {
    if let (ExprKind::Range { from, to, .. }, Some(env)) = (&node.expr().kind, frame.env()) {
        let operand = |expr: &'a Expr| {
            Some(Operand {
                span: expr.span,
                expr: Some(expr),
                value: peek(vm, env, expr)?,
                is_receiver: false,
            })
        };
        return from
            .iter()
            .chain(to)
            .map(|end| &**end)
            .filter_map(operand)
            .collect();
    }
    of_call(frame, node).unwrap_or_default()
}

fn of_call<'a>(frame: &TraceFrame, node: Node<'a>) -> Option<Vec<Operand<'a>>> {
    let callee = frame.callee.as_ref()?;
    let call = received(callee)?;
    let name = call.name.text();
    let written = |expr: &'a Expr| (expr.span, Some(expr));
    let of_target = |target: &'a Target| match &target.kind {
        TargetKind::Attribute {
            receiver,
            name: own,
            ..
        } if name.trim_end_matches('=') == &**own => Some((Some(written(receiver)), &[][..])),
        TargetKind::Index { receiver, args } if name.starts_with("[]") => {
            Some((Some(written(receiver)), &args[..]))
        }
        _ => None,
    };
    let ((receiver, args), last) = match &node.expr().kind {
        ExprKind::Call(own) if *own.name == *name => {
            ((own.receiver.as_ref().map(written), &own.args[..]), None)
        }
        ExprKind::OpAssign(assign) => match &assign.operator {
            AssignOperator::Binary(operator) if **operator == *name => (
                (Some((assign.target.span, None)), &[][..]),
                Some(&assign.value),
            ),
            _ => (of_target(&assign.target)?, None),
        },
        ExprKind::Assign(assign) if !contains(assign.value.span, frame.captured.site) => {
            (of_target(&assign.target)?, Some(&assign.value))
        }
        _ => return None,
    };
    let mut found = Vec::new();
    found.extend(receiver.map(|(span, expr)| Operand {
        span,
        expr,
        value: receiver_of(callee),
        is_receiver: true,
    }));
    let mut add = |expr: &'a Expr, value: Option<&Value>| {
        found.extend(value.map(|value| Operand {
            span: expr.span,
            expr: Some(expr),
            value: value.clone(),
            is_receiver: false,
        }));
    };
    let mut values = call.values.iter();
    for arg in args {
        match arg {
            Arg::Positional(expr) => add(expr, values.next()),
            Arg::Keywords(items, _) => {
                for item in items {
                    if let HashItem::Pair(key, expr) = item {
                        let given = call
                            .keywords
                            .iter()
                            .find(|(name, _)| Some(name.as_bytes()) == literal_text(key));
                        add(expr, given.map(|(_, value)| value));
                    }
                }
            }
            Arg::Splat(_) | Arg::Forward(_) => values = [].iter(),
        }
    }
    last.into_iter().for_each(|expr| add(expr, values.next()));
    Some(found)
}

/// The present value of an expression that only reads: a variable, a literal, an attribute or an element.
pub fn peek(vm: &mut Vm, env: &Env, expr: &Expr) -> Option<Value> {
    peek_within(vm, env, expr, DEEPEST_PEEK)
}

fn peek_within(vm: &mut Vm, env: &Env, expr: &Expr, depth: usize) -> Option<Value> {
    let (expr, depth) = (unwrapped(expr), depth.checked_sub(1)?);
    let this = env.frame().this();
    let text = || std::str::from_utf8(literal_text(expr)?).ok();
    match &expr.kind {
        ExprKind::SelfRef => Some(this.clone()),
        ExprKind::Integer(number) => Some((*number).into()),
        ExprKind::Float(number) => Some(Value::float(*number)),
        ExprKind::Str(_) => Some(text()?.into()),
        ExprKind::Symbol(_) => Some(Sym::new(text()?).into()),
        ExprKind::Local(name) => env
            .find_local(Sym::new(name))
            .map(|(frame, slot)| frame.local(slot)),
        ExprKind::InstanceVar(name) => Some(this.ivar_or_nil(Sym::new(name))),
        ExprKind::Global(name) => Some(vm.stored_global(Sym::new(name))),
        ExprKind::Constant(constant) => {
            let name = Sym::new(&constant.name);
            let owner = match &constant.base {
                ConstantBase::Expr(base) => peek_within(vm, env, base, depth)?
                    .as_class()?
                    .constant_owner(name, false),
                _ => env.frame().scope().constant_owner(name),
            };
            loaded_constant(&owner?, name)
        }
        ExprKind::Call(call) => {
            let receiver = match &call.receiver {
                Some(receiver) => peek_within(vm, env, receiver, depth)?,
                None => this.clone(),
            };
            let name = Sym::new(&call.name);
            match (&receiver.find_method(name)?.body, &call.args[..]) {
                (MethodBody::Reader(variable), []) => Some(receiver.ivar_or_nil(*variable)),
                (MethodBody::Builtin { .. }, [Arg::Positional(key)]) if name == sym!("[]") => {
                    let key = peek_within(vm, env, key, depth)?;
                    element(vm, &receiver, &key)
                }
                (MethodBody::Builtin { .. }, []) => {
                    match receiver.as_str().map(|text| text.bytes(vm)) {
                        Some(bytes) if name == sym!("to_sym") => {
                            Some(Sym::new(std::str::from_utf8(bytes).ok()?).into())
                        }
                        _ => {
                            let index = members(&receiver.class())?
                                .iter()
                                .position(|member| *member == name)?;
                            Some(member(&receiver, index))
                        }
                    }
                }
                _ => None,
            }
        }
        _ => None,
    }
}

/// What an Array or a Hash holds under a key whose hashing runs none of the program's code.
pub fn element(vm: &mut Vm, container: &Value, key: &Value) -> Option<Value> {
    match container.unpack() {
        Unpacked::Array(items) => Some(items.at(key.as_int()?)),
        Unpacked::Hash(hash) if key.is_immediate() || key.as_str().is_some() => hash
            .get(vm, key)
            .map_err(|unwind| vm.take_jump(unwind))
            .ok()?,
        _ => None,
    }
}
