//! Ruby's implicit conversions: `to_int`, `to_str`, `to_ary` and their kin, with their TypeErrors.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive};

use super::{
    Array, Core, Fault, Hash, Proc, Result, Str, Sym, Unpacked, Unwind, Value, Vm, raise, refuse,
    sym,
};

impl Value {
    /// How a conversion error names a value: by its class, but `nil`, `true` and `false` as themselves.
    pub fn type_label(&self) -> String {
        match self.unpack() {
            Unpacked::Nil => "nil".into(),
            Unpacked::Bool(truth) => truth.to_string(),
            _ => self.class_name(),
        }
    }
}

macro_rules! conversions {
    ($($strict:ident, $lenient:ident -> $handle:ty, $class:ident, $method:literal;)*) => {$(
        #[doc = concat!("The value itself or what its `", $method, "` gives, or TypeError.")]
        #[inline]
        pub fn $strict(&mut self, value: &Value) -> Result<$handle> {
            match value.cast() {
                Some(handle) => Ok(<$handle>::clone(handle)),
                None => {
                    let converted = self.convert(value, Core::$class, sym!($method))?;
                    converted.cast().cloned().ok_or_else(|| self.conversion_error(value, Core::$class))
                }
            }
        }

        #[doc = concat!("The value itself or what its `", $method, "` gives, if it has one that does not give nil.")]
        #[inline]
        pub fn $lenient(&mut self, value: &Value) -> Result<Option<$handle>> {
            match value.cast() {
                Some(handle) => Ok(Some(<$handle>::clone(handle))),
                None => Ok(self.try_convert(value, Core::$class, sym!($method))?.and_then(|new| new.cast().cloned())),
            }
        }
    )*};
}

impl Vm {
    conversions! {
        convert_to_str, try_to_str -> Str, String, "to_str";
        convert_to_array, try_to_array -> Array, Array, "to_ary";
        convert_to_hash, try_to_hash -> Hash, Hash, "to_hash";
    }

    /// The value if it is a `class`, or else what `method` makes of it, which must be one.
    #[inline(never)]
    pub fn convert(&mut self, value: &Value, class: Core, method: Sym) -> Result<Value> {
        if value.is_a(class.get()) {
            return Ok(value.clone());
        }
        match self.try_send(value, method, &[])? {
            Some(converted) => self.check_converted(value, converted, class, method),
            None if method.bytes().len() > "to_x".len() => Err(self.conversion_error(value, class)),
            None => refuse!(
                self,
                value,
                "can't convert {} into {}",
                value.type_label(),
                class.get().display_name()
            ),
        }
    }

    /// `convert`, but `None` if there is no such method or it gives nil.
    #[inline(never)]
    pub fn try_convert(
        &mut self,
        value: &Value,
        class: Core,
        method: Sym,
    ) -> Result<Option<Value>> {
        if value.is_a(class.get()) {
            return Ok(Some(value.clone()));
        }
        let converted = self.try_send(value, method, &[])?.and_then(Value::non_nil);
        converted
            .map(|converted| self.check_converted(value, converted, class, method))
            .transpose()
    }

    fn check_converted(
        &mut self,
        value: &Value,
        converted: Value,
        class: Core,
        method: Sym,
    ) -> Result<Value> {
        if !converted.is_a(class.get()) {
            let (from, to, given) = (
                value.class_name(),
                class.get().display_name(),
                converted.class_name(),
            );
            raise!(
                self,
                TypeError,
                "can't convert {from} to {to} ({from}#{method} gives {given})"
            );
        }
        Ok(converted)
    }

    /// `no implicit conversion of X into Y`.
    #[cold]
    pub fn conversion_error(&mut self, value: &Value, class: Core) -> Unwind {
        let message = format!(
            "no implicit conversion of {} into {}",
            value.type_label(),
            class.get().display_name()
        );
        self.error(Core::TypeError, message)
            .blaming(self, Fault::mismatch(value, class))
    }

    /// `wrong argument type X (expected Y)`.
    #[cold]
    pub fn wrong_type(&mut self, value: &Value, expected: &str) -> Unwind {
        self.error(
            Core::TypeError,
            format!(
                "wrong argument type {} (expected {expected})",
                value.type_label()
            ),
        )
        .blaming(self, Fault::Refused(value.clone()))
    }

    /// An Integer of either size, by `to_int`.
    #[inline]
    pub fn convert_to_integer(&mut self, value: &Value) -> Result<Value> {
        if value.is_integer() {
            Ok(value.clone())
        } else {
            self.convert(value, Core::Integer, sym!("to_int"))
        }
    }

    /// An index or a count: `to_int`, and RangeError past 64 bits.
    #[inline]
    pub fn convert_to_i64(&mut self, value: &Value) -> Result<i64> {
        value
            .as_int()
            .map_or_else(|| self.convert_to_i64_slowly(value), Ok)
    }

    #[inline(never)]
    fn convert_to_i64_slowly(&mut self, value: &Value) -> Result<i64> {
        if value.is_nil() {
            refuse!(self, value, "no implicit conversion from nil to integer");
        }
        if let Some(float) = value.as_float() {
            let Some(number) = BigInt::from_f64(float).and_then(|number| number.to_i64()) else {
                let shown = self.inspect_text(value)?.replace("Infinity", "Inf");
                raise!(self, RangeError, "float {shown} out of range of integer");
            };
            return Ok(number);
        }
        match self
            .convert_to_integer(value)?
            .to_big()
            .and_then(|number| number.to_i64())
        {
            Some(number) => Ok(number),
            None => raise!(self, RangeError, "bignum too big to convert into 'long'"),
        }
    }

    /// A Numeric as a float, as the functions of Math take it.
    #[inline]
    pub fn convert_to_f64(&mut self, value: &Value) -> Result<f64> {
        if let Some(number) = value.as_real() {
            return Ok(number);
        }
        if !value.is_a(Core::Numeric.get()) {
            let message = format!("can't convert {} into Float", value.type_label());
            let unwind = self.error(Core::TypeError, message);
            return Err(unwind.blaming(self, Fault::mismatch(value, Core::Float)));
        }
        Ok(self
            .convert(value, Core::Float, sym!("to_f"))?
            .as_float()
            .unwrap_or(f64::NAN))
    }

    /// A name given as a Symbol or a String.
    #[inline]
    pub fn convert_to_sym(&mut self, value: &Value) -> Result<Sym> {
        if let Some(symbol) = value.as_sym() {
            return Ok(symbol);
        }
        let Some(text) = self.try_to_str(value)? else {
            let shown = self.inspect_text(value)?;
            refuse!(self, value, "{shown} is not a symbol nor a string");
        };
        Ok(text.to_sym(self))
    }

    /// What `&value` passes.
    pub fn convert_to_proc(&mut self, value: &Value) -> Result<Proc> {
        if let Some(proc) = value.as_proc() {
            return Ok(proc.clone());
        }
        let converted = self.try_send(value, sym!("to_proc"), &[])?;
        converted
            .and_then(|proc| proc.cast().cloned())
            .ok_or_else(|| self.wrong_type(value, "Proc"))
    }

    /// What `*value` spreads. It is the value itself if that is an Array.
    pub fn splat(&mut self, value: &Value) -> Result<Array> {
        let converted = self.try_convert(value, Core::Array, sym!("to_a"))?;
        Ok(converted
            .and_then(|array| array.cast().cloned())
            .unwrap_or_else(|| Array::from_slice(std::slice::from_ref(value))))
    }
}
