//! Calls, and the comma-separated lists that they share with arrays and hashes.

use super::Builder;
use super::literals::symbol_named;
use crate::syntax::ast::*;
use crate::syntax::source::Span;
use crate::syntax::token::Token;
use crate::text::identifiers::starts_as_constant;

/// An entry of a list, before it is known what the list is.
pub enum Item {
    Value(Expr),
    Splat(Token, Option<Expr>),
    DoubleSplat(Token, Option<Expr>),
    BlockPass(Token, Option<Expr>),
    Forward(Token),
    Pair(Box<(Expr, Expr)>),
}

impl Item {
    pub(super) fn span(&self) -> Span {
        match self {
            Item::Value(value) => value.span,
            Item::Splat(mark, value)
            | Item::DoubleSplat(mark, value)
            | Item::BlockPass(mark, value) => value
                .as_ref()
                .map_or(mark.span, |value| mark.span.to(value.span)),
            Item::Forward(dots) => dots.span,
            Item::Pair(pair) => pair.0.span.to(pair.1.span),
        }
    }
}

/// What follows a method's name.
pub struct CallTail {
    args: Vec<Arg>,
    block: Option<BlockArg>,
    style: CallStyle,
    end: Span,
}

impl CallTail {
    fn empty(end: Span) -> CallTail {
        CallTail {
            args: Vec::new(),
            block: None,
            style: CallStyle::NoArguments,
            end,
        }
    }

    fn or_empty(tail: Option<Box<CallTail>>, name: Token) -> CallTail {
        tail.map_or_else(|| CallTail::empty(name.span), |tail| *tail)
    }
}

impl Builder<'_> {
    /// A bare name. Whether it is a local is settled once the whole tree stands.
    pub fn identifier(&mut self, name: Token) -> Expr {
        let tail = CallTail {
            style: CallStyle::Identifier,
            ..CallTail::empty(name.span)
        };
        self.build_call(None, self.ident(name), false, tail)
    }

    /// For `receiver.()`, `name` is the dot.
    pub fn call(
        &mut self,
        on: Option<(Expr, Token)>,
        name: Token,
        tail: Option<Box<CallTail>>,
    ) -> Expr {
        let safe = on
            .as_ref()
            .is_some_and(|(_, dot)| self.bytes(dot.span) == b"&.");
        let method = match self.bytes(name.span) {
            b"." | b"&." | b"::" => Ident {
                name: "call".into(),
                span: name.span,
            },
            _ => self.method_name(name),
        };
        self.build_call(
            on.map(|(receiver, _)| receiver),
            method,
            safe,
            CallTail::or_empty(tail, name),
        )
    }

    /// `!@` and `~@` are other spellings of `!` and `~`.
    pub(super) fn method_name(&self, token: Token) -> Ident {
        match &*self.spelling(token.span) {
            name @ ("!@" | "~@") => Ident {
                name: name[..1].into(),
                span: token.span,
            },
            _ => self.ident(token),
        }
    }

    fn build_call(
        &mut self,
        receiver: Option<Expr>,
        method: Ident,
        safe: bool,
        tail: CallTail,
    ) -> Expr {
        let CallTail {
            args,
            block,
            style,
            end,
        } = tail;
        let start = receiver
            .as_ref()
            .inspect(|receiver| self.check_value(receiver));
        let span = start.map_or(method.span, |receiver| receiver.span).to(end);
        let call = Call {
            receiver,
            name: method.name,
            name_span: method.span,
            args,
            block,
            safe,
            style,
        };
        self.node(ExprKind::Call(Box::new(call)), span)
    }

    pub fn index(
        &mut self,
        on: Expr,
        open: Token,
        items: Vec<Item>,
        close: Token,
        block: Option<Box<Block>>,
    ) -> Expr {
        let tail = self.arguments(items, CallStyle::Index, close.span);
        let tail = self.with_block(tail, block);
        self.build_call(
            Some(on),
            Ident {
                name: "[]".into(),
                span: open.span.to(close.span),
            },
            false,
            *tail,
        )
    }

    pub fn super_call(&mut self, word: Token, tail: Option<Box<CallTail>>) -> Expr {
        let CallTail {
            args,
            block,
            style,
            end,
        } = CallTail::or_empty(tail, word);
        let args = (style != CallStyle::NoArguments).then_some(args);
        self.node(
            ExprKind::Super(Box::new(Super { args, block })),
            word.span.to(end),
        )
    }

    pub fn yield_call(&mut self, word: Token, tail: Option<Box<CallTail>>) -> Expr {
        let (args, span) = self.blockless(word, tail);
        self.node(ExprKind::Yield(args), span)
    }

    fn blockless(&mut self, word: Token, tail: Option<Box<CallTail>>) -> (Vec<Arg>, Span) {
        let tail = CallTail::or_empty(tail, word);
        let span = word.span.to(tail.end);
        if tail.block.is_some() || matches!(tail.args.last(), Some(Arg::Forward(_))) {
            self.fail(span, "block argument should not be given");
        }
        (tail.args, span)
    }

    pub fn jump(&mut self, word: Token, tail: Option<Box<CallTail>>) -> Expr {
        let (args, span) = self.blockless(word, tail);
        let mut values = self.elements(args);
        let value = match &values[..] {
            [] => None,
            [only] if !matches!(only.kind, ExprKind::Splat(_)) => values.pop(),
            [first, ..] => {
                let span = Span {
                    start: first.span.start,
                    ..span
                };
                Some(self.node(ExprKind::Array(values), span))
            }
        };
        let kind = match self.bytes(word.span) {
            b"return" => ExprKind::Return,
            b"break" => ExprKind::Break,
            _ => ExprKind::Next,
        };
        self.node(kind(value.map(Box::new)), span)
    }

    pub fn only_block(&self, block: Box<Block>) -> Box<CallTail> {
        let end = block.span;
        Box::new(CallTail {
            block: Some(BlockArg::Literal(block)),
            ..CallTail::empty(end)
        })
    }

    pub fn with_block(
        &mut self,
        mut tail: Box<CallTail>,
        block: Option<Box<Block>>,
    ) -> Box<CallTail> {
        if let Some(block) = block {
            if tail.block.is_some() || matches!(tail.args.last(), Some(Arg::Forward(_))) {
                self.fail(
                    block.span,
                    "both block arg and actual block given; only one block is allowed",
                );
            }
            tail.end = block.span;
            tail.block = Some(BlockArg::Literal(block));
        }
        tail
    }

    /// `key: value`, or `key:`, which reads the variable or method of that name.
    pub fn labelled(&mut self, label: Token, value: Option<Expr>) -> Item {
        let Ident { name, span } = self.label_name(label);
        let value = value.unwrap_or_else(|| {
            if name.ends_with(['?', '!']) {
                self.fail(span, format!("identifier {name} is not valid to get"));
            }
            if starts_as_constant(&name) {
                self.constant(ConstantBase::Lexical, Token { span, ..label })
            } else {
                self.identifier(Token { span, ..label })
            }
        });
        Item::Pair(Box::new((
            symbol_named(self.bytes(span), label.span),
            value,
        )))
    }

    /// The operand of `*`, `**` or `&`, or else the anonymous parameter of that spelling.
    fn passed(&mut self, mark: Token, value: Option<Expr>) -> Expr {
        value
            .inspect(|value| self.check_operand(value))
            .unwrap_or_else(|| self.node(ExprKind::Local(self.name(mark)), mark.span))
    }

    fn hash_item(&mut self, item: Item) -> Option<HashItem> {
        match item {
            Item::Pair(pair) => {
                self.check_value(&pair.0);
                self.check_value(&pair.1);
                Some(HashItem::Pair(pair.0, pair.1))
            }
            Item::DoubleSplat(mark, value) => Some(HashItem::Splat(self.passed(mark, value))),
            _ => {
                self.fail(
                    item.span(),
                    "expected a `=>` between the hash key and value",
                );
                None
            }
        }
    }

    pub fn arguments(&mut self, items: Vec<Item>, style: CallStyle, end: Span) -> Box<CallTail> {
        let mut tail = CallTail {
            args: Vec::with_capacity(items.len()),
            block: None,
            style,
            end,
        };
        let is_alone = items.len() == 1;
        for item in items {
            let span = item.span();
            if tail.block.is_some() {
                self.fail(span, "unexpected argument after a block argument");
            }
            match (item, tail.args.last_mut()) {
                (_, Some(Arg::Forward(_))) => self.fail(span, "unexpected argument after `...`"),
                (Item::BlockPass(mark, value), _) => {
                    tail.block = Some(BlockArg::Pass(Box::new(self.passed(mark, value))))
                }
                (Item::Forward(_), _) => tail.args.push(Arg::Forward(span)),
                (Item::Value(_) | Item::Splat(..), Some(Arg::Keywords(..))) => self.fail(
                    span,
                    "unexpected positional argument after keyword arguments",
                ),
                (Item::Value(value), _) => {
                    self.check_value(&value);
                    if !is_alone {
                        self.check_not_command(&value);
                    }
                    tail.args.push(Arg::Positional(value));
                }
                (Item::Splat(mark, value), _) => {
                    tail.args.push(Arg::Splat(self.passed(mark, value)))
                }
                (item, Some(Arg::Keywords(pairs, whole))) => {
                    pairs.extend(self.hash_item(item));
                    *whole = whole.to(span);
                }
                (item, _) => tail
                    .args
                    .push(Arg::Keywords(Vec::from_iter(self.hash_item(item)), span)),
            }
        }
        Box::new(tail)
    }

    fn elements(&mut self, args: Vec<Arg>) -> Vec<Expr> {
        let element = |arg| match arg {
            Arg::Positional(value) => value,
            Arg::Splat(value) => {
                let span = value.span;
                self.node(ExprKind::Splat(Box::new(value)), span)
            }
            Arg::Keywords(items, span) => self.node(ExprKind::Hash(items), span),
            Arg::Forward(span) => self.node(ExprKind::Nil, span),
        };
        args.into_iter().map(element).collect()
    }

    /// A list of values and splats, as in an array or after `when`.
    pub(super) fn values(&mut self, items: Vec<Item>) -> Vec<Expr> {
        for item in &items {
            match item {
                Item::Value(value) => self.check_not_command(value),
                Item::BlockPass(..) | Item::Forward(_) => {
                    self.fail(item.span(), "block argument should not be given")
                }
                _ => {}
            }
        }
        let tail = self.arguments(items, CallStyle::Parens, Span::default());
        self.elements(tail.args)
    }

    pub fn array(&mut self, open: Token, items: Vec<Item>, close: Token) -> Expr {
        let values = self.values(items);
        self.node(ExprKind::Array(values), open.span.to(close.span))
    }

    pub fn bare_array(&mut self, first: Item, mut items: Vec<Item>) -> Expr {
        let span = first.span().to(items.last().unwrap_or(&first).span());
        items.insert(0, first);
        let values = self.values(items);
        self.node(ExprKind::Array(values), span)
    }

    pub fn hash(&mut self, open: Token, items: Vec<Item>, close: Token) -> Expr {
        let items = items
            .into_iter()
            .filter_map(|item| self.hash_item(item))
            .collect();
        self.node(ExprKind::Hash(items), open.span.to(close.span))
    }
}
