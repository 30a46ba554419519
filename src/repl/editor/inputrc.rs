//! The settings of readline's start-up file that the editor follows.

use std::path::{Path, PathBuf};

/// Files that include each other are not followed for ever.
const MOST_FILES: usize = 32;
/// The names by which `$if` can ask for this program.
const NAMES: [&str; 3] = ["balas", "Ruby", "Reline"];

#[derive(Default)]
pub struct Settings {
    pub is_like_vi: bool,
    /// How many milliseconds an Esc waits for the rest of a key.
    pub escape_timeout: Option<u16>,
    files_read: usize,
}

fn expanded(path: &str) -> PathBuf {
    match (path.strip_prefix("~/"), std::env::var_os("HOME")) {
        (Some(rest), Some(home)) => Path::new(&home).join(rest),
        _ => path.into(),
    }
}

impl Settings {
    pub fn of_user() -> Self {
        let named = std::env::var("INPUTRC").unwrap_or_default();
        let mut paths = [&named, "~/.inputrc", "/etc/inputrc"]
            .map(expanded)
            .into_iter();
        let mut settings = Self::default();
        if let Some(path) = paths.find(|path| path.exists()) {
            settings.read(&path);
        }
        settings
    }

    fn read(&mut self, path: &Path) {
        self.files_read += 1;
        if self.files_read > MOST_FILES || !path.is_file() {
            return;
        }
        let bytes = std::fs::read(path).unwrap_or_default();
        // Whether each open `$if` holds.
        let mut conditions = Vec::new();
        for line in String::from_utf8_lossy(&bytes).lines().map(str::trim) {
            let (word, rest) = line.split_once([' ', '\t']).unwrap_or((line, ""));
            match (&word.to_ascii_lowercase()[..], rest.trim()) {
                ("$if", test) => conditions.push(self.holds(test)),
                ("$else", _) => conditions.last_mut().into_iter().for_each(|it| *it = !*it),
                ("$endif", _) => drop(conditions.pop()),
                _ if conditions.contains(&false) => {}
                ("$include", name) => self.read(&path.with_file_name("").join(expanded(name))),
                ("set", setting) => self.set(&setting.to_ascii_lowercase()),
                _ => {}
            }
        }
    }

    fn holds(&self, test: &str) -> bool {
        let terminal = std::env::var("TERM").unwrap_or_default();
        match test.split_once('=') {
            Some(("mode", mode)) => mode == if self.is_like_vi { "vi" } else { "emacs" },
            Some(("term", name)) => terminal == name || terminal.split('-').next() == Some(name),
            _ => NAMES.iter().any(|name| name.eq_ignore_ascii_case(test)),
        }
    }

    fn set(&mut self, setting: &str) {
        match setting.split_whitespace().collect::<Vec<_>>()[..] {
            ["editing-mode", mode @ ("vi" | "emacs"), ..] => self.is_like_vi = mode == "vi",
            ["keyseq-timeout", time, ..] => {
                self.escape_timeout = time.parse().ok().filter(|&time| time > 0);
            }
            _ => {}
        }
    }
}
