//! No text, however deep or broken, overflows the stack or panics.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::{accepted, parsed, refused, source};
use crate::syntax::{MAX_DEPTH, outline};

/// Texts `levels` deep, in each of the ways that a tree can grow.
fn deep_texts(levels: usize) -> [String; 7] {
    let nest =
        |open: &str, close: &str| format!("{}1{}", open.repeat(levels), close.repeat(levels));
    [
        nest("[", "]"),
        nest("a { ", "}"),
        nest("\"#{", "}\""),
        nest("a = ", ""),
        nest("", " + 1"),
        format!("a in {}", nest("[", "]")),
        format!("if a\n{}end", "elsif b\n".repeat(levels)),
    ]
}

#[test]
fn depth_is_limited() {
    let check = || {
        for text in deep_texts(MAX_DEPTH as usize / 2 - 1) {
            accepted(&text);
        }
        for text in deep_texts(MAX_DEPTH as usize * 3) {
            assert_eq!(
                refused(text).message,
                "code is nested too deeply (more than 10000 levels)"
            );
        }
    };
    std::thread::Builder::new()
        .stack_size(128 << 20)
        .spawn(check)
        .unwrap()
        .join()
        .unwrap();
}

const SAMPLES: &[&str] = &[
    "def self.a(b, (c, *d), e = 1, *, f:, **nil, &g) = h(*, &g) rescue i",
    "class A < B; def c d, e:\n yield[1]; ensure super do |f; g| end end end",
    "a, (b.c, *d[0]), E::F = <<~G, <<'H'\n  #{<<I} \\\n  i\nI\n\tG\nH\n",
    "case a\nin [1.., ^(b), *] | {c: D(_e), \"f\": nil, **} if g then ?\\M-\\C-a\nelse end",
    "for a in %W[b#@c \\u{e9}] do /(?<d>\\/)#$1/x =~ e ? :\"f\" : -2.5r ** 0x1fi end",
    "->a, b = {c: 1} { a&.d ||= not(b) }\n  # é\n  .() while $-w\n=begin\n=end\n__END__\n",
    "alias $a $b; undef +, :c=; BEGIN { p it, _1 => defined? @@d }",
];

const FRAGMENTS: &[&str] = &[
    " ", "\n", "\r\n", "\\", "(", ")", "[", "]", "{", "}", "|", ",", ";", ":", "::", ".", "...",
    "?", "=", "=>", "->", "*", "&", "/", "%", "%w", "<<", "<<~A", "A", "a", "a:", "1", "\"", "'",
    "#", "#{", "@", "$", "é", "\\u", "\\c", "\0", "def ", "end ", "do ", "if ", "in ", "then ",
    "rescue ", "class ", "case ", "for ", "alias ", "undef ", "not ", "return ",
];

fn mutated() -> impl Strategy<Value = Vec<u8>> {
    let edits = prop::collection::vec((any::<Index>(), 0..6_usize, select(FRAGMENTS)), 1..5);
    (select(SAMPLES), edits, any::<Option<Index>>()).prop_map(|(sample, edits, cut)| {
        let mut text = sample.as_bytes().to_vec();
        for (at, removed, fragment) in edits {
            let at = at.index(text.len());
            text.splice(at..text.len().min(at + removed), fragment.bytes());
        }
        text.truncate(cut.map_or(text.len(), |cut| cut.index(text.len())));
        text
    })
}

fn any_text() -> impl Strategy<Value = Vec<u8>> {
    let soup = prop::collection::vec(select(FRAGMENTS), 0..12)
        .prop_map(|parts| parts.concat().into_bytes());
    prop_oneof![1 => any::<Vec<u8>>(), 3 => soup, 4 => mutated()]
}

proptest! {
    #![proptest_config(Config {
        cases: 4000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn any_text_is_parsed_or_refused_at_a_place_in_it(text in any_text()) {
        if let Err(error) = parsed(&text) {
            let length = source(&text).text.len();
            for span in error.labels.iter().map(|label| label.span).chain([error.span]) {
                prop_assert!(span.start <= span.end && span.end as usize <= length);
            }
        }
        let mut reached = 0;
        for (span, _) in outline(&text, &[]).tokens {
            prop_assert!(reached <= span.start && span.end as usize <= text.len());
            reached = span.end;
        }
    }
}
