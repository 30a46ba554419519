//! String#split and String#scan.

use crate::builtins::regexp::{Needle, Search, broken_text_error};
use crate::regexp::Span;
use crate::runtime::{Array, Block, Core, Result, Str, Sym, Value, Vm, methods, raise, sym};
use crate::text::{Encoding, Scan};

pub fn install(vm: &mut Vm) {
    Core::String
        .get()
        .define(methods! { "split" => split, "scan" => scan });
    vm.define_global("$;", (), None, Some(assign_field_separator));
    vm.alias_global(sym!("$-F"), sym!("$;"));
}

fn assign_field_separator(vm: &mut Vm, name: Sym, value: Value) -> Result<Value> {
    if value.is_nil() {
        return Ok(value);
    }
    let separator = match Needle::try_new(vm, &value)? {
        Some(Needle::Regexp(_)) => value,
        Some(Needle::Text(text)) => text.into(),
        None => raise!(vm, TypeError, "value of {name} must be String or Regexp"),
    };
    vm.warn_deprecated("'$;' is deprecated")?;
    Ok(separator)
}

fn check_valid(vm: &mut Vm, text: &Str) -> Result<()> {
    if text.scan(vm) == Scan::Broken {
        Err(broken_text_error(vm, text))
    } else {
        Ok(())
    }
}

/// Collects the fields of a string.
struct Fields<'a> {
    subject: &'a Str,
    fields: Array,
    /// How many more times the string may be cut.
    cuts_left: u64,
}

impl Fields<'_> {
    #[inline]
    fn push(&self, vm: &mut Vm, span: Span) -> Result<()> {
        let field = self.subject.byte_slice(vm, span);
        self.fields.push(vm, field);
        vm.poll()
    }

    /// Like the others, gives the offset of what is left.
    fn cut_at_whitespace(&mut self, vm: &mut Vm) -> Result<usize> {
        let is_space = |byte: &u8| matches!(byte, b' ' | b'\t'..=b'\r');
        let mut start = 0;
        loop {
            let bytes = self.subject.bytes(vm);
            start += bytes[start..]
                .iter()
                .take_while(|byte| is_space(byte))
                .count();
            let Some(length) = bytes[start..]
                .iter()
                .position(is_space)
                .filter(|_| self.cuts_left > 0)
            else {
                return Ok(start);
            };
            self.push(vm, start..start + length)?;
            (start, self.cuts_left) = (start + length, self.cuts_left - 1);
        }
    }

    fn cut_at_byte(&mut self, vm: &mut Vm, separator: u8) -> Result<usize> {
        let mut start = 0;
        while self.cuts_left > 0
            && let Some(length) = memchr::memchr(separator, &self.subject.bytes(vm)[start..])
        {
            self.push(vm, start..start + length)?;
            (start, self.cuts_left) = (start + length + 1, self.cuts_left - 1);
        }
        Ok(start)
    }

    fn cut_at_matches(&mut self, vm: &mut Vm, needle: &Needle) -> Result<usize> {
        let mut search = Search::new(vm, needle, self.subject)?.with_groups(true);
        let (mut start, mut from) = (0, 0);
        while self.cuts_left > 0 && search.find(vm, from)? {
            let whole = search.found.whole.clone();
            if whole.end <= start {
                from = search.after_character(vm, from);
                continue;
            }
            self.push(vm, start..whole.start.max(start))?;
            for group in search.found.groups.iter().flatten() {
                self.push(vm, group.clone())?;
            }
            (start, from, self.cuts_left) = (whole.end, search.next_start(vm), self.cuts_left - 1);
        }
        Ok(start)
    }
}

fn split(
    vm: &mut Vm,
    this: Str,
    pattern: Option<Value>,
    limit: Option<i64>,
    block: Option<Block>,
) -> Result<Value> {
    let limit = limit.unwrap_or(0);
    if i32::try_from(limit).is_err() {
        raise!(
            vm,
            RangeError,
            "integer {limit} too {} to convert to 'int'",
            if limit < 0 { "small" } else { "big" }
        );
    }
    let needle = separator(vm, pattern.unwrap_or_default())?;
    // Another thread may run between two fields, and change the receiver.
    let subject = this.snapshot(vm);
    let mut fields = Fields {
        subject: &subject,
        fields: Array::new(),
        cuts_left: (limit as u64).wrapping_sub(1),
    };
    let rest = if limit == 1 {
        0
    } else {
        cut(vm, &mut fields, needle.as_ref())?
    };
    let length = subject.bytes(vm).len();
    if length > 0 {
        fields.push(vm, rest..length)?;
    }
    let fields = fields.fields;
    let is_empty =
        |vm: &Vm, field: &Value| field.as_str().is_some_and(|text| text.bytes(vm).is_empty());
    while limit == 0
        && fields
            .items(vm)
            .last()
            .is_some_and(|last| is_empty(vm, last))
    {
        fields.pop(vm);
    }
    let Some(block) = block else {
        return Ok(fields.into());
    };
    fields
        .iter()
        .try_for_each(|field| block.call1(vm, field).map(drop))?;
    Ok(this.into())
}

/// `None` stands for runs of whitespace.
fn separator(vm: &mut Vm, mut pattern: Value) -> Result<Option<Needle>> {
    if pattern.is_nil() {
        pattern = vm.stored_global(sym!("$;"));
        if pattern.is_nil() {
            return Ok(None);
        }
        vm.warn_deprecated("$; is set to non-nil value")?;
    }
    Needle::of_pattern(vm, &pattern).map(Some)
}

fn cut(vm: &mut Vm, fields: &mut Fields, needle: Option<&Needle>) -> Result<usize> {
    let subject = fields.subject;
    check_valid(vm, subject)?;
    let byte = match needle {
        None if !subject.encoding().is_ascii_compatible() => {
            return Err(vm.unsupported(&format!(
                "splitting {} at whitespace",
                subject.encoding().name()
            )));
        }
        None => Some(b' '),
        Some(Needle::Text(text)) => {
            check_valid(vm, text)?;
            let is_plain = subject.is_ascii(vm) || subject.encoding() == Encoding::Utf8;
            let is_awk = text.bytes(vm) == b" " && subject.encoding().is_ascii_compatible();
            <[u8; 1]>::try_from(text.bytes(vm))
                .ok()
                .map(|[byte]| byte)
                .filter(|byte| is_awk || is_plain && byte.is_ascii())
        }
        Some(Needle::Regexp(_)) => None,
    };
    match (byte, needle) {
        (Some(b' '), _) | (_, None) => fields.cut_at_whitespace(vm),
        (Some(byte), _) => fields.cut_at_byte(vm, byte),
        (None, Some(needle)) => fields.cut_at_matches(vm, needle),
    }
}

fn scan(vm: &mut Vm, this: Str, pattern: Value, block: Option<Block>) -> Result<Value> {
    let needle = Needle::of_pattern(vm, &pattern)?;
    check_valid(vm, &this)?;
    let (subject, results) = (this.snapshot(vm), Array::new());
    let mut search = Search::new(vm, &needle, &subject)?.with_groups(true);
    let mut from = 0;
    while search.find(vm, from)? {
        from = search.next_start(vm);
        let result = match &search.found.groups[..] {
            [] => subject.byte_slice(vm, search.found.whole.clone()).into(),
            groups => {
                let texts = groups
                    .iter()
                    .map(|group| group.clone().map(|span| subject.byte_slice(vm, span)));
                Value::from(texts.collect::<Array>())
            }
        };
        match block {
            Some(block) => {
                search.publish(vm, true);
                block.call1(vm, result)?;
                super::substitution::check_unchanged(vm, &this, &subject)?;
            }
            None => results.push(vm, result),
        }
        vm.poll()?;
    }
    search.publish(vm, from > 0);
    Ok(if block.is_some() {
        this.into()
    } else {
        results.into()
    })
}
