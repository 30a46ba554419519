//! Searching a String for a Regexp or for plain text, with Ruby's rules on encodings and time limits.

use std::time::Instant;

use memchr::memmem;

use super::display::describe;
use super::match_data::Match;
use super::object::{NOENCODING, Pattern, Regexp};
use crate::regexp::{Alphabet, Found, Halt, Query, Widened};
use crate::runtime::{Core, Fault, Interrupt, Result, Str, Unwind, Value, Vm, raise};
use crate::text::{Chars, Encoding, Scan};

/// Without a timeout, a search gives up after this many steps and the cube of the text's length.
const MAX_STEPS: u64 = 100_000_000;

/// A text shorter than this is read too soon for a time limit to matter.
const SHORT_TEXT: usize = 4096;

/// So many searches of one subject run without a look at the signals, as a short `gsub` does in Ruby.
const UNBROKEN_SEARCHES: usize = 64;

/// What is searched for.
#[derive(Clone)]
pub enum Needle {
    Regexp(Regexp),
    Text(Str),
}

impl Needle {
    /// A Regexp, or what converts to a String.
    #[inline]
    pub fn try_new(vm: &mut Vm, value: &Value) -> Result<Option<Self>> {
        match value.cast() {
            Some(regexp) => Ok(Some(Self::Regexp(Regexp::clone(regexp)))),
            None => Ok(vm.try_to_str(value)?.map(Self::Text)),
        }
    }

    /// `try_new`, failing as `index` does.
    #[inline]
    pub fn new(vm: &mut Vm, value: &Value) -> Result<Self> {
        Self::try_new(vm, value)?.ok_or_else(|| vm.conversion_error(value, Core::String))
    }

    /// `try_new`, failing as `gsub` does.
    pub fn of_pattern(vm: &mut Vm, value: &Value) -> Result<Self> {
        Self::try_new(vm, value)?.ok_or_else(|| vm.wrong_type(value, "Regexp"))
    }

    pub fn regexp(&self) -> Option<&Regexp> {
        match self {
            Self::Regexp(regexp) => Some(regexp),
            Self::Text(_) => None,
        }
    }

    pub fn group_count(&self) -> usize {
        self.regexp()
            .and_then(|regexp| regexp.program())
            .map_or(0, |program| program.group_count())
    }

    pub fn groups_named(&self, name: &[u8]) -> Option<&[usize]> {
        self.regexp()?.program()?.groups_named(name)
    }
}

/// A needle and a subject that are known to go together. If Ruby code runs between two searches, the
/// subject must be a snapshot.
pub struct Search<'a> {
    needle: &'a Needle,
    subject: &'a Str,
    alphabet: Alphabet,
    /// The subject in UTF-8, if the engine cannot read it as it is.
    widened: Option<Box<Widened>>,
    with_groups: bool,
    /// The bytes of the subject that come before this offset are out of sight.
    origin: usize,
    /// Where the search began that gave `found`.
    from: usize,
    searches: usize,
    pub found: Found,
}

impl<'a> Search<'a> {
    #[inline]
    pub fn new(vm: &mut Vm, needle: &'a Needle, subject: &'a Str) -> Result<Self> {
        let (alphabet, with_groups) = match needle {
            Needle::Regexp(regexp) => {
                let pattern = regexp.pattern(vm)?;
                let alphabet = if subject.is_ascii(vm) {
                    Alphabet::Ascii
                } else {
                    wide_alphabet(vm, pattern, subject)?
                };
                (alphabet, pattern.groups_are_read.get())
            }
            Needle::Text(text) => subject
                .common_encoding(vm, text)
                .map(|_| (Alphabet::Binary, false))?,
        };
        let is_foreign = alphabet == Alphabet::Utf8 && subject.encoding() != Encoding::Utf8;
        let widened =
            is_foreign.then(|| Box::new(Widened::new(subject.bytes(vm), subject.encoding())));
        Ok(Self {
            needle,
            subject,
            alphabet,
            widened,
            with_groups,
            origin: 0,
            from: 0,
            searches: 0,
            found: Found::default(),
        })
    }

    /// Says whether `found` will be asked for its groups.
    #[inline]
    pub fn with_groups(self, with_groups: bool) -> Self {
        Self {
            with_groups,
            ..self
        }
    }

    /// Makes the subject seem to start at a byte offset. Offsets are still counted from its true start.
    pub fn starting_at(self, origin: usize) -> Self {
        Self {
            origin,
            with_groups: true,
            ..self
        }
    }

    /// Looks for the first match at or after a byte offset.
    #[inline]
    pub fn find(&mut self, vm: &mut Vm, from: usize) -> Result<bool> {
        self.run(
            vm,
            Query {
                from,
                with_groups: self.with_groups,
                ..Query::default()
            },
        )
    }

    /// Looks for a match that starts just at a byte offset.
    pub fn find_at(&mut self, vm: &mut Vm, from: usize) -> Result<bool> {
        self.run(
            vm,
            Query {
                from,
                anchored: true,
                with_groups: true,
                ..Query::default()
            },
        )
    }

    /// Looks for the last match that starts at or before a byte offset.
    pub fn find_last(&mut self, vm: &mut Vm, last: usize) -> Result<bool> {
        if let Needle::Text(text) = self.needle {
            let (bytes, needle) = (self.subject.bytes(vm), text.bytes(vm));
            let mut end = bytes.len().min(last + needle.len());
            while let Some(start) = last_occurrence(&bytes[..end], needle) {
                self.found.whole = start..start + needle.len();
                if self.is_on_characters(vm) {
                    return Ok(true);
                }
                end = self.found.whole.end.saturating_sub(1);
            }
            return Ok(false);
        }
        for from in (0..=last).rev() {
            let query = Query {
                from,
                anchored: true,
                with_groups: true,
                search_start: Some(last),
                ..Query::default()
            };
            if Chars::of(vm, self.subject).is_boundary(from) && self.run(vm, query)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Where to look for the match after this one. It lies past the end if there can be none.
    #[inline]
    pub fn next_start(&self, vm: &Vm) -> usize {
        let whole = &self.found.whole;
        // `\K` in a look-behind can give a match that ends where its search began.
        if whole.is_empty() || whole.end <= self.from {
            self.after_character(vm, whole.end)
        } else {
            whole.end
        }
    }

    pub fn after_character(&self, vm: &Vm, offset: usize) -> usize {
        offset + Chars::of(vm, self.subject).length_at(offset).max(1)
    }

    /// The MatchData of what was last found.
    #[inline]
    pub fn to_match(&self, vm: &mut Vm) -> Match {
        let needle = match self.needle {
            Needle::Text(text) => Needle::Text(text.snapshot(vm)),
            regexp => regexp.clone(),
        };
        Match::new(
            needle,
            self.subject.snapshot(vm),
            self.from,
            self.found.clone(),
        )
    }

    /// Sets `$~` to the outcome of a search, and gives it.
    #[inline]
    pub fn publish(&self, vm: &mut Vm, is_found: bool) -> Option<Match> {
        let matched = is_found.then(|| self.to_match(vm));
        vm.set_last_match(matched.clone().into());
        matched
    }

    /// A failed search leaves `found.whole` as it was.
    #[inline]
    fn run(&mut self, vm: &mut Vm, query: Query) -> Result<bool> {
        if query.from > self.subject.bytes(vm).len() {
            return Ok(false);
        }
        let is_found = match self.needle {
            Needle::Text(text) => self.find_text(vm, text, query),
            Needle::Regexp(regexp) => self.find_regexp(vm, regexp, query)?,
        };
        if is_found {
            self.from = query.from;
        }
        Ok(is_found)
    }

    fn find_text(&mut self, vm: &Vm, text: &Str, query: Query) -> bool {
        let (needle, before, mut from) = (text.bytes(vm), self.found.whole.clone(), query.from);
        while let Some(rest) = self.subject.bytes(vm).get(from..) {
            let offset = match needle {
                _ if query.anchored => {
                    (from == query.from && rest.starts_with(needle)).then_some(0)
                }
                [byte] => memchr::memchr(*byte, rest),
                _ => memmem::find(rest, needle),
            };
            let Some(offset) = offset else { break };
            self.found.whole = from + offset..from + offset + needle.len();
            if self.is_on_characters(vm) {
                return true;
            }
            from += offset + 1;
        }
        self.found.whole = before;
        false
    }

    #[inline]
    fn is_on_characters(&self, vm: &Vm) -> bool {
        let whole = &self.found.whole;
        let chars = Chars::of(vm, self.subject);
        chars.is_boundary(whole.start) && chars.is_boundary(whole.end)
    }

    #[inline]
    fn find_regexp(&mut self, vm: &mut Vm, regexp: &Regexp, query: Query) -> Result<bool> {
        self.searches += 1;
        if self.searches > UNBROKEN_SEARCHES && Interrupt::is_pending() {
            self.serve_interrupts(vm)?;
        }
        let program = &regexp.pattern(vm)?.program;
        let is_timed = !query.anchored
            && self.subject.bytes(vm).len() >= SHORT_TEXT
            && regexp.time_limit(vm).is_some();
        let widen = |offset| {
            self.widened
                .as_ref()
                .map_or(offset, |widened| widened.wide_offset(offset))
        };
        let origin = widen(self.origin);
        let query = Query {
            from: widen(query.from) - origin,
            search_start: query.search_start.map(widen),
            is_timed,
            ..query
        };
        let text = self
            .widened
            .as_ref()
            .map_or(self.subject.bytes(vm), |widened| widened.text.as_bytes());
        let is_found = match program.find(&text[origin..], self.alphabet, query, &mut self.found) {
            Ok(is_found) => is_found,
            Err(halt) => self.persist(vm, regexp, origin, halt)?,
        };
        if is_found && (origin > 0 || self.widened.is_some()) {
            let restore = |offset| {
                self.widened
                    .as_ref()
                    .map_or(offset, |widened| widened.original_offset(offset))
            };
            for span in self
                .found
                .groups
                .iter_mut()
                .flatten()
                .chain([&mut self.found.whole])
            {
                *span = restore(span.start + origin)..restore(span.end + origin);
            }
        }
        Ok(is_found)
    }

    /// Offsets into the subject are held across this, so whatever runs must leave it as it is.
    #[cold]
    fn serve_interrupts(&self, vm: &mut Vm) -> Result<()> {
        let before = self.subject.snapshot(vm);
        vm.poll()?;
        let (old, new) = (before.bytes(vm), self.subject.bytes(vm));
        if before.encoding() != self.subject.encoding() || !std::ptr::eq(old, new) && old != new {
            raise!(vm, RuntimeError, "string modified");
        }
        Ok(())
    }

    /// Sees a long search to its end. In its pauses, the clock is read and signals and threads are served.
    #[cold]
    fn persist(
        &mut self,
        vm: &mut Vm,
        regexp: &Regexp,
        origin: usize,
        mut halt: Halt,
    ) -> Result<bool> {
        let (pattern, time_limit, started) =
            (regexp.pattern(vm)?, regexp.time_limit(vm), Instant::now());
        let length = self.subject.bytes(vm).len() as u64;
        let most_steps = length.saturating_pow(3).saturating_add(MAX_STEPS);
        loop {
            let paused = match halt {
                Halt::Paused(paused) => paused,
                Halt::Refused(message) => {
                    let shown = describe(vm, &pattern.source, pattern.options);
                    raise!(vm, RegexpError, "{message}: {shown}")
                }
            };
            if time_limit.map_or(paused.steps() >= most_steps, |seconds| {
                started.elapsed().as_secs_f64() >= seconds
            }) {
                return Err(vm.error_at("Regexp::TimeoutError", "regexp match timeout"));
            }
            if Interrupt::is_pending() {
                self.serve_interrupts(vm)?;
            }
            let text = self
                .widened
                .as_ref()
                .map_or(self.subject.bytes(vm), |widened| widened.text.as_bytes());
            match pattern
                .program
                .resume(paused, &text[origin..], self.alphabet, &mut self.found)
            {
                Ok(is_found) => return Ok(is_found),
                Err(again) => halt = again,
            }
        }
    }
}

/// The alphabet of a subject that is not ASCII, if the pattern may be matched against it.
fn wide_alphabet(vm: &mut Vm, pattern: &Pattern, subject: &Str) -> Result<Alphabet> {
    let (own, encoding) = (pattern.source.encoding(), subject.encoding());
    if subject.scan(vm) == Scan::Broken {
        return Err(broken_text_error(vm, subject));
    }
    if own != encoding && (pattern.is_fixed() || !encoding.is_ascii_compatible()) {
        let (own, theirs) = (own.label(), encoding.label());
        raise!(
            vm,
            CompatibilityError,
            "incompatible encoding regexp match ({own} regexp with {theirs} string)"
        );
    }
    if pattern.options & NOENCODING != 0 && encoding != Encoding::Binary {
        vm.warn(&format!(
            "historical binary regexp match /.../n against {} string",
            encoding.name()
        ))?;
        if subject.encoding() != encoding || subject.scan(vm) == Scan::Broken {
            raise!(vm, RuntimeError, "string modified");
        }
    }
    Ok(match encoding {
        Encoding::Binary => Alphabet::Binary,
        Encoding::Latin1 => Alphabet::Latin1,
        _ => Alphabet::Utf8,
    })
}

#[cold]
pub fn broken_text_error(vm: &mut Vm, text: &Str) -> Unwind {
    vm.error(
        Core::ArgumentError,
        format!("invalid byte sequence in {}", text.encoding().name()),
    )
    .blaming(vm, Fault::BrokenText(text.clone()))
}

/// `memmem::rfind` looks at one byte at a time, so this skips from one first byte to the next while they are rare.
fn last_occurrence(bytes: &[u8], needle: &[u8]) -> Option<usize> {
    let Some(&first) = needle.first() else {
        return Some(bytes.len());
    };
    let last = bytes.len().checked_sub(needle.len())?;
    for (misses, start) in memchr::memrchr_iter(first, &bytes[..=last]).enumerate() {
        if bytes[start..].starts_with(needle) {
            return Some(start);
        }
        if misses.saturating_sub(4) * (needle.len() + 16) > last - start {
            return memmem::rfind(&bytes[..start + needle.len()], needle);
        }
    }
    None
}
