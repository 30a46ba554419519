//! Taking paths apart and putting them together, without looking at any file.

use crate::os::Path;
use crate::runtime::{Array, Core, Result, Str, Value, Vm, methods, raise, sym};

pub(super) fn install() {
    Core::File.get().define_singleton(methods! {
        "path" => |_: &mut Vm, _: Value, path: Path| path.to_str(),
        "basename" => basename,
        "dirname" => dirname,
        "extname" => |_: &mut Vm, _: Value, path: Path| path.sibling(extension(last_part(&path.bytes))),
        "split" => split,
        "join" => join,
        "absolute_path?" => |_: &mut Vm, _: Value, path: Path| path.bytes.starts_with(b"/"),
    });
}

fn without_final_slashes(path: &[u8]) -> &[u8] {
    &path[..path
        .iter()
        .rposition(|&byte| byte != b'/')
        .map_or(0, |last| last + 1)]
}

/// Where the last part starts in a path that has no final slash.
fn last_start(path: &[u8]) -> usize {
    memchr::memrchr(b'/', path).map_or(0, |slash| slash + 1)
}

fn last_part(path: &[u8]) -> &[u8] {
    match without_final_slashes(path) {
        [] => &path[..path.len().min(1)],
        trimmed => &trimmed[last_start(trimmed)..],
    }
}

/// From the last dot on. Dots that open a name start no extension.
fn extension(name: &[u8]) -> &[u8] {
    let name = &name[name.iter().take_while(|&&byte| byte == b'.').count()..];
    memchr::memrchr(b'.', name).map_or(&[], |dot| &name[dot..])
}

fn parent(path: &[u8]) -> &[u8] {
    let slashes = path.iter().take_while(|&&byte| byte == b'/').count();
    let trimmed = without_final_slashes(&path[slashes.saturating_sub(1)..]);
    match without_final_slashes(&trimmed[..last_start(trimmed)]) {
        [] if slashes > 0 => b"/",
        [] => b".",
        parent => parent,
    }
}

fn basename(vm: &mut Vm, _: Value, path: Path, suffix: Option<Str>) -> Str {
    let name = last_part(&path.bytes);
    let suffix = match suffix.as_ref().map_or(&[][..], |suffix| suffix.bytes(vm)) {
        b".*" => extension(name),
        suffix => suffix,
    };
    path.sibling(
        name.strip_suffix(suffix)
            .filter(|stem| !stem.is_empty())
            .unwrap_or(name),
    )
}

fn dirname(vm: &mut Vm, _: Value, path: Path, levels: Option<i64>) -> Result<Str> {
    let levels = levels.unwrap_or(1);
    if levels < 0 {
        raise!(vm, ArgumentError, "negative level: {levels}");
    }
    let steps = 0..levels.min(path.bytes.len() as i64 + 1);
    Ok(path.sibling(steps.fold(&path.bytes[..], |rest, _| parent(rest))))
}

fn split(_: &mut Vm, _: Value, path: Path) -> Array {
    Array::pair(
        path.sibling(parent(&path.bytes)),
        path.sibling(last_part(&path.bytes)),
    )
}

fn join(vm: &mut Vm, _: Value, parts: &[Value]) -> Result<Str> {
    let mut joined: Option<Str> = None;
    for part in parts {
        let text = match part.as_array() {
            Some(array) => vm
                .guard_recursion(sym!("join"), part, &Value::NIL, |vm| {
                    join(vm, Value::NIL, &array.to_vec())
                })?
                .ok_or_else(|| vm.error(Core::ArgumentError, "recursive array"))?,
            None => Path::text_of(vm, part)?,
        };
        if text.bytes(vm).contains(&0) {
            raise!(vm, ArgumentError, "string contains null byte");
        }
        let Some(joined) = &joined else {
            joined = Some(text.copy(vm));
            continue;
        };
        let brings_slash = text.bytes(vm).starts_with(b"/");
        let bytes = joined.edit(vm);
        if brings_slash {
            bytes.truncate(without_final_slashes(bytes).len());
        } else if !bytes.ends_with(b"/") {
            bytes.push(b'/');
        }
        joined.append(vm, &text)?;
    }
    Ok(joined.unwrap_or_else(|| Str::ascii("")))
}
