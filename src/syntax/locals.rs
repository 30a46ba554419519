//! Which names are local variables at a point in the text.

use rustc_hash::FxHashMap;

use super::ast::Name;
use crate::text::identifiers::{is_local_name, is_word_byte};

/// Nested scopes, with a lookup whose cost does not grow with their depth.
#[derive(Default)]
pub struct Locals {
    /// The innermost scope that declares each name, by its depth.
    depths: FxHashMap<Name, usize>,
    /// Every declaration in the open scopes, with the entry of `depths` that it hides.
    declared: Vec<(Name, Option<usize>)>,
    scopes: Vec<OpenScope>,
}

struct OpenScope {
    first_declared: usize,
    /// The depth of the outermost scope that this one can see.
    horizon: usize,
}

impl Locals {
    pub fn seeded(names: &[Name]) -> Locals {
        let mut locals = Locals::default();
        for name in names {
            locals.declare_here(name.clone());
        }
        locals
    }

    /// Opens a block's scope, which sees those around it.
    pub fn open_block(&mut self) {
        let horizon = self.horizon();
        self.scopes.push(OpenScope {
            first_declared: self.declared.len(),
            horizon,
        });
    }

    /// Opens the scope of a method or class, which sees no other.
    pub fn open_gate(&mut self) {
        let horizon = self.scopes.len() + 1;
        self.scopes.push(OpenScope {
            first_declared: self.declared.len(),
            horizon,
        });
    }

    /// Closes the innermost scope and gives its names in order.
    pub fn close(&mut self) -> Vec<Name> {
        let first = self.scopes.pop().map_or(0, |scope| scope.first_declared);
        let restore = |(name, hidden): (Name, Option<usize>)| {
            match hidden {
                Some(depth) => self.depths.insert(name.clone(), depth),
                None => self.depths.remove(&name),
            };
            name
        };
        self.declared.drain(first..).map(restore).collect()
    }

    /// How many the innermost scope has declared so far.
    pub fn count_here(&self) -> usize {
        self.declared.len() - self.scopes.last().map_or(0, |scope| scope.first_declared)
    }

    fn horizon(&self) -> usize {
        self.scopes.last().map_or(0, |scope| scope.horizon)
    }

    pub fn sees(&self, name: &str) -> bool {
        self.depths
            .get(name)
            .is_some_and(|&depth| depth >= self.horizon())
    }

    /// Declares a name, unless a local of that name is already in sight.
    pub fn declare(&mut self, name: &str) {
        if !self.sees(name) {
            self.declare_here(name.into());
        }
    }

    /// Declares a name in the innermost scope. False if that scope has it already.
    pub fn declare_here(&mut self, name: Name) -> bool {
        let hidden = self.depths.insert(name.clone(), self.scopes.len());
        let is_new = hidden != Some(self.scopes.len());
        if is_new {
            self.declared.push((name, hidden));
        }
        is_new
    }
}

/// The named groups of a regexp that could be locals, each once.
pub fn capture_names(pattern: &[u8], extended: bool) -> Vec<Name> {
    let mut names: Vec<Name> = Vec::new();
    let mut rest = pattern;
    let mut classes = 0_usize;
    while let [first, tail @ ..] = rest {
        rest = match (first, tail) {
            (b'\\', [_, tail @ ..]) => tail,
            (b'[' | b']', _) => {
                classes = if *first == b'[' {
                    classes + 1
                } else {
                    classes.saturating_sub(1)
                };
                tail
            }
            (b'#', _) if extended && classes == 0 => {
                &tail[memchr::memchr(b'\n', tail).unwrap_or(tail.len())..]
            }
            (b'(', [b'?', b'<' | b'\'', tail @ ..]) if classes == 0 => {
                let length = tail.iter().take_while(|&&byte| is_word_byte(byte)).count();
                let name = Name::from(String::from_utf8_lossy(&tail[..length]));
                let is_closed = matches!(tail.get(length), Some(b'>' | b'\''));
                if is_closed && is_local_name(&name) && !names.contains(&name) {
                    names.push(name);
                }
                &tail[length..]
            }
            _ => tail,
        };
    }
    names
}
