//! Leaving methods, and blocks in class bodies, to be lowered when they first run. See `runtime/exec/lazy_code.rs`.

use std::rc::Rc;

use super::scopes::LocalScope;
use super::{Lowerer, Unit};
use crate::eval::program::with_stack_for_text;
use crate::runtime::{Code, CodeKind, CodeSource, LazyCode};
use crate::syntax::ast::{Call, Def, Name};
use crate::syntax::{Source, Span, parts};

/// A shorter block takes hardly more room lowered than waiting.
const SHORTEST_WAITING_BLOCK: usize = 48;

impl CodeSource for Unit {
    fn source(&self) -> &Rc<Source> {
        &self.source
    }

    fn lower(self: Rc<Self>, span: Span, _: Option<&Code>) -> Rc<Code> {
        with_stack_for_text(span.range().len(), || {
            let def = parts::parse_def(&self.source, span, self.encoding.name());
            let def = def.expect("a `def` that stands alone parses as it did before");
            Lowerer::lower_def(self, &def, 0)
        })
    }
}

struct WaitingBlock {
    unit: Rc<Unit>,
    /// The name of the call that it is written on.
    site: Span,
    /// How many locals of the class body it can see.
    visible: usize,
}

impl CodeSource for WaitingBlock {
    fn source(&self) -> &Rc<Source> {
        &self.unit.source
    }

    fn lower(self: Rc<Self>, span: Span, outer: Option<&Code>) -> Rc<Code> {
        let (unit, outer) = (
            self.unit.clone(),
            outer.expect("a block has its outer code"),
        );
        let visible = outer.names[..self.visible].iter();
        let locals = visible.map(|name| Name::from(name.text())).collect();
        with_stack_for_text(span.range().len(), || {
            let block = parts::parse_block(&unit.source, span, locals, unit.encoding.name());
            let block = block.expect("a block that stands alone parses as it did before");
            let mut lowerer = Lowerer {
                unit,
                scope: LocalScope::of_running(outer),
                outer: Vec::new(),
                level: 0,
            };
            lowerer.block_code(&block, self.site, false)
        })
    }
}

impl Lowerer {
    /// The code of a `def`, left for its first call where that is possible. One inside another is lowered with it,
    /// so that nested ones are not read again and again. Coverage has counted on the tree that it was shown.
    pub(super) fn method(&self, def: &Def) -> Rc<LazyCode> {
        let mut scopes = self.outer.iter().chain([&self.scope]);
        let waits = self.unit.probes.is_none()
            && !scopes.any(|scope| scope.kind == CodeKind::Method)
            && parts::def_stands_alone(&self.unit.source, def);
        let lowered = (!waits).then(|| Self::lower_def(self.unit.clone(), def, self.level));
        LazyCode::new(self.unit.clone(), def.span, lowered)
    }

    /// The block of a call, if it can wait. Such a block of a class body is often only stored, as a rule or a hook.
    pub(super) fn waiting_block(&self, call: &Call) -> Option<Rc<LazyCode>> {
        if self.scope.kind != CodeKind::Class || self.unit.probes.is_some() {
            return None;
        }
        let (span, visible) = parts::block_standing_alone(&self.unit.source, call)?;
        let block = WaitingBlock {
            unit: self.unit.clone(),
            site: call.name_span,
            visible,
        };
        (span.range().len() >= SHORTEST_WAITING_BLOCK)
            .then(|| LazyCode::new(Rc::new(block), span, None))
    }
}
