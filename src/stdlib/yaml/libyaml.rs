//! A safe face on libyaml's parser and emitter, whose translation to Rust keeps C's interface.
#![allow(unsafe_code)]

use std::ffi::{CStr, CString, c_void};
use std::marker::PhantomData;
use std::mem::zeroed;
use std::ptr;

use unsafe_libyaml_norway as unsafe_yaml;

/// Each level costs the scanner time at every token, and the code that walks the nodes a few frames.
const MAX_NESTING: usize = 1000;

/// Psych's numbers for the styles of a scalar.
pub mod style {
    pub const ANY: u32 = 0;
    pub const PLAIN: u32 = 1;
    pub const SINGLE_QUOTED: u32 = 2;
    pub const DOUBLE_QUOTED: u32 = 3;
    pub const LITERAL: u32 = 4;
    pub const FOLDED: u32 = 5;
}

/// What a scalar, a sequence and a mapping all have.
#[derive(Clone, Copy, Default)]
pub struct Head<'a> {
    pub anchor: Option<&'a [u8]>,
    pub tag: Option<&'a [u8]>,
    /// Whether the tag can be left out. For a scalar: when it is written plain.
    pub implicit: bool,
    pub style: u32,
}

pub enum Event<'a> {
    StreamStart(u32),
    StreamEnd,
    DocumentStart {
        version: Option<[i32; 2]>,
        directives: Vec<[&'a [u8]; 2]>,
        implicit: bool,
    },
    DocumentEnd {
        implicit: bool,
    },
    Alias(&'a [u8]),
    Scalar {
        head: Head<'a>,
        text: &'a [u8],
        /// Whether the tag can be left out when the text is not written plain.
        quoted: bool,
    },
    SequenceStart(Head<'a>),
    SequenceEnd,
    MappingStart(Head<'a>),
    MappingEnd,
}

pub type Mark = unsafe_yaml::yaml_mark_t;

pub struct Fault {
    pub problem: String,
    pub context: Option<String>,
    /// The start of the construct that was being read.
    pub context_mark: Mark,
    /// The byte at fault, if the text is not even made of allowed characters.
    pub bad_byte: u64,
    /// The byte at which the parser gave up.
    pub offset: u64,
}

/// # Safety
/// `text` is null, or ends in a zero and lives for `'a`.
unsafe fn bytes_at<'a, T>(text: *const T) -> Option<&'a [u8]> {
    // SAFETY: the caller's promise.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text.cast()) }.to_bytes())
}

fn lossy(text: Option<&[u8]>) -> Option<String> {
    text.map(|text| String::from_utf8_lossy(text).into_owned())
}

pub struct Parser<'text> {
    /// It points into itself, so it is reached through this pointer alone.
    raw: *mut unsafe_yaml::yaml_parser_t,
    event: unsafe_yaml::yaml_event_t,
    depth: usize,
    text: PhantomData<&'text [u8]>,
}

impl<'text> Parser<'text> {
    pub fn new(text: &'text [u8]) -> Self {
        // SAFETY: zeros are an empty parser and an empty event. The text outlives the parser.
        unsafe {
            let raw = Box::into_raw(Box::new(zeroed()));
            let _ = unsafe_yaml::yaml_parser_initialize(raw);
            unsafe_yaml::yaml_parser_set_input_string(raw, text.as_ptr(), text.len() as _);
            Self {
                raw,
                event: zeroed(),
                depth: 0,
                text: PhantomData,
            }
        }
    }

    /// The next event, with its start and end. After the last come only `StreamEnd`s.
    pub fn next_event(&mut self) -> Result<(Event<'_>, [Mark; 2]), Fault> {
        // SAFETY: both are initialised, and no borrow of the old event is left.
        let parsed = unsafe {
            unsafe_yaml::yaml_event_delete(&raw mut self.event);
            unsafe_yaml::yaml_parser_parse(self.raw, &raw mut self.event).ok
        };
        if !parsed {
            return Err(self.fault());
        }
        let marks = [self.event.start_mark, self.event.end_mark];
        match self.event.type_ {
            unsafe_yaml::YAML_SEQUENCE_START_EVENT | unsafe_yaml::YAML_MAPPING_START_EVENT => {
                self.depth += 1
            }
            unsafe_yaml::YAML_SEQUENCE_END_EVENT | unsafe_yaml::YAML_MAPPING_END_EVENT => {
                self.depth = self.depth.saturating_sub(1);
            }
            _ => {}
        }
        if self.depth > MAX_NESTING {
            return Err(Fault {
                problem: format!("exceeded the nesting limit of {MAX_NESTING}"),
                context: None,
                context_mark: marks[0],
                bad_byte: 0,
                offset: marks[0].index,
            });
        }
        Ok((self.current(), marks))
    }

    fn fault(&self) -> Fault {
        // SAFETY: the parser is at rest, and its messages are static.
        unsafe {
            let parser = &*self.raw;
            Fault {
                problem: lossy(bytes_at(parser.problem)).unwrap_or_default(),
                context: lossy(bytes_at(parser.context)),
                context_mark: parser.context_mark,
                bad_byte: parser.problem_offset,
                offset: parser.problem_offset.max(parser.problem_mark.index),
            }
        }
    }

    fn current(&self) -> Event<'_> {
        let data = &self.event.data;
        // SAFETY: the type says which member of the union holds, and the event owns what that points to.
        unsafe {
            let head = |anchor: *mut u8, tag: *mut u8, implicit, style| Head {
                anchor: bytes_at(anchor),
                tag: bytes_at(tag),
                implicit,
                style,
            };
            match self.event.type_ {
                unsafe_yaml::YAML_STREAM_START_EVENT => {
                    Event::StreamStart(data.stream_start.encoding as u32)
                }
                unsafe_yaml::YAML_DOCUMENT_START_EVENT => {
                    let it = data.document_start;
                    let (mut at, mut directives) = (it.tag_directives.start, Vec::new());
                    while at != it.tag_directives.end {
                        let parts = [(*at).handle, (*at).prefix];
                        directives.push(parts.map(|part| bytes_at(part).unwrap_or_default()));
                        at = at.add(1);
                    }
                    Event::DocumentStart {
                        version: it.version_directive.as_ref().map(|v| [v.major, v.minor]),
                        directives,
                        implicit: it.implicit,
                    }
                }
                unsafe_yaml::YAML_DOCUMENT_END_EVENT => Event::DocumentEnd {
                    implicit: data.document_end.implicit,
                },
                unsafe_yaml::YAML_ALIAS_EVENT => {
                    Event::Alias(bytes_at(data.alias.anchor).unwrap_or_default())
                }
                unsafe_yaml::YAML_SCALAR_EVENT => {
                    let it = data.scalar;
                    Event::Scalar {
                        head: head(it.anchor, it.tag, it.plain_implicit, it.style as u32),
                        text: std::slice::from_raw_parts(it.value, it.length as usize),
                        quoted: it.quoted_implicit,
                    }
                }
                unsafe_yaml::YAML_SEQUENCE_START_EVENT => {
                    let it = data.sequence_start;
                    Event::SequenceStart(head(it.anchor, it.tag, it.implicit, it.style as u32))
                }
                unsafe_yaml::YAML_MAPPING_START_EVENT => {
                    let it = data.mapping_start;
                    Event::MappingStart(head(it.anchor, it.tag, it.implicit, it.style as u32))
                }
                unsafe_yaml::YAML_SEQUENCE_END_EVENT => Event::SequenceEnd,
                unsafe_yaml::YAML_MAPPING_END_EVENT => Event::MappingEnd,
                _ => Event::StreamEnd,
            }
        }
    }
}

impl Drop for Parser<'_> {
    fn drop(&mut self) {
        // SAFETY: both were initialised in `new`, and are not used again.
        unsafe {
            unsafe_yaml::yaml_event_delete(&raw mut self.event);
            unsafe_yaml::yaml_parser_delete(self.raw);
            drop(Box::from_raw(self.raw));
        }
    }
}

/// Writes UTF-8, whatever encoding the stream's start names.
pub struct Emitter {
    raw: *mut unsafe_yaml::yaml_emitter_t,
    output: *mut Vec<u8>,
    /// After a refusal libyaml's state is unspecified, so it is given no more events.
    refusal: Option<String>,
}

/// libyaml 0.2.5 escapes a character beyond U+FFFF, as `\U0001F600`, and this translation leaves it bare. So each is
/// given to it behind `PADDING`, which forces double quotes and comes out as `WRITTEN_PADDING`. With the character,
/// that is as wide as the escape, so lines fold at the same places, and `take_output` puts the escape in its place.
const PADDING: &str = "\u{1}\u{1}0";
const WRITTEN_PADDING: &str = r"\x01\x010";

fn has_astral(text: &[u8]) -> bool {
    !text.is_ascii() && text.iter().any(|byte| *byte >= 0xF0)
}

fn padded(text: &[u8]) -> Vec<u8> {
    let mut result = Vec::with_capacity(text.len() * 2);
    for byte in text {
        if *byte >= 0xF0 {
            result.extend(PADDING.bytes());
        }
        result.push(*byte);
    }
    result
}

unsafe fn append_output(output: *mut c_void, bytes: *mut u8, length: u64) -> i32 {
    // SAFETY: `output` is the emitter's own vector, and libyaml passes its buffer.
    unsafe {
        let bytes = std::slice::from_raw_parts(bytes, length as usize);
        (*output.cast::<Vec<u8>>()).extend_from_slice(bytes);
    }
    1
}

fn c_string(text: &[u8]) -> Result<CString, String> {
    match CString::new(text) {
        Ok(text) if text.to_str().is_ok() => Ok(text),
        _ => Err("an anchor or a tag is not valid text".into()),
    }
}

impl Emitter {
    /// A `width` of zero is the default, and a negative one is no limit.
    pub fn new(indentation: i32, width: i32, canonical: bool) -> Self {
        let output = Box::into_raw(Box::<Vec<u8>>::default());
        // SAFETY: zeros are an empty emitter. `output` lives as long as it does.
        unsafe {
            let raw = Box::into_raw(Box::new(zeroed()));
            let _ = unsafe_yaml::yaml_emitter_initialize(raw);
            unsafe_yaml::yaml_emitter_set_output(raw, append_output, output.cast());
            unsafe_yaml::yaml_emitter_set_unicode(raw, true);
            unsafe_yaml::yaml_emitter_set_indent(raw, indentation);
            unsafe_yaml::yaml_emitter_set_width(raw, width);
            unsafe_yaml::yaml_emitter_set_canonical(raw, canonical);
            Self {
                raw,
                output,
                refusal: None,
            }
        }
    }

    pub fn emit(&mut self, event: &Event) -> Result<(), String> {
        if self.refusal.is_none() {
            let mut event = raw_event(event)?;
            // SAFETY: both are initialised. The emitter takes over what the event owns, even if it refuses.
            unsafe {
                if !unsafe_yaml::yaml_emitter_emit(self.raw, &raw mut event).ok {
                    let emitter = &*self.raw;
                    self.refusal = Some(lossy(bytes_at(emitter.problem)).unwrap_or_default());
                }
            }
        }
        self.refusal.clone().map_or(Ok(()), Err)
    }

    /// The text so far, which is whole only at the end of a document or of the stream.
    pub fn take_output(&mut self) -> Vec<u8> {
        // SAFETY: libyaml touches the vector only during `emit`.
        let output = std::mem::take(unsafe { &mut *self.output });
        if !has_astral(&output) {
            return output;
        }
        let mut escaped = String::with_capacity(output.len());
        for character in String::from_utf8_lossy(&output).chars() {
            if character > '\u{FFFF}' && escaped.ends_with(WRITTEN_PADDING) {
                escaped.truncate(escaped.len() - WRITTEN_PADDING.len());
                escaped += &format!("\\U{:08X}", u32::from(character));
            } else {
                escaped.push(character);
            }
        }
        escaped.into_bytes()
    }
}

impl Drop for Emitter {
    fn drop(&mut self) {
        // SAFETY: all were made in `new`, and are not used again.
        unsafe {
            unsafe_yaml::yaml_emitter_delete(self.raw);
            drop((Box::from_raw(self.raw), Box::from_raw(self.output)));
        }
    }
}

fn scalar_style(number: u32) -> unsafe_yaml::yaml_scalar_style_t {
    match number {
        style::PLAIN => unsafe_yaml::YAML_PLAIN_SCALAR_STYLE,
        style::SINGLE_QUOTED => unsafe_yaml::YAML_SINGLE_QUOTED_SCALAR_STYLE,
        style::DOUBLE_QUOTED => unsafe_yaml::YAML_DOUBLE_QUOTED_SCALAR_STYLE,
        style::LITERAL => unsafe_yaml::YAML_LITERAL_SCALAR_STYLE,
        style::FOLDED => unsafe_yaml::YAML_FOLDED_SCALAR_STYLE,
        _ => unsafe_yaml::YAML_ANY_SCALAR_STYLE,
    }
}

fn raw_event(event: &Event) -> Result<unsafe_yaml::yaml_event_t, String> {
    const FLOW: u32 = 2;
    let head = match event {
        Event::Scalar { head, .. } | Event::SequenceStart(head) | Event::MappingStart(head) => {
            *head
        }
        _ => Head::default(),
    };
    let anchor = head.anchor.map(c_string).transpose()?;
    let tag = head.tag.map(c_string).transpose()?;
    let [anchor, tag] = [&anchor, &tag].map(|text| {
        text.as_ref()
            .map_or(ptr::null(), |text| text.as_ptr().cast())
    });
    // SAFETY: zeros are an empty event, version or directive. Each call copies what it is pointed to, all of which
    // is UTF-8 and lives until it returns.
    unsafe {
        let mut result = zeroed();
        let raw = &raw mut result;
        let made = match event {
            Event::StreamStart(_) => unsafe_yaml::yaml_stream_start_event_initialize(
                raw,
                unsafe_yaml::YAML_UTF8_ENCODING,
            ),
            Event::StreamEnd => unsafe_yaml::yaml_stream_end_event_initialize(raw),
            Event::DocumentStart {
                version,
                directives,
                implicit,
            } => {
                let mut version = version.map(|numbers| {
                    let mut version: unsafe_yaml::yaml_version_directive_t = zeroed();
                    [version.major, version.minor] = numbers;
                    version
                });
                let texts = directives.iter().flatten().map(|text| c_string(text));
                let texts = texts.collect::<Result<Vec<_>, _>>()?;
                let directives = texts.chunks(2).map(|pair| {
                    let mut directive: unsafe_yaml::yaml_tag_directive_t = zeroed();
                    directive.handle = pair[0].as_ptr().cast_mut().cast();
                    directive.prefix = pair[1].as_ptr().cast_mut().cast();
                    directive
                });
                let mut directives: Vec<_> = directives.collect();
                let range = directives.as_mut_ptr_range();
                let version = version.as_mut().map_or(ptr::null_mut(), ptr::from_mut);
                unsafe_yaml::yaml_document_start_event_initialize(
                    raw,
                    version,
                    range.start,
                    range.end,
                    *implicit,
                )
            }
            Event::DocumentEnd { implicit } => {
                unsafe_yaml::yaml_document_end_event_initialize(raw, *implicit)
            }
            Event::Alias(name) => {
                unsafe_yaml::yaml_alias_event_initialize(raw, c_string(name)?.as_ptr().cast())
            }
            Event::Scalar { text, quoted, .. } => {
                str::from_utf8(text).map_err(|_| "invalid byte sequence in UTF-8")?;
                let with_padding = has_astral(text).then(|| padded(text));
                let text = with_padding.as_deref().unwrap_or(text);
                // libyaml adds one to the length.
                let size = i32::try_from(text.len() + 1).map_err(|_| "a scalar is too long")?;
                unsafe_yaml::yaml_scalar_event_initialize(
                    raw,
                    anchor,
                    tag,
                    text.as_ptr(),
                    size - 1,
                    head.implicit,
                    *quoted,
                    scalar_style(head.style),
                )
            }
            Event::SequenceStart(_) => {
                let style = match head.style {
                    FLOW => unsafe_yaml::YAML_FLOW_SEQUENCE_STYLE,
                    _ => unsafe_yaml::YAML_BLOCK_SEQUENCE_STYLE,
                };
                unsafe_yaml::yaml_sequence_start_event_initialize(
                    raw,
                    anchor,
                    tag,
                    head.implicit,
                    style,
                )
            }
            Event::MappingStart(_) => {
                let style = match head.style {
                    FLOW => unsafe_yaml::YAML_FLOW_MAPPING_STYLE,
                    _ => unsafe_yaml::YAML_BLOCK_MAPPING_STYLE,
                };
                unsafe_yaml::yaml_mapping_start_event_initialize(
                    raw,
                    anchor,
                    tag,
                    head.implicit,
                    style,
                )
            }
            Event::SequenceEnd => unsafe_yaml::yaml_sequence_end_event_initialize(raw),
            Event::MappingEnd => unsafe_yaml::yaml_mapping_end_event_initialize(raw),
        };
        made.ok
            .then_some(result)
            .ok_or_else(|| "invalid event".into())
    }
}
