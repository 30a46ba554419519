//! What is refused, in which words, and where the report points.

use super::{refused, source};

#[test]
fn faults_are_named() {
    for (text, message) in [
        ("1 +", "unexpected end-of-input; expected an expression"),
        ("a.", "unexpected end-of-input; expected a method name"),
        ("1 == 2 == 3", "unexpected '=='"),
        ("1 + a 2", "the arguments of `a` need parentheses here"),
        (
            "a = 1 rescue b 2",
            "the arguments of `b` need parentheses here",
        ),
        ("nil = 1", "Can't assign to nil"),
        ("*a, *b = 1", "multiple splats in multiple assignment"),
        ("a = return", "unexpected void value expression"),
        (
            "def a(*b, *c) end",
            "unexpected multiple `*` splat parameters",
        ),
        ("def a(b:, c) end", "unexpected parameter order"),
        ("def a(b, b) end", "duplicated argument name"),
        (
            "def a(B) end",
            "invalid formal argument; formal argument cannot be a constant",
        ),
        (
            "def a(@b) end",
            "invalid formal argument; formal argument cannot be an instance variable",
        ),
        ("def a() B = 1 end", "dynamic constant assignment"),
        (
            "def a() b(&) end",
            "unexpected `&`; no anonymous block parameter",
        ),
        ("def a() break end", "Invalid break"),
        ("class A; yield; end", "Invalid yield"),
        ("class a; end", "class/module name must be CONSTANT"),
        (
            "a { _1; b { _1 } }",
            "numbered parameter is already used in outer block",
        ),
        ("a in [b, b]", "duplicated variable name"),
        ("a in ^b", "b: no such local variable"),
        ("1__0", "invalid underscore placement in number"),
        ("09", "invalid digit in octal number"),
        ("\"\\u{110000}\"", "invalid Unicode escape sequence"),
        ("/a/z", "unknown regexp option - z"),
        ("@1", "'@1' is not allowed as an instance variable name"),
    ] {
        assert_eq!(refused(text).message, message, "{text}");
    }
}

#[test]
fn only_a_text_that_can_go_on_is_incomplete() {
    let unfinished = [
        "def a",
        "a(1,",
        "[1\n",
        "a b,\n",
        "a &&\n",
        "a.\n",
        "a ? b\n",
        "\"a",
        "\"#{a",
        "<<A\nb\n",
        "=begin\n",
        "a \\",
        "a do |b|\n",
        "-> {",
        "case a\nin b\n",
        "x = if a\n",
    ];
    for text in unfinished {
        assert!(refused(text).incomplete, "{text}");
    }
    for text in [
        "end",
        "a)",
        "def a; 1 = 2",
        "[1 2",
        "a, b\n",
        "if a\n1 1\n\"b",
    ] {
        assert!(!refused(text).incomplete, "{text}");
    }
}

#[test]
fn the_opener_that_lost_its_closer_is_labelled() {
    for (text, line, label) in [
        (
            "def a\n  if b\n    c\nend\n\ndef d\nend\n",
            2,
            "this `if` lacks an `end`",
        ),
        (
            "class A\n  def b\n\n  def c\n  end\nend\n",
            2,
            "this `def` lacks an `end`",
        ),
        (
            "a do\n  b(1,\n    2) do\n  end\n",
            1,
            "this `do` lacks an `end`",
        ),
        ("a {\n  b {\n    c\n}\n", 2, "this `{` lacks a `}`"),
        ("a {\n  if b\n}\n", 2, "this `if` lacks an `end`"),
        ("a\nb(1, 2\nc(3)\n", 2, "this `(` lacks a `)`"),
        ("a\nb([1, 2)\n", 2, "this `[` lacks a `]`"),
        (
            "a \"b\"\na \"c\na \"d\"\na \"e\"\n",
            2,
            "this string runs past the end of its line; is its closing quote missing?",
        ),
        (
            "def a\n  b.each\n    c\n  end\nend\n",
            4,
            "this `end` closes the `def` on line 1",
        ),
    ] {
        let error = refused(text);
        let found = error
            .labels
            .iter()
            .map(|it| (source(text).line_of(it.span.start), &*it.message));
        assert_eq!(found.collect::<Vec<_>>(), [(line, label)], "{text}");
    }
}

#[test]
fn pasted_and_missaved_text_is_explained() {
    for (text, column, message) in [
        ("puts “a”".as_bytes(), 6, "unexpected curly quote (U+201C)"),
        (
            "é =\u{a0}1".as_bytes(),
            4,
            "unexpected no-break space (U+00A0)",
        ),
        (b"a \x1b[31mb", 3, "unexpected terminal colour code (ESC)"),
        (
            b"'caf\xe9'",
            5,
            "invalid multibyte character '\\xE9' (UTF-8)",
        ),
        (
            b"p\0 \x001\0",
            1,
            "this text looks like UTF-16 without a byte-order mark",
        ),
    ] {
        let error = refused(text);
        assert_eq!(
            (source(text).column_of(error.span.start), &*error.message),
            (column, message)
        );
        assert!(error.help.is_some(), "{message}");
    }
}
