//! Methods, blocks, classes and their parameters. The lists of locals are filled in later.

use std::rc::Rc;

use super::{Builder, TargetItem};
use crate::syntax::ast::*;
use crate::syntax::source::Span;
use crate::syntax::token::Token;
use crate::text::identifiers::{is_word_byte, starts_as_constant};

pub enum ParamItem {
    Required(Token),
    Destructure(Box<Targets>, Span),
    Optional(Token, Expr),
    Rest(Token, Option<Token>),
    Keyword(Token, Option<Expr>),
    KeywordRest(Token, Option<Token>),
    NoKeywords(Token),
    Block(Token, Option<Token>),
    Forward(Token),
}

/// The parts of a parameter list, in the order that they must come in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    Required,
    Optional,
    Rest,
    Post,
    Keywords,
    KeywordRest,
    Block,
}

impl ParamItem {
    fn span(&self) -> Span {
        use ParamItem::*;
        match self {
            Destructure(_, span) => *span,
            Required(first)
            | Optional(first, _)
            | Rest(first, _)
            | Keyword(first, _)
            | KeywordRest(first, _)
            | NoKeywords(first)
            | Block(first, _)
            | Forward(first) => first.span,
        }
    }

    fn stage(&self, reached: Stage) -> Stage {
        use ParamItem::*;
        match self {
            Required(_) | Destructure(..) if reached == Stage::Required => Stage::Required,
            Required(_) | Destructure(..) => Stage::Post,
            Optional(..) => Stage::Optional,
            Rest(..) | Forward(_) => Stage::Rest,
            Keyword(..) => Stage::Keywords,
            KeywordRest(..) | NoKeywords(_) => Stage::KeywordRest,
            Block(..) => Stage::Block,
        }
    }
}

fn scope(body: Expr) -> Scope {
    Scope {
        locals: Vec::new(),
        body,
    }
}

impl Builder<'_> {
    pub fn params(
        &mut self,
        open: Token,
        items: Option<Vec<ParamItem>>,
        comma: Option<Token>,
        block_locals: Option<Vec<Token>>,
        close: Token,
    ) -> Box<Params> {
        let mut params = Box::new(Params {
            block_locals: block_locals
                .into_iter()
                .flatten()
                .map(|name| self.ident(name))
                .collect(),
            trailing_comma: comma.is_some(),
            style: ParamStyle::Written,
            span: open.span.to(close.span),
            ..Params::default()
        });
        let mut reached = Stage::Required;
        for item in items.into_iter().flatten() {
            let stage = item.stage(reached);
            let is_single = matches!(stage, Stage::Rest | Stage::KeywordRest | Stage::Block);
            if matches!(item, ParamItem::Forward(_)) && params.rest.is_some() {
                self.fail(item.span(), "... after rest argument");
            } else if stage == Stage::Rest && params.rest.is_some() {
                self.fail(item.span(), "unexpected multiple `*` splat parameters");
            } else if stage < reached || (stage == reached && is_single) || params.forwards {
                self.fail(item.span(), "unexpected parameter order");
            }
            reached = stage;
            self.add_param(&mut params, item, stage);
        }
        let allows_comma = self.bytes(open.span) == b"|"
            && reached == Stage::Required
            && !params.required.is_empty();
        if let Some(comma) = comma.filter(|_| !allows_comma) {
            self.fail(comma.span, "unexpected `,` in parameters");
        }
        params
    }

    fn add_param(&mut self, params: &mut Params, item: ParamItem, stage: Stage) {
        let plain = if stage == Stage::Required {
            &mut params.required
        } else {
            &mut params.post
        };
        match item {
            ParamItem::Required(name) => plain.push(Param::Named(self.ident(name))),
            ParamItem::Destructure(targets, span) => plain.push(Param::Destructure(targets, span)),
            ParamItem::Optional(name, default) => params.optional.push(OptionalParam {
                ident: self.ident(name),
                default,
            }),
            ParamItem::Keyword(label, default) => {
                let ident = self.label_name(label);
                if starts_as_constant(&ident.name) {
                    self.fail(
                        ident.span,
                        "invalid formal argument; formal argument cannot be a constant",
                    );
                } else if ident.name.ends_with(['?', '!']) {
                    self.fail(
                        ident.span,
                        "invalid formal argument; formal argument must be a local variable",
                    );
                }
                params.keywords.push(KeywordParam { ident, default });
            }
            // An anonymous parameter is named by its mark.
            ParamItem::Rest(mark, name) => params.rest = Some(self.ident(name.unwrap_or(mark))),
            ParamItem::KeywordRest(mark, name) => {
                params.keyword_rest = Some(self.ident(name.unwrap_or(mark)))
            }
            ParamItem::Block(mark, name) => params.block = Some(self.ident(name.unwrap_or(mark))),
            ParamItem::NoKeywords(word) => {
                self.check_nil(word);
                params.no_keywords = true;
            }
            ParamItem::Forward(dots) => {
                let anonymous = |name: &str| {
                    Some(Ident {
                        name: name.into(),
                        span: dots.span,
                    })
                };
                params.rest = anonymous(ANONYMOUS_REST);
                params.keyword_rest = anonymous(ANONYMOUS_KEYWORD_REST);
                params.block = anonymous(ANONYMOUS_BLOCK);
                params.forwards = true;
            }
        }
    }

    pub(super) fn check_nil(&mut self, word: Token) {
        if self.bytes(word.span) != b"nil" {
            self.fail(word.span, "expected a name or `nil` after `**`");
        }
    }

    pub fn destructure(&mut self, open: Token, items: Vec<ParamItem>, close: Token) -> ParamItem {
        let mut targets = Vec::new();
        for item in items {
            let local = |name: Token| Target {
                kind: TargetKind::Local(self.name(name)),
                span: name.span,
            };
            match item {
                ParamItem::Required(name) => targets.push(TargetItem::One(local(name))),
                ParamItem::Rest(star, name) => {
                    targets.push(TargetItem::Splat(star.span, name.map(local)))
                }
                ParamItem::Destructure(inner, span) => targets.push(TargetItem::One(Target {
                    kind: TargetKind::Multiple(inner),
                    span,
                })),
                _ => self.fail(
                    item.span(),
                    "only names and `*` can stand in a destructuring parameter",
                ),
            }
        }
        ParamItem::Destructure(self.target_list(targets), open.span.to(close.span))
    }

    pub fn block(
        &mut self,
        open: Token,
        params: Option<Box<Params>>,
        body: Expr,
        close: Token,
    ) -> Box<Block> {
        let params = params.map(|params| *params).unwrap_or_default();
        Box::new(Block {
            outer_locals: None,
            params,
            scope: scope(body),
            span: open.span.to(close.span),
        })
    }

    pub fn lambda(
        &mut self,
        arrow: Token,
        params: Option<Box<Params>>,
        mut block: Box<Block>,
    ) -> Expr {
        if block.params.style == ParamStyle::Written {
            self.fail(block.params.span, "a lambda's parameters go after its `->`");
        }
        let span = arrow.span.to(block.span);
        block.params = params.map(|params| *params).unwrap_or_default();
        block.span = span;
        self.node(ExprKind::Lambda(block), span)
    }

    pub fn def_header(
        &mut self,
        word: Token,
        singleton: Option<Expr>,
        name: Token,
        params: Option<Box<Params>>,
    ) -> Box<Def> {
        if let Some(object) = singleton.as_ref().filter(|object| is_literal(object)) {
            self.fail(object.span, "cannot define singleton method for literals");
        }
        let params = params.map(|params| *params).unwrap_or_default();
        if let Some(local) = params.block_locals.first() {
            self.fail(local.span, "unexpected `;` in a method's parameters");
        }
        let Ident {
            name,
            span: name_span,
        } = self.method_name(name);
        let scope = scope(Expr::new(ExprKind::Nil, name_span));
        Box::new(Def {
            singleton,
            name,
            name_span,
            params,
            scope,
            span: word.span,
        })
    }

    pub fn def(&mut self, mut def: Box<Def>, body: Expr, end: Token) -> Expr {
        let span = def.span.to(end.span);
        (def.scope.body, def.span) = (body, span);
        self.node(ExprKind::Def(def.into()), span)
    }

    pub fn endless_def(&mut self, def: Box<Def>, body: Expr, end: Token) -> Expr {
        if def
            .name
            .strip_suffix('=')
            .is_some_and(|stem| stem == "[]" || stem.bytes().all(is_word_byte))
        {
            let message = "invalid method name; a setter method cannot be defined in an endless method definition";
            self.fail(def.name_span, message);
        }
        self.def(def, body, end)
    }

    fn class_path(&mut self, path: Expr) -> Box<Constant> {
        let ExprKind::Constant(constant) = path.kind else {
            self.fail(path.span, "class/module name must be CONSTANT");
            return Box::new(Constant {
                base: ConstantBase::Lexical,
                name: "".into(),
                name_span: path.span,
            });
        };
        constant
    }

    pub fn class(
        &mut self,
        word: Token,
        path: Expr,
        superclass: Option<Expr>,
        body: Expr,
        end: Token,
    ) -> Expr {
        let (path, superclass) = (self.class_path(path), superclass.map(Box::new));
        self.node(
            ExprKind::Class {
                path,
                superclass,
                body: Rc::new(scope(body)),
            },
            word.span.to(end.span),
        )
    }

    pub fn module(&mut self, word: Token, path: Expr, body: Expr, end: Token) -> Expr {
        let path = self.class_path(path);
        self.node(
            ExprKind::Module {
                path,
                body: Rc::new(scope(body)),
            },
            word.span.to(end.span),
        )
    }

    pub fn singleton_class(&mut self, word: Token, object: Expr, body: Expr, end: Token) -> Expr {
        let kind = ExprKind::SingletonClass {
            object: Box::new(object),
            body: Rc::new(scope(body)),
        };
        self.node(kind, word.span.to(end.span))
    }

    pub fn alias(&mut self, word: Token, new: Expr, old: Expr) -> Expr {
        let span = word.span.to(old.span);
        self.node(
            ExprKind::Alias {
                new: Box::new(new),
                old: Box::new(old),
            },
            span,
        )
    }

    pub fn alias_global(&mut self, word: Token, new: Token, old: Token) -> Expr {
        let span = word.span.to(old.span);
        let fault = match (self.bytes(new.span), self.bytes(old.span)) {
            ([b'$', ..], [b'$', b'1'..=b'9', ..]) => {
                Some("can't make alias for the number variables")
            }
            ([b'$', ..], [b'$', ..]) => None,
            _ => Some("expected a bare word, symbol, constant, or global variable"),
        };
        if let Some(fault) = fault {
            self.fail(
                span,
                format!("invalid argument being passed to `alias`; {fault}"),
            );
        }
        self.node(
            ExprKind::AliasGlobal {
                new: self.name(new),
                old: self.name(old),
            },
            span,
        )
    }

    pub fn undef(&mut self, word: Token, names: Vec<Expr>) -> Expr {
        let span = names
            .last()
            .map_or(word.span, |last| word.span.to(last.span));
        self.node(ExprKind::Undef(names), span)
    }
}

fn is_literal(expr: &Expr) -> bool {
    use ExprKind::*;
    match &expr.kind {
        Paren(inner) => is_literal(inner),
        Integer(_) | BigInteger(_) | Float(_) | Rational(_) | Imaginary(_) | Str(_) | Symbol(_)
        | Shell(_) | Regexp(_) | Array(_) | Lambda(_) | File | Line | Encoding => true,
        _ => false,
    }
}
