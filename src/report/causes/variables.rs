//! Variables that were never set, and so read as nil: the writes that exist, and why none of them ran.

use std::rc::Rc;

use bstr::ByteSlice;

use super::super::snippet::Mark;
use super::super::tree::{Node, Tree, contains, with_whole_tree};
use super::origins::Maker;
use super::spelling::{closest, did_you_mean};
use super::{Hint, Scene};
use crate::runtime::{Class, Core, Location, Method, MethodBody, Sym, sym};
use crate::syntax::ast::{AssignOperator, ExprKind, TargetKind};
use crate::syntax::{Source, Span};

const MOST_SOURCES: usize = 12;
const MOST_WRITES_SHOWN: usize = 2;

/// An assignment to an instance variable or a local.
struct Write {
    name: String,
    place: Location,
    /// The innermost of the object's own methods that holds it.
    method: Option<Method>,
    /// The name and its span, of the `def` around it.
    definition: Option<(String, Span)>,
    /// The name of the class or module around it.
    class: Option<String>,
    /// Whether `self` there is that class, and not an instance.
    is_class_level: bool,
    /// Whether it sets a local that is named like the unset variable, and that nothing else reads.
    is_in_vain: bool,
}

impl Write {
    fn mark(&self, text: &str) -> Mark {
        Mark::new(&self.place.source, self.place.span, text)
    }

    fn is_in(&self, class: &Class) -> bool {
        let name = class.name().unwrap_or_default();
        self.class.as_deref() == name.rsplit("::").next()
    }
}

/// An unset variable, the class of the object that lacks it, and the assignments in that class's files.
struct Unset {
    name: String,
    class: Class,
    writes: Vec<Write>,
}

pub fn never_set(scene: &mut Scene, maker: Maker) -> Option<Hint> {
    let class = maker.origin.class()?;
    let name = match maker.name.starts_with('@') {
        true => maker.name.to_string(),
        false => match class.find_method(Sym::new(maker.name))?.body {
            MethodBody::Reader(name) => name.to_string(),
            _ => return None,
        },
    };
    let methods = users_methods(&class);
    let mut sources: Vec<Rc<Source>> = vec![maker.tree.source.clone()];
    for (_, place) in &methods {
        if sources.len() < MOST_SOURCES && !sources.iter().any(|own| Rc::ptr_eq(own, &place.source))
        {
            sources.push(place.source.clone());
        }
    }
    let is_main = scene.vm.main().dispatch_class().same(&class);
    let mut writes: Vec<Write> = (sources.iter())
        .filter_map(|source| {
            with_whole_tree(source, maker.tree, |tree| writes_in(tree, &methods, &name))
        })
        .flatten()
        .collect();
    // The top level sets the variables of the main object, and no other's.
    writes.retain(|write| is_main || write.method.is_some() || write.class.is_some());
    let unset = Unset {
        name,
        class,
        writes,
    };
    let name = &unset.name;
    (unset.skipped_initialize())
        .or_else(|| unset.misspelt_initialize())
        .or_else(|| unset.set_elsewhere())
        .or_else(|| unset.misspelt())
        .or_else(|| unset.set_as_local())
        .or_else(|| unset.not_run())
        .or_else(|| Some(Hint::new(format!("{name} was never set, so it is nil."))))
}

/// A local whose assignments all stand in branches or loops that did not run. Its nil has no mark.
pub fn never_assigned(scene: &mut Scene) -> Option<Hint> {
    let [operand] = &scene.nil_operands()[..] else {
        return None;
    };
    let ExprKind::Local(name) = &operand
        .expr
        .filter(|_| operand.value.is_unmarked_nil())?
        .kind
    else {
        return None;
    };
    let (home, slot) = scene.env.find_local(Sym::new(name))?;
    let code = home
        .code()
        .filter(|code| slot >= code.parameters.count().max(code.destructured.end))?;
    let mut assignments = scene.tree.assignments_to(name);
    assignments.retain(|(other, _)| {
        other.shares_gate_with(scene.node) && contains(code.span, other.span())
    });
    // Any other assignment would have left a nil with a mark.
    let may_be_skipped = |node: Node| {
        let ExprKind::Assign(assign) = &node.expr().kind else {
            return false;
        };
        let passes_on = matches!(
            assign.value.kind,
            ExprKind::Local(_) | ExprKind::InstanceVar(_) | ExprKind::Yield(_)
        );
        let mut around = node
            .ancestors()
            .take_while(|around| !contains(around.span(), operand.span));
        let is_conditional = around.any(|around| match &around.expr().kind {
            ExprKind::If(branch) => !contains(branch.condition.span, node.span()),
            ExprKind::While(repeat) => contains(repeat.body.span, node.span()),
            ExprKind::Case(case) => case
                .subject
                .as_ref()
                .is_none_or(|subject| !contains(subject.span, node.span())),
            ExprKind::Begin(begin) => !begin.rescues.is_empty(),
            _ => false,
        });
        matches!(assign.target.kind, TargetKind::Local(_)) && !passes_on && is_conditional
    };
    if assignments.is_empty() || !assignments.iter().all(|(node, _)| may_be_skipped(*node)) {
        return None;
    }
    let hint = Hint::new(format!(
        "{name} is nil because no assignment to it was carried out."
    ));
    let shown = assignments.iter().take(MOST_WRITES_SHOWN);
    Some(shown.fold(hint, |hint, (_, target)| {
        hint.with(scene.mark(target.span, "not assigned"))
    }))
}

/// The methods that the user wrote for objects of a class, the overridden ones too.
fn users_methods(class: &Class) -> Vec<(Method, Location)> {
    let own = |ancestor: Class| {
        let names = ancestor.method_names().into_iter();
        names.filter_map(move |name| {
            let method = ancestor.own_method(name)?;
            let place = method
                .source_location()
                .filter(|place| place.source.is_users())?;
            Some((method, place))
        })
    };
    class.ancestors().into_iter().flat_map(own).collect()
}

fn writes_in<'t>(tree: &'t Tree<'t>, methods: &[(Method, Location)], unset: &str) -> Vec<Write> {
    let local = unset.trim_start_matches('@');
    let is_read =
        |node: &Node| matches!(&node.expr().kind, ExprKind::Local(name) if **name == *local);
    let reads: Vec<Node> = tree.nodes().filter(is_read).collect();
    let mut writes = Vec::new();
    for (node, target) in tree.assignments() {
        let (TargetKind::InstanceVar(name) | TargetKind::Local(name)) = &target.kind else {
            continue;
        };
        // `@count += 1` needs a value before it can set one.
        if matches!(&node.expr().kind, ExprKind::OpAssign(assign) if !matches!(assign.operator, AssignOperator::Or))
        {
            continue;
        }
        let around = methods.iter().filter(|(_, place)| {
            Rc::ptr_eq(&place.source, tree.source) && contains(place.span, target.span)
        });
        let definition = node.gate().and_then(|gate| match &gate.expr().kind {
            ExprKind::Def(definition) => Some(definition),
            _ => None,
        });
        let class = node
            .ancestors()
            .find_map(|around| match &around.expr().kind {
                ExprKind::Class { path, .. } | ExprKind::Module { path, .. } => {
                    Some(path.name.to_string())
                }
                _ => None,
            });
        let in_singleton = node
            .ancestors()
            .any(|around| matches!(around.expr().kind, ExprKind::SingletonClass { .. }));
        writes.push(Write {
            name: name.to_string(),
            place: Location {
                source: tree.source.clone(),
                span: target.span,
            },
            method: around
                .max_by_key(|(_, place)| place.span.start)
                .map(|(method, _)| method.clone()),
            definition: definition.map(|own| (own.name.to_string(), own.name_span)),
            is_class_level: class.is_some()
                && definition.map_or(node.block().is_none(), |own| {
                    own.singleton.is_some() || in_singleton
                }),
            class,
            is_in_vain: **name == *local
                && (reads.iter())
                    .all(|read| !read.shares_gate_with(node) || contains(node.span(), read.span())),
        });
    }
    writes
}

fn label(method: &Method) -> String {
    format!("{}#{}", method.home.display_name(), method.name)
}

impl Unset {
    /// The class or module that is itself the object, if it is one.
    fn as_module(&self) -> Option<Class> {
        self.class.attached()?.as_class().cloned()
    }

    /// The writes to any variable whose `self` can be the object.
    fn own_writes(&self) -> impl Iterator<Item = &Write> {
        let module = self.as_module();
        self.writes.iter().filter(move |write| {
            write.method.is_some()
                || write.class.is_none()
                || write.is_class_level && module.as_ref().is_some_and(|module| write.is_in(module))
        })
    }

    fn writes_to_it(&self) -> impl Iterator<Item = &Write> {
        self.own_writes().filter(|write| write.name == self.name)
    }

    fn because(&self, reason: impl std::fmt::Display) -> Hint {
        Hint::new(format!("{} was never set: {reason}", self.name))
    }

    /// An `initialize` sets it, but one that comes before does not call `super`.
    fn skipped_initialize(&self) -> Option<Hint> {
        let initialize = sym!("initialize");
        let (write, setter) = self.writes_to_it().find_map(|write| {
            Some((
                write,
                write.method.as_ref().filter(|own| own.name == initialize)?,
            ))
        })?;
        let ancestors = self.class.ancestors();
        let earlier = ancestors
            .iter()
            .take_while(|ancestor| !ancestor.same(&setter.owner));
        let (method, place) = earlier
            .filter_map(|ancestor| ancestor.own_method(initialize))
            .find_map(|method| {
                let place = method.source_location()?;
                (!place.source.slice(place.span).contains_str("super")).then_some((method, place))
            })?;
        let reason = format!(
            "{} does not call super, so {} never ran.",
            label(&method),
            label(setter)
        );
        let skipping = Mark::new(&place.source, place.span, "no super");
        Some(
            self.because(reason)
                .with(write.mark("never ran"))
                .with(skipping),
        )
    }

    /// It is set by a method that was meant to be the constructor.
    fn misspelt_initialize(&self) -> Option<Hint> {
        self.writes_to_it().find_map(|write| {
            let (method, span) = write.definition.as_ref()?;
            closest(method, ["initialize".to_string()]).first()?;
            let reason = format!("`new` does not call {method}. Did you mean initialize?");
            Some(
                self.because(reason)
                    .with(Mark::new(&write.place.source, *span, "never called")),
            )
        })
    }

    /// It is set on the class and read on an instance, or the reverse, or it is set on a superclass.
    fn set_elsewhere(&self) -> Option<Hint> {
        let (name, module) = (&self.name, self.as_module());
        let mut writes = self.writes.iter().filter(|write| write.name == *name);
        let ancestors = module.as_ref().unwrap_or(&self.class).ancestors();
        let has_it = |class: &&Class| class.value().ivar(Sym::new(name)).is_some();
        let on_class = ancestors.iter().filter(has_it).find_map(|owner| {
            Some((
                owner,
                writes
                    .clone()
                    .find(|write| write.is_class_level && write.is_in(owner))?,
            ))
        });
        let in_initialize = |write: &Write| {
            write
                .definition
                .as_ref()
                .is_some_and(|(own, _)| own == "initialize")
        };
        let (write, label, help) = match (on_class, &module) {
            (Some((owner, write)), None) if !self.writes_to_it().any(in_initialize) => (
                write,
                "set on the class",
                format!(
                    "{name} is set on {} itself, and not on its instances. Set it in initialize.",
                    owner.display_name()
                ),
            ),
            (Some((owner, write)), Some(module)) if !owner.same(module) => (
                write,
                "set on the parent",
                format!(
                    "{name} is set on {} alone: {} does not inherit it.",
                    owner.display_name(),
                    module.display_name()
                ),
            ),
            (None, Some(module)) if self.writes_to_it().next().is_none() => (
                writes.find(|write| !write.is_class_level && write.is_in(module))?,
                "set on an instance",
                format!(
                    "{name} is set on instances of {}, and not on the class itself.",
                    module.display_name()
                ),
            ),
            _ => return None,
        };
        Some(Hint::new(help).with(write.mark(label)))
    }

    /// A name like it is set. If this one is set too, the other must be one that nothing reads.
    fn misspelt(&self) -> Option<Hint> {
        let is_set = self.writes_to_it().next().is_some();
        let is_unread = |write: &Write| {
            let text = &write.place.source.text;
            let words = text.split(|byte| !byte.is_ascii_alphanumeric() && *byte != b'_');
            words
                .filter(|word| *word == &write.name.as_bytes()[1..])
                .count()
                == 1
        };
        let candidates = || {
            self.own_writes()
                .filter(|write| write.name.starts_with('@') && (!is_set || is_unread(write)))
        };
        let found = closest(&self.name, candidates().map(|write| write.name.clone()));
        let question = did_you_mean(&found)?;
        let setting = candidates().find(|write| write.name == found[0])?;
        let help = format!("{} was never set, so it is nil. {question}", self.name);
        Some(Hint::new(help).with(setting.mark("set here")))
    }

    /// A method of the object assigns a local of the same name. If the variable is set too, nothing must read that.
    fn set_as_local(&self) -> Option<Hint> {
        let local = self.name.trim_start_matches('@');
        let has_setter = self.class.find_method(Sym::new(local).setter()).is_some();
        let is_meant = |method: &Method| has_setter || method.name == sym!("initialize");
        let is_set = self.writes_to_it().next().is_some();
        let write = (self.own_writes())
            .filter(|write| write.name == local && (!is_set || write.is_in_vain))
            .find(|write| write.method.as_ref().is_some_and(is_meant))?;
        let cure = if has_setter {
            format!("self.{local}")
        } else {
            self.name.clone()
        };
        let reason = format!("`{local} = ...` makes a local. Write `{cure} = ...` instead.");
        Some(self.because(reason).with(write.mark("this makes a local")))
    }

    /// The lines that set it have not run.
    fn not_run(&self) -> Option<Hint> {
        let writes: Vec<&Write> = self.writes_to_it().collect();
        let reason = match &writes[..] {
            [] => {
                let setter = Sym::new(self.name.trim_start_matches('@')).setter();
                let method = self.class.find_method(setter)?;
                matches!(method.body, MethodBody::Writer(_))
                    .then(|| format!("{setter} had not been called."))?
            }
            [
                Write {
                    method: Some(method),
                    ..
                },
            ] if !method.home.same(Core::Object.get()) => {
                format!(
                    "the line in {} that sets it had not run for this object.",
                    method.name
                )
            }
            [_] => "the line that sets it had not run.".into(),
            [_, _] => "neither of the lines that set it had run.".into(),
            all => format!("none of the {} lines that set it had run.", all.len()),
        };
        let shown = writes.iter().take(MOST_WRITES_SHOWN);
        Some(shown.fold(self.because(reason), |hint, write| {
            hint.with(write.mark("had not run"))
        }))
    }
}
