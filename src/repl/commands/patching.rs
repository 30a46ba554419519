//! Writing an edited method back to its file.
//!
//! The file may have changed since it was loaded. A method is written only over the very text that it replaces, so
//! no other change to the file is lost.

use std::fs::{File, OpenOptions};
use std::io::{Result as IoResult, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use bstr::ByteSlice;

use super::source::lines_of;
use super::{Done, Failure, refusal};
use crate::load;
use crate::repl::output;
use crate::repl::place::PROMPT_PATH;
use crate::runtime::{Location, Vm};
use crate::syntax::Source;

/// The text of a `def`: its whole lines, unless something else stands before it.
pub struct Excerpt {
    source: Rc<Source>,
    range: Range<usize>,
}

impl Excerpt {
    pub fn of(location: &Location) -> Self {
        let (source, span) = (location.source.clone(), location.span.range());
        let start = source.text[..span.start]
            .rfind_byte(b'\n')
            .map_or(0, |at| at + 1);
        let lines = source.text[start..].lines_with_terminator();
        let length: usize = lines
            .take(lines_of(location).count())
            .map(<[u8]>::len)
            .sum();
        let whole = source.text[start..start + length].trim_ascii_end();
        let is_def = |text: &[u8]| text.trim_ascii_start().starts_with(b"def ");
        let range = match is_def(whole) || !is_def(source.slice(location.span)) {
            true => start..start + whole.len(),
            false => span,
        };
        Self { source, range }
    }

    fn bytes(&self) -> &[u8] {
        &self.source.text[self.range.clone()]
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(self.bytes()).into_owned()
    }
}

/// A method of a file that has been edited at the prompt.
struct Patch {
    title: String,
    path: PathBuf,
    /// The method as it was loaded.
    original: Excerpt,
    /// What should stand in its place in the file now.
    written: Vec<u8>,
    edited: String,
    /// The line of `(prompt)` on which `edited` starts.
    typed_at: i32,
}

#[derive(Default)]
struct Patches(Vec<Patch>);

impl Patch {
    fn is_pending(&self) -> bool {
        self.written != self.edited.as_bytes()
    }

    /// Whether an excerpt is this method as it was last edited.
    fn made(&self, excerpt: &Excerpt) -> bool {
        excerpt.source.path == PROMPT_PATH && excerpt.source.first_line == self.typed_at
    }
}

fn earlier_patch(vm: &mut Vm, excerpt: &Excerpt) -> Option<usize> {
    let mut patches = vm.state::<Patches>().0.iter();
    patches.position(|patch| patch.made(excerpt))
}

pub fn tell_of_failure(vm: &mut Vm, excerpt: &Excerpt) {
    if earlier_patch(vm, excerpt).is_some() || load::real_path_of(vm, &excerpt.source).is_some() {
        output::complain(
            vm,
            "The edit failed, so its file is unchanged. Up brings the text back.",
        );
    }
}

/// Remembers the method with a title, edited to a text that has run from a line of `(prompt)`. Either writes its file,
/// or says that it has not.
pub fn note(
    vm: &mut Vm,
    excerpt: Excerpt,
    (title, edited, typed_at): (String, String, i32),
    writes: bool,
) -> Done {
    let (earlier, path) = (
        earlier_patch(vm, &excerpt),
        load::real_path_of(vm, &excerpt.source),
    );
    let patches = &mut vm.state::<Patches>().0;
    let index = match (earlier, path) {
        (Some(index), _) => {
            let patch = &mut patches[index];
            // The editor was given a part of the last text, which cannot stand for all of it.
            let whole = &excerpt.source.text;
            let (before, after) = (&whole[..excerpt.range.start], &whole[excerpt.range.end..]);
            patch.edited = format!(
                "{}{edited}{}",
                before.as_bstr(),
                after.trim_ascii_end().as_bstr()
            );
            patch.typed_at = typed_at;
            index
        }
        (None, Some(path)) => {
            let written = excerpt.bytes().to_vec();
            patches.push(Patch {
                title,
                path: path.into(),
                original: excerpt,
                written,
                edited,
                typed_at,
            });
            patches.len() - 1
        }
        (None, None) if writes => {
            return Err(refusal(format!(
                "{title} comes from no file, so none was written. `save FILE` writes what was typed here."
            )));
        }
        (None, None) => return Ok(()),
    };
    let patch = &patches[index];
    let name = &patch.original.source.path;
    let message = match (patch.is_pending(), writes) {
        (true, true) => return write(vm, index),
        (true, false) => {
            format!("Not saved: {name} is unchanged. `edit -w` writes the edit there.")
        }
        (false, _) => format!("{name} has this text already."),
    };
    output::complain(vm, &message);
    Ok(())
}

/// `edit -w`. One method that cannot be written does not hold up the others.
pub fn write_all(vm: &mut Vm) -> Done {
    let patches = &vm.state::<Patches>().0;
    let pending: Vec<_> = (0..patches.len())
        .filter(|&index| patches[index].is_pending())
        .collect();
    if pending.is_empty() {
        return Err(refusal(
            "No edited method waits to be written. `edit -w METHOD` edits one and writes it.",
        ));
    }
    for index in pending {
        match write(vm, index) {
            Err(Failure::Refused(message)) => output::complain(vm, &message),
            other => other?,
        }
    }
    Ok(())
}

fn write(vm: &mut Vm, index: usize) -> Done {
    let patches = &mut vm.state::<Patches>().0;
    let patch = &patches[index];
    let (name, title) = (patch.original.source.path.clone(), patch.title.clone());
    let not_saved = |why: &str| {
        refusal(format!(
            "Not saved: {name} {why}. The edit of {title} holds for this run."
        ))
    };
    let failed = |error| {
        not_saved(&format!(
            "cannot be written ({})",
            crate::builtins::exception::reason(&error)
        ))
    };
    if patch.original.bytes().to_str().is_err() {
        return Err(not_saved("is not UTF-8"));
    }
    let mut text = std::fs::read(&patch.path).map_err(failed)?;
    let line = splice(&mut text, patch, patches)
        .ok_or_else(|| not_saved("has changed there since it was loaded"))?;
    replace_file(&patch.path, &text).map_err(failed)?;
    patches[index].written = patches[index].edited.clone().into();
    Ok(output::say(
        vm,
        &format!("Saved {title} to {name}:{line}."),
    )?)
}

/// Puts the edited method into the text of its file, and gives its line.
fn splice(text: &mut Vec<u8>, patch: &Patch, patches: &[Patch]) -> Option<usize> {
    let Excerpt { source, range } = &patch.original;
    // Loading drops a byte order mark, and makes every line end in LF.
    let ending = match text.lines_with_terminator().next() {
        Some([.., b'\r', b'\n']) => "\r\n",
        _ => "\n",
    };
    let (old, new) = (
        patch.written.replace("\n", ending),
        patch.edited.replace('\n', ending),
    );
    let line_at = |text: &[u8], at: usize| text[..at].find_iter("\n").count() + 1;
    // `def total = 1` is not found in `def total = 12`.
    let following = source.text.get(range.end).filter(|&&byte| byte != b'\n');
    let is_whole = |&at: &usize| {
        let rest = text[at + old.len()..].lines().next().unwrap_or_default();
        rest.first() == following || rest.trim_ascii().is_empty()
    };
    let places: Vec<usize> = text.find_iter(&old).filter(is_whole).collect();
    let is_unique = source.text.find_iter(patch.original.bytes()).count() == 1;
    let at = match places[..] {
        [only] if is_unique => only,
        // Another class has the same text, so it must stand on the line where it is due.
        _ => {
            let lines = |text: &[u8]| line_at(text, text.len()) as isize;
            let above = patches.iter().filter(|other| {
                Rc::ptr_eq(&other.original.source, source)
                    && other.original.range.start < range.start
            });
            let shift = above.map(|other| lines(&other.written) - lines(other.original.bytes()));
            let due = line_at(&source.text, range.start).checked_add_signed(shift.sum())?;
            places.into_iter().find(|&at| line_at(text, at) == due)?
        }
    };
    text.splice(at..at + old.len(), new.bytes());
    Some(line_at(text, at))
}

/// Writes a file beside the old one and renames it, so that a full disk cannot leave half of it.
fn replace_file(path: &Path, text: &[u8]) -> IoResult<()> {
    let path = path.canonicalize()?;
    let permissions = OpenOptions::new()
        .write(true)
        .open(&path)?
        .metadata()?
        .permissions();
    let draft = path.with_extension(format!("balas-{}", std::process::id()));
    let mut file = File::create_new(&draft)?;
    file.set_permissions(permissions)
        .and_then(|()| file.write_all(text))
        .and_then(|()| file.sync_all())
        .and_then(|()| std::fs::rename(&draft, &path))
        .inspect_err(|_| _ = std::fs::remove_file(&draft))
}
