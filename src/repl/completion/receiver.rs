//! What the expression at the end of a text is, as far as that can be told without running it.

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

pub enum Guess {
    Value(Value),
    InstanceOf(Class),
}

impl Guess {
    /// Where its methods are looked up.
    pub fn class(&self) -> Class {
        match self {
            Self::Value(value) => value
                .as_class()
                .map_or_else(|| value.dispatch_class(), Class::metaclass),
            Self::InstanceOf(class) => class.clone(),
        }
    }

    fn value(&self) -> Option<&Value> {
        match self {
            Self::Value(value) => Some(value),
            Self::InstanceOf(_) => None,
        }
    }

    pub fn module(&self) -> Option<Class> {
        self.value()?.as_class().cloned()
    }
}

fn instance(class: Core) -> Option<Guess> {
    Some(Guess::InstanceOf(class.get().clone()))
}

struct Token<'a> {
    text: &'a str,
    class: TokenClass,
    /// Whether it follows the token before with no blank.
    is_joined: bool,
}

impl Token<'_> {
    fn is(&self, punctuation: &[&str]) -> bool {
        self.class == TokenClass::Punctuation && punctuation.contains(&self.text)
    }

    fn ends_operand(&self) -> bool {
        self.is(&[")", "]", "}"])
            || !matches!(self.class, TokenClass::Punctuation | TokenClass::Keyword)
    }
}

pub fn guess(vm: &mut Vm, place: &Place, context: &Context, text: &str) -> Option<Guess> {
    let (mut tokens, mut reached) = (Vec::new(), 0);
    for (span, class) in context.outline(text.as_bytes()).tokens {
        let token = Token {
            text: text.get(span.range())?,
            class,
            is_joined: span.start == reached,
        };
        if class != TokenClass::Comment
            && !(class == TokenClass::Punctuation && token.text.trim().is_empty())
        {
            tokens.push(token);
            reached = span.end;
        }
    }
    Guesser {
        vm,
        place,
        steps: 0,
    }
    .ending(&tokens)
}

struct Guesser<'a> {
    vm: &'a mut Vm,
    place: &'a Place,
    steps: usize,
}

impl Guesser<'_> {
    fn ending(&mut self, tokens: &[Token]) -> Option<Guess> {
        self.steps += 1;
        let (last, before) = tokens.split_last().filter(|_| self.steps < LONGEST_CHAIN)?;
        let name = Sym::new(last.text);
        let receiver = before
            .split_last()
            .filter(|(dot, _)| dot.is(&[".", "&.", "::"]));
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
            (TokenClass::Identifier, Some((_, receiver))) => {
                result_of(&self.ending(receiver)?, last.text)
            }
            (TokenClass::Identifier, None) => {
                let local = self.place.local(last.text).map(Guess::Value);
                local.or_else(|| result_of(&Guess::Value(self.place.receiver.clone()), last.text))
            }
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
                let is_list = literal.any(|token| {
                    token.text.len() == 3
                        && ["%w", "%W", "%i", "%I"]
                            .iter()
                            .any(|opener| token.text.starts_with(opener))
                });
                instance(if is_list { Core::Array } else { Core::String })
            }
            _ if last.is(&[")", "]", "}"]) => self.bracketed(tokens),
            _ => None,
        }
    }

    fn bracketed(&mut self, tokens: &[Token]) -> Option<Guess> {
        let mut depth = 0;
        let opener = tokens.iter().rposition(|token| {
            depth += i32::from(token.is(&[")", "]", "}"])) - i32::from(token.is(&["(", "[", "{"]));
            depth == 0
        })?;
        let (before, inside) = (&tokens[..opener], tokens.get(opener + 1..tokens.len() - 1)?);
        let follows_operand = before.last().is_some_and(Token::ends_operand);
        let is_attached = follows_operand && tokens[opener].is_joined;
        match tokens[opener].text {
            "(" if is_attached => self.ending(before).filter(|guess| guess.value().is_none()),
            "(" if inside.iter().any(|token| token.is(&["..", "..."])) => instance(Core::Range),
            "(" => self.ending(inside),
            "[" if is_attached => self.element(before, inside),
            "[" => instance(Core::Array),
            _ if before.last().is_some_and(|token| token.is(&["->"])) => instance(Core::Proc),
            _ if before
                .last()
                .is_some_and(|token| token.class == TokenClass::Identifier || token.is(&[")"])) =>
            {
                self.ending(before)
            }
            _ => instance(Core::Hash),
        }
    }

    /// `list[0]`, `table[:key]` or `table["key"]`.
    fn element(&mut self, collection: &[Token], key: &[Token]) -> Option<Guess> {
        let collection = self.ending(collection)?;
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

fn result_of(receiver: &Guess, name: &str) -> Option<Guess> {
    let class = receiver.class();
    let method = class.find_method(Sym::new(name))?;
    let is_listed = |names: &str| names.split_whitespace().any(|listed| listed == name);
    let array = receiver.value().and_then(Value::as_array);
    match (&method.body, name) {
        (MethodBody::Reader(variable), _) => receiver.value()?.ivar(*variable).map(Guess::Value),
        (_, "new" | "now") if receiver.module().is_some() => {
            receiver.module().map(Guess::InstanceOf)
        }
        _ if !method.is_builtin() => None,
        (_, "class") => Some(Guess::Value(
            receiver.value().map_or(class, Value::class).value().clone(),
        )),
        (_, "first" | "sample" | "min" | "max") => Some(Guess::Value(array?.at(0))),
        (_, "last") => Some(Guess::Value(array?.at(-1))),
        (_, "to_sym") => instance(Core::Symbol),
        _ if is_listed(KEEPING_CLASS) && class.same(Core::Range.get()) => instance(Core::Array),
        _ if is_listed(KEEPING_CLASS) => Some(Guess::InstanceOf(class)),
        _ => instance(RESULTS.iter().find(|(_, names)| is_listed(names))?.0),
    }
}
