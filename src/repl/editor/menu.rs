//! The list of completions under the entry, through which Tab cycles.

use rustyline::completion::longest_common_prefix;
use unicode_width::UnicodeWidthStr;

use super::draft::Draft;
use crate::repl::completion::Completions;
use crate::repl::output::{FAINT, Screen};

const TALLEST: usize = 12;
const GAP: usize = 2;
const CHOSEN: &str = "7";

pub struct Menu {
    /// Where the word starts in the entry.
    start: usize,
    /// What the words share. It comes round again after the last.
    stem: String,
    words: Vec<String>,
    chosen: Option<usize>,
}

impl Menu {
    /// Types what the completions share. There is a menu only if that leaves a choice.
    pub fn open(draft: &mut Draft, Completions { typed, words }: Completions) -> Option<Self> {
        let start = draft.cursor().checked_sub(typed)?;
        let written = draft.text().get(start..draft.cursor())?;
        let stem = longest_common_prefix(&words).unwrap_or(written).to_owned();
        draft.replace(start..draft.cursor(), &stem);
        (words.len() > 1).then_some(Self {
            start,
            stem,
            words,
            chosen: None,
        })
    }

    pub fn step(&mut self, draft: &mut Draft, is_forward: bool) {
        let chosen = match is_forward {
            true => Some(self.chosen.map_or(0, |at| at + 1)),
            false => self.chosen.unwrap_or(self.words.len()).checked_sub(1),
        };
        self.choose(draft, chosen.filter(|&at| at < self.words.len()));
    }

    pub fn choose(&mut self, draft: &mut Draft, chosen: Option<usize>) {
        self.chosen = chosen;
        let word = chosen.map_or(&self.stem, |at| &self.words[at]);
        draft.replace(self.start..draft.cursor(), word);
    }

    /// The page that holds the chosen word.
    pub fn rows(&self, screen: Screen) -> Vec<String> {
        let width = self
            .words
            .iter()
            .map(|word| word.width())
            .max()
            .unwrap_or(0)
            + GAP;
        let across = (screen.columns / width).max(1);
        let page = across * (screen.rows / 2).saturating_sub(1).clamp(1, TALLEST);
        let start = self.chosen.unwrap_or(0) / page * page;
        let cells: Vec<String> = (start..self.words.len().min(start + page))
            .map(|at| {
                let style = if self.chosen == Some(at) { CHOSEN } else { "" };
                let word = &self.words[at];
                screen.styled(style, word) + &" ".repeat(width - word.width())
            })
            .collect();
        let rows = cells
            .chunks(across)
            .map(|row| row.concat().trim_end().to_owned());
        let others = self.words.len() - cells.len();
        let more = (others > 0).then(|| screen.styled(FAINT, &format!("({others} more)")));
        rows.chain(more).collect()
    }
}
