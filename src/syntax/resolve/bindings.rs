//! What declares a local: targets, parameters and patterns, and the use of `it` and `_1`.

use rustc_hash::FxHashSet;

use super::Resolver;
use crate::syntax::ast::*;
use crate::syntax::source::Span;

type Names = FxHashSet<Name>;

/// What a block has used of `it` and `_1` to `_9`.
pub(super) struct ImplicitParams {
    has_written: bool,
    uses_it: bool,
    highest_numbered: u8,
    numbered_outside: bool,
    numbered_inside: bool,
}

impl ImplicitParams {
    pub fn new(params: &Params, outer: Option<&ImplicitParams>) -> ImplicitParams {
        ImplicitParams {
            has_written: params.style == ParamStyle::Written,
            uses_it: false,
            highest_numbered: 0,
            numbered_outside: outer
                .is_some_and(|outer| outer.highest_numbered > 0 || outer.numbered_outside),
            numbered_inside: false,
        }
    }

    /// Gives the block the parameters that it used.
    pub fn apply(self, block: &mut Block, outer: Option<&mut ImplicitParams>) {
        if let Some(outer) = outer {
            outer.numbered_inside |= self.highest_numbered > 0 || self.numbered_inside;
        }
        let (style, names): (_, Vec<Name>) = match self.highest_numbered {
            0 if self.uses_it => (ParamStyle::It, vec![IT_PARAMETER.into()]),
            0 => return,
            highest => (
                ParamStyle::Numbered,
                (1..=highest).map(|n| format!("_{n}").into()).collect(),
            ),
        };
        let param = |name: &Name| {
            Param::Named(Ident {
                name: name.clone(),
                span: block.span,
            })
        };
        block.params.required = names.iter().map(param).collect();
        block.params.style = style;
        block.scope.locals.splice(..0, names);
    }

    fn use_numbered(&mut self, number: u8) -> Option<&'static str> {
        self.highest_numbered = self.highest_numbered.max(number);
        let conflicts = [
            (
                self.has_written,
                "numbered parameters are not allowed when an ordinary parameter is defined",
            ),
            (
                self.uses_it,
                "numbered parameters are not allowed when 'it' is already used",
            ),
            (
                self.numbered_outside,
                "numbered parameter is already used in outer block",
            ),
            (
                self.numbered_inside,
                "numbered parameter is already used in inner block",
            ),
        ];
        conflicts
            .into_iter()
            .find_map(|(holds, message)| holds.then_some(message))
    }

    fn use_it(&mut self) -> Option<&'static str> {
        self.uses_it = true;
        if self.has_written {
            return Some("'it' is not allowed when an ordinary parameter is defined");
        }
        (self.highest_numbered > 0)
            .then_some("'it' is not allowed when a numbered parameter is already used")
    }
}

fn parameter_number(name: &str) -> Option<u8> {
    match name.as_bytes() {
        [b'_', digit @ b'1'..=b'9'] => Some(digit - b'0'),
        _ => None,
    }
}

fn each_target(targets: &mut Targets) -> impl Iterator<Item = &mut Target> {
    targets
        .before
        .iter_mut()
        .chain(targets.rest.iter_mut().flatten())
        .chain(&mut targets.after)
}

impl Resolver<'_> {
    /// The local that a bare name reads, if it is not a call.
    pub(super) fn local_named(&mut self, name: &Name, span: Span) -> Option<Name> {
        let (local, conflict) = match (&mut self.implicit, parameter_number(name)) {
            (Some(implicit), Some(number)) => (name.clone(), implicit.use_numbered(number)),
            _ if self.locals.sees(name) => (name.clone(), None),
            (Some(implicit), _) if &**name == "it" => (IT_PARAMETER.into(), implicit.use_it()),
            _ => return None,
        };
        if let Some(message) = conflict {
            self.fail(span, message);
        }
        Some(local)
    }

    pub(super) fn check_not_numbered(&mut self, name: &str, span: Span) {
        if parameter_number(name).is_some() {
            self.fail(span, format!("{name} is reserved for numbered parameters"));
        }
    }

    pub(super) fn declare(&mut self, name: &str, span: Span) {
        self.check_not_numbered(name, span);
        self.locals.declare(name);
    }

    pub(super) fn target(&mut self, target: &mut Target) {
        match &mut target.kind {
            TargetKind::Local(name) => self.declare(name, target.span),
            TargetKind::InstanceVar(_) | TargetKind::ClassVar(_) | TargetKind::Global(_) => {}
            TargetKind::Constant(constant) => {
                if self.context.in_def {
                    self.fail(target.span, "dynamic constant assignment");
                }
                self.constant_base(constant);
            }
            TargetKind::Attribute { receiver, .. } => self.visit(receiver),
            TargetKind::Index { receiver, args } => {
                self.visit(receiver);
                self.call_tail(args, &mut None);
            }
            TargetKind::Multiple(targets) => {
                each_target(targets).for_each(|target| self.target(target))
            }
        }
    }

    /// Declares the parameters and gives their names.
    pub(super) fn params(&mut self, params: &mut Params) -> Names {
        let mut names = Names::default();
        self.plain_params(&mut params.required, &mut names);
        for param in &mut params.optional {
            self.declare_params([&param.ident], &mut names);
            self.visit(&mut param.default);
        }
        self.declare_params(&params.rest, &mut names);
        self.plain_params(&mut params.post, &mut names);
        for param in &mut params.keywords {
            self.declare_params([&param.ident], &mut names);
            self.visit_all(&mut param.default);
        }
        let last = params
            .keyword_rest
            .iter()
            .chain(&params.block)
            .chain(&params.block_locals);
        self.declare_params(last, &mut names);
        names
    }

    fn plain_params(&mut self, params: &mut [Param], names: &mut Names) {
        for param in params {
            match param {
                Param::Named(ident) => self.declare_params([&*ident], names),
                Param::Destructure(targets, _) => self.destructured_params(targets, names),
            }
        }
    }

    fn destructured_params(&mut self, targets: &mut Targets, names: &mut Names) {
        for target in each_target(targets) {
            match &mut target.kind {
                TargetKind::Local(name) => self.declare_params(
                    [&Ident {
                        name: name.clone(),
                        span: target.span,
                    }],
                    names,
                ),
                TargetKind::Multiple(inner) => self.destructured_params(inner, names),
                _ => {}
            }
        }
    }

    fn declare_params<'i>(
        &mut self,
        idents: impl IntoIterator<Item = &'i Ident>,
        names: &mut Names,
    ) {
        for Ident { name, span } in idents {
            self.check_not_numbered(name, *span);
            self.locals.declare_here(name.clone());
            if !names.insert(name.clone()) && !name.starts_with('_') {
                self.fail(*span, "duplicated argument name");
            }
        }
    }

    pub(super) fn top_pattern(&mut self, pattern: &mut Pattern) {
        self.pattern(
            pattern,
            &mut Bound {
                names: Names::default(),
                in_alternative: false,
            },
        );
    }

    fn pattern(&mut self, pattern: &mut Pattern, bound: &mut Bound) {
        match &mut pattern.kind {
            PatternKind::Value(value) => {
                self.visit(value);
                // Only a pinned name is still a call after that.
                if let ExprKind::Call(call) = &value.kind {
                    self.fail(value.span, format!("{}: no such local variable", call.name));
                }
            }
            PatternKind::Bind(name) => self.bind(
                Some(&Ident {
                    name: name.clone(),
                    span: pattern.span,
                }),
                bound,
            ),
            PatternKind::Capture(inner, ident) => {
                self.pattern(inner, bound);
                self.bind(Some(ident), bound);
            }
            PatternKind::Alternatives(list) => {
                let outer = std::mem::replace(&mut bound.in_alternative, true);
                self.patterns(list, bound);
                bound.in_alternative = outer;
            }
            PatternKind::Array(array) => {
                self.patterns(&mut array.before, bound);
                self.bind(array.rest.as_ref().and_then(Option::as_ref), bound);
                self.patterns(&mut array.after, bound);
            }
            PatternKind::Find(find) => {
                self.bind(find.before.as_ref(), bound);
                self.patterns(&mut find.middle, bound);
                self.bind(find.after.as_ref(), bound);
            }
            PatternKind::Hash(hash) => {
                hash.pairs
                    .iter_mut()
                    .for_each(|(_, value)| self.pattern(value, bound));
                if let Some(HashPatternRest::Bind(ident)) = &hash.rest {
                    self.bind(Some(ident), bound);
                }
            }
        }
    }

    fn patterns(&mut self, list: &mut [Pattern], bound: &mut Bound) {
        list.iter_mut()
            .for_each(|pattern| self.pattern(pattern, bound));
    }

    fn bind(&mut self, ident: Option<&Ident>, bound: &mut Bound) {
        let Some(Ident { name, span }) = ident else {
            return;
        };
        self.declare(name, *span);
        if name.starts_with('_') {
            return;
        }
        if !bound.names.insert(name.clone()) {
            self.fail(*span, "duplicated variable name");
        } else if bound.in_alternative {
            self.fail(
                *span,
                format!("illegal variable in alternative pattern ({name})"),
            );
        }
    }
}

/// The names that one pattern has bound so far.
struct Bound {
    names: Names,
    in_alternative: bool,
}
