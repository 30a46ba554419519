//! Bringing earlier entries back: by walking through them, by searching, and as a hint.

use super::draft::{Draft, visible};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Towards {
    Older,
    Newer,
}

#[derive(Default)]
pub struct Recall {
    pub entries: Vec<String>,
    /// The entry that was last brought back, and the text that the first of this walk replaced.
    walk: Option<(usize, String)>,
}

/// Ctrl-R.
#[derive(Default)]
pub struct Search {
    pub wanted: String,
    has_failed: bool,
}

impl Search {
    pub fn status(&self) -> String {
        let failed = if self.has_failed { "failed " } else { "" };
        format!("({failed}reverse-i-search)`{}'", visible(&self.wanted))
    }
}

impl Recall {
    pub fn end_walk(&mut self) {
        self.walk = None;
    }

    /// The index of the entry that the draft shows, and what was typed. An entry that has been changed counts as typed.
    fn position(&self, draft: &Draft) -> (usize, String) {
        let walk = self.walk.clone();
        walk.filter(|&(at, _)| self.entries[at] == draft.text())
            .unwrap_or_else(|| (self.entries.len(), draft.text().into()))
    }

    /// Shows the nearest entry past `from` that fits.
    fn show(
        &mut self,
        draft: &mut Draft,
        (from, typed): (usize, String),
        towards: Towards,
        fits: impl Fn(&str) -> bool,
    ) -> bool {
        let fits = |&at: &usize| fits(&self.entries[at]);
        let found = match towards {
            Towards::Older => (0..from).rfind(fits),
            Towards::Newer => (from + 1..self.entries.len()).find(fits),
        };
        if let Some(at) = found {
            draft.replace_all(&self.entries[at]);
            self.walk = Some((at, typed));
        }
        found.is_some()
    }

    /// Goes to the next entry, or `by_prefix` to the next that starts with what was typed. That text comes last.
    pub fn step(&mut self, draft: &mut Draft, towards: Towards, by_prefix: bool) {
        let (position, shown) = (self.position(draft), draft.text().to_owned());
        let prefix = if by_prefix {
            position.1.trim_start()
        } else {
            ""
        }
        .to_owned();
        let fits = |entry: &str| entry != shown && entry.trim_start().starts_with(&prefix);
        if !self.show(draft, position, towards, fits) && towards == Towards::Newer {
            self.go_back(draft);
        }
    }

    pub fn go_to_oldest(&mut self, draft: &mut Draft) {
        let past_oldest = (self.entries.len().min(1), self.position(draft).1);
        self.show(draft, past_oldest, Towards::Older, |_| true);
    }

    /// Returns to what was typed.
    pub fn go_back(&mut self, draft: &mut Draft) {
        let (_, typed) = self.position(draft);
        if typed != draft.text() {
            draft.replace_all(&typed);
        }
        self.end_walk();
    }

    /// Goes to the next entry that holds the wanted text. With no direction, the one that is shown may stay.
    pub fn search(&mut self, draft: &mut Draft, search: &mut Search, towards: Option<Towards>) {
        let (mut position, shown) = (self.position(draft), draft.text().to_owned());
        if towards.is_none() {
            position.0 = self.entries.len().min(position.0 + 1);
        }
        let fits =
            |entry: &str| entry.contains(&search.wanted) && (towards.is_none() || entry != shown);
        search.has_failed = !self.show(draft, position, towards.unwrap_or(Towards::Older), fits);
        if let Some(at) = draft.text().find(&search.wanted) {
            draft.move_to(at);
        }
    }

    /// The rest of the latest one-line entry that starts with `text`, and is under `longest` bytes longer.
    pub fn hint(&self, text: &str, longest: usize) -> &str {
        let mut entries = self.entries.iter().rev().filter(|_| !text.is_empty());
        let rest = entries.find_map(|entry| {
            let rest = entry.strip_prefix(text)?;
            (rest.len() < longest && !entry.contains(char::is_control)).then_some(rest)
        });
        rest.unwrap_or_default()
    }
}
