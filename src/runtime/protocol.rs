//! The messages that every builtin sends to objects that it does not know: `to_s`, `==`, `<=>`.

use std::cmp::Ordering;
use std::slice::from_ref;

use super::{Core, Fault, Result, Str, Sym, Unwind, Value, Vm, operators_are_intact, sym};

impl Vm {
    /// What interpolation makes of a value.
    #[inline]
    #[allow(
        clippy::wrong_self_convention,
        reason = "it is named after the Ruby method"
    )]
    pub fn to_s(&mut self, value: &Value) -> Result<Str> {
        match value.as_str() {
            Some(text) => Ok(text.clone()),
            None => self.text_from(value, sym!("to_s")),
        }
    }

    pub fn inspect(&mut self, value: &Value) -> Result<Str> {
        let shown = self.send(value, sym!("inspect"), &[])?;
        self.to_s(&shown)
    }

    /// `inspect` as Rust text, for a message.
    pub fn inspect_text(&mut self, value: &Value) -> Result<String> {
        if value.find_method(sym!("inspect")).is_none() {
            return Ok(value.default_to_s());
        }
        Ok(self.inspect(value)?.to_text(self))
    }

    fn text_from(&mut self, value: &Value, method: Sym) -> Result<Str> {
        let text = self.send(value, method, &[])?;
        Ok(text
            .as_str()
            .cloned()
            .unwrap_or_else(|| Str::new(&value.default_to_s())))
    }

    /// `==` for the values whose answer needs no call.
    #[inline(always)]
    pub fn equal_at_once(&self, left: &Value, right: &Value) -> Option<bool> {
        if !operators_are_intact() {
            return None;
        }
        if left.is_immediate() && right.is_immediate() {
            // Only an Integer and a Float can be equal without being the same word.
            let is_float = |value: &Value| value.as_immediate_float().is_some();
            return (is_float(left) == is_float(right)).then(|| left.same(right));
        }
        if left.is_nil() || left.is_symbol() {
            return Some(left.same(right));
        }
        let (text, other) = (left.as_str()?, right.as_str()?);
        left.is_exactly(Core::String)
            .then(|| text.equals(self, other))
    }

    /// `left.equal?(right) || left == right`, as collections compare their elements.
    #[inline]
    pub fn equal(&mut self, left: &Value, right: &Value) -> Result<bool> {
        if left.same(right) {
            return Ok(true);
        }
        match self.equal_at_once(left, right) {
            Some(answer) => Ok(answer),
            None => Ok(self.send(left, sym!("=="), from_ref(right))?.is_truthy()),
        }
    }

    /// `left.equal?(right) || left.eql?(right)`, as a Hash compares its keys.
    #[inline]
    pub fn eql(&mut self, left: &Value, right: &Value) -> Result<bool> {
        if left.same(right) || left.is_immediate() {
            return Ok(left.same(right));
        }
        Ok(self.send(left, sym!("eql?"), from_ref(right))?.is_truthy())
    }

    /// `pattern === value`.
    #[inline]
    pub fn case_equal(&mut self, pattern: &Value, value: &Value) -> Result<bool> {
        match self.equal_at_once(pattern, value) {
            Some(answer) => Ok(answer),
            None => Ok(self
                .send(pattern, sym!("==="), from_ref(value))?
                .is_truthy()),
        }
    }

    /// `left <=> right`, or ArgumentError if they do not compare.
    #[inline]
    pub fn compare(&mut self, left: &Value, right: &Value) -> Result<Ordering> {
        if let (Some(left), Some(right)) = (left.as_int(), right.as_int())
            && operators_are_intact()
        {
            return Ok(left.cmp(&right));
        }
        let answer = self.send(left, sym!("<=>"), from_ref(right))?;
        self.ordering_of(&answer, left, right)
    }

    /// Reads the answer that `<=>`, or a block standing in for it, gave for two values.
    #[inline]
    pub fn ordering_of(&mut self, answer: &Value, left: &Value, right: &Value) -> Result<Ordering> {
        if let Some(sign) = answer.as_int() {
            Ok(sign.cmp(&0))
        } else if answer.is_nil() {
            Err(self.comparison_error(left, right))
        } else if self.send(answer, sym!(">"), &[Value::int(0)])?.is_truthy() {
            Ok(Ordering::Greater)
        } else if self.send(answer, sym!("<"), &[Value::int(0)])?.is_truthy() {
            Ok(Ordering::Less)
        } else {
            Ok(Ordering::Equal)
        }
    }

    /// `comparison of X with Y failed`.
    #[cold]
    pub fn comparison_error(&mut self, left: &Value, right: &Value) -> Unwind {
        let shown = if right.is_special() || right.as_float().is_some() {
            self.inspect_text(right)
        } else {
            Ok(right.class_name())
        };
        match shown {
            Ok(shown) => self
                .error(
                    Core::ArgumentError,
                    format!("comparison of {} with {shown} failed", left.class_name()),
                )
                .blaming(self, Fault::Incomparable(left.clone(), right.clone())),
            Err(unwind) => unwind,
        }
    }

    /// Whether some `guard_recursion` is under way.
    pub fn is_within_recursion(&self) -> bool {
        !self.execution.recursions.is_empty()
    }

    /// Runs `body` unless the same `operation` is already under way on the same two values, as in a
    /// structure that contains itself; then gives `None`. For an operation on one value, `other` is nil.
    pub fn guard_recursion<T>(
        &mut self,
        operation: Sym,
        value: &Value,
        other: &Value,
        body: impl FnOnce(&mut Vm) -> Result<T>,
    ) -> Result<Option<T>> {
        let key = (operation, value.bits(), other.bits());
        if !self.execution.recursions.insert(key) {
            return Ok(None);
        }
        let result = self.deeper(body);
        self.execution.recursions.remove(&key);
        result.map(Some)
    }
}
