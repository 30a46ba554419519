//! The options of `String#encode`, which IO takes too.

use crate::runtime::{Core, Keywords, Result, Str, Value, Vm, raise, sym};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Newline {
    /// CR and CRLF become LF.
    Universal,
    Cr,
    Crlf,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Xml {
    Text,
    Attribute,
}

/// How to convert. The default raises on whatever does not.
#[derive(Clone, Default)]
pub struct Conversion {
    pub(super) replaces_invalid: bool,
    pub(super) replaces_undefined: bool,
    pub(super) replacement: Option<Str>,
    pub(super) fallback: Option<Value>,
    pub(super) newline: Option<Newline>,
    pub(super) xml: Option<Xml>,
}

impl Conversion {
    /// Reads the keywords that concern conversion, and ignores the others.
    pub fn from_keywords(vm: &mut Vm, keywords: Keywords) -> Result<Self> {
        if keywords.0.is_none() {
            return Ok(Self::default());
        }
        let option = |name| keywords.get(name).and_then(Value::non_nil);
        let mut replaces = |name, fault| match option(name) {
            Some(value) if value.as_sym() != Some(sym!("replace")) => {
                raise!(
                    vm,
                    ArgumentError,
                    "unknown value for {fault} character option"
                )
            }
            value => Ok(value.is_some()),
        };
        let replaces_invalid = replaces("invalid", "invalid")?;
        let replaces_undefined = replaces("undef", "undefined")?;
        let xml = option("xml")
            .map(|value| {
                choose(
                    vm,
                    "xml",
                    &value,
                    &[("text", Xml::Text), ("attr", Xml::Attribute)],
                )
            })
            .transpose()?;
        let newlines = [
            ("universal", Newline::Universal),
            ("crlf", Newline::Crlf),
            ("cr", Newline::Cr),
            ("lf", Newline::Universal),
        ];
        let is_set = |name| {
            keywords
                .get(&format!("{name}_newline"))
                .is_some_and(|value| value.is_truthy())
        };
        let newline = match option("newline") {
            Some(value) => Some(choose(vm, "newline", &value, &newlines)?),
            None => newlines
                .iter()
                .find(|(name, _)| is_set(name))
                .map(|&(_, newline)| newline),
        };
        let replacement = option("replace")
            .map(|value| vm.convert_to_str(&value))
            .transpose()?;
        let fallback = match option("fallback") {
            Some(value)
                if value.is_a(Core::Hash.get()) || vm.responds_to(&value, sym!("[]"), false)? =>
            {
                Some(value)
            }
            Some(value) => vm.try_to_hash(&value)?.map(Value::from),
            None => None,
        };
        Ok(Self {
            replaces_invalid,
            replaces_undefined,
            replacement,
            fallback,
            newline,
            xml,
        })
    }

    /// Whether it changes even ASCII text.
    pub fn rewrites_ascii(&self) -> bool {
        self.newline.is_some() || self.xml.is_some()
    }
}

fn choose<T: Copy>(vm: &mut Vm, option: &str, value: &Value, choices: &[(&str, T)]) -> Result<T> {
    let Some(name) = value.as_sym() else {
        raise!(vm, ArgumentError, "unexpected value for {option} option")
    };
    match choices
        .iter()
        .find(|(own, _)| own.as_bytes() == name.bytes())
    {
        Some(&(_, choice)) => Ok(choice),
        None => raise!(
            vm,
            ArgumentError,
            "unexpected value for {option} option: {name}"
        ),
    }
}
