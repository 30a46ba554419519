//! Integer, String, Array and Hash against simple models: seeded random operations, whose results Rust predicts.

mod support;

use num_bigint::BigInt;
use num_integer::Integer;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

/// A line of Ruby whose value is inspected, and what that must give.
type Step = (String, String);

fn check<S: Strategy>(strategy: S, steps: impl Fn(S::Value) -> Vec<Step>) {
    let config = Config {
        cases: 24,
        failure_persistence: None,
        ..Config::default()
    };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let agrees = |input| {
        let steps = steps(input);
        let program: String = steps
            .iter()
            .map(|(code, _)| format!("p(({code}))\n"))
            .collect();
        let printed = support::balas(&[]).input(&program).succeeds();
        prop_assert_eq!(printed.lines().count(), steps.len());
        for ((code, expected), line) in steps.iter().zip(printed.lines()) {
            prop_assert_eq!(line, expected, "{}", code);
        }
        Ok(())
    };
    runner.run(&strategy, agrees).unwrap();
}

fn or_nil(value: Option<impl std::fmt::Debug>) -> String {
    value.map_or("nil".into(), |value| format!("{value:?}"))
}

/// The place that a Ruby index means in a sequence, if it is not before the start.
fn place(index: i64, length: usize) -> Option<usize> {
    usize::try_from(if index < 0 {
        index + length as i64
    } else {
        index
    })
    .ok()
}

fn span(index: i64, count: usize, length: usize) -> Option<std::ops::Range<usize>> {
    place(index, length)
        .filter(|&start| start <= length)
        .map(|start| start..(start + count).min(length))
}

#[test]
fn integers() {
    let near_a_boundary = (
        prop::sample::select(&[0u32, 5, 31, 32, 61, 62, 63, 64, 130][..]),
        -3..4i64,
        any::<bool>(),
    )
        .prop_map(|(bits, offset, negative)| {
            ((BigInt::from(1) << bits) + offset) * if negative { -1 } else { 1 }
        });
    check(
        vec((near_a_boundary.clone(), near_a_boundary, 0..70u32), 1..40),
        |triples: Vec<(BigInt, BigInt, u32)>| {
            let mut steps = Vec::new();
            for (a, b, by) in triples {
                let mut results = vec![
                    ("+", &a + &b),
                    ("-", &a - &b),
                    ("*", &a * &b),
                    ("&", &a & &b),
                    ("|", &a | &b),
                    ("^", &a ^ &b),
                ];
                if b != BigInt::ZERO {
                    results.extend([("/", a.div_floor(&b)), ("%", a.mod_floor(&b))]);
                }
                // Through `send` too, since an operator that is written out is done in line.
                let both =
                    |sign: &str, b: &dyn std::fmt::Display, result: &dyn std::fmt::Display| {
                        (
                            format!("[({a}) {sign} ({b}), ({a}).send(:{sign}, {b})]"),
                            format!("[{result}, {result}]"),
                        )
                    };
                steps.extend(results.iter().map(|(sign, result)| both(sign, &b, result)));
                steps.extend([
                    both("<<", &by, &(&a << by)),
                    both(">>", &by, &(&a >> by)),
                    both("<", &b, &(a < b)),
                    both("==", &b, &(a == b)),
                ]);
            }
            steps
        },
    );
}

#[test]
fn arrays() {
    check(
        vec((0..11u8, -14..14i64, 0..5usize), 1..300),
        |operations| {
            // `b` shares its elements with `a` until one of them changes.
            let (mut model, mut copy): (Vec<i64>, Vec<i64>) = Default::default();
            let mut steps = vec![("a = []; b = []".to_owned(), "[]".to_owned())];
            for (operation, n, count) in operations {
                let (range, before) = (span(n, count, model.len()), model.clone());
                let (code, result) = match (operation, range) {
                    (0, _) => ("a.pop".into(), or_nil(model.pop())),
                    (1, _) => (
                        "a.shift".into(),
                        or_nil((!model.is_empty()).then(|| model.remove(0))),
                    ),
                    (2, _) => (
                        format!("a[{n}]"),
                        or_nil(place(n, model.len()).and_then(|at| model.get(at))),
                    ),
                    (3, range) => (
                        format!("a.slice!({n}, {count})"),
                        or_nil(range.map(|range| model.drain(range).collect::<Vec<_>>())),
                    ),
                    (4, Some(range)) => {
                        model.splice(range, [n; 3]);
                        (
                            format!("a[{n}, {count}] = [{n}] * 3; a"),
                            format!("{model:?}"),
                        )
                    }
                    (5, _) if model.len() < 150 => {
                        model.extend(before);
                        ("a.concat(a)".into(), format!("{model:?}"))
                    }
                    (8, _) => {
                        let kept =
                            std::mem::replace(&mut copy, model.split_off(count.min(model.len())));
                        model.clone_from(&copy);
                        (
                            format!("kept, b = b, a.drop({count}); a = b.dup; kept"),
                            format!("{kept:?}"),
                        )
                    }
                    (9, _) if !model.is_empty() => {
                        model[0] = n;
                        (format!("a[0] = {n}; a"), format!("{model:?}"))
                    }
                    (6 | 7, _) => {
                        model.insert(0, n);
                        (format!("a.unshift({n})"), format!("{model:?}"))
                    }
                    _ => {
                        model.push(n);
                        (format!("a << {n}"), format!("{model:?}"))
                    }
                };
                steps.push((code, result));
            }
            steps
        },
    );
}

#[test]
fn hashes() {
    check(vec((0..6u8, 0..30i64), 1..400), |operations| {
        let mut model: Vec<(String, i64)> = Vec::new();
        let mut steps = vec![("h = {}".to_owned(), "{}".to_owned())];
        for (value, (operation, n)) in (0..).zip(operations) {
            let key =
                [format!("{n}"), format!("\"k{n}\""), format!("[{n}]")][n as usize % 3].clone();
            let at = model.iter().position(|(own, _)| *own == key);
            steps.push(match (operation, at) {
                (0, _) => (format!("h[{key}]"), or_nil(at.map(|at| model[at].1))),
                (1, _) => (
                    format!("h.delete({key})"),
                    or_nil(at.map(|at| model.remove(at).1)),
                ),
                (2, _) => (
                    "h.shift&.last".into(),
                    or_nil((!model.is_empty()).then(|| model.remove(0).1)),
                ),
                (_, at) => {
                    match at {
                        Some(at) => model[at].1 = value,
                        None => model.push((key.clone(), value)),
                    }
                    let entries: Vec<String> = model
                        .iter()
                        .map(|(key, value)| format!("{key} => {value}"))
                        .collect();
                    (
                        format!("h[{key}] = {value}; h"),
                        format!("{{{}}}", entries.join(", ")),
                    )
                }
            });
        }
        steps
    });
}

#[test]
fn strings() {
    check(
        vec((0..6u8, -30..30i64, 0..40usize, "[abé日]{0,24}"), 1..120),
        |operations| {
            let shown = |characters: &[char]| characters.iter().collect::<String>();
            // `t` shares its bytes with `s` until one of them changes.
            let (mut model, mut copy): (Vec<char>, Vec<char>) = Default::default();
            let mut steps = vec![("s = +''; t = +''".to_owned(), "\"\"".to_owned())];
            for (operation, n, count, text) in operations {
                let range = span(n, count, model.len());
                steps.push(match (operation, range) {
                    (0, range) => (
                        format!("s[{n}, {count}]"),
                        or_nil(range.map(|range| shown(&model[range]))),
                    ),
                    (1, _) => (
                        "s.index('é')".into(),
                        or_nil(model.iter().position(|&own| own == 'é')),
                    ),
                    (2, _) => {
                        let before = shown(&std::mem::replace(&mut copy, model.clone()));
                        ("before, t = t, s.dup; before".into(), format!("{before:?}"))
                    }
                    (3, Some(range)) => {
                        model.splice(range, text.chars());
                        (
                            format!("s[{n}, {count}] = '{text}'; s"),
                            format!("{:?}", shown(&model)),
                        )
                    }
                    (4, _) => {
                        model.reverse();
                        ("s.reverse!".into(), format!("{:?}", shown(&model)))
                    }
                    _ => {
                        model.extend(text.chars());
                        (format!("(s << '{text}').size"), model.len().to_string())
                    }
                });
            }
            steps
        },
    );
}
