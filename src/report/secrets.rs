//! Which names suggest a secret, and finding and hiding the texts that stand under them.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{secret_literals, secret_shapes};
use crate::builtins::string;
use crate::builtins::structs::{member, members};
use crate::runtime::{Class, ConstantValue, Str, Unpacked, Value, Vm};
use crate::syntax::{Source, scanner_events};
use crate::text::Encoding;

pub const HIDDEN: &str = "[hidden]";

/// A name is secret if some neighbouring words of it spell one of these, or its plural.
const NAMES: &[&str] = &[
    "password",
    "passwd",
    "passphrase",
    "passcode",
    "secret",
    "credential",
    "authorization",
    "apikey",
    "accesskey",
    "privatekey",
    "signingkey",
    "encryptionkey",
    "masterkey",
    "accesstoken",
    "authtoken",
    "apitoken",
    "refreshtoken",
    "sessiontoken",
    "bearer",
    "cardnumber",
    "cvv",
];

/// Names with innocent uses, such as a parser's `token`. They hide only a text that looks like a credential.
const DOUBTFUL_NAMES: &[&str] = &["token", "auth", "pass", "pw", "pwd", "cookie", "jwt"];

/// A shorter secret is hidden only where it is a whole String, or it would blot out ordinary words.
const SHORTEST_PART: usize = 4;
const LONGEST: usize = 16 << 10;
/// How far into a String, or past the part of it that is shown, shapes are sought.
const SHAPE_REACH: usize = 1024;
const MOST_TEXTS: usize = 512;
/// How many objects are searched from one variable.
const SEARCH_BUDGET: usize = 400;
const SEARCH_BREADTH: usize = 100;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Secrecy {
    #[default]
    Open,
    /// As under `PAYMENTS_KEY`, where `CACHE_KEY` is innocent: only a long word of letters and digits is a secret.
    Unlikely,
    Doubtful,
    Secret,
}

impl Secrecy {
    pub fn covers(self, text: &[u8]) -> bool {
        let text = text[..text.len().min(LONGEST)].trim_ascii();
        match self {
            Self::Open => false,
            Self::Secret => !text.is_empty(),
            Self::Unlikely | Self::Doubtful => {
                let is_mixed =
                    text.iter().any(u8::is_ascii_digit) && text.iter().any(u8::is_ascii_alphabetic);
                let is_one_word = !text.contains(&b' ')
                    || text.starts_with(b"Bearer ")
                    || text.starts_with(b"Basic ");
                let is_odd = match self {
                    Self::Unlikely => text.len() >= 16 && is_mixed,
                    _ => text.len() >= 16 || text.len() >= 6 && is_mixed,
                };
                is_one_word && !text.starts_with(b"/") && is_odd
            }
        }
    }
}

pub struct Secrets {
    names: Vec<(String, Secrecy)>,
    texts: Vec<Vec<u8>>,
    searched: FxHashSet<(u64, Secrecy)>,
    literals: RefCell<Vec<Literals>>,
}

/// The secret literals of a source that has been quoted.
struct Literals {
    source: Rc<Source>,
    ranges: Vec<Range<usize>>,
}

/// The lower-case words of `api_key`, `X-Api-Key` or `@apiKey`.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_lower = false;
    for character in name.chars().take(100) {
        if after_lower && character.is_ascii_uppercase() {
            spaced.push(' ');
        }
        after_lower = character.is_ascii_lowercase();
        spaced.push(if character.is_alphabetic() {
            character.to_ascii_lowercase()
        } else {
            ' '
        });
    }
    spaced.split_whitespace().map(String::from).collect()
}

impl Secrets {
    /// Reads the changes to the list in `BALAS_SECRET_NAMES`, and the secrets in the environment.
    pub fn new() -> Self {
        let listed = |names: &'static [&str], secrecy| {
            names.iter().map(move |name| (name.to_string(), secrecy))
        };
        let mut names: Vec<_> = listed(NAMES, Secrecy::Secret)
            .chain(listed(DOUBTFUL_NAMES, Secrecy::Doubtful))
            .collect();
        for change in std::env::var("BALAS_SECRET_NAMES")
            .unwrap_or_default()
            .split(',')
            .map(str::trim)
        {
            let name = words(change).concat();
            match change {
                "none" => names.clear(),
                _ if change.starts_with('-') => names.retain(|(known, _)| *known != name),
                _ if !name.is_empty() => names.push((name, Secrecy::Secret)),
                _ => {}
            }
        }
        let mut secrets = Self {
            names,
            texts: Vec::new(),
            searched: FxHashSet::default(),
            literals: RefCell::default(),
        };
        for (name, text) in std::env::vars_os() {
            // Settings such as `USE_SECRETS=true` are no secrets, and nor is our own.
            let text = text.as_encoded_bytes();
            secrets.remember_shapes(text);
            if name != "BALAS_SECRET_NAMES"
                && text.len() > 5
                && secrets.of_name(&name.to_string_lossy()).covers(text)
            {
                secrets.remember(text);
            }
        }
        secrets
    }

    pub fn of_name(&self, name: &str) -> Secrecy {
        let words = words(name);
        let runs = (1..=3)
            .flat_map(|length| words.windows(length))
            .map(<[String]>::concat);
        let of_run = |run: String| {
            let matching = self
                .names
                .iter()
                .filter(|(name, _)| run == *name || run.strip_suffix('s') == Some(name));
            matching.map(|(_, secrecy)| *secrecy).max()
        };
        let is_vendors = name.ends_with("_KEY") && !self.names.is_empty();
        let least = is_vendors.then_some(Secrecy::Unlikely);
        runs.filter_map(of_run)
            .chain(least)
            .max()
            .unwrap_or_default()
    }

    /// The secrecy of what stands under a key of a Hash.
    pub fn of_key(&self, vm: &Vm, key: &Value) -> Secrecy {
        let name = match key.unpack() {
            Unpacked::Sym(name) => name.bytes(),
            Unpacked::Str(name) => name.bytes(vm),
            _ => return Secrecy::Open,
        };
        if name.len() > 60 {
            Secrecy::Open
        } else {
            self.of_name(&String::from_utf8_lossy(name))
        }
    }

    fn remember(&mut self, text: &[u8]) {
        let text = text[..text.len().min(LONGEST)].trim_ascii();
        if !text.is_empty()
            && self.texts.len() < MOST_TEXTS
            && !self.texts.iter().any(|known| known == text)
        {
            self.texts.push(text.into());
        }
    }

    fn shapes(&self, text: &[u8]) -> Vec<Range<usize>> {
        if self.names.is_empty() {
            return Vec::new();
        }
        secret_shapes::find(text, |name| self.of_name(name))
    }

    /// Remembers the password of a URL and the like, which may also stand alone in another variable.
    fn remember_shapes(&mut self, text: &[u8]) {
        let text = &text[..text.len().min(SHAPE_REACH)];
        for range in self.shapes(text) {
            if Secrecy::Doubtful.covers(&text[range.clone()]) {
                self.remember(&text[range]);
            }
        }
    }

    /// Remembers the secrets in a value, nearest first, as far as a fixed budget goes.
    pub fn search(&mut self, vm: &Vm, value: &Value, secrecy: Secrecy) {
        let mut queue = vec![(value.clone(), secrecy)];
        for index in 0..SEARCH_BUDGET {
            let Some((value, secrecy)) = queue.get(index).cloned() else {
                return;
            };
            if value.is_immediate() || !self.searched.insert((value.bits(), secrecy)) {
                continue;
            }
            match value.unpack() {
                Unpacked::Str(text) if secrecy.covers(text.bytes(vm)) => {
                    let bytes = text.bytes(vm);
                    let bytes = bytes[..bytes.len().min(LONGEST)].trim_ascii();
                    self.remember(bytes);
                    // Messages and `inspect` methods hold the text in its quoted form.
                    let quoted = string::inspect(vm, &Str::from_slice(bytes, Encoding::Utf8));
                    if let [b'"', inner @ .., b'"'] = quoted.bytes(vm) {
                        self.remember(inner);
                    }
                }
                Unpacked::Str(text) => self.remember_shapes(text.bytes(vm)),
                Unpacked::Array(items) => {
                    let items: Vec<Value> = items.iter().take(SEARCH_BREADTH).collect();
                    // `["password", "..."]` is a pair, as in a list of headers.
                    if let [key, text] = &items[..] {
                        queue.push((text.clone(), self.of_key(vm, key).max(secrecy)));
                    }
                    // So is `"--password", "..."` among the words of a command.
                    for pair in items.windows(2) {
                        if pair[0].as_str().is_some_and(|word| {
                            word.bytes(vm).starts_with(b"--") && !word.bytes(vm).contains(&b'=')
                        }) {
                            queue.push((pair[1].clone(), self.of_key(vm, &pair[0])));
                        }
                    }
                    queue.extend(items.into_iter().map(|item| (item, secrecy)));
                }
                Unpacked::Hash(hash) => {
                    let entries = hash.iter().take(SEARCH_BREADTH);
                    queue.extend(
                        entries.map(|(key, item)| (item, self.of_key(vm, &key).max(secrecy))),
                    );
                }
                Unpacked::Other => {
                    let members = members(&value.class())
                        .unwrap_or_default()
                        .into_iter()
                        .enumerate();
                    let members = members.map(|(index, name)| (name, member(&value, index)));
                    let parts = members.chain(value.ivars()).take(SEARCH_BREADTH);
                    queue.extend(parts.map(|(name, part)| (part, self.of_name(&name.text()))));
                }
                _ => {}
            }
        }
    }

    /// Searches the constants of a class, such as `API_KEY` or `CONFIG`.
    pub fn search_constants(&mut self, vm: &Vm, class: &Class) {
        if !self.searched.insert((!class.value().bits(), Secrecy::Open)) {
            return;
        }
        for name in class.constant_names() {
            if let Some(ConstantValue::Set(value)) =
                class.own_constant(name).map(|constant| constant.value)
                && value.as_class().is_none()
            {
                self.search(vm, &value, self.of_name(&name.text()));
            }
        }
    }

    pub fn is_known(&self, text: &[u8]) -> bool {
        text.len() <= LONGEST + 2 && self.texts.iter().any(|known| known == text.trim_ascii())
    }

    /// Where the texts that are known to be secret stand.
    fn occurrences(&self, text: &[u8], limit: usize) -> Vec<Range<usize>> {
        let mut found = Vec::new();
        for secret in &self.texts {
            let window = &text[..text.len().min(limit.saturating_add(secret.len() - 1))];
            // To blot a common word out of a longer one would give it away.
            let is_word = secret.len() < 12 && secret.iter().all(u8::is_ascii_alphabetic);
            let stands_out = |at: &usize| {
                let before = match &text[..*at] {
                    [.., b'\\', _] => Some(&b' '),
                    before => before.last(),
                };
                let mut sides = [before, text.get(at + secret.len())].into_iter();
                if secret.len() < SHORTEST_PART {
                    sides.all(|side| matches!(side, Some(b'"' | b'\'')))
                } else {
                    !is_word
                        || !sides
                            .flatten()
                            .any(|side| side.is_ascii_alphanumeric() || *side == b'_')
                }
            };
            let starts = memchr::memmem::find_iter(window, secret).filter(stands_out);
            found.extend(starts.map(|at| at..at + secret.len()));
        }
        found
    }

    /// The stretches of `text` that are secrets and start within `limit` bytes, in order and apart.
    pub fn find(&self, text: &[u8], limit: usize) -> Vec<Range<usize>> {
        let mut found = self.shapes(&text[..text.len().min(limit.saturating_add(SHAPE_REACH))]);
        found.retain(|range| range.start < limit);
        found.extend(self.occurrences(text, limit));
        merged(found)
    }

    /// The parts of secret literals that lie within a stretch of a source, counted from its start.
    fn literals_in(&self, source: &Rc<Source>, stretch: Range<usize>) -> Vec<Range<usize>> {
        let mut all = self.literals.borrow_mut();
        let known = all.iter().position(|it| Rc::ptr_eq(&it.source, source));
        let at = known.unwrap_or_else(|| {
            all.push(Literals {
                source: source.clone(),
                ranges: secret_literals::find(&source.text, |name| self.of_name(name)),
            });
            all.len() - 1
        });
        let ranges = all[at].ranges.iter();
        ranges
            .map(|range| range.start.max(stretch.start)..range.end.min(stretch.end))
            .filter(|range| !range.is_empty())
            .map(|range| range.start - stretch.start..range.end - stretch.start)
            .collect()
    }

    /// As `find`, for a line of Ruby, where a name is never a secret and a shape counts only in a literal or a comment.
    pub fn find_in_code(&self, source: &Rc<Source>, line: i32, limit: usize) -> Vec<Range<usize>> {
        let text = source.line_text(line);
        let mut known = self.occurrences(text, limit);
        let mut shaped = self.shapes(&text[..text.len().min(limit.saturating_add(SHAPE_REACH))]);
        if text.is_empty() {
            return known;
        }
        let start = text.as_ptr().addr() - source.text.as_ptr().addr();
        let mut literals = self.literals_in(source, start..start + text.len());
        literals.retain(|range| range.start < limit);
        if known.is_empty() && shaped.is_empty() {
            return merged(literals);
        }
        let tokens = scanner_events(&source.text);
        let token_at = |at: usize| {
            tokens
                .iter()
                .find(|(span, _)| span.range().contains(&(start + at)))
        };
        known.retain(|range| {
            !token_at(range.start).is_some_and(|(span, kind)| {
                matches!(
                    *kind,
                    "ident" | "const" | "ivar" | "cvar" | "gvar" | "label" | "kw"
                ) && start + range.end <= span.end as usize
            })
        });
        shaped.retain_mut(|range| match token_at(range.start) {
            Some((span, "tstring_content" | "comment")) if range.start < limit => {
                range.end = range.end.min(span.end as usize - start);
                true
            }
            _ => false,
        });
        merged([known, shaped, literals].concat())
    }

    /// About `limit` bytes from the start of `text` with the secrets replaced, and whether that is all of it.
    pub fn hide(&self, text: &[u8], limit: usize) -> (Vec<u8>, bool) {
        blot(text, self.find(text, limit), limit)
    }
}

fn merged(mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let overlaps = next.start < kept.end;
        if overlaps {
            kept.end = kept.end.max(next.end);
        }
        overlaps
    });
    ranges
}

/// About `limit` bytes from the start of `text` with these stretches replaced, and whether that is all of it.
pub fn blot(text: &[u8], secrets: Vec<Range<usize>>, limit: usize) -> (Vec<u8>, bool) {
    let (mut shown, mut at) = (Vec::new(), 0);
    for range in secrets {
        shown.extend_from_slice(&text[at..range.start]);
        shown.extend_from_slice(HIDDEN.as_bytes());
        at = range.end;
    }
    let mut end = limit.min(text.len()).max(at);
    for _ in 0..3 {
        end -= usize::from(end > at && text.get(end).is_some_and(|byte| byte & 0xC0 == 0x80));
    }
    shown.extend_from_slice(&text[at..end]);
    (shown, end == text.len())
}
