//! Whatever saves time must change no result. The reference is the memoised code with its memory and
//! its look at first bytes taken out, which tries every choice at every start, in order.

use proptest::prelude::*;

use super::automaton::Automaton;
use super::class::{ByteSet, Class, Seeker};
use super::code::{Code, Op, Starts};
use super::compiler::compile;
use super::machine::{Machine, Outcome};
use super::tree::Node;
use super::{Alphabet, Found, Halt, IGNORECASE, Program, Query, Span};
use crate::text::Encoding;

const ATOMS: &[&str] = &[
    "a",
    "a",
    "b",
    "b",
    "c",
    "ab",
    "aab",
    "é",
    "ss",
    "K",
    " ",
    r"\n",
    ".",
    "(?m:.)",
    "[ab]",
    "[^a]",
    r"\w",
    r"\W",
    r"\s",
    "[[:alpha:]]",
    "[^é]",
    "[a-z&&[^b]]",
    ".*?",
    "[^b]+?",
    r"\w*",
    "^",
    "$",
    r"\A",
    r"\z",
    r"\b",
    r"\B",
    "",
];
const RARE_ATOMS: &[&str] = &[
    r"\Z",
    r"\G",
    r"\K",
    r"\1",
    r"\g<1>",
    r"\R",
    "(?<=a)",
    "(?<!b)",
    "(?<=ab|é)",
    "(?<![ab]a)",
    "(?(1)a|b)",
];
const REPEATS: &[&str] = &[
    "*", "+", "?", "*?", "+?", "??", "{2}", "{0,2}", "{2,}", "{1,3}?",
];
const GROUPS: &[&str] = &["(", "(?:", "(?i:"];
const RARE_GROUPS: &[&str] = &["(", "(?=", "(?!", "(?>", "(?>", "(?~"];
const PIECES: &[&str] = &[
    "a",
    "a",
    "a",
    "b",
    "b",
    "c",
    "A",
    " ",
    "\n",
    "ss",
    "aaaaaaaaaaaaaaaaaa",
];
const WIDE_PIECES: &[&str] = &["é", "É", "ß", "\u{212a}", "語"];

fn patterns(atoms: Vec<&'static str>, groups: Vec<&'static str>) -> impl Strategy<Value = String> {
    let atom = prop::sample::select(atoms).prop_map(String::from);
    atom.prop_recursive(4, 16, 3, move |inner| {
        let several = || prop::collection::vec(inner.clone(), 2..4);
        prop_oneof![
            3 => several().prop_map(|parts| parts.concat()),
            2 => several().prop_map(|parts| format!("(?:{})", parts.join("|"))),
            3 => (inner.clone(), prop::sample::select(REPEATS))
                .prop_map(|(body, repeat)| format!("(?:{body}){repeat}")),
            2 => (prop::sample::select(groups.clone()), inner.clone())
                .prop_map(|(opener, body)| format!("{opener}{body})")),
        ]
    })
}

fn any_pattern() -> impl Strategy<Value = String> {
    patterns([ATOMS, RARE_ATOMS].concat(), [GROUPS, RARE_GROUPS].concat())
}

fn subjects() -> impl Strategy<Value = Vec<String>> {
    let text = |pieces: Vec<&'static str>| {
        prop::collection::vec(prop::sample::select(pieces), 0..8).prop_map(|pieces| pieces.concat())
    };
    prop::collection::vec(
        prop_oneof![text(PIECES.into()), text([PIECES, WIDE_PIECES].concat())],
        6,
    )
}

fn alphabets(text: &str) -> [Alphabet; 3] {
    let own = if text.is_ascii() {
        Alphabet::Ascii
    } else {
        Alphabet::Utf8
    };
    [own, Alphabet::Binary, Alphabet::Latin1]
}

fn parse(source: &str) -> Option<Program> {
    Program::parse(source.as_bytes(), 0, Encoding::Utf8).ok()
}

fn without_shortcuts(program: &Program, alphabet: Alphabet) -> Code {
    let mut code = compile(&program.tree(), alphabet, true);
    for op in &mut code.ops {
        if let Op::MemoSplit { first, second, .. } = *op {
            *op = Op::Split { first, second };
        }
    }
    code.firsts.fill(ByteSet::ALL);
    code.leading_run = None;
    code.starts = Starts::At(Seeker::new(match alphabet {
        Alphabet::Utf8 => ByteSet::ALL.without(ByteSet::CONTINUATIONS),
        _ => ByteSet::ALL,
    }));
    code
}

type Answer = Option<(Span, Vec<Option<Span>>)>;

/// Runs a few steps at a time, to try pausing too. Gives `None` if it takes too long.
fn run(code: &Code, text: &str, query: Query) -> Option<Answer> {
    let (mut machine, mut found) = (Machine::default(), Found::default());
    machine.begin(code, query, query.from);
    if !code.points.is_empty() {
        machine.begin_remembering(code);
    }
    while machine.steps < 50_000 {
        match machine.run(code, text.as_bytes(), 7) {
            Outcome::Matched => {
                machine.report(code, &mut found);
                return Some(Some((found.whole, found.groups)));
            }
            Outcome::Failed => return Some(None),
            Outcome::OutOfFuel => {}
        }
    }
    None
}

/// With the steps that it had taken at its last pause.
fn find(program: &Program, text: &str, alphabet: Alphabet, query: Query) -> (Answer, u64) {
    let (mut found, mut steps) = (Found::default(), 0);
    let mut outcome = program.find(text.as_bytes(), alphabet, query, &mut found);
    loop {
        match outcome {
            Ok(is_found) => return (is_found.then_some((found.whole, found.groups)), steps),
            Err(Halt::Paused(paused)) => {
                steps = paused.steps();
                outcome = program.resume(paused, text.as_bytes(), alphabet, &mut found);
            }
            Err(Halt::Refused(message)) => panic!("{message}"),
        }
    }
}

fn queries(text: &str) -> impl Iterator<Item = Query> {
    let second = text.chars().next().map_or(0, char::len_utf8);
    [(0, false), (second, false), (second, true)]
        .into_iter()
        .map(|(from, anchored)| Query {
            from,
            anchored,
            with_groups: true,
            ..Query::default()
        })
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn shortcuts_and_the_memo_change_no_result(source in any_pattern(), texts in subjects()) {
        let Some(program) = parse(&source) else { return Ok(()) };
        for text in &texts {
            for alphabet in alphabets(text) {
                let plain = without_shortcuts(&program, alphabet);
                let memoised = compile(&program.tree(), alphabet, true);
                let filtered = compile(&program.tree(), alphabet, false);
                filtered.add_pairs();
                for query in queries(text) {
                    let Some(expected) = run(&plain, text, query) else { continue };
                    prop_assert_eq!(&find(&program, text, alphabet, query).0, &expected, "{:?}", text);
                    if let Some(answer) = run(&filtered, text, query) {
                        prop_assert_eq!(&answer, &expected, "with pairs, {:?}", text);
                    }
                    if program.tree().can_be_memoised() && let Some(answer) = run(&memoised, text, query) {
                        prop_assert_eq!(&answer, &expected, "memoised, {:?}", text);
                    }
                }
            }
        }
    }

    #[test]
    fn the_automaton_changes_no_result(source in patterns(ATOMS.into(), GROUPS.into()), texts in subjects()) {
        let (fresh, worn) = (parse(&source).unwrap(), parse(&source).unwrap());
        for text in &texts {
            for alphabet in alphabets(text) {
                worn.hasten_automaton(alphabet);
                for query in queries(text) {
                    // A timed search never uses the DFA.
                    let query = Query { with_groups: query.from == 0, ..query };
                    let expected = find(&fresh, text, alphabet, Query { is_timed: true, ..query }).0;
                    prop_assert_eq!(find(&worn, text, alphabet, query).0, expected, "{:?}", text);
                }
            }
        }
    }
}

#[test]
fn only_plain_patterns_get_an_automaton() {
    let has_one = |source| {
        let tree = parse(source).unwrap().tree();
        Automaton::new(&tree, &compile(&tree, Alphabet::Utf8, false)).is_some()
    };
    assert!([r"^(a|bc)+?\w*$", "(?i)é{2,5}"].into_iter().all(has_one));
    assert!(
        !["(a*)*", r"a\b", "a(?=b)", r"(a)\1", "(?i)ß", r"a\Z"]
            .into_iter()
            .any(has_one)
    );
}

#[test]
fn classes_hold_the_members_of_their_sets() {
    let sources = [
        r"[\w-]",
        "[^a-k]",
        "[Z-a]",
        r"[\S&&[^[:upper:]]]",
        r"[[:lower:]é]",
        "[^s]",
        "(?m:.)",
        r"\H",
    ];
    for (source, options) in sources
        .into_iter()
        .flat_map(|source| [(source, 0), (source, IGNORECASE)])
    {
        let tree = Program::parse(source.as_bytes(), options, Encoding::Utf8)
            .unwrap()
            .tree();
        let Node::Set { set, fold } = &tree.root else {
            panic!("{source} is no set")
        };
        for alphabet in [
            Alphabet::Ascii,
            Alphabet::Utf8,
            Alphabet::Binary,
            Alphabet::Latin1,
        ] {
            let (class, members) = (
                Class::new(set, alphabet, *fold),
                set.members(alphabet, *fold),
            );
            for char in '\0'..=alphabet.last_char().min('\u{2130}') {
                let bytes = match alphabet {
                    Alphabet::Utf8 => char.to_string().into_bytes(),
                    _ => vec![char as u8],
                };
                let is_member = members
                    .iter()
                    .any(|range| (range.start()..=range.end()).contains(&char));
                assert_eq!(
                    class.step(&bytes, 0),
                    is_member.then_some(bytes.len()),
                    "{source} {char:?}"
                );
            }
        }
    }
}

#[test]
fn steps_are_linear_in_the_text() {
    let text = "a".repeat(20_000) + "!";
    for source in [
        r"^(a*)*$",
        r"^(a|aa)+$",
        r"a*a*a*a*b",
        r"(?:a{1,4}){2,}b",
        r"^a*?(?=a*a*)$",
        r"(?:(?=a*)a)*b",
        r"(?:(?!a*b)a)*c",
        r"(?:(?>(?:aa)*)b|a)*c",
        r"(?<=a)(?:a?a?)*?b",
        r"a\w++b",
    ] {
        let program = parse(source).unwrap();
        let (answer, steps) = find(&program, &text, Alphabet::Ascii, Query::default());
        assert!(program.is_linear() && answer.is_none(), "{source}");
        assert!(
            steps < 300 * text.len() as u64,
            "{source} took {steps} steps"
        );
    }
}
