//! Values as text: bounded before the work is done, with secrets hidden and control characters escaped.

use std::time::{Duration, Instant};

use rustc_hash::{FxHashMap, FxHashSet};

use super::deadline;
use super::failures::Fixtures;
use super::frames::{self, TraceFrame};
use super::secrets::{HIDDEN, Secrecy, Secrets};
use super::text::{clip, escape, short_path, width};
use crate::builtins::string;
use crate::builtins::structs::{member, members};
use crate::runtime::{Core, Fault, Hash, Str, Unpacked, Value, Vm, sym};

const DEEPEST: usize = 5;
/// The least room in which a value says anything.
const LEAST_ROOM: usize = 16;
/// How far into a Hash or an object a favoured name is sought.
const FAVOUR_REACH: usize = 1000;
/// What all the `inspect` methods of one report may take together.
const PATIENCE: Duration = Duration::from_secs(2);
/// Secrets are sought in this many frames from each end of a stack.
const SEARCHED_FRAMES: usize = 150;

/// Renders the values of one report.
pub struct Renderer {
    pub(super) secrets: Secrets,
    pub(super) fixtures: Option<Fixtures>,
    /// What `inspect` gave, so that it runs once for an object. The object is kept to keep its address.
    inspected: FxHashMap<u64, (Value, Option<Str>)>,
    slow_classes: FxHashSet<u64>,
    spent: Duration,
    /// The containers that are being rendered.
    open: Vec<u64>,
    /// How many containers may be open.
    deepest: usize,
    /// The keys and members that clipping keeps before any other.
    favoured: Vec<String>,
}

/// An element of a container.
struct Part {
    key: Key,
    value: Value,
    secrecy: Secrecy,
}

enum Key {
    None,
    Member(String),
    Value(Value),
}

impl Renderer {
    /// A renderer that knows the secrets in these frames.
    pub fn new(vm: &Vm, frames: &[TraceFrame]) -> Self {
        let mut renderer = Self {
            secrets: Secrets::new(),
            fixtures: None,
            inspected: FxHashMap::default(),
            slow_classes: FxHashSet::default(),
            spent: Duration::ZERO,
            open: Vec::new(),
            deepest: DEEPEST,
            favoured: Vec::new(),
        };
        renderer.learn(vm, frames);
        renderer.secrets.search_constants(vm, Core::Object.get());
        renderer
    }

    /// A renderer that knows the secrets of an exception and its causes.
    pub fn for_exception(vm: &Vm, exception: &Value) -> Self {
        let mut renderer = Self::new(vm, &[]);
        renderer.fixtures = Fixtures::of(exception);
        if let Some(fixtures) = &renderer.fixtures {
            let values = fixtures.values.to_value();
            renderer.secrets.search(vm, &values, Secrecy::Open);
        }
        for link in frames::chain(exception).iter().take(SEARCHED_FRAMES) {
            renderer.secrets.search(vm, link, Secrecy::Open);
            renderer.learn(vm, &frames::captured_by(link));
            if let Some(Fault::Deadlock(waiters)) = Fault::of(link) {
                for waiter in waiters {
                    let frames = frames::frames_of(&waiter.stack);
                    let place = frames
                        .iter()
                        .find(|frame| frame.is_users())
                        .or(frames.first());
                    let text = format!(
                        "#<Thread waiting at {}>",
                        place.map(TraceFrame::place).unwrap_or_default()
                    );
                    let shown = Value::from(text).as_str().cloned();
                    renderer
                        .inspected
                        .insert(waiter.thread.bits(), (waiter.thread, shown));
                }
            }
        }
        renderer
    }

    fn learn(&mut self, vm: &Vm, frames: &[TraceFrame]) {
        let (inner, outer) = frames.split_at(frames.len().min(SEARCHED_FRAMES));
        for frame in inner.iter().chain(outer.iter().rev().take(SEARCHED_FRAMES)) {
            let mut after = Secrecy::Open;
            for argument in frame.arguments() {
                let secrecy = self.secrets.of_name(&argument.name).max(after);
                self.secrets.search(vm, &argument.value, secrecy);
                // In `store(:password, text)` the name is the argument before.
                after = match argument.value.as_sym() {
                    Some(_) => self.secrets.of_key(vm, &argument.value),
                    None => Secrecy::Open,
                };
            }
            if let Some(env) = frame.env() {
                for scope in env.frame().outwards() {
                    for (slot, name) in scope
                        .code()
                        .into_iter()
                        .flat_map(|code| code.names.iter().enumerate())
                    {
                        let secrecy = self.secrets.of_name(&name.text());
                        for value in [scope.local(slot), frame.local_at_raise(scope, slot)] {
                            self.secrets.search(vm, &value, secrecy);
                        }
                    }
                }
                for class in env.frame().scope().nesting() {
                    self.secrets.search_constants(vm, &class);
                }
            }
            self.secrets.search(vm, &frame.receiver(), Secrecy::Open);
        }
    }

    /// A value in about `room` columns.
    pub fn show(&mut self, vm: &mut Vm, value: &Value, room: usize) -> String {
        self.fitted(vm, value, Secrecy::Open, room)
    }

    /// The same, for the value of a variable, whose name may make it a secret.
    pub fn show_named(&mut self, vm: &mut Vm, name: &str, value: &Value, room: usize) -> String {
        self.fitted(vm, value, self.secrets.of_name(name), room)
    }

    /// Names the keys and members that are to survive clipping.
    pub(super) fn favour(&mut self, names: Vec<String>) {
        self.favoured = names;
    }

    fn is_favoured(&self, vm: &Vm, key: &Key) -> bool {
        let name = match key {
            Key::Member(name) => name.trim_start_matches('@').as_bytes(),
            Key::Value(key) => match key.unpack() {
                Unpacked::Sym(name) => name.bytes(),
                Unpacked::Str(name) => name.bytes(vm),
                _ => return false,
            },
            Key::None => return false,
        };
        self.favoured.iter().any(|word| word.as_bytes() == name)
    }

    /// Each container shows its first part however little room is left, so a nest of them is made shallower until it fits.
    fn fitted(&mut self, vm: &mut Vm, value: &Value, secrecy: Secrecy, room: usize) -> String {
        let mut text = self.render(vm, value, secrecy, room);
        if !self.open.is_empty() {
            return text;
        }
        let most = room.max(2 * LEAST_ROOM) + 2;
        while width(&text) > most && self.deepest > 1 {
            self.deepest -= 1;
            text = self.render(vm, value, secrecy, room);
        }
        self.deepest = DEEPEST;
        if width(&text) > most {
            clip(&text, most)
        } else {
            text
        }
    }

    /// Any text, made safe and cut to `room` columns.
    pub fn plain(&self, text: &[u8], room: usize) -> String {
        let (shown, is_whole) = self.secrets.hide(text, room.saturating_mul(4));
        clip(&(escape(shown) + if is_whole { "" } else { "…" }), room)
    }

    fn render(&mut self, vm: &mut Vm, value: &Value, secrecy: Secrecy, room: usize) -> String {
        let room = room.max(LEAST_ROOM);
        let inspect = value.find_method(sym!("inspect"));
        let is_builtin = inspect.as_ref().is_some_and(|method| method.is_builtin());
        match value.unpack() {
            _ if value.is_undefined() => "nil".into(),
            Unpacked::Nil => "nil".into(),
            Unpacked::Bool(truth) => truth.to_string(),
            Unpacked::Int(number) => number.to_string(),
            Unpacked::Big(number) if number.0.bits() > 4000 => {
                format!(
                    "#<Integer of about {} digits>",
                    number.0.bits() * 30103 / 100_000 + 1
                )
            }
            Unpacked::Str(text)
                if secrecy.covers(text.bytes(vm)) || self.secrets.is_known(text.bytes(vm)) =>
            {
                HIDDEN.into()
            }
            Unpacked::Sym(name) if name.bytes().len() > room => {
                format!(":{}", self.plain(name.bytes(), room))
            }
            Unpacked::Sym(_) | Unpacked::Float(_) | Unpacked::Big(_) if is_builtin => {
                match vm.inspect(value) {
                    Ok(text) => self.plain(text.bytes(vm), room.max(24)),
                    Err(unwind) => {
                        vm.take_jump(unwind);
                        self.class_only(value)
                    }
                }
            }
            Unpacked::Str(text) if is_builtin => self.string(vm, text, room),
            Unpacked::Array(items) if is_builtin => {
                let parts = items
                    .iter()
                    .take(room)
                    .map(|value| Part {
                        key: Key::None,
                        value,
                        secrecy,
                    })
                    .collect();
                self.container(vm, value, ["[", "]"], (parts, items.len()), room)
            }
            Unpacked::Hash(hash) if is_builtin => {
                let parts = self.entries(vm, hash, secrecy, room);
                self.container(vm, value, ["{", "}"], (parts, hash.len()), room)
            }
            _ => match inspect {
                Some(method) if is_builtin && method.owner.same(Core::Kernel.get()) => {
                    self.object(vm, value, room)
                }
                Some(method)
                    if method
                        .source_location()
                        .is_none_or(|place| place.source.internal) =>
                {
                    self.core_object(vm, value, room)
                        .unwrap_or_else(|| self.by_inspect(vm, value, room))
                }
                Some(_) => self.by_inspect(vm, value, room),
                None => self.object(vm, value, room),
            },
        }
    }

    fn string(&self, vm: &Vm, text: &Str, room: usize) -> String {
        let bytes = text.bytes(vm);
        let (shown, is_whole) = self.secrets.hide(bytes, room * 4);
        let quoted = escape(string::inspect(vm, &Str::from_vec(shown, text.encoding())).bytes(vm));
        if is_whole && width(&quoted) <= room {
            return quoted;
        }
        let size = if room >= 40 {
            format!(" ({} bytes)", bytes.len())
        } else {
            String::new()
        };
        let open = quoted.strip_suffix('"').unwrap_or(&quoted);
        format!(
            "{}\"{size}",
            clip(&format!("{open}…"), room - size.len() - 1)
        )
    }

    fn entries(&self, vm: &Vm, hash: &Hash, secrecy: Secrecy, room: usize) -> Vec<Part> {
        let part = |(key, value)| {
            let secrecy = self.secrets.of_key(vm, &key).max(secrecy);
            Part {
                key: Key::Value(key),
                value,
                secrecy,
            }
        };
        let later = hash.iter().take(FAVOUR_REACH).skip(room / 4);
        let later = later.filter(|(key, _)| self.is_favoured(vm, &Key::Value(key.clone())));
        hash.iter().take(room / 4).chain(later).map(part).collect()
    }

    fn members(&self, members: impl Iterator<Item = (String, Value)>) -> Vec<Part> {
        members
            .map(|(name, value)| Part {
                secrecy: self.secrets.of_name(&name),
                key: Key::Member(name),
                value,
            })
            .collect()
    }

    fn class_name(&self, value: &Value) -> String {
        let class = value.class();
        self.plain(
            class
                .name()
                .unwrap_or_else(|| "(anonymous class)".into())
                .as_bytes(),
            80,
        )
    }

    fn class_only(&self, value: &Value) -> String {
        format!("#<{}>", self.class_name(value))
    }

    /// An object whose `inspect` is the default one, which here has no address.
    fn object(&mut self, vm: &mut Vm, value: &Value, room: usize) -> String {
        let variables = value.ivars();
        if variables.is_empty() {
            return self.class_only(value);
        }
        let total = variables.len();
        let parts = self.members(
            variables
                .into_iter()
                .take(room)
                .map(|(name, value)| (name.to_string(), value)),
        );
        self.container(
            vm,
            value,
            [&format!("#<{} ", self.class_name(value)), ">"],
            (parts, total),
            room,
        )
    }

    /// The core's own objects that hold others, or whose `inspect` says too much.
    fn core_object(&mut self, vm: &mut Vm, value: &Value, room: usize) -> Option<String> {
        if let Some(range) = value.as_range() {
            let [first, last] = [range.first(), range.last()].map(|end| match end.as_range() {
                _ if end.is_nil() => String::new(),
                Some(_) => "(…)".into(),
                None => self.show(vm, &end, room / 2),
            });
            return Some(format!(
                "{first}{}{last}",
                if range.is_exclusive() { "..." } else { ".." }
            ));
        }
        if let Some(proc) = value.as_proc() {
            let kind = if proc.block().is_lambda() {
                "lambda"
            } else {
                "Proc"
            };
            let place = proc.block().code()?.location();
            return Some(format!(
                "#<{kind} {}:{}>",
                short_path(&place.source.path),
                place.line()
            ));
        }
        if let Some(names) = members(&value.class()) {
            let kind = if value.is_a(Core::Struct.get()) {
                "struct"
            } else {
                "data"
            };
            let name = value
                .class()
                .name()
                .map(|name| escape(name) + " ")
                .unwrap_or_default();
            let members = names.iter().take(room).enumerate();
            let parts =
                self.members(members.map(|(index, name)| (name.to_string(), member(value, index))));
            return Some(self.container(
                vm,
                value,
                [&format!("#<{kind} {name}"), ">"],
                (parts, names.len()),
                room,
            ));
        }
        if frames::loaded_constant(Core::Object.get(), sym!("ENV"))
            .is_some_and(|env| env.same(value))
        {
            return Some("ENV".into());
        }
        let table = value.ivar(sym!("@hash"))?;
        let table = table.as_hash().filter(|_| {
            value
                .class()
                .lineage()
                .any(|class| class.display_name() == "Set")
        })?;
        let items = table.iter().take(room).map(|(value, _)| Part {
            key: Key::None,
            value,
            secrecy: Secrecy::Open,
        });
        let parts = items.collect();
        Some(self.container(
            vm,
            value,
            [&format!("#<{}: {{", self.class_name(value)), "}>"],
            (parts, table.len()),
            room,
        ))
    }

    fn by_inspect(&mut self, vm: &mut Vm, value: &Value, room: usize) -> String {
        let class = value.class().id();
        if !self.inspected.contains_key(&value.bits())
            && !self.slow_classes.contains(&class)
            && self.spent < PATIENCE
        {
            self.secrets.search(vm, value, Secrecy::Open);
            let started = Instant::now();
            let text = deadline::attempt(vm, |vm| vm.send(value, sym!("inspect"), &[]));
            if started.elapsed() >= deadline::LIMIT {
                self.slow_classes.insert(class);
            }
            self.spent += started.elapsed();
            self.inspected.insert(
                value.bits(),
                (value.clone(), text.and_then(|text| text.as_str().cloned())),
            );
        }
        match self.inspected.get(&value.bits()) {
            Some((_, Some(text))) => clip(
                &without_addresses(&self.plain(text.bytes(vm), room + 100)),
                room.max(32),
            ),
            _ => self.class_only(value),
        }
    }

    /// The first parts of a container that has `total`, between its brackets.
    fn container(
        &mut self,
        vm: &mut Vm,
        value: &Value,
        [open, close]: [&str; 2],
        (parts, total): (Vec<Part>, usize),
        room: usize,
    ) -> String {
        if total > 0 && (self.open.len() >= self.deepest || self.open.contains(&value.bits())) {
            return format!("{open}...{close}");
        }
        self.open.push(value.bits());
        let inside = room.saturating_sub(width(open) + close.len());
        let mut order: Vec<usize> = (0..parts.len()).collect();
        let mut pieces = self.pieces(vm, &parts, &order, total, inside);
        if parts[pieces.len()..]
            .iter()
            .any(|part| self.is_favoured(vm, &part.key))
        {
            order.sort_by_key(|&index| !self.is_favoured(vm, &parts[index].key));
            pieces = self.pieces(vm, &parts, &order, total, inside);
            pieces.sort();
        }
        self.open.pop();
        let left_out = total - pieces.len();
        let mut pieces: Vec<String> = pieces.into_iter().map(|(_, piece)| piece).collect();
        pieces.extend((left_out > 0).then(|| format!("… {left_out} more")));
        format!("{open}{}{close}", pieces.join(", "))
    }

    /// As many parts as fit, taken in this order, each with its index.
    fn pieces(
        &mut self,
        vm: &mut Vm,
        parts: &[Part],
        order: &[usize],
        total: usize,
        room: usize,
    ) -> Vec<(usize, String)> {
        let (mut pieces, mut used) = (Vec::new(), 0);
        for (shown, &index) in order.iter().enumerate() {
            let part = &parts[index];
            let rest = total - shown - 1;
            let kept_back = if rest > 0 {
                format!(", … {rest} more").len() - 2
            } else {
                0
            };
            let left = room.saturating_sub(used + 2);
            // One large member must leave room for the others.
            let share = if matches!(part.key, Key::None) || rest == 0 {
                left
            } else {
                left.min((left / 2).max(32))
            };
            let piece = self.part(vm, part, share.min(left.saturating_sub(kept_back)));
            let is_cheaper_than_counting = rest < 3 && width(&piece) <= 8;
            if shown > 0 && width(&piece) + kept_back > left && !is_cheaper_than_counting {
                break;
            }
            used += width(&piece) + if shown > 0 { 2 } else { 0 };
            pieces.push((index, piece));
        }
        pieces
    }

    fn part(&mut self, vm: &mut Vm, part: &Part, room: usize) -> String {
        let key = match &part.key {
            Key::None => String::new(),
            Key::Member(name) => format!("{}=", clip(&escape(name), 40)),
            Key::Value(key) => {
                let text = self.show(vm, key, room.clamp(24, 40));
                let is_label = |name: &&str| {
                    name.starts_with(|first: char| first.is_alphabetic() || "_\"".contains(first))
                };
                match text
                    .strip_prefix(':')
                    .filter(is_label)
                    .filter(|_| key.is_symbol())
                {
                    Some(name) => format!("{name}: "),
                    None => format!("{text} => "),
                }
            }
        };
        let room = room.saturating_sub(width(&key));
        key + &self.render(vm, &part.value, part.secrecy, room)
    }
}

/// Drops the `:0x000012345678abcd` of each object, which tells a reader nothing.
fn without_addresses(text: &str) -> String {
    let mut parts = text.split(":0x");
    let first = parts.next().unwrap_or_default().to_string();
    parts.fold(first, |kept, part| {
        match part.bytes().take_while(u8::is_ascii_hexdigit).count() {
            16 if kept.contains("#<") => kept + &part[16..],
            _ => kept + ":0x" + part,
        }
    })
}
