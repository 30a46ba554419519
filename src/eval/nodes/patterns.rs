//! Pattern matching.

use super::cases::case_equal;
use super::operand::Mixed;
use crate::runtime::{
    Array, CallSite, Core, Frame, Hash, Result, Sym, Unwind, Value, Vm, ensure_stack, raise, sym,
};

/// A local that a pattern assigns: how many blocks out it is, and its slot.
#[derive(Clone, Copy)]
pub struct Variable(pub usize, pub usize);

impl Variable {
    fn bind(self, frame: &Frame, value: impl Into<Value>) {
        frame.up(self.0).assign(self.1, value.into());
    }
}

pub enum HashRest {
    /// Other keys are ignored, and `deconstruct_keys` is told which are wanted.
    Ignored,
    /// `**nil`, or `{}`.
    Forbidden,
    Bound(Variable),
}

pub enum Pattern {
    Value(Mixed, CallSite),
    Bind(Variable),
    /// Each must match: a constant and what follows it, or a pattern and its `=> name`.
    All(Vec<Pattern>),
    Any(Vec<Pattern>),
    Array {
        before: Vec<Pattern>,
        rest: Option<Option<Variable>>,
        after: Vec<Pattern>,
    },
    Find {
        before: Option<Variable>,
        middle: Vec<Pattern>,
        after: Option<Variable>,
    },
    Hash {
        pairs: Vec<(Sym, Pattern)>,
        rest: HashRest,
    },
}

impl Drop for Pattern {
    /// Patterns nest as deeply as source may.
    fn drop(&mut self) {
        ensure_stack(0, || match self {
            Self::All(inner) | Self::Any(inner) | Self::Find { middle: inner, .. } => inner.clear(),
            Self::Array { before, after, .. } => [before, after].into_iter().for_each(Vec::clear),
            Self::Hash { pairs, .. } => pairs.clear(),
            Self::Value(..) | Self::Bind(_) => {}
        });
    }
}

/// Why the last pattern that was tried did not match.
#[derive(Default)]
pub enum Mismatch {
    #[default]
    Guard,
    NotEqual {
        pattern: Value,
        value: Value,
    },
    CannotDeconstruct(Value, Sym),
    Length {
        array: Array,
        expected: usize,
        at_least: bool,
    },
    NotFound(Array),
    MissingKey(Hash, Sym),
    ExtraKeys {
        rest: Hash,
        after_pairs: bool,
    },
}

/// One run of a `case` or of a lone pattern.
pub struct Matching<'a> {
    frame: &'a Frame,
    subject: &'a Value,
    /// What `deconstruct` gave for the subject, which is asked once for all the arms.
    deconstructed: Option<Option<Array>>,
    pub mismatch: Mismatch,
}

impl<'a> Matching<'a> {
    pub fn new(frame: &'a Frame, subject: &'a Value) -> Self {
        Self {
            frame,
            subject,
            deconstructed: None,
            mismatch: Mismatch::default(),
        }
    }

    fn fail(&mut self, mismatch: Mismatch) -> Result<bool> {
        self.mismatch = mismatch;
        Ok(false)
    }

    pub fn matches(&mut self, vm: &mut Vm, pattern: &Pattern, value: &Value) -> Result<bool> {
        match pattern {
            Pattern::Value(operand, site) => {
                let pattern = operand.get(vm, self.frame)?;
                let equal = case_equal(site, vm, self.frame, &pattern, value)?;
                if equal {
                    Ok(true)
                } else {
                    self.fail(Mismatch::NotEqual {
                        pattern,
                        value: value.clone(),
                    })
                }
            }
            Pattern::Bind(variable) => {
                variable.bind(self.frame, value);
                Ok(true)
            }
            Pattern::All(patterns) | Pattern::Any(patterns) => {
                let decisive = matches!(pattern, Pattern::Any(_));
                for pattern in patterns {
                    if vm.deeper(|vm| self.matches(vm, pattern, value))? == decisive {
                        return Ok(decisive);
                    }
                }
                Ok(!decisive)
            }
            Pattern::Array {
                before,
                rest,
                after,
            } => self.match_array(vm, value, before, *rest, after),
            Pattern::Find {
                before,
                middle,
                after,
            } => self.find(vm, value, *before, middle, *after),
            Pattern::Hash { pairs, rest } => self.match_hash(vm, value, pairs, rest),
        }
    }

    fn deconstruct(&mut self, vm: &mut Vm, value: &Value) -> Result<Option<Array>> {
        let is_subject = value.same(self.subject);
        let array = match self.deconstructed.clone().filter(|_| is_subject) {
            Some(known) => known,
            None if value.is_exactly(Core::Array) && value.has_builtin(sym!("deconstruct")) => {
                value.cast().cloned()
            }
            None if vm.responds_to(value, sym!("deconstruct"), false)? => {
                let parts = vm.send(value, sym!("deconstruct"), &[])?;
                let Some(array) = parts.as_array() else {
                    raise!(vm, TypeError, "deconstruct must return Array")
                };
                Some(array.clone())
            }
            None => None,
        };
        if is_subject {
            self.deconstructed = Some(array.clone());
        }
        if array.is_none() {
            self.mismatch = Mismatch::CannotDeconstruct(value.clone(), sym!("deconstruct"));
        }
        Ok(array)
    }

    fn match_run(
        &mut self,
        vm: &mut Vm,
        patterns: &[Pattern],
        array: &Array,
        start: usize,
    ) -> Result<bool> {
        for (index, pattern) in (start..).zip(patterns) {
            if !vm.deeper(|vm| self.matches(vm, pattern, &array.get(index).unwrap_or_default()))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn bind_run(
        &self,
        vm: &Vm,
        variable: Option<Variable>,
        array: &Array,
        run: std::ops::Range<usize>,
    ) {
        if let Some(variable) = variable {
            variable.bind(
                self.frame,
                Array::from_slice(array.items(vm).get(run).unwrap_or_default()),
            );
        }
    }

    fn match_array(
        &mut self,
        vm: &mut Vm,
        value: &Value,
        before: &[Pattern],
        rest: Option<Option<Variable>>,
        after: &[Pattern],
    ) -> Result<bool> {
        let Some(array) = self.deconstruct(vm, value)? else {
            return Ok(false);
        };
        let (length, expected) = (array.len(), before.len() + after.len());
        if length < expected || rest.is_none() && length > expected {
            return self.fail(Mismatch::Length {
                array,
                expected,
                at_least: rest.is_some(),
            });
        }
        if !self.match_run(vm, before, &array, 0)? {
            return Ok(false);
        }
        self.bind_run(
            vm,
            rest.flatten(),
            &array,
            before.len()..length - after.len(),
        );
        self.match_run(vm, after, &array, length - after.len())
    }

    fn find(
        &mut self,
        vm: &mut Vm,
        value: &Value,
        before: Option<Variable>,
        middle: &[Pattern],
        after: Option<Variable>,
    ) -> Result<bool> {
        let Some(array) = self.deconstruct(vm, value)? else {
            return Ok(false);
        };
        let Some(last_start) = array.len().checked_sub(middle.len()) else {
            return self.fail(Mismatch::Length {
                array,
                expected: middle.len(),
                at_least: true,
            });
        };
        for start in 0..=last_start {
            if self.match_run(vm, middle, &array, start)? {
                self.bind_run(vm, before, &array, 0..start);
                self.bind_run(vm, after, &array, start + middle.len()..array.len());
                return Ok(true);
            }
        }
        self.fail(Mismatch::NotFound(array))
    }

    fn match_hash(
        &mut self,
        vm: &mut Vm,
        value: &Value,
        pairs: &[(Sym, Pattern)],
        rest: &HashRest,
    ) -> Result<bool> {
        let method = sym!("deconstruct_keys");
        let parts = if value.is_exactly(Core::Hash) && value.has_builtin(method) {
            value.clone()
        } else if vm.responds_to(value, method, false)? {
            let named = !pairs.is_empty() && !matches!(rest, HashRest::Bound(_));
            let keys = named.then(|| pairs.iter().map(|(key, _)| *key).collect::<Array>());
            vm.send(value, method, &[keys.into()])?
        } else {
            return self.fail(Mismatch::CannotDeconstruct(value.clone(), method));
        };
        let Some(hash) = parts.as_hash() else {
            raise!(vm, TypeError, "deconstruct_keys must return Hash")
        };
        for (key, pattern) in pairs {
            let Some(part) = hash.get_symbol(*key) else {
                return self.fail(Mismatch::MissingKey(hash.clone(), *key));
            };
            if !vm.deeper(|vm| self.matches(vm, pattern, &part))? {
                return Ok(false);
            }
        }
        if matches!(rest, HashRest::Ignored) {
            return Ok(true);
        }
        let others = hash.copy();
        pairs
            .iter()
            .try_for_each(|(key, _)| others.delete(vm, &(*key).into()).map(drop))?;
        match rest {
            HashRest::Bound(variable) => variable.bind(self.frame, others),
            _ if others.is_empty() => {}
            _ => {
                return self.fail(Mismatch::ExtraKeys {
                    rest: others,
                    after_pairs: !pairs.is_empty(),
                });
            }
        }
        Ok(true)
    }

    /// Raises NoMatchingPatternError, with the reason if there was only one pattern to try.
    pub fn error(&self, vm: &mut Vm, explain: bool) -> Unwind {
        let message = vm
            .inspect_text(self.subject)
            .and_then(|subject| match explain {
                true => Ok(format!("{subject}: {}", self.reason(vm)?)),
                false => Ok(subject),
            });
        match (message, &self.mismatch) {
            (Err(unwind), _) => unwind,
            (Ok(message), Mismatch::MissingKey(hash, key)) if explain => {
                let details = [
                    (sym!("key"), (*key).into()),
                    (sym!("matchee"), hash.to_value()),
                ];
                vm.error_with(Core::NoMatchingPatternKeyError.get(), message, &details)
            }
            (Ok(message), _) => vm.error(Core::NoMatchingPatternError, message),
        }
    }

    fn reason(&self, vm: &mut Vm) -> Result<String> {
        let mut show = |value: &Value| vm.inspect_text(value);
        Ok(match &self.mismatch {
            Mismatch::Guard => "guard clause does not return true".into(),
            Mismatch::NotEqual { pattern, value } => format!(
                "{} === {} does not return true",
                show(pattern)?,
                show(value)?
            ),
            Mismatch::CannotDeconstruct(value, method) => {
                format!("{} does not respond to #{method}", show(value)?)
            }
            Mismatch::Length {
                array,
                expected,
                at_least,
            } => {
                let (shown, more) = (show(array.value())?, if *at_least { "+" } else { "" });
                format!(
                    "{shown} length mismatch (given {}, expected {expected}{more})",
                    array.len()
                )
            }
            Mismatch::NotFound(array) => {
                format!("{} does not match to find pattern", show(array.value())?)
            }
            Mismatch::MissingKey(_, key) => format!("key not found: {}", show(&(*key).into())?),
            Mismatch::ExtraKeys { rest, after_pairs } => {
                format!(
                    "{}{} is not empty",
                    if *after_pairs { "rest of " } else { "" },
                    show(rest.value())?
                )
            }
        })
    }
}
