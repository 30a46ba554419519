//! The short road between text and plain data, with no nodes in between.
//!
//! Most documents are Hashes, Arrays and scalars, with no tag, alias or merge key. Each direction here handles only
//! those, and gives nil at the first sign of anything else, a syntax error included. Psych then starts again on the
//! general road, so the rules for the rest are written once, in Ruby.

use rustc_hash::FxHashSet;

use super::libyaml::{Emitter, Event, Head, Parser, style};
use super::scalars::{Meaning, meaning, style_of};
use crate::builtins::numeric::float_to_s;
use crate::runtime::{Array, Core, Hash, Result, Str, Sym, Unpacked, Value, Vm, sym};
use crate::text::Encoding;

const MERGE_KEY: &[u8] = b"<<";

/// An Array of the first document's value, which is empty if there is no document. `scanner` is asked for the
/// Symbols, dates and times, since it knows which of them are permitted.
pub fn load(
    vm: &mut Vm,
    _: Value,
    source: Str,
    scanner: Value,
    symbolize_names: bool,
    freeze: bool,
    strict: bool,
) -> Result<Option<Array>> {
    let text = source.bytes(vm).to_vec();
    let mut parser = Parser::new(&text);
    // The finished children of all the open collections; and for each of those, where its own start.
    let mut values: Vec<Value> = Vec::new();
    let mut open: Vec<(usize, bool)> = Vec::new();
    while let Ok((event, _)) = parser.next_event() {
        let value: Value = match event {
            Event::StreamStart(_) | Event::DocumentStart { .. } => continue,
            Event::DocumentEnd { .. } | Event::StreamEnd => {
                return Ok(Some(Array::from_slice(&values)));
            }
            Event::SequenceStart(head) | Event::MappingStart(head) if head.tag.is_none() => {
                open.push((values.len(), matches!(event, Event::MappingStart(_))));
                continue;
            }
            Event::SequenceEnd => {
                let (start, _) = open.pop().unwrap_or_default();
                values.drain(start..).collect::<Array>().into()
            }
            Event::MappingEnd => {
                let (start, _) = open.pop().unwrap_or_default();
                let hash = Hash::with_capacity((values.len() - start) / 2);
                let mut children = values.drain(start..);
                while let (Some(key), Some(value)) = (children.next(), children.next()) {
                    hash.set(vm, key, value)?;
                }
                hash.into()
            }
            Event::Scalar { head, text, quoted } if head.tag.is_none() && text != MERGE_KEY => {
                let is_key = open.last().is_some_and(|(start, is_mapping)| {
                    *is_mapping && (values.len() - start).is_multiple_of(2)
                });
                let Ok(word) = str::from_utf8(text) else {
                    break;
                };
                let meaning = if quoted {
                    Meaning::Text
                } else {
                    meaning(word, strict)
                };
                match meaning {
                    Meaning::Simple(value) => value,
                    Meaning::Text if is_key && symbolize_names => Sym::new(word).into(),
                    Meaning::Text if is_key || freeze => {
                        Str::pooled(text, Encoding::Utf8, None).into()
                    }
                    Meaning::Text => word.into(),
                    _ => {
                        let value = vm.send(&scanner, sym!("tokenize"), &[word.into()]);
                        match vm.rescue(value, Core::StandardError)? {
                            Ok(value) if value.as_str().is_none() => value,
                            _ => break,
                        }
                    }
                }
            }
            _ => break,
        };
        if freeze {
            value.freeze();
        }
        values.push(value);
        vm.poll()?;
    }
    Ok(None)
}

/// `Psych.dump` with no options.
pub fn dump(vm: &mut Vm, _: Value, value: Value) -> Result<Option<Str>> {
    let mut dumper = Dumper {
        emitter: Emitter::new(2, 0, false),
        seen: FxHashSet::default(),
    };
    let start = Event::DocumentStart {
        version: None,
        directives: Vec::new(),
        implicit: false,
    };
    let is_done = dumper.emit(&Event::StreamStart(1))
        && dumper.emit(&start)
        && dumper.value(vm, &value)?
        && dumper.emit(&Event::DocumentEnd { implicit: true })
        && dumper.emit(&Event::StreamEnd);
    Ok(is_done.then(|| Str::from_vec(dumper.emitter.take_output(), Encoding::Utf8)))
}

/// Each method says whether it could write its part.
struct Dumper {
    emitter: Emitter,
    /// The collections met so far. One that is met again needs an alias.
    seen: FxHashSet<u64>,
}

const UNTAGGED: Head = Head {
    anchor: None,
    tag: None,
    implicit: true,
    style: style::ANY,
};

impl Dumper {
    fn emit(&mut self, event: &Event) -> bool {
        self.emitter.emit(event).is_ok()
    }

    fn word(&mut self, text: &[u8]) -> bool {
        self.emit(&Event::Scalar {
            head: UNTAGGED,
            text,
            quoted: false,
        })
    }

    fn value(&mut self, vm: &mut Vm, value: &Value) -> Result<bool> {
        Ok(match value.unpack() {
            Unpacked::Nil => self.word(b""),
            Unpacked::Bool(truth) => self.word(if truth { b"true" } else { b"false" }),
            Unpacked::Int(number) => self.word(itoa::Buffer::new().format(number).as_bytes()),
            Unpacked::Float(number) if number.is_finite() => {
                self.word(float_to_s(number).as_bytes())
            }
            Unpacked::Sym(name) if !name.bytes().is_empty() && name.bytes().is_ascii() => {
                self.word(&[b":", name.bytes()].concat())
            }
            Unpacked::Str(text) if value.is_exactly(Core::String) => self.string(vm, text),
            Unpacked::Array(array) if value.is_exactly(Core::Array) => {
                self.seen.insert(value.bits())
                    && self.emit(&Event::SequenceStart(UNTAGGED))
                    && self.values(vm, &array.to_vec())?
                    && self.emit(&Event::SequenceEnd)
            }
            Unpacked::Hash(hash) if value.is_exactly(Core::Hash) => {
                let children: Vec<Value> = hash.iter().flat_map(<[Value; 2]>::from).collect();
                self.seen.insert(value.bits())
                    && self.emit(&Event::MappingStart(UNTAGGED))
                    && self.values(vm, &children)?
                    && self.emit(&Event::MappingEnd)
            }
            _ => false,
        })
    }

    fn values(&mut self, vm: &mut Vm, values: &[Value]) -> Result<bool> {
        vm.deeper(|vm| {
            for value in values {
                vm.poll()?;
                if !self.value(vm, value)? {
                    return Ok(false);
                }
            }
            Ok(true)
        })
    }

    fn string(&mut self, vm: &Vm, string: &Str) -> bool {
        let text = string.bytes(vm);
        let is_utf8 = string.encoding() == Encoding::Utf8 || string.is_ascii(vm);
        match str::from_utf8(text) {
            Ok(word) if is_utf8 && text != MERGE_KEY => {
                let style = style_of(word, None);
                self.emit(&Event::Scalar {
                    head: Head { style, ..UNTAGGED },
                    text,
                    quoted: true,
                })
            }
            _ => false,
        }
    }
}
