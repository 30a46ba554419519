//! String literals and interpolation.

use smallvec::SmallVec;

use super::operand::Mixed;
use crate::runtime::{CallSite, Frame, Result, Str, Vm, operators_are_intact};
use crate::text::Encoding;

/// The one frozen String that all frozen literals with these contents are.
pub fn interned(bytes: &[u8], encoding: Encoding) -> Str {
    Str::pooled(bytes, encoding, None)
}

pub enum Part {
    Text(Str),
    /// With the site of its `to_s`.
    Code(Mixed, Box<CallSite>),
}

pub struct Interpolation {
    pub parts: Box<[Part]>,
    pub encoding: Encoding,
}

impl Interpolation {
    pub fn build(&self, vm: &mut Vm, frame: &Frame) -> Result<Str> {
        // While all is ASCII, no encodings need reconciling.
        let mut ascii = SmallVec::<[u8; 128]>::new();
        let mut parts = self.parts.iter();
        while let Some(part) = parts.next() {
            let piece = match part {
                Part::Text(text) => text.clone(),
                Part::Code(code, site) => {
                    let value = code.get(vm, frame)?;
                    if let Some(number) = value.as_int().filter(|_| operators_are_intact()) {
                        ascii.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
                        continue;
                    }
                    to_text(vm, frame, value, site)?
                }
            };
            if !piece.is_ascii(vm) {
                return self.finish(vm, frame, ascii.into_vec(), piece, parts);
            }
            vm.check_string_size(ascii.len() + piece.bytes(vm).len())?;
            ascii.extend_from_slice(piece.bytes(vm));
        }
        Ok(if ascii.spilled() {
            Str::from_vec(ascii.into_vec(), self.encoding)
        } else {
            Str::from_slice(&ascii, self.encoding)
        })
    }

    fn finish(
        &self,
        vm: &mut Vm,
        frame: &Frame,
        start: Vec<u8>,
        piece: Str,
        rest: std::slice::Iter<Part>,
    ) -> Result<Str> {
        let result = Str::from_vec(start, self.encoding);
        result.append(vm, &piece)?;
        for part in rest {
            let piece = match part {
                Part::Text(text) => text.clone(),
                Part::Code(code, site) => code
                    .get(vm, frame)
                    .and_then(|value| to_text(vm, frame, value, site))?,
            };
            result.append(vm, &piece)?;
        }
        Ok(result)
    }
}

fn to_text(
    vm: &mut Vm,
    frame: &Frame,
    value: crate::runtime::Value,
    site: &CallSite,
) -> Result<Str> {
    frame.set_site(site.span);
    if let Some(text) = value.as_str() {
        return Ok(text.clone());
    }
    let text = site.call(vm, frame, &value, [], None)?;
    Ok(text
        .as_str()
        .cloned()
        .unwrap_or_else(|| Str::new(&value.default_to_s())))
}
