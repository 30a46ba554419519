//! Why an error happened, where that can be seen. Each file is a family of rules.
//!
//! A rule reads names, the tree and values at hand. It runs none of the program's code, and gives
//! nothing when it is unsure: a wrong hint is worse than none.

mod arguments;
mod control;
mod culprits;
mod definitions;
mod files;
mod frozen;
mod habits;
mod input;
mod keys;
mod libraries;
mod names;
mod origins;
mod results;
mod scopes;
mod spelling;
mod variables;

use super::frames::TraceFrame;
use super::operands::Operand;
use super::snippet::Mark;
use super::text::clip;
use super::tree::{Node, Tree};
use super::values::Renderer;
use crate::runtime::{Core, Env, Fault, Sym, Value, Vm, sym};
use crate::syntax::Span;
use crate::syntax::ast::{Arg, Call, ExprKind};

pub use origins::{Provenance, provenance};

/// The rules, surest first. The first that has something to say is heard.
const RULES: &[fn(&mut Scene) -> Option<Hint>] = &[
    control::recursion,
    control::deadlock,
    control::no_block,
    control::orphaned_jump,
    frozen::literal,
    definitions::private_method,
    arguments::refused_call,
    input::argument_read_as_file,
    scopes::hidden_accessor,
    keys::missing_key,
    variables::never_assigned,
    results::each_for_map,
    input::numeric_text,
    habits::joined_to_text,
    habits::text_as_list,
    culprits::elements,
    culprits::bad_byte,
    habits::increment,
    definitions::defined_below,
    names::sure_slip,
    scopes::out_of_sight,
    definitions::class_or_instance,
    libraries::not_loaded,
    files::misspelt_feature,
    libraries::not_installed,
    names::member,
    names::method_or_local,
    names::constant,
];

/// The rules that also speak of what Ruby code raises, since they know the error's kind and not only its class.
const RULES_FOR_RAISED: &[fn(&mut Scene) -> Option<Hint>] = &[
    culprits::data,
    libraries::disallowed_class,
    files::not_found,
];

pub struct Hint {
    pub help: String,
    /// Other places that explain the error.
    pub marks: Vec<Mark>,
}

impl Hint {
    fn new(help: impl Into<String>) -> Self {
        Self {
            help: help.into(),
            marks: Vec::new(),
        }
    }

    fn with(mut self, mark: impl Into<Option<Mark>>) -> Self {
        self.marks.extend(mark.into());
        self
    }
}

/// All that a rule may look at.
pub struct Scene<'a, 'v> {
    pub vm: &'v mut Vm,
    pub renderer: &'v mut Renderer,
    pub exception: &'a Value,
    pub frames: &'a [TraceFrame],
    /// The position of the frame that the snippet shows, with its variables, its source and the failing expression.
    pub position: usize,
    pub env: &'a Env,
    pub tree: &'a Tree<'a>,
    pub node: Node<'a>,
    pub operands: Vec<Operand<'a>>,
}

/// What a program raises by itself has a reason that few rules know.
pub fn find(scene: &mut Scene, is_raised: bool) -> Option<Hint> {
    let usual = if is_raised { &[] } else { RULES };
    usual
        .iter()
        .chain(RULES_FOR_RAISED)
        .find_map(|rule| rule(scene))
}

impl<'a> Scene<'a, '_> {
    fn is(&self, class: Core) -> bool {
        self.exception.is_a(class.get())
    }

    fn fault(&self) -> Option<Fault> {
        Fault::of(self.exception)
    }

    /// The failing call, if it is written as one.
    fn call(&self) -> Option<&'a Call> {
        match &self.node.expr().kind {
            ExprKind::Call(call) => Some(call),
            _ => None,
        }
    }

    /// Whether the user's line itself failed, or a builtin that it called, and not a library further in.
    fn is_direct(&self) -> bool {
        self.frames[..self.position]
            .iter()
            .all(|frame| frame.number.is_none())
    }

    /// The receiver and name of a method, or what could have been a local, that the user's line did not find.
    fn missing_method(&self) -> Option<(Value, Sym)> {
        let name = self.exception.ivar(sym!("name"))?.as_sym()?;
        (matches!(self.fault()?, Fault::NoMethod) && self.is_direct())
            .then_some((self.exception.ivar(sym!("receiver"))?, name))
    }

    fn missing_constant(&self) -> Option<Sym> {
        let name = self.exception.ivar(sym!("name"))?.as_sym()?;
        (matches!(self.fault()?, Fault::NoConstant) && self.is_direct()).then_some(name)
    }

    /// The nil that the error complains of.
    fn blamed_nil(&self) -> Option<Value> {
        let culprits = match self.fault() {
            _ if self.is(Core::NameError) => vec![self.exception.ivar(sym!("receiver"))?],
            _ if self.is(Core::KeyError) => vec![self.exception.ivar(sym!("key"))?],
            Some(Fault::Mismatch(value, _) | Fault::Refused(value)) => vec![value],
            Some(Fault::Incomparable(one, other)) => vec![one, other],
            None if self.is(Core::TypeError) || self.is(Core::ArgumentError) => {
                vec![self.refused_argument()?]
            }
            _ => return None,
        };
        culprits.into_iter().find(Value::is_nil)
    }

    /// The argument of a call that balas's own code has refused. The parts that are written in Ruby name no culprit,
    /// but an only argument leaves no doubt, and nor does the only nil among those of a TypeError.
    fn refused_argument(&self) -> Option<Value> {
        let inner = &self.frames[..self.position];
        let is_single = matches!(self.call()?.args[..], [Arg::Positional(_)]);
        let first = inner.last()?.arguments().into_iter().next()?;
        let mut nils = self
            .operands
            .iter()
            .filter(|it| !it.is_receiver && it.value.is_nil());
        let culprit = match (nils.next(), nils.next()) {
            _ if is_single => first.value,
            (Some(only), None) if self.is(Core::TypeError) => only.value.clone(),
            _ => return None,
        };
        inner.iter().all(TraceFrame::is_embedded).then_some(culprit)
    }

    /// The operands that are nil, if it is of nil that the error complains.
    pub(super) fn nil_operands(&self) -> Vec<Operand<'a>> {
        let blames_nil = !self.is(Core::KeyError) && self.blamed_nil().is_some();
        let is_blamed = |operand: &&Operand| {
            blames_nil
                && operand.value.is_nil()
                && (operand.is_receiver || !self.is(Core::NameError))
        };
        self.operands.iter().filter(is_blamed).cloned().collect()
    }

    fn mark(&self, span: Span, text: impl Into<String>) -> Mark {
        Mark::new(self.tree.source, span, text)
    }

    /// The source text of a span, if it is short enough to quote.
    fn quote(&self, span: Span) -> Option<String> {
        let text = std::str::from_utf8(self.tree.source.slice(span)).ok()?;
        (!text.contains('\n') && clip(text, 40) == text).then(|| text.into())
    }

    fn show(&mut self, value: &Value) -> String {
        self.renderer.show(self.vm, value, 40)
    }
}

/// `a`, `a or b`, `a, b or c`.
fn series(names: &[String], conjunction: &str) -> String {
    match names {
        [most @ .., last] if !most.is_empty() => {
            format!("{} {conjunction} {last}", most.join(", "))
        }
        _ => names.concat(),
    }
}
