//! What the prompt is told about unfinished text.

use crate::syntax::{TokenClass, outline};

#[test]
fn tokens_are_classed_in_the_order_of_the_text() {
    use TokenClass::*;
    let text = "def a = b <<C, :d # e\nf#{@g}\nC\n/h";
    let tokens = outline(text.as_bytes(), &[]).tokens;
    let found: Vec<_> = tokens
        .iter()
        .map(|(span, class)| (&text[span.range()], *class))
        .collect();
    let expected = [
        ("def", Keyword),
        ("a", DefinedMethod),
        ("=", Punctuation),
        ("b", Identifier),
        ("<<C", Str),
        (",", Punctuation),
        (":d", Symbol),
        ("# e", Comment),
        ("\n", Punctuation),
        ("f", Str),
        ("#{", Interpolation),
        ("@g", Variable),
        ("}", Interpolation),
        ("\n", Str),
        ("C", Str),
        ("/", Regexp),
        ("h", Regexp),
    ];
    assert_eq!(found, expected);
}

#[test]
fn depth_counts_what_is_still_open() {
    for (text, depth) in [
        ("class A\n  def b(c)\n    d.each do |e|\n", 3),
        ("while a do\n", 1),
        ("a if b\n", 0),
        ("def a = 1\n", 0),
        ("a = [{\n", 2),
        ("-> {\n", 1),
        ("if a\nend\nend\n", 0),
    ] {
        assert_eq!(outline(text.as_bytes(), &[]).openers.len(), depth, "{text}");
    }
    assert!(outline(b"if a\n<<B\n", &[]).in_literal);
    assert!(outline(b"a \\\n", &[]).continues);
}
