//! `Dir.glob`: finding the paths that match a pattern.

use std::ffi::OsStr;
use std::fs::FileType;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::PathBuf;

use bstr::ByteSlice;

use super::listing::Directory;
use crate::os::Path;
use crate::os::fnmatch::{CASEFOLD, DOTMATCH, NOESCAPE, expand_braces, is_hidden, matches_name};
use crate::runtime::{Array, Block, Core, Keywords, Result, Value, Vm, methods, raise};

pub(super) fn install() {
    Core::Dir
        .get()
        .define_singleton(methods! { "glob" => glob, "[]" => index });
}

fn glob(
    vm: &mut Vm,
    _: Value,
    patterns: Value,
    flags: Option<Value>,
    keywords: Keywords,
    block: Option<Block>,
) -> Result<Option<Array>> {
    let [named_flags, base, sort] = keywords.only(vm, ["flags", "base", "sort"])?;
    let flags = named_flags
        .or(flags)
        .map_or(Ok(0), |flags| vm.convert_to_i64(&flags))?;
    let found = find_all(vm, &patterns, flags, base, sort)?;
    let Some(block) = block else {
        return Ok(Some(found));
    };
    found
        .iter()
        .try_for_each(|path| block.call1(vm, path).map(drop))
        .map(|()| None)
}

fn index(vm: &mut Vm, _: Value, patterns: &[Value], keywords: Keywords) -> Result<Array> {
    let [base, sort] = keywords.only(vm, ["base", "sort"])?;
    let patterns = if let [only] = patterns {
        only.clone()
    } else {
        Array::from_slice(patterns).into()
    };
    find_all(vm, &patterns, 0, base, sort)
}

/// The results are sorted whatever `sort` says, since any order will do for `sort: false`.
fn find_all(
    vm: &mut Vm,
    patterns: &Value,
    flags: i64,
    base: Option<Value>,
    sort: Option<Value>,
) -> Result<Array> {
    if let Some(sort) = sort.filter(|sort| !sort.same(&Value::TRUE) && !sort.same(&Value::FALSE)) {
        let shown = vm.inspect_text(&sort)?;
        raise!(vm, ArgumentError, "expected true or false as sort: {shown}");
    }
    let base = match base.and_then(Value::non_nil) {
        Some(base) => Path::convert(
            vm,
            &base
                .cast::<Directory>()
                .map_or(base.clone(), |open| open.path().into()),
        )?
        .as_os()
        .into(),
        None => PathBuf::new(),
    };
    let has_base = !base.as_os_str().is_empty();
    let (base, results) = (std::path::Path::new(".").join(base), Array::new());
    for pattern in vm
        .try_to_array(patterns)?
        .map_or_else(|| vec![patterns.clone()], |list| list.to_vec())
    {
        if pattern
            .as_str()
            .is_some_and(|text| text.bytes(vm).contains(&0))
        {
            raise!(
                vm,
                ArgumentError,
                "nul-separated glob pattern is deprecated"
            );
        }
        let pattern = Path::convert(vm, &pattern)?;
        for parts in plans(vm, &pattern.bytes, flags)? {
            let mut search = Search {
                base: &base,
                parts: &parts,
                flags: flags & !CASEFOLD,
                found: Vec::new(),
            };
            // Under a base, Ruby counts the base itself as a folder that `**/` has entered.
            let starts_inside = has_base && matches!(parts[..], [Part::Folders, ..]);
            if starts_inside
                && matches!(&parts[1..], [Part::Plain(name)] if name.is_empty())
                && base.is_dir()
            {
                search.found.push(b"/".to_vec());
            }
            search.visit(vm, &[], vec![0], !starts_inside || flags & DOTMATCH != 0)?;
            search
                .found
                .iter()
                .for_each(|path| results.push(vm, pattern.sibling(path)));
        }
    }
    Ok(results)
}

/// What stands between two slashes of a pattern.
enum Part {
    Plain(Vec<u8>),
    /// A name must match one of these.
    Patterns(Vec<Vec<u8>>),
    /// `**/`
    Folders,
}

/// One list of parts for each choice that braces give. Those after `**/` are decided name by name, in one walk.
fn plans(vm: &mut Vm, pattern: &[u8], flags: i64) -> Result<Vec<Vec<Part>>> {
    let is_balanced = |text: &[u8]| text.find_iter("{").count() == text.find_iter("}").count();
    let split = pattern
        .find("**/")
        .filter(|&at| pattern[at..].split_str("/").all(is_balanced));
    let (head, tail) = pattern.split_at(split.unwrap_or(pattern.len()));
    let mut plans = Vec::new();
    for head in expand_braces(vm, head, flags)? {
        let whole = [&head, tail].concat();
        let texts: Vec<&[u8]> = whole.split_str("/").collect();
        let mut parts = Vec::new();
        for (index, &text) in texts.iter().enumerate() {
            let is_after_folders = matches!(parts.last(), Some(Part::Folders));
            let is_last = index + 1 == texts.len();
            if is_after_folders && !is_last && matches!(text, b"**" | b"") {
                continue;
            }
            parts.push(match plain_name(text, flags) {
                _ if text == b"**" && !is_last => Part::Folders,
                Some(name) => Part::Plain(name),
                None => Part::Patterns(expand_braces(vm, text, flags)?),
            });
        }
        plans.extend((!whole.is_empty()).then_some(parts));
    }
    Ok(plans)
}

/// The one name that a part matches, if it has no wildcard.
fn plain_name(text: &[u8], flags: i64) -> Option<Vec<u8>> {
    let (mut name, mut bytes) = (Vec::new(), text.iter());
    while let Some(&byte) = bytes.next() {
        match byte {
            b'*' | b'?' | b'[' | b'{' => return None,
            b'\\' if flags & NOESCAPE == 0 => name.extend(bytes.next()),
            _ => name.push(byte),
        }
    }
    Some(name)
}

struct Search<'a> {
    base: &'a std::path::Path,
    parts: &'a [Part],
    flags: i64,
    found: Vec<Vec<u8>>,
}

impl Search<'_> {
    fn on_disk(&self, path: &[u8]) -> PathBuf {
        self.base.join(OsStr::from_bytes(path))
    }

    /// Searches the folder `prefix`, which is empty or ends in a slash, for the parts at the indices `wanted`.
    /// Only the first folder that is listed offers `.` to wildcards.
    fn visit(
        &mut self,
        vm: &mut Vm,
        prefix: &[u8],
        mut wanted: Vec<usize>,
        offers_dot: bool,
    ) -> Result<()> {
        vm.poll()?;
        let after_folders = wanted
            .iter()
            .filter(|&&index| matches!(self.parts[index], Part::Folders));
        wanted.extend(after_folders.map(|index| index + 1).collect::<Vec<_>>());
        wanted.sort_unstable();
        wanted.dedup();

        let lists = wanted
            .iter()
            .any(|&index| !matches!(self.parts[index], Part::Plain(_)));
        let mut entries = if lists {
            self.list(prefix, offers_dot)
        } else {
            Vec::new()
        };
        for &index in &wanted {
            if let Part::Plain(name) = &self.parts[index]
                && !entries.iter().any(|(listed, _)| listed == name)
            {
                entries.push((name.clone(), None));
            }
        }
        entries.sort_unstable_by(|left, right| left.0.cmp(&right.0));

        for (name, kind) in entries {
            let path = [prefix, &name].concat();
            let (mut is_result, mut next) = (false, Vec::new());
            for &index in &wanted {
                let fits = match &self.parts[index] {
                    Part::Plain(own) => *own == name,
                    Part::Patterns(own) => {
                        kind.is_some() && own.iter().any(|own| matches_name(own, &name, self.flags))
                    }
                    Part::Folders => {
                        let enters = kind.is_some_and(|kind| kind.is_dir())
                            && name != b"."
                            && !is_hidden(&name, self.flags);
                        next.extend(enters.then_some(index));
                        false
                    }
                };
                is_result |= fits && index + 1 == self.parts.len();
                next.extend((fits && index + 1 < self.parts.len()).then_some(index + 1));
            }
            if is_result
                && !path.is_empty()
                && (kind.is_some() || self.on_disk(&path).symlink_metadata().is_ok())
            {
                self.found.push(path.clone());
            }
            if !next.is_empty() && kind.is_none_or(|kind| !kind.is_file()) {
                vm.deeper(|vm| {
                    self.visit(vm, &[&path[..], b"/"].concat(), next, offers_dot && !lists)
                })?;
            }
        }
        Ok(())
    }

    /// The names in a folder, with their types; none if it cannot be read.
    fn list(&self, prefix: &[u8], offers_dot: bool) -> Vec<(Vec<u8>, Option<FileType>)> {
        let folder = self.on_disk(prefix);
        let Ok(entries) = folder.read_dir() else {
            return Vec::new();
        };
        let dot = offers_dot.then(|| {
            (
                b".".to_vec(),
                folder.metadata().ok().map(|status| status.file_type()),
            )
        });
        entries
            .flatten()
            .map(|entry| (entry.file_name().into_vec(), entry.file_type().ok()))
            .chain(dot)
            .collect()
    }
}
