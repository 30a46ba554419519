//! A string as a sequence of lines or paragraphs.

use super::compare::find;
use super::iterate::pieces;
use super::trim::without_newline;
use crate::builtins::encoding::{Conversion, transcode};
use crate::builtins::enumerator::{Size, enumerator};
use crate::runtime::{Array, Block, Core, Keywords, Result, Str, Value, Vm, methods, sym};
use crate::text::{Chars, Encoding, chars};

pub fn install() {
    Core::String
        .get()
        .define(methods! { "lines" => lines, "each_line" => each_line });
}

/// The separator that was given, or else `$/`. `None` stands for nil.
pub(super) fn record_separator(vm: &mut Vm, given: Option<Value>) -> Result<Option<Str>> {
    let separator = given.unwrap_or_else(|| vm.stored_global(sym!("$/")));
    separator
        .non_nil()
        .map(|separator| vm.convert_to_str(&separator))
        .transpose()
}

fn each_line(
    vm: &mut Vm,
    this: Str,
    separator: Option<Value>,
    keywords: Keywords,
    block: Option<Block>,
) -> Result<Value> {
    if block.is_none() {
        enumerator(vm, Size::Unknown)
    } else {
        lines(vm, this, separator, keywords, block)
    }
}

fn lines(
    vm: &mut Vm,
    this: Str,
    separator: Option<Value>,
    keywords: Keywords,
    block: Option<Block>,
) -> Result<Value> {
    let [chomp] = keywords.only(vm, ["chomp"])?;
    let chomp = chomp.is_some_and(|chomp| chomp.is_truthy());
    let is_default = separator.is_none();
    let Some(separator) = record_separator(vm, separator)? else {
        let whole = this.copy(vm).into();
        return match block {
            Some(block) => block.call1(vm, whole).map(|_| this.into()),
            None => Ok(Array::from_slice(&[whole]).into()),
        };
    };
    let newline = chars::encode(b'\n'.into(), this.encoding()).unwrap_or_default();
    let separator = if is_default && separator.bytes(vm) == b"\n" {
        if this.encoding().is_dummy() {
            transcode(
                vm,
                &separator,
                Encoding::UsAscii,
                this.encoding(),
                &Conversion::default(),
            )?
            .bytes(vm)
            .to_vec()
        } else {
            newline.to_vec()
        }
    } else {
        this.common_encoding(vm, &separator)?;
        separator.bytes(vm).to_vec()
    };
    pieces(vm, this, block, |vm, source, offset| {
        let (start, rest) = (*offset, Chars::of(vm, source).after(*offset));
        let cut = if separator.is_empty() {
            paragraph(rest, &newline)
        } else {
            line(rest, &separator, &newline)
        };
        let length = rest.bytes.len();
        let cut = cut.unwrap_or(Cut {
            text: length,
            separator: length,
            next: length,
        });
        *offset += cut.next;
        Ok(source
            .byte_slice(
                vm,
                start..start + if chomp { cut.text } else { cut.separator },
            )
            .into())
    })
}

/// Where the text of a line ends, where its separator does, and where the next line starts.
struct Cut {
    text: usize,
    separator: usize,
    next: usize,
}

fn line(rest: Chars, separator: &[u8], newline: &[u8]) -> Option<Cut> {
    let found = find(rest, separator, 0)?;
    let next = found + separator.len();
    let text = if separator == newline {
        without_newline(rest.before(next))?.bytes.len()
    } else {
        found
    };
    Some(Cut {
        text,
        separator: next,
        next,
    })
}

fn paragraph(rest: Chars, newline: &[u8]) -> Option<Cut> {
    let carriage_return = chars::encode(b'\r'.into(), rest.encoding)?;
    let past_newline = |offset: usize| {
        let after = &rest.bytes[offset..];
        let after = after
            .strip_prefix(&*carriage_return)
            .unwrap_or(after)
            .strip_prefix(newline)?;
        Some(rest.bytes.len() - after.len())
    };
    let mut end = 0;
    loop {
        end = find(rest, newline, end)? + newline.len();
        if let Some(separator) = past_newline(end) {
            let next =
                std::iter::successors(Some(separator), |&offset| past_newline(offset)).last()?;
            return Some(Cut {
                text: without_newline(rest.before(end))?.bytes.len(),
                separator,
                next,
            });
        }
    }
}
