//! Showing a template in place of the Ruby that was made of it.
//!
//! Template engines keep line numbers and copy the embedded Ruby as it is. So a place in the generated code is found
//! again by looking for its text in the template's line of the same number.

use std::rc::Rc;

use bstr::ByteSlice;

use super::frames::TraceFrame;
use super::snippet::Mark;
use crate::runtime::{Location, Vm, sym};
use crate::syntax::{Source, Span};

const LARGEST_FILE: u64 = 4 << 20;

pub struct Template {
    generated: Rc<Source>,
    written: Rc<Source>,
}

impl Template {
    /// The template of a running ERB object that made this source, or else the file whose name the source has.
    pub fn behind(vm: &Vm, frames: &[TraceFrame], generated: &Rc<Source>) -> Option<Self> {
        let of_erb = frames.iter().take(100).find_map(|frame| {
            let engine = frame.receiver();
            engine
                .ivar(sym!("@src"))?
                .as_str()
                .filter(|code| code.bytes(vm) == generated.text)?;
            let text = engine
                .ivar(sym!("__template"))?
                .as_str()?
                .bytes(vm)
                .to_vec();
            // The generated code opens with a line of magic comment.
            Some((text, generated.first_line.saturating_add(1)))
        });
        let (text, first_line) = of_erb.or_else(|| {
            let path = Some(&generated.path).filter(|path| !path.ends_with(".rb"))?;
            std::fs::metadata(path)
                .ok()
                .filter(|file| file.is_file() && file.len() < LARGEST_FILE)?;
            let text = std::fs::read(path).ok()?;
            (text.contains_str("<%") && text.lines().ne(generated.text.lines()))
                .then_some((text, 1))
        })?;
        Some(Self {
            generated: generated.clone(),
            written: Rc::new(Source::new(generated.path.clone(), text, first_line)),
        })
    }

    /// Where a place of the generated code is written. Of several like texts, the one with the most like neighbours.
    pub fn locate(&self, place: &Location) -> Option<Location> {
        let code = &self.generated.text;
        let wanted = self.generated.slice(place.span).lines().next()?;
        let (before, after) = code.split_at_checked(place.span.start as usize)?;
        let line = self.written.line_text(place.line());
        let likeness = |at: &usize| {
            let is_same = |(one, other): &(&u8, &u8)| one == other;
            let backwards = line[..*at].iter().rev().zip(before.iter().rev());
            backwards.take_while(is_same).count()
                + line[*at..].iter().zip(after).take_while(is_same).count()
        };
        let at = line
            .find_iter(wanted)
            .max_by_key(likeness)
            .filter(|_| !line.is_empty())?;
        let start = line.as_ptr().addr() - self.written.text.as_ptr().addr() + at;
        Some(Location {
            source: self.written.clone(),
            span: Span::new(start, start + wanted.len()),
        })
    }

    /// Moves the marks of the generated code into the template, and drops those that have no place there.
    pub fn move_marks(&self, marks: &mut Vec<Mark>) {
        marks.retain_mut(|mark| {
            !Rc::ptr_eq(&mark.location.source, &self.generated)
                || self
                    .locate(&mark.location)
                    .map(|place| mark.location = place)
                    .is_some()
        });
    }
}
