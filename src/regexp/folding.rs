//! Full case folding, by which one character can equal several, as `ß` does `ss`.

use super::Alphabet;

/// The ASCII letters in a row that a single character folds to, or the start of them.
const ASCII_FOLDS: [&str; 5] = ["ff", "fi", "fl", "ss", "st"];

/// What a character shares with its other cases.
pub fn fold(char: char) -> impl Iterator<Item = char> {
    // Only in Turkic languages is the dotless i a case of `I`.
    let is_dotless = char == 'ı';
    let lower = char.to_lowercase().flat_map(char::to_uppercase);
    let lower = lower.flat_map(char::to_lowercase);
    lower.map(move |folded| if is_dotless { char } else { folded })
}

/// The folded form of a literal, unless comparing character by character comes to the same.
pub fn full_fold(
    literal: impl Iterator<Item = char> + Clone,
    alphabet: Alphabet,
) -> Option<String> {
    let is_ascii = literal.clone().all(|char| char.is_ascii());
    if alphabet == Alphabet::Binary || is_ascii && alphabet == Alphabet::Ascii {
        return None;
    }
    let folded: String = literal.flat_map(fold).collect();
    let matters = if folded.is_ascii() && is_ascii {
        ASCII_FOLDS.iter().any(|pair| folded.contains(pair))
    } else {
        folded.chars().nth(1).is_some()
    };
    matters.then_some(folded)
}

/// Where the text from an offset ends that folds to `folded`.
pub fn folded_end(folded: &str, alphabet: Alphabet, text: &[u8], mut at: usize) -> Option<usize> {
    let mut wanted = folded.chars();
    while !wanted.as_str().is_empty() {
        let (char, end) = alphabet.char_at(text, at)?;
        let is_same = if char.is_ascii() {
            wanted.next() == Some(char.to_ascii_lowercase())
        } else {
            fold(char).all(|char| wanted.next() == Some(char))
        };
        at = is_same.then_some(end)?;
    }
    Some(at)
}

/// Where `earlier` ends if it stands again at an offset, in any case.
pub fn repetition_end(earlier: &[u8], alphabet: Alphabet, text: &[u8], at: usize) -> Option<usize> {
    let (mut read, mut end) = (0, at);
    while let Some((old, next)) = alphabet.char_at(earlier, read) {
        let new;
        (read, (new, end)) = (next, alphabet.char_at(text, end)?);
        let is_same = old.eq_ignore_ascii_case(&new)
            || alphabet != Alphabet::Binary
                && !(old.is_ascii() && new.is_ascii())
                && fold(old).eq(fold(new));
        if !is_same {
            return None;
        }
    }
    Some(end)
}
