//! Ordering gem versions, and matching them against requirements such as `~> 1.2`.

use std::cmp::Ordering;

/// Any word sorts before any number, which puts `1.0.rc1` before `1.0`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Segment {
    Word(String),
    /// The count of digits comes first, so that numbers of any size compare.
    Number(usize, String),
}

const ZERO: Segment = Segment::Number(0, String::new());

fn segments(version: &str) -> Vec<Segment> {
    let version = version.trim().replace('-', ".pre.");
    let runs = version.as_bytes().chunk_by(|left, right| {
        (left.is_ascii_digit() && right.is_ascii_digit())
            || (left.is_ascii_alphabetic() && right.is_ascii_alphabetic())
    });
    runs.filter(|run| run[0].is_ascii_alphanumeric())
        .map(|run| {
            let text = String::from_utf8_lossy(run);
            let digits = text.trim_start_matches('0');
            match run[0].is_ascii_digit() {
                true => Segment::Number(digits.len(), digits.into()),
                false => Segment::Word(text.into()),
            }
        })
        .collect()
}

/// The numbers before the first word, and the rest.
fn split(version: &str) -> (Vec<Segment>, Vec<Segment>) {
    let mut release = segments(version);
    let first_word = release
        .iter()
        .position(|segment| matches!(segment, Segment::Word(_)));
    let rest = release.split_off(first_word.unwrap_or(release.len()));
    (release, rest)
}

fn canonical(version: &str) -> Vec<Segment> {
    let (mut release, rest) = split(version);
    while release.last() == Some(&ZERO) {
        release.pop();
    }
    [release, rest].concat()
}

pub fn compare(left: &str, right: &str) -> Ordering {
    let (mut left, mut right) = (canonical(left), canonical(right));
    let length = left.len().max(right.len());
    left.resize(length, ZERO);
    right.resize(length, ZERO);
    left.cmp(&right)
}

pub fn is_prerelease(version: &str) -> bool {
    version.bytes().any(|byte| byte.is_ascii_alphabetic())
}

pub fn satisfies(version: &str, requirement: &str) -> bool {
    let wanted = requirement.trim_start_matches(['<', '>', '=', '!', '~', ' ']);
    let order = compare(version, wanted);
    match requirement[..requirement.len() - wanted.len()].trim() {
        "" | "=" => order.is_eq(),
        "!=" => order.is_ne(),
        ">" => order.is_gt(),
        "<" => order.is_lt(),
        ">=" => order.is_ge(),
        "<=" => order.is_le(),
        "~>" => {
            let (mut fixed, mut own) = (split(wanted).0, split(version).0);
            fixed.truncate(fixed.len().saturating_sub(1).max(1));
            own.resize(fixed.len(), ZERO);
            order.is_ge() && own == fixed
        }
        _ => false,
    }
}
