//! The locals of the body that is being lowered, and of those around it.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Lowerer;
use crate::eval::nodes::operand::Operand;
use crate::eval::nodes::variables::set_local;
use crate::runtime::{Code, CodeKind, Exec, NodeRef, Sym, sym};
use crate::syntax::Span;

pub(super) struct LocalScope {
    pub kind: CodeKind,
    pub label: Rc<str>,
    pub block_depth: u32,
    pub names: Vec<Sym>,
    slots: FxHashMap<Sym, usize>,
    /// The slots below this are parameters, or names inside destructured ones.
    pub argument_slots: usize,
    /// Those of them that the body assigns.
    pub assigned_arguments: Vec<usize>,
    pub block_slot: Option<usize>,
    /// Whether the code already runs, as around an `eval`, so that it cannot take more slots.
    pub is_running: bool,
    /// Whether it is written as `-> { }`.
    pub is_lambda: bool,
    pub in_loop: bool,
    pub has_redo: bool,
    pub statements: Vec<(NodeRef, Span)>,
    pub writes: Vec<NodeRef>,
    temporaries: Vec<usize>,
    temporaries_in_use: usize,
}

impl LocalScope {
    pub fn new(kind: CodeKind, label: Rc<str>, block_depth: u32) -> Self {
        Self {
            kind,
            label,
            block_depth,
            names: Vec::new(),
            slots: FxHashMap::default(),
            argument_slots: 0,
            assigned_arguments: Vec::new(),
            block_slot: None,
            is_running: false,
            is_lambda: false,
            in_loop: false,
            has_redo: false,
            statements: Vec::new(),
            writes: Vec::new(),
            temporaries: Vec::new(),
            temporaries_in_use: 0,
        }
    }

    pub fn of_running(code: &Code) -> Self {
        let mut scope = Self::new(code.kind, code.label.clone(), code.block_depth);
        code.names.iter().for_each(|&name| _ = scope.add_slot(name));
        Self {
            is_running: true,
            ..scope
        }
    }

    /// A new slot. If the name is taken, it goes on meaning the earlier one.
    pub fn add_slot(&mut self, name: Sym) -> usize {
        self.slots.entry(name).or_insert(self.names.len());
        self.names.push(name);
        self.names.len() - 1
    }

    pub fn add_hidden_slot(&mut self) -> usize {
        self.names.push(sym!("%"));
        self.names.len() - 1
    }

    pub fn declare(&mut self, name: Sym) -> usize {
        self.slots
            .get(&name)
            .copied()
            .unwrap_or_else(|| self.add_slot(name))
    }
}

impl Lowerer {
    /// How many blocks out a local is, and its slot.
    pub(super) fn resolve(&mut self, name: &str) -> (usize, usize) {
        let name = Sym::new(name);
        let mut scopes = std::iter::once(&self.scope)
            .chain(self.outer.iter().rev())
            .enumerate();
        let found = scopes.find_map(|(depth, scope)| Some((depth, *scope.slots.get(&name)?)));
        found.unwrap_or_else(|| (0, self.scope.add_slot(name)))
    }

    pub(super) fn scope_at(&mut self, depth: usize) -> &mut LocalScope {
        let count = self.outer.len();
        if depth == 0 {
            &mut self.scope
        } else {
            &mut self.outer[count - depth]
        }
    }

    /// `resolve`, for a local that is about to be assigned.
    pub(super) fn resolve_for_writing(&mut self, name: &str) -> (usize, usize) {
        let (depth, slot) = self.resolve(name);
        let scope = self.scope_at(depth);
        if slot < scope.argument_slots && !scope.assigned_arguments.contains(&slot) {
            scope.assigned_arguments.push(slot);
        }
        (depth, slot)
    }

    /// The place of a local, if it is a block parameter.
    pub(super) fn as_block_parameter(&mut self, name: &str) -> Option<(usize, usize)> {
        let (depth, slot) = self.resolve(name);
        (self.scope_at(depth).block_slot == Some(slot)).then_some((depth, slot))
    }

    /// Lowers something that may take temporary slots, which are free again after it.
    pub(super) fn with_temporaries<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.scope.temporaries_in_use;
        let result = lower(self);
        self.scope.temporaries_in_use = before;
        result
    }

    pub(super) fn temporary(&mut self) -> usize {
        let scope = &mut self.scope;
        if scope.temporaries_in_use == scope.temporaries.len() {
            let slot = scope.add_hidden_slot();
            scope.temporaries.push(slot);
        }
        scope.temporaries_in_use += 1;
        scope.temporaries[scope.temporaries_in_use - 1]
    }

    /// An operand that can be duplicated and that gives what `operand` gave when `setup` ran.
    /// If `settled`, nothing runs meanwhile that could assign a variable.
    pub(super) fn pin(
        &mut self,
        operand: Operand,
        settled: bool,
        setup: &mut Vec<Exec>,
    ) -> Operand {
        match operand {
            Operand::This | Operand::Constant(_) => operand,
            Operand::Local(_) | Operand::Outer { .. } if settled => operand,
            _ => {
                let slot = self.temporary();
                setup.push(set_local(0, slot, operand, false));
                Operand::Local(slot)
            }
        }
    }
}
