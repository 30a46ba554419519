//! Ripper's own shapes for the expressions that fit on a line, which power_assert takes apart.

use super::tree::{Tree, node};
use crate::runtime::{Result, Sym, Value, Vm};
use crate::syntax::Span;
use crate::syntax::ast::{
    Arg, ConstantBase, Def, Expr, ExprKind, If, ParamStyle, StrPart, Target, TargetKind,
};

impl Tree<'_> {
    /// `None` for an expression that has no shape here.
    pub(super) fn shape(&self, vm: &mut Vm, expr: &Expr) -> Result<Option<Value>> {
        Ok(Some(match &expr.kind {
            ExprKind::Paren(inner) => node("paren", [self.statements(vm, inner)?]),
            ExprKind::And(left, right) => self.logic(vm, left, right, ["and", "&&"])?,
            ExprKind::Or(left, right) => self.logic(vm, left, right, ["or", "||"])?,
            ExprKind::MatchCaptures { call, .. } => self.expression(vm, call)?,
            ExprKind::If(branch) => self.conditional(vm, branch, expr.span)?,
            ExprKind::Range {
                from,
                to,
                exclusive,
            } => {
                let ends = [self.optional(vm, from)?, self.optional(vm, to)?];
                node(if *exclusive { "dot3" } else { "dot2" }, ends)
            }
            ExprKind::Constant(constant) => {
                let name = self.leaf("const", constant.name_span);
                match &constant.base {
                    ConstantBase::Lexical => node("var_ref", [name]),
                    ConstantBase::Top => node("top_const_ref", [name]),
                    ConstantBase::Expr(base) => {
                        node("const_path_ref", [self.expression(vm, base)?, name])
                    }
                }
            }
            ExprKind::Assign(assign) => {
                let is_multiple = matches!(assign.target.kind, TargetKind::Multiple(_));
                let target = self.target(vm, &assign.target)?;
                let parts = [target, self.expression(vm, &assign.value)?];
                node(if is_multiple { "massign" } else { "assign" }, parts)
            }
            ExprKind::OpAssign(assign) => {
                let target = self.target(vm, &assign.target)?;
                let operator = self.leaf("op", assign.operator_span);
                let value = self.expression(vm, &assign.value)?;
                node("opassign", [target, operator, value])
            }
            ExprKind::Str(parts) => {
                let content = node("string_content", self.content(vm, parts, expr.span)?);
                node("string_literal", [content])
            }
            ExprKind::Symbol(parts) if self.source.slice(expr.span).starts_with(b":\"") => {
                let content = node("string_content", self.content(vm, parts, expr.span)?);
                node("dyna_symbol", [content])
            }
            ExprKind::Shell(parts) => {
                let content = self.content(vm, parts, expr.span)?;
                node("xstring_literal", [content.into()])
            }
            ExprKind::Regexp(regexp) => {
                let mut content = self.content(vm, &regexp.parts, expr.span)?;
                let end = content.pop();
                node("regexp_literal", [content.into(), end.into()])
            }
            ExprKind::Array(items) if items.is_empty() => node("array", [Value::NIL]),
            ExprKind::Def(def) if def.singleton.is_none() => self.def(vm, def)?,
            _ => return Ok(None),
        }))
    }

    fn optional(&self, vm: &mut Vm, expr: &Option<Box<Expr>>) -> Result<Value> {
        expr.as_ref()
            .map_or(Ok(Value::NIL), |expr| self.expression(vm, expr))
    }

    fn between(&self, start: u32, end: u32) -> &[u8] {
        self.source.slice(Span { start, end }).trim_ascii()
    }

    fn logic(&self, vm: &mut Vm, left: &Expr, right: &Expr, names: [&str; 2]) -> Result<Value> {
        let is_word = self
            .between(left.span.end, right.span.start)
            .starts_with(names[0].as_bytes());
        let operator = Sym::new(names[usize::from(!is_word)]).into();
        let (left, right) = (self.expression(vm, left)?, self.expression(vm, right)?);
        Ok(node("binary", [left, operator, right]))
    }

    fn conditional(&self, vm: &mut Vm, branch: &If, span: Span) -> Result<Value> {
        let condition = self.expression(vm, &branch.condition)?;
        let (name, body, otherwise) = match (
            self.between(span.start, branch.condition.span.start),
            &branch.then,
            &branch.otherwise,
        ) {
            (b"", Some(then), Some(otherwise)) => {
                let (then, otherwise) =
                    (self.expression(vm, then)?, self.expression(vm, otherwise)?);
                return Ok(node("ifop", [condition, then, otherwise]));
            }
            (b"unless", otherwise, Some(body)) => ("unless", body, otherwise),
            (b"if", Some(body), otherwise) => ("if", body, otherwise),
            (b"elsif", Some(body), otherwise) => ("elsif", body, otherwise),
            (_, Some(body), None) => {
                return Ok(node("if_mod", [condition, self.expression(vm, body)?]));
            }
            (_, None, Some(body)) => {
                return Ok(node("unless_mod", [condition, self.expression(vm, body)?]));
            }
            (_, Some(body), otherwise) => ("if", body, otherwise),
            (_, None, None) => return Ok(condition),
        };
        let otherwise = match otherwise {
            Some(next) if self.source.slice(next.span).starts_with(b"elsif") => {
                self.expression(vm, next)?
            }
            Some(rest) => node("else", [self.statements(vm, rest)?]),
            None => Value::NIL,
        };
        Ok(node(
            name,
            [condition, self.statements(vm, body)?, otherwise],
        ))
    }

    fn target(&self, vm: &mut Vm, target: &Target) -> Result<Value> {
        Ok(match &target.kind {
            TargetKind::Attribute {
                receiver,
                name_span,
                safe,
                ..
            } => {
                let dot = self.dot(receiver, *name_span, *safe);
                let name = self.leaf("ident", *name_span);
                node("field", [self.expression(vm, receiver)?, dot, name])
            }
            TargetKind::Index { receiver, args } => {
                let arguments = [self.argument_list(vm, args)?, Value::FALSE];
                let receiver = self.expression(vm, receiver)?;
                node("aref_field", [receiver, node("args_add_block", arguments)])
            }
            TargetKind::Multiple(targets) => {
                let rest = targets.rest.iter().flatten();
                let all = targets.before.iter().chain(rest).chain(&targets.after);
                let all = all.map(|target| vm.deeper(|vm| self.target(vm, target)));
                all.collect::<Result<Vec<_>>>()?.into()
            }
            _ => node("var_field", self.leaves(target.span.start, target.span.end)),
        })
    }

    /// The arguments in a list, or with a splat `[:args_add_star, before, splatted, *after]`.
    pub(super) fn argument_list(&self, vm: &mut Vm, args: &[Arg]) -> Result<Value> {
        let mut list = Vec::new();
        for (arg, value) in args.iter().zip(self.arguments(vm, args)?) {
            if matches!(arg, Arg::Splat(_)) {
                list = vec![Sym::new("args_add_star").into(), list.into()];
            }
            list.push(value);
        }
        Ok(list.into())
    }

    /// The runs of text and the interpolations of a literal.
    fn content(&self, vm: &mut Vm, parts: &[StrPart], span: Span) -> Result<Vec<Value>> {
        let (mut content, mut reached) = (Vec::new(), span.start);
        for part in parts {
            if let StrPart::Code(code) = part {
                content.extend(self.leaves(reached, code.span.start.min(span.end)));
                content.push(node("string_embexpr", [self.statements(vm, code)?]));
                reached = reached.max(code.span.end);
            }
        }
        content.extend(self.leaves(reached, span.end));
        Ok(content)
    }

    /// Of the parameters, only the names are given, all in the first place.
    fn def(&self, vm: &mut Vm, def: &Def) -> Result<Value> {
        let mut places = vec![Value::NIL; 7];
        if def.params.style == ParamStyle::Written {
            let names = self.leaves(def.params.span.start, def.params.span.end);
            places[0] = (!names.is_empty()).then_some(names).into();
        }
        let body = self.statements(vm, &def.scope.body)?;
        let body = node("bodystmt", [body, Value::NIL, Value::NIL, Value::NIL]);
        let name = self.leaf("ident", def.name_span);
        Ok(node("def", [name, node("params", places), body]))
    }
}
