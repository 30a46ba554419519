//! Ordering gem versions, and matching them against requirements such as `~> 1.2`.

use std::cmp::Ordering;

/// Any word sorts before any number, which puts `1.0.rc1` before `1.0`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Segment<'a> {
    Word(&'a [u8]),
    /// The count of digits comes first, so that numbers of any size compare.
    Number(usize, &'a [u8]),
}

const ZERO: Segment = Segment::Number(0, b"");

fn segments(version: &str) -> Vec<Segment<'_>> {
    let runs = version.as_bytes().chunk_by(|left, right| {
        (left.is_ascii_digit() && right.is_ascii_digit())
            || (left.is_ascii_alphabetic() && right.is_ascii_alphabetic())
    });
    runs.filter_map(|run| match run[0] {
        b'-' => Some(Segment::Word(b"pre")),
        b'0'..=b'9' => {
            let zeros = run.iter().take_while(|&&digit| digit == b'0').count();
            Some(Segment::Number(run.len() - zeros, &run[zeros..]))
        }
        first => first.is_ascii_alphabetic().then_some(Segment::Word(run)),
    })
    .collect()
}

/// The numbers before the first word, and the rest.
fn split(version: &str) -> (Vec<Segment<'_>>, Vec<Segment<'_>>) {
    let mut release = segments(version);
    let first_word = release
        .iter()
        .position(|segment| matches!(segment, Segment::Word(_)));
    let rest = release.split_off(first_word.unwrap_or(release.len()));
    (release, rest)
}

fn canonical(version: &str) -> Vec<Segment<'_>> {
    let (mut release, rest) = split(version);
    while release.last() == Some(&ZERO) {
        release.pop();
    }
    release.extend(rest);
    release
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
