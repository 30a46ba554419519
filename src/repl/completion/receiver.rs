//! What the expression at the end of a text is, as far as that can be told without running it.

use super::tokens::{Token, Tokens, brackets, items, tokens_of};
use super::variables::origin;
use crate::repl::entry::Context;
use crate::repl::place::Place;
use crate::runtime::{Class, ConstantValue, Core, MethodBody, Sym, Value, Vm};
use crate::syntax::TokenClass;

/// A longer chain is not followed.
const LONGEST_CHAIN: usize = 50;

/// The builtins whose name tells the class of their result, whatever the receiver.
const RESULTS: [(Core, &str); 5] = [
    (
        Core::String,
        "to_s inspect join upcase downcase capitalize swapcase strip lstrip rstrip chomp chop sub gsub tr squeeze \
         center ljust rjust strftime chr format sprintf name message",
    ),
    (
        Core::Array,
        "to_a map collect flat_map filter_map sort sort_by split chars bytes lines keys values zip take drop uniq \
         flatten partition scan grep entries methods instance_methods constants ancestors instance_variables digits",
    ),
    (
        Core::Hash,
        "to_h group_by tally merge transform_values transform_keys invert",
    ),
    (Core::Integer, "to_i size length count ord hash object_id"),
    (Core::Float, "to_f fdiv"),
];
/// The builtins that give a String, Array or Hash back as one of the same class.
const KEEPING_CLASS: &str =
    "dup clone freeze itself tap reverse select filter reject compact shuffle rotate";
/// The builtins that give some of a collection's elements.
const KEEPING_ELEMENTS: &str = "to_a sort sort_by uniq take drop take_while drop_while dup clone freeze itself tap \
    reverse select filter reject compact shuffle rotate grep";
/// Those that give an Enumerator of them all, when they have no block.
const ENUMERATING: &str = "each map each_with_index each_entry reverse_each";

pub enum Guess {
    Value(Value),
    InstanceOf(Class),
    /// An instance of this class, with such elements.
    Collection(Class, Box<Guess>),
}

impl Guess {
    /// Where its methods are looked up.
    pub fn class(&self) -> Class {
        match self {
            Self::Value(value) => value
                .as_class()
                .map_or_else(|| value.dispatch_class(), Class::metaclass),
            Self::InstanceOf(class) | Self::Collection(class, _) => class.clone(),
        }
    }

    pub fn value(&self) -> Option<&Value> {
        match self {
            Self::Value(value) => Some(value),
            _ => None,
        }
    }

    pub fn module(&self) -> Option<Class> {
        self.value()?.as_class().cloned()
    }

    /// What `each` would give. The first element stands for all.
    pub fn element(self) -> Option<Self> {
        match self {
            Self::Collection(_, element) => Some(*element),
            Self::Value(value) if value.as_hash().is_some() => instance(Core::Array),
            Self::Value(value) => match value.as_range() {
                Some(range) => Some(Self::Value(range.first())),
                None => value.as_array()?.iter().next().map(Self::Value),
            },
            Self::InstanceOf(_) => None,
        }
    }
}

pub fn instance(class: Core) -> Option<Guess> {
    Some(Guess::InstanceOf(class.get().clone()))
}

fn collection(class: Class, element: Option<Guess>) -> Option<Guess> {
    Some(match element {
        Some(element) => Guess::Collection(class, element.into()),
        None => Guess::InstanceOf(class),
    })
}

pub fn list_of(element: Option<Guess>) -> Option<Guess> {
    collection(Core::Array.get().clone(), element)
}

pub fn is_among(names: &str, name: &str) -> bool {
    names.split_whitespace().any(|listed| listed == name)
}

pub fn guess(vm: &mut Vm, place: &Place, context: &Context, text: &str) -> Option<Guess> {
    let tokens = tokens_of(context, text);
    Guesser::new(vm, place, &tokens).ending(&tokens)
}

pub struct Guesser<'a> {
    vm: &'a mut Vm,
    place: &'a Place,
    entry: Tokens<'a>,
    steps: usize,
}

impl<'a> Guesser<'a> {
    pub fn new(vm: &'a mut Vm, place: &'a Place, entry: Tokens<'a>) -> Self {
        Self {
            vm,
            place,
            entry,
            steps: 0,
        }
    }

    /// The receiver of a method whose name follows these tokens.
    pub fn receiver(&mut self, before: Tokens) -> Option<Guess> {
        match before {
            [receiver @ .., dot] if dot.is_dot() => self.ending(receiver),
            _ => Some(Guess::Value(self.place.receiver.clone())),
        }
    }

    pub fn ending(&mut self, tokens: Tokens) -> Option<Guess> {
        self.steps += 1;
        let (last, before) = tokens.split_last().filter(|_| self.steps < LONGEST_CHAIN)?;
        let name = Sym::new(last.text);
        let receiver = before.split_last().filter(|(dot, _)| dot.is_dot());
        match (last.class, receiver) {
            (TokenClass::Constant, Some((_, outer)))
                if outer.last().is_some_and(Token::ends_operand) =>
            {
                let outer = self.ending(outer)?.module()?;
                self.constant(outer.constant_owner(name, false)?, name)
            }
            (TokenClass::Constant, _) => {
                self.constant(self.place.scope.constant_owner(name)?, name)
            }
            (TokenClass::Identifier | TokenClass::Variable, None)
                if let Some(origin) = origin(&self.entry[..last.index], last.text) =>
            {
                self.variable(origin)
            }
            (TokenClass::Identifier, None) if let Some(value) = self.place.local(last.text) => {
                Some(Guess::Value(value))
            }
            (TokenClass::Identifier, _) => result_of(self.receiver(before)?, last.text, false),
            (TokenClass::Variable, _) if last.text.starts_with('$') => {
                Some(Guess::Value(self.vm.stored_global(name)))
            }
            (TokenClass::Variable, _) => self.place.receiver.ivar(name).map(Guess::Value),
            (TokenClass::KeywordValue, _) => Some(Guess::Value(match last.text {
                "self" => self.place.receiver.clone(),
                "nil" => Value::NIL,
                "true" | "false" => Value::bool(last.text == "true"),
                _ => return None,
            })),
            (TokenClass::Number, _) if last.text.ends_with(['r', 'i']) => instance(Core::Numeric),
            (TokenClass::Number, _) => instance(if last.text.contains('.') {
                Core::Float
            } else {
                Core::Integer
            }),
            (TokenClass::Symbol, _) => instance(Core::Symbol),
            (TokenClass::Regexp, _) => instance(Core::Regexp),
            (TokenClass::Str, _) => {
                let mut literal = tokens
                    .iter()
                    .rev()
                    .take_while(|token| token.class == TokenClass::Str);
                let opener =
                    literal.find(|token| token.text.len() == 3 && token.text.starts_with('%'));
                match opener.and_then(|opener| opener.text.get(..2)) {
                    Some("%w" | "%W") => list_of(instance(Core::String)),
                    Some("%i" | "%I") => list_of(instance(Core::Symbol)),
                    _ => instance(Core::String),
                }
            }
            _ if last.is(&[")", "]", "}"]) => self.bracketed(tokens),
            _ => None,
        }
    }

    fn bracketed(&mut self, tokens: Tokens) -> Option<Guess> {
        let (before, opener, inside) = brackets(tokens)?;
        let is_attached = opener.is_joined && before.last().is_some_and(Token::ends_operand);
        let dots = inside.iter().position(|token| token.is(&["..", "..."]));
        match (opener.text, before) {
            ("(", [before @ .., name]) if is_attached => {
                result_of(self.receiver(before)?, name.text, true).filter(|it| it.value().is_none())
            }
            ("(", _) if let Some(dots) = dots => {
                collection(Core::Range.get().clone(), self.ending(&inside[..dots]))
            }
            ("(", _) => self.ending(inside),
            ("[", _) if is_attached && dots.is_some() => self.ending(before),
            ("[", _) if is_attached => match self.ending(before)? {
                Guess::Collection(_, element) => Some(*element),
                collection => self.element(&collection, inside),
            },
            ("[", _) => list_of(self.ending(items(inside)[0])),
            (_, [.., arrow]) if arrow.is(&["->"]) => instance(Core::Proc),
            (_, [before @ .., name]) if name.class == TokenClass::Identifier => {
                result_of(self.receiver(before)?, name.text, true)
            }
            (_, [.., last]) if last.is(&[")"]) => self.ending(before),
            _ => instance(Core::Hash),
        }
    }

    /// `list[0]`, `table[:key]` or `table["key"]`.
    pub fn element(&mut self, collection: &Guess, key: Tokens) -> Option<Guess> {
        let collection = collection
            .value()
            .filter(|value| value.has_builtin(Sym::new("[]")))?;
        let key: String = key.iter().map(|token| token.text).collect();
        if let Some(array) = collection.as_array() {
            return Some(Guess::Value(array.at(key.parse().ok()?)));
        }
        let hash = collection.as_hash()?;
        if let Some(name) = key.strip_prefix(':') {
            return hash.get_symbol(Sym::new(name)).map(Guess::Value);
        }
        // By a search, since a lookup could call the `eql?` of another key.
        let text = key.strip_prefix(['"', '\''])?.strip_suffix(['"', '\''])?;
        let found = hash.iter().find(|(key, _)| {
            key.as_str()
                .is_some_and(|key| key.bytes(self.vm) == text.as_bytes())
        });
        found.map(|(_, value)| Guess::Value(value))
    }

    /// The core's own constants are loaded if need be, but never a program's `autoload`.
    fn constant(&mut self, owner: Class, name: Sym) -> Option<Guess> {
        match owner.own_constant(name)?.value {
            ConstantValue::Set(value) => Some(Guess::Value(value)),
            ConstantValue::Unloaded(_) | ConstantValue::Deferred(_) => {
                let loaded = self.vm.load_constant(&owner, name);
                loaded
                    .map_err(|unwind| self.vm.take_jump(unwind))
                    .ok()?
                    .map(Guess::Value)
            }
            ConstantValue::Autoload(_) | ConstantValue::Loading { .. } => None,
        }
    }
}

/// `is_given_more` says that the call has arguments or a block.
fn result_of(receiver: Guess, name: &str, is_given_more: bool) -> Option<Guess> {
    let class = receiver.class();
    let method = class.find_method(Sym::new(name))?;
    let is = |names| is_among(names, name);
    let is_sequence = class.same(Core::Array.get()) || class.same(Core::Range.get());
    let (array, hash) = (
        receiver.value().and_then(Value::as_array),
        receiver.value().and_then(Value::as_hash),
    );
    match (&method.body, name) {
        (MethodBody::Reader(variable), _) => receiver.value()?.ivar(*variable).map(Guess::Value),
        (_, "new" | "now") if receiver.module().is_some() => {
            receiver.module().map(Guess::InstanceOf)
        }
        _ if !method.is_builtin() => None,
        (_, "class") => Some(Guess::Value(
            receiver.value().map_or(class, Value::class).value().clone(),
        )),
        (_, "to_sym") => instance(Core::Symbol),
        _ if is("first last sample") && is_given_more => list_of(receiver.element()),
        (_, "last") if let Some(array) = array => Some(Guess::Value(array.at(-1))),
        _ if is("first last sample min max min_by max_by find detect") => receiver.element(),
        _ if is("split chars lines readlines") => list_of(instance(Core::String)),
        (_, "keys" | "values") if let Some((key, value)) = hash.and_then(|it| it.iter().next()) => {
            list_of(Some(Guess::Value(if name == "keys" { key } else { value })))
        }
        _ if is(ENUMERATING) && is_sequence && !is_given_more => {
            collection(Core::Enumerator.get().clone(), receiver.element())
        }
        _ if is(KEEPING_ELEMENTS) && is_sequence => list_of(receiver.element()),
        _ if is(KEEPING_CLASS) => Some(Guess::InstanceOf(class)),
        _ => instance(RESULTS.iter().find(|(_, names)| is(names))?.0),
    }
}
