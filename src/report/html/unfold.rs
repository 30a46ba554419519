//! Values that unfold: which parts of a value get rows of their own, and those rows as markup.
//!
//! Each row is one line from the `Renderer`, which does the bounding and hides the secrets. Unfolding reaches further
//! than the renderer's own search for secrets, though, and a secret met deep in the last frame may also stand in the
//! headline. So growing a tree tells the renderer of the secrets in it, and a page grows all its trees before it
//! writes anything.

use bstr::ByteSlice;
use rustc_hash::FxHashSet;

use super::markup::Markup;
use crate::builtins::structs::{member, members};
use crate::report::secrets::{HIDDEN, Secrecy};
use crate::report::text::{count, width};
use crate::report::values::Renderer;
use crate::runtime::{Core, Str, Sym, Unpacked, Value, Vm, sym};
use crate::text::Encoding;

const DEEPEST: usize = 6;
const WIDEST: usize = 100;
/// The rows under one variable, and on the whole page, for the user's frames and for libraries'.
const OWN_ROWS: (usize, usize) = (300, 5000);
const LIBRARY_ROWS: (usize, usize) = (60, 1500);
/// Rather than a row or two for each of many parts, the first parts get this many.
const LEAST_SHARE: usize = 20;
const LINE_ROOM: usize = 100;
/// A whole value that is no longer than this has no need to unfold.
const GLANCE: usize = 44;
/// The room for an unfolded String or `inspect`.
const TEXT_ROOM: usize = 2000;

enum Label {
    Name(String),
    Key(Value),
}

/// A value with the parts of it that get rows.
pub struct Node {
    label: Label,
    /// The name that decides whether the value is a secret: its own, or that of a collection around it.
    guard: String,
    value: Value,
    parts: Vec<Node>,
    left_out: usize,
}

impl Node {
    pub fn named(name: &str, value: Value) -> Self {
        Self::new(Label::Name(name.into()), name.into(), value)
    }

    pub fn keyed(vm: &Vm, key: &Value, value: Value) -> Self {
        Self::named(&name_in(vm, key), value)
    }

    fn new(label: Label, guard: String, value: Value) -> Self {
        Self {
            label,
            guard,
            value,
            parts: Vec::new(),
            left_out: 0,
        }
    }

    /// The first parts of the value, and how many it has. What a class's own `inspect` leaves out may be left out
    /// on purpose, so such an object has none.
    fn first_parts(&self, vm: &Vm, most: usize, is_root: bool) -> (Vec<Node>, usize) {
        let value = &self.value;
        if value.is_immediate() {
            return (Vec::new(), 0);
        }
        let inspect = value.find_method(sym!("inspect"));
        let is_programs = inspect
            .as_ref()
            .and_then(|method| method.source_location())
            .is_some_and(|place| !place.source.internal);
        let item = |(index, item): (usize, Value)| {
            Self::new(Label::Name(index.to_string()), String::new(), item)
        };
        let field = |(name, part): (Sym, Value)| Self::named(&name.text(), part);
        match value.unpack() {
            _ if is_programs => (Vec::new(), 0),
            Unpacked::Array(items) => {
                let mut parts: Vec<_> = items.iter().take(most).enumerate().map(item).collect();
                // `["password", "..."]` is a pair, as in a list of headers.
                if let ([key, text], 2) = (&mut parts[..], items.len()) {
                    text.guard = name_in(vm, &key.value);
                }
                (parts, items.len())
            }
            Unpacked::Hash(hash) => {
                let entry = |(key, part): (Value, Value)| {
                    let guard = name_in(vm, &key);
                    Self::new(Label::Key(key), guard, part)
                };
                (hash.iter().take(most).map(entry).collect(), hash.len())
            }
            _ => {
                if let Some(names) = members(&value.class()) {
                    let pairs = names.iter().take(most).enumerate();
                    let pairs = pairs.map(|(index, name)| (*name, member(value, index)));
                    return (pairs.map(field).collect(), names.len());
                }
                let table = value.ivar_or_nil(sym!("@hash"));
                if let Some(table) = table.as_hash().filter(|_| is_set(value)) {
                    let items = table.iter().take(most).map(|(key, _)| key);
                    return (items.enumerate().map(item).collect(), table.len());
                }
                let is_plain = inspect.is_none_or(|method| method.owner.same(Core::Kernel.get()));
                if !is_plain && !is_root && !value.is_a(Core::Exception.get()) {
                    return (Vec::new(), 0);
                }
                let variables = value.ivars();
                let total = variables.len();
                (variables.into_iter().take(most).map(field).collect(), total)
            }
        }
    }
}

fn is_set(value: &Value) -> bool {
    let class = value.class();
    class.lineage().any(|class| class.display_name() == "Set")
}

/// The name that a key spells, if it is a Symbol or a String.
fn name_in(vm: &Vm, key: &Value) -> String {
    let name = match key.unpack() {
        Unpacked::Sym(name) => name.bytes(),
        Unpacked::Str(name) => name.bytes(vm),
        _ => return String::new(),
    };
    name[..name.len().min(100)].to_str_lossy().into_owned()
}

/// Grows the trees of one page, within its bounds.
#[derive(Default)]
pub struct Unfolder {
    own_rows: usize,
    library_rows: usize,
    /// What a library's frame has unfolded. Its neighbours mostly pass the same objects along.
    seen: FxHashSet<u64>,
    /// The values around the one that is growing.
    open: Vec<u64>,
    /// The search for secrets knows an object by its address, so what is made for it must stay.
    searched: Vec<Value>,
}

impl Unfolder {
    pub fn grow(&mut self, vm: &Vm, renderer: &mut Renderer, node: &mut Node, is_own: bool) {
        let rows = match is_own {
            true => OWN_ROWS.0.min(OWN_ROWS.1 - self.own_rows),
            false if self.seen.insert(node.value.bits()) => {
                LIBRARY_ROWS.0.min(LIBRARY_ROWS.1 - self.library_rows)
            }
            false => 0,
        };
        let used = self.branch(vm, renderer, node, rows);
        match is_own {
            true => self.own_rows += used,
            false => self.library_rows += used,
        }
    }

    /// Gives a node at most `rows` rows, and says how many it took.
    fn branch(&mut self, vm: &Vm, renderer: &mut Renderer, node: &mut Node, rows: usize) -> usize {
        if node.value.is_immediate() {
            return 0;
        }
        let secrecy = renderer.secrets.of_name(&node.guard);
        self.learn(vm, renderer, &node.value, secrecy);
        if rows == 0 || self.open.len() >= DEEPEST || self.open.contains(&node.value.bits()) {
            return 0;
        }
        let (mut parts, total) = node.first_parts(vm, rows.min(WIDEST), self.open.is_empty());
        let is_collection = node.value.as_array().is_some() || node.value.as_hash().is_some();
        let hands_down = secrecy != Secrecy::Open && (is_collection || is_set(&node.value));
        let (number, mut left) = (parts.len(), rows - parts.len());
        self.open.push(node.value.bits());
        for (index, part) in parts.iter_mut().enumerate() {
            if hands_down && renderer.secrets.of_name(&part.guard) < secrecy {
                part.guard.clone_from(&node.guard);
            }
            let share = (left / (number - index)).max(LEAST_SHARE).min(left);
            left -= self.branch(vm, renderer, part, share);
        }
        self.open.pop();
        (node.parts, node.left_out) = (parts, total - number);
        rows - left
    }

    /// Notes the secrets in a value, and those that a String holds as `name=text`, like a query or a Cookie header.
    fn learn(&mut self, vm: &Vm, renderer: &mut Renderer, value: &Value, secrecy: Secrecy) {
        if secrecy != Secrecy::Open || value.as_str().is_some() {
            renderer.secrets.search(vm, value, secrecy);
        }
        let Some(text) = value.as_str() else { return };
        let bytes = text.bytes(vm);
        let pairs = bytes[..bytes.len().min(TEXT_ROOM * 4)]
            .split(|byte| b"&;?".contains(byte) || byte.is_ascii_whitespace())
            .filter_map(|pair| pair.split_once_str("="));
        for (name, text) in pairs.take(WIDEST) {
            let name = name.to_str_lossy().replace("%5B", " ");
            let secrecy = renderer.secrets.of_name(&name).max(secrecy);
            // The `true` of `secret=true` must not be blotted out everywhere.
            let is_odd = Secrecy::Doubtful.covers(text) || text.find_byteset("%+").is_some();
            if is_odd && secrecy.covers(text) {
                let text: Value = Str::from_slice(text, Encoding::Utf8).into();
                renderer.secrets.search(vm, &text, secrecy);
                self.searched.push(text);
            }
        }
    }
}

/// Writes the row of a value, with those of its parts folded under it.
pub fn write(out: &mut Markup, vm: &mut Vm, renderer: &mut Renderer, node: &Node) {
    let label = match &node.label {
        Label::Name(name) => renderer.plain(name.as_bytes(), 60),
        Label::Key(key) => renderer.show(vm, key, 60),
    };
    let line = renderer.show_named(vm, &node.guard, &node.value, LINE_ROOM);
    let is_cut = line.contains('…') || line.contains("...");
    let has_rows = !node.parts.is_empty()
        && line != HIDDEN
        && (is_cut || width(&line) > GLANCE || !line.contains(['[', '{', '=']));
    let is_collection = node.value.as_array().is_some() || node.value.as_hash().is_some();
    let is_default = |value: &Value| {
        let inspect = value.find_method(sym!("inspect"));
        inspect.is_none_or(|method| method.owner.same(Core::Kernel.get()))
    };
    let longer = (is_cut && !has_rows && !is_collection && !is_default(&node.value))
        .then(|| renderer.show_named(vm, &node.guard, &node.value, TEXT_ROOM))
        .filter(|longer| *longer != line);
    let class = match node.value.unpack() {
        _ if line == HIDDEN => "hidden",
        Unpacked::Str(_) => "str",
        Unpacked::Sym(_) => "sym",
        Unpacked::Nil => "nil",
        Unpacked::Bool(_) | Unpacked::Int(_) | Unpacked::Float(_) | Unpacked::Big(_) => "num",
        _ => "",
    };
    let unfolds = has_rows || longer.is_some();
    out.tag(match unfolds {
        true => "<details class=\"value\"><summary>",
        false => "<div class=\"value\">",
    });
    out.element("var", "", &label).tag(" ");
    out.element("code", class, &line);
    if !unfolds {
        out.tag("</div>\n");
        return;
    }
    out.tag("</summary><div class=\"parts\">\n");
    if let Some(longer) = longer {
        out.element("code", class, &longer);
    }
    for part in &node.parts {
        write(out, vm, renderer, part);
    }
    if has_rows && node.left_out > 0 {
        out.element(
            "p",
            "note",
            &format!("… {}", count(node.left_out, "more item")),
        );
    }
    out.tag("</div></details>\n");
}
