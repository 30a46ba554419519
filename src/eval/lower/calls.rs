//! Lowering calls, their arguments and their blocks.

use super::Lowerer;
use crate::eval::nodes::arguments::{Arguments, BlockSource, Element, Entries, Entry};
use crate::eval::nodes::branches::sequence;
use crate::eval::nodes::calls::{
    block_given, block_parameter_call, general_call, general_yield, keyword_call, positional_call,
    positional_yield,
};
use crate::eval::nodes::node;
use crate::eval::nodes::operand::{Mixed, Operand};
use crate::eval::nodes::operators::{binary_operator, extreme_of_pair, negate, not};
use crate::eval::nodes::supers::Super;
use crate::runtime::{BlockData, CallSite, Core, Exec, Proc, SiteKind, Sym};
use crate::syntax::Span;
use crate::syntax::ast::{self, ANONYMOUS_BLOCK, ANONYMOUS_KEYWORD_REST, ANONYMOUS_REST};
use crate::syntax::ast::{Arg, BlockArg, CallStyle, Expr, ExprKind, HashItem};

/// A call with positional arguments and no block, done in line if it is an operator that can be.
pub(super) fn simple_call(receiver: Operand, mut operands: Vec<Operand>, site: CallSite) -> Exec {
    match (site.name.bytes(), operands.len()) {
        (b"!", 0) => not(receiver, site),
        (b"-@", 0) => negate(receiver, site),
        (name, 1) if let Some(binary) = binary_operator(name) => {
            binary(receiver, operands.remove(0), site)
        }
        _ => positional_call(receiver, operands, BlockSource::None, site),
    }
}

/// Runs `call` unless the pinned `receiver` is nil.
pub(super) fn unless_nil(receiver: Operand, call: Exec) -> Exec {
    let receiver = Mixed::from(receiver);
    node(move |vm, frame| {
        let receiver = receiver.get(vm, frame)?;
        if receiver.is_nil() {
            Ok(receiver)
        } else {
            drop(receiver);
            call.eval(vm, frame)
        }
    })
}

pub(super) fn site_kind(receiver: &Operand) -> SiteKind {
    if matches!(receiver, Operand::This) {
        SiteKind::OnSelf
    } else {
        SiteKind::Explicit
    }
}

fn positional(args: &[Arg]) -> Option<Vec<&Expr>> {
    args.iter()
        .map(|arg| {
            if let Arg::Positional(expr) = arg {
                Some(expr)
            } else {
                None
            }
        })
        .collect()
}

impl Lowerer {
    pub(super) fn call(&mut self, call: &ast::Call) -> Operand {
        if let Some(operand) = self.special_call(call) {
            return operand;
        }
        let receiver = call
            .receiver
            .as_ref()
            .map_or(Operand::This, |receiver| self.operand(receiver));
        if !call.safe {
            return self.call_on(receiver, call).into();
        }
        self.with_temporaries(|lowerer| {
            let mut setup = Vec::new();
            let receiver = lowerer.pin(receiver, true, &mut setup);
            let tested = receiver.duplicate().unwrap_or(Operand::NIL);
            sequence(setup, unless_nil(tested, lowerer.call_on(receiver, call))).into()
        })
    }

    /// The calls that have a quicker form of their own.
    fn special_call(&mut self, call: &ast::Call) -> Option<Operand> {
        let site = |kind| CallSite::new(Sym::new(&call.name), kind, call.name_span);
        match (
            call.receiver.as_ref().map(|receiver| &receiver.kind),
            &*call.name,
        ) {
            _ if call.block.is_some() || call.safe => None,
            (None, "block_given?") if call.args.is_empty() => {
                Some(block_given(self.outer.len(), site(SiteKind::OnSelf)).into())
            }
            (Some(ExprKind::Str(parts)), "freeze") if call.args.is_empty() => {
                self.frozen_string(parts)
            }
            (Some(ExprKind::Array(pair)), name @ ("max" | "min"))
                if call.args.is_empty()
                    && pair.len() == 2
                    && !pair.iter().any(|item| {
                        matches!(item.kind, ExprKind::Splat(_) | ExprKind::Hash(_))
                    }) =>
            {
                Some(
                    extreme_of_pair(self.operands(pair), name == "max", site(SiteKind::Explicit))
                        .into(),
                )
            }
            (Some(ExprKind::Local(name)), "call") => {
                let ((depth, slot), args) =
                    (self.as_block_parameter(name)?, positional(&call.args)?);
                Some(
                    block_parameter_call(
                        depth,
                        slot,
                        self.operands(args),
                        site(SiteKind::Explicit),
                    )
                    .into(),
                )
            }
            _ => None,
        }
    }

    pub(super) fn operands<'a>(
        &mut self,
        exprs: impl IntoIterator<Item = &'a Expr>,
    ) -> Vec<Operand> {
        exprs.into_iter().map(|expr| self.operand(expr)).collect()
    }

    fn call_on(&mut self, receiver: Operand, call: &ast::Call) -> Exec {
        let kind = if call.style == CallStyle::Identifier {
            SiteKind::Identifier
        } else {
            site_kind(&receiver)
        };
        let site = CallSite::new(Sym::new(&call.name), kind, call.name_span);
        if let Some(args) = positional(&call.args) {
            let operands = self.operands(args);
            if let Some(code) = self.waiting_block(call) {
                return positional_call(receiver, operands, BlockSource::Waiting(code), site);
            }
            return match self.block_source(call.block.as_ref(), &call.args, site.span) {
                BlockSource::None => simple_call(receiver, operands, site),
                block => positional_call(receiver, operands, block, site),
            };
        }
        if let Some((args, names)) = self.listed_keywords(&call.args) {
            let operands = self.operands(args);
            let block = self.block_source(call.block.as_ref(), &call.args, site.span);
            return keyword_call(receiver, operands, names, block, site);
        }
        let arguments = self.arguments(&call.args);
        general_call(
            receiver,
            arguments,
            self.block_source(call.block.as_ref(), &call.args, site.span),
            site,
        )
    }

    /// All the values and the keywords' names, if the call has no splat and its keywords are distinct literal symbols.
    fn listed_keywords<'a>(&self, args: &'a [Arg]) -> Option<(Vec<&'a Expr>, Vec<Sym>)> {
        let (Arg::Keywords(items, _), leading) = args.split_last()? else {
            return None;
        };
        let (mut values, mut names) = (positional(leading)?, Vec::new());
        for item in items {
            let HashItem::Pair(key, value) = item else {
                return None;
            };
            names.push(
                self.literal_symbol(key)
                    .filter(|name| !names.contains(name))?,
            );
            values.push(value);
        }
        (!names.is_empty()).then_some((values, names))
    }

    pub(super) fn arguments(&mut self, args: &[Arg]) -> Arguments {
        let (mut elements, mut keywords) = (Vec::new(), None);
        for arg in args {
            match arg {
                Arg::Positional(expr) => elements.push(Element::One(self.operand(expr).into())),
                Arg::Splat(expr) => {
                    elements.push(Element::Splat(self.operand(expr).into(), expr.span))
                }
                Arg::Keywords(items, span) => keywords = Some(self.entries(items, *span)),
                Arg::Forward(span) => {
                    elements.push(Element::Splat(self.local(ANONYMOUS_REST).into(), *span));
                    let entries =
                        Box::new([Entry::Splat(self.local(ANONYMOUS_KEYWORD_REST).into())]);
                    keywords = Some(Entries {
                        entries,
                        span: *span,
                    });
                }
            }
        }
        Arguments {
            elements: elements.into(),
            keywords,
        }
    }

    fn block_source(&mut self, block: Option<&BlockArg>, args: &[Arg], site: Span) -> BlockSource {
        match block {
            Some(BlockArg::Literal(block)) => {
                BlockSource::Literal(self.block_code(block, site, false))
            }
            Some(BlockArg::Pass(value)) => match &value.kind {
                ExprKind::Local(name) => self.local_as_block(name, value.span),
                _ if let Some(name) = self.literal_symbol(value) => {
                    BlockSource::Proc(Proc::of_symbol(name))
                }
                _ => BlockSource::Value(self.value(value), value.span),
            },
            None if matches!(args.last(), Some(Arg::Forward(_))) => {
                self.local_as_block(ANONYMOUS_BLOCK, site)
            }
            None => BlockSource::None,
        }
    }

    fn local_as_block(&mut self, name: &str, span: Span) -> BlockSource {
        match self.as_block_parameter(name) {
            Some((depth, slot)) => BlockSource::Parameter { depth, slot },
            None => BlockSource::Value(self.local(name).into_exec(), span),
        }
    }

    pub(super) fn super_call(&mut self, call: &ast::Super, span: Span) -> Exec {
        let arguments = call.args.as_ref().map(|args| self.arguments(args));
        let block = self.block_source(
            call.block.as_ref(),
            call.args.as_deref().unwrap_or_default(),
            span,
        );
        Exec::new(Super::new(arguments, block, span))
    }

    pub(super) fn yield_call(&mut self, args: &[Arg], span: Span) -> Exec {
        match positional(args) {
            Some(args) => positional_yield(self.operands(args), self.outer.len(), span),
            None => general_yield(self.arguments(args), self.outer.len(), span),
        }
    }

    pub(super) fn lambda(&mut self, block: &ast::Block) -> Exec {
        let code = self.block_code(block, Span::default(), true);
        node(move |_, frame| {
            Ok(BlockData::literal(&code, frame)
                .block()
                .copy(Core::Proc.get(), true)
                .into())
        })
    }
}
