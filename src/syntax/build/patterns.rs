//! The patterns of `case`/`in`, `in` and `=>`.

use rustc_hash::FxHashSet;

use super::Builder;
use crate::syntax::ast::*;
use crate::syntax::source::Span;
use crate::syntax::token::Token;
use crate::text::identifiers::is_local_name;

/// How many `=> name` may follow one pattern. Each nests it a level deeper.
const MAX_CAPTURES: usize = 16;

pub enum PatternItem {
    One(Pattern),
    Rest(Token, Option<Token>),
    Pair(Ident, Option<Pattern>),
    KeywordRest(Token, Option<Token>),
    NoKeywords(Token),
}

/// The items between brackets, and whether a comma follows them.
type PatternList = (Vec<PatternItem>, bool);

impl PatternItem {
    fn span(&self) -> Span {
        match self {
            PatternItem::One(pattern) => pattern.span,
            PatternItem::Rest(mark, name) | PatternItem::KeywordRest(mark, name) => {
                mark.span.to(name.unwrap_or(*mark).span)
            }
            PatternItem::Pair(key, value) => value
                .as_ref()
                .map_or(key.span, |value| key.span.to(value.span)),
            PatternItem::NoKeywords(word) => word.span,
        }
    }
}

impl Builder<'_> {
    pub fn pattern(&mut self, mut alternatives: Vec<Pattern>, captures: Vec<Token>) -> Pattern {
        let mut pattern = match &alternatives[..] {
            [first, .., last] => Pattern {
                span: first.span.to(last.span),
                kind: PatternKind::Alternatives(alternatives),
            },
            _ => alternatives.swap_remove(0),
        };
        if let Some(excess) = captures.get(MAX_CAPTURES) {
            self.fail(
                excess.span,
                format!("a pattern can be given at most {MAX_CAPTURES} names"),
            );
        }
        for &name in captures.iter().take(MAX_CAPTURES) {
            let span = pattern.span.to(name.span);
            pattern = Pattern {
                kind: PatternKind::Capture(Box::new(pattern), self.ident(name)),
                span,
            };
        }
        pattern
    }

    pub fn bind_pattern(&self, name: Token) -> Pattern {
        Pattern {
            kind: PatternKind::Bind(self.name(name)),
            span: name.span,
        }
    }

    pub fn value_pattern(&self, value: Expr) -> Pattern {
        Pattern {
            span: value.span,
            kind: PatternKind::Value(Box::new(value)),
        }
    }

    pub fn pattern_key(&mut self, key: Expr) -> Ident {
        if let ExprKind::Symbol(parts) = &key.kind
            && let [StrPart::Text { bytes, .. }] = &parts[..]
        {
            return Ident {
                name: String::from_utf8_lossy(bytes).into(),
                span: key.span,
            };
        }
        self.fail(key.span, "symbol literal with interpolation is not allowed");
        Ident {
            name: "".into(),
            span: key.span,
        }
    }

    /// A pattern with no brackets around it.
    pub fn top_pattern(&mut self, mut items: Vec<PatternItem>, comma: Option<Token>) -> Pattern {
        if let ([PatternItem::One(_)], None) = (&items[..], comma)
            && let Some(PatternItem::One(pattern)) = items.pop()
        {
            return pattern;
        }
        let span = items
            .iter()
            .map(PatternItem::span)
            .reduce(Span::to)
            .unwrap_or_default();
        self.list_pattern(span, None, (items, comma.is_some()))
    }

    /// An array or hash pattern, as its first item decides.
    pub fn list_pattern(
        &mut self,
        span: Span,
        constant: Option<Expr>,
        list: PatternList,
    ) -> Pattern {
        match list.0.first() {
            None | Some(PatternItem::One(_) | PatternItem::Rest(..)) => {
                self.array_pattern(span, constant, list)
            }
            Some(_) => self.hash_pattern(span, constant, list.0),
        }
    }

    pub fn array_pattern(
        &mut self,
        span: Span,
        constant: Option<Expr>,
        list: PatternList,
    ) -> Pattern {
        let (items, trailing_comma) = list;
        let (mut before, mut rest, mut after) = (Vec::new(), None, Vec::new());
        let count = items.len();
        for (index, item) in items.into_iter().enumerate() {
            match (item, rest.clone()) {
                (PatternItem::One(pattern), None) => before.push(pattern),
                (PatternItem::One(pattern), Some(_)) => after.push(pattern),
                (PatternItem::Rest(_, name), None) => {
                    rest = Some(name.map(|name| self.ident(name)))
                }
                (PatternItem::Rest(_, name), Some(first))
                    if before.is_empty() && !after.is_empty() && index + 1 == count =>
                {
                    let last = name.map(|name| self.ident(name));
                    let find = FindPattern {
                        constant,
                        before: first,
                        middle: after,
                        after: last,
                    };
                    return Pattern {
                        kind: PatternKind::Find(Box::new(find)),
                        span,
                    };
                }
                (item @ PatternItem::Rest(..), _) => {
                    self.fail(item.span(), "unexpected rest pattern")
                }
                (item, _) => self.fail(
                    item.span(),
                    "unexpected key in an array pattern; put braces around it",
                ),
            }
        }
        let rest = rest.or(trailing_comma.then_some(None));
        Pattern {
            kind: PatternKind::Array(Box::new(ArrayPattern {
                constant,
                before,
                rest,
                after,
            })),
            span,
        }
    }

    pub fn hash_pattern(
        &mut self,
        span: Span,
        constant: Option<Expr>,
        items: Vec<PatternItem>,
    ) -> Pattern {
        let mut hash = Box::new(HashPattern {
            constant,
            pairs: Vec::new(),
            rest: None,
        });
        let mut keys = FxHashSet::default();
        for item in items {
            if hash.rest.is_some() {
                self.fail(item.span(), "unexpected pattern after `**`");
            }
            match item {
                PatternItem::Pair(key, value) => {
                    if !keys.insert(key.name.clone()) {
                        self.fail(key.span, "duplicated key name");
                    }
                    if value.is_none() && !is_local_name(&key.name) {
                        self.fail(key.span, "key must be valid as local variables");
                    }
                    let bind = || Pattern {
                        kind: PatternKind::Bind(key.name.clone()),
                        span: key.span,
                    };
                    let value = value.unwrap_or_else(bind);
                    hash.pairs.push((key, value));
                }
                PatternItem::KeywordRest(_, None) => hash.rest = Some(HashPatternRest::Anything),
                PatternItem::KeywordRest(_, Some(name)) => {
                    hash.rest = Some(HashPatternRest::Bind(self.ident(name)))
                }
                PatternItem::NoKeywords(word) => {
                    self.check_nil(word);
                    hash.rest = Some(HashPatternRest::Nothing);
                }
                _ => self.fail(
                    item.span(),
                    "expected a label as the key in the hash pattern",
                ),
            }
        }
        Pattern {
            kind: PatternKind::Hash(hash),
            span,
        }
    }
}
