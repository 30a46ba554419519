//! How near one name is to another.

use super::series;

/// Whether two names have the same letters, as they do when two were swapped.
pub fn is_anagram(one: &str, other: &str) -> bool {
    let sorted = |name: &str| {
        let mut letters: Vec<char> = name.chars().collect();
        letters.sort_unstable();
        letters
    };
    one.len() == other.len() && sorted(one) == sorted(other)
}

/// How many edits lie between two names, if one may be a slip for the other. Case and punctuation count for none
/// where they are the only difference.
pub fn distance(wrong: &str, candidate: &str) -> Option<usize> {
    let bare = |name: &str| name.to_lowercase().replace(['_', '@', '?', '!'], "");
    let (plain, length) = (bare(wrong), wrong.trim_start_matches('@').chars().count());
    let tolerance = match length {
        0..=2 => 0,
        3..=6 => 1,
        7..=11 => 2,
        12..=60 => 3,
        _ => return None,
    };
    if candidate == wrong
        || candidate.len().abs_diff(wrong.len()) > 6
        || candidate.ends_with('=') != wrong.ends_with('=')
    {
        return None;
    }
    if bare(candidate) == plain && !plain.is_empty() {
        return Some(0);
    }
    let edits = strsim::osa_distance(wrong, candidate);
    // One letter for another in a very short word makes a different word, and `x1` is no slip for `x2`.
    // So do several edits of which one is at the start, as from `session` to `version`.
    let initial = |name: &str| bare(name).chars().next();
    let is_other_word = !is_anagram(candidate, wrong)
        && (length == 3 && candidate.len() <= wrong.len()
            || edits > 1 && initial(candidate) != initial(wrong));
    let is_sibling = wrong.trim_end_matches(char::is_numeric)
        == candidate.trim_end_matches(char::is_numeric)
        && wrong.ends_with(char::is_numeric)
        && candidate.ends_with(char::is_numeric);
    // Nor is `x_speed` one for `y_speed`.
    let differs_in_letter =
        |(one, other): (&str, &str)| one != other && one.len() == 1 && other.len() == 1;
    let is_other_axis = wrong.len() == candidate.len()
        && wrong
            .split(['_', '@'])
            .zip(candidate.split(['_', '@']))
            .any(differs_in_letter);
    (edits <= tolerance && !is_other_word && !is_sibling && !is_other_axis).then_some(edits)
}

/// The candidates that `wrong` is most likely a slip for: none, unless they are close and few.
pub fn closest(wrong: &str, candidates: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut near: Vec<_> = candidates
        .into_iter()
        .filter_map(|candidate| Some((distance(wrong, &candidate)?, candidate)))
        .collect();
    near.sort();
    near.dedup();
    let best = near.first().map(|(edits, _)| *edits);
    near.retain(|(edits, _)| Some(*edits) == best);
    if near.len() > 3 {
        Vec::new()
    } else {
        near.into_iter().map(|(_, name)| name).collect()
    }
}

pub fn did_you_mean(names: &[String]) -> Option<String> {
    let names = series(names, "or");
    // A name's own question mark would otherwise be doubled.
    (!names.is_empty()).then(|| {
        format!(
            "Did you mean {}?",
            if names.ends_with('?') {
                format!("`{names}`")
            } else {
                names
            }
        )
    })
}
