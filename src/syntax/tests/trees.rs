//! The shape of the tree: precedence, the binding of blocks, locals and literals.

use super::{accepted, parsed, source};
use crate::syntax::ast::*;
use crate::syntax::{ParseOptions, parse};

/// Puts `‹` and `›` around each node below `expr` that has children of its own.
fn mark(expr: &Expr, marks: &mut Vec<(u32, char)>) {
    expr.each_child(&mut |child| {
        if child.height > 1 {
            marks.push((child.span.start, '‹'));
            mark(child, marks);
            marks.push((child.span.end, '›'));
        }
    });
}

/// Checks that each text, once its marks are taken out, parses into the nodes that they show.
#[track_caller]
fn assert_shapes(shapes: &[&str]) {
    for shape in shapes {
        let mut text = shape.replace(['‹', '›'], "");
        let mut marks = Vec::new();
        mark(&accepted(&text).scope.body, &mut marks);
        marks.sort_by_key(|(at, _)| *at);
        for (at, sign) in marks.into_iter().rev() {
            text.insert(at as usize, sign);
        }
        assert_eq!(text, *shape);
    }
}

#[test]
fn operators_bind_as_in_ruby() {
    assert_shapes(&[
        "‹a + ‹b * c›› - d",
        "a ** ‹b ** ‹-c››",
        "-‹2 ** 2›",
        "‹-2.abs› ** 2",
        "‹!a› ** b",
        "‹a | ‹b & ‹c << 1››› < d",
        "‹a == b› || ‹c && ‹d =~ e››",
        "‹a || b›..‹c + 1›",
        "a ? b : ‹c ? d : e›",
        "a && ‹b = ‹c || d››",
        "‹‹not a› or b› and c",
        "not ‹a in b›",
        "defined? ‹a && b›",
        "‹defined?(a)› && b",
        "‹x = a› => b",
    ]);
}

#[test]
fn rescue_binds_to_the_right_side_of_an_assignment() {
    assert_shapes(&[
        "a = ‹b rescue c›",
        "a = ‹b = ‹c rescue d››",
        "a += ‹‹b 1› rescue c›",
        "a, b = ‹‹1, 2› rescue c›",
        "‹a = ‹1, 2›› rescue c",
        "‹a rescue b› if c",
        "def a = ‹b rescue c›",
    ]);
}

#[test]
fn braces_bind_to_the_nearest_call_and_do_to_the_outermost() {
    assert_shapes(&[
        "a ‹b { c }›",
        "a b do c end",
        "a ‹b ‹c 1›› do d end",
        "x = ‹a b do c end›",
        "‹a b do c end›.d",
        "a ‹(1)› { b }",
        "a ‹-> do b end› do c end",
        "return ‹a b do c end›",
        "while ‹a b› do c end",
    ]);
}

#[test]
fn a_local_changes_what_follows_it() {
    assert_shapes(&[
        "a ‹-b›",
        "‹a = 1›; ‹a -b›",
        "a ‹[b]›",
        "‹x, (y, *a) = 1›; ‹a [b]›",
        "‹‹(‹a + b›)›.c = 1›; ‹a ‹[b]››",
        "b { |a| ‹‹a /2›/ 3› }",
        "‹b { |a| 1 }›; ‹a ‹[1]››",
        "‹b in {a:}›; ‹a [1]›",
        "‹a = 1›; ‹def b() ‹a ‹[1]›› end›",
    ]);
}

#[test]
fn a_colon_can_end_a_label_start_a_symbol_or_divide_a_ternary() {
    assert_shapes(&[
        "puts:a",
        "a ? b :c",
        "a ? \"b\":c",
        "a ‹b ? c : d›, e: 1",
        "a ? ‹b(c: 1)› : d",
    ]);
}

fn names(locals: &[Name]) -> String {
    locals.join(" ")
}

fn block_of(program: &Program) -> &Block {
    match &program.scope.body.kind {
        ExprKind::Lambda(block) => block,
        other => panic!("not a lambda: {other:?}"),
    }
}

#[test]
fn a_scope_lists_its_locals_in_order() {
    let text = "a = 1 if (b = 2); for c, d in e do f = 1 end; /(?<g>.)/ =~ h; i in [j, {k:}]
                begin; rescue => l; end; m { a = n = 1 }";
    assert_eq!(names(&accepted(text).scope.locals), "a b c d f g j k l");
    let lambda = accepted("->(a, (b, *c), d = (e = 1), *, f:, &g; h) { i = 1 }");
    assert_eq!(
        names(&block_of(&lambda).scope.locals),
        "a b c d * f g h e i"
    );
}

#[test]
fn implicit_parameters_become_real_ones() {
    for (text, style, locals) in [
        ("-> { a = _2 }", ParamStyle::Numbered, "_1 _2 a"),
        ("-> { it }", ParamStyle::It, IT_PARAMETER),
        ("-> { it = 1; it }", ParamStyle::Absent, "it"),
        ("-> { -> { it } }", ParamStyle::Absent, ""),
    ] {
        let program = accepted(text);
        let block = block_of(&program);
        assert_eq!(
            (block.params.style, &*names(&block.scope.locals)),
            (style, locals),
            "{text}"
        );
    }
}

#[test]
fn eval_sees_the_locals_it_is_given() {
    let options = ParseOptions {
        locals: vec!["a".into()],
        in_method: true,
        encoding: None,
    };
    let program = parse(&source("a = a /2; b = yield"), &options).unwrap();
    assert_eq!(names(&program.scope.locals), "b");
}

fn string(text: impl AsRef<[u8]>) -> Vec<u8> {
    match parsed(text).unwrap().scope.body.kind {
        ExprKind::Str(parts) => match &parts[..] {
            [StrPart::Text { bytes, .. }] => bytes.clone(),
            _ => panic!("not one text: {parts:?}"),
        },
        other => panic!("not a string: {other:?}"),
    }
}

#[test]
fn strings_are_unescaped_joined_and_dedented() {
    assert_eq!(
        string(r#""\t\101\x41\u{41 e9}\C-?\M-a\q" '\n\''"#),
        b"\tAAA\xc3\xa9\x7f\xe1q\\n'"
    );
    assert_eq!(string("%q(a(b)\\))"), b"a(b))");
    assert_eq!(
        string("<<~A\n    a\n\n  \\tb\\\n   c\n  A\n"),
        b"  a\n\n\tb c\n"
    );
}

#[test]
fn files_are_read_as_people_save_them() {
    let clean = "<<A\né\nA\n";
    let utf16 = |to_bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        format!("\u{feff}{clean}")
            .encode_utf16()
            .flat_map(to_bytes)
            .collect()
    };
    for saved in [
        format!("\u{feff}{clean}").into_bytes(),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        clean.trim_end().into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ] {
        assert_eq!(string(saved), "é\n".as_bytes());
    }
    assert_eq!(string(b"# coding: windows-1252\n'\xe9'"), b"\xe9");
}

#[test]
fn magic_comments_and_data_are_found() {
    let text =
        "#!/bin/ruby\n# -*- coding: binary; frozen-string-literal: true -*-\n1\n__END__\nrest";
    let program = accepted(text);
    assert_eq!(program.encoding.as_deref(), Some("binary"));
    assert_eq!(program.frozen_string_literal, Some(true));
    assert_eq!(&text[program.data_offset.unwrap() as usize..], "rest");
    assert_eq!(
        accepted("1\n# frozen_string_literal: true").frozen_string_literal,
        None
    );
}

#[test]
fn likely_mistakes_are_warned_of() {
    assert!(accepted("defined?(a); 1").warnings[0].verbose_only);
    let warnings = accepted("{ a: 1,\n a: 2 }\n1 if b = 2").warnings;
    let messages: Vec<_> = warnings.iter().map(|warning| &warning.message).collect();
    let duplicate = "key :a is duplicated and overwritten on line 2";
    assert_eq!(
        messages,
        [duplicate, "found '= literal' in conditional, should be =="]
    );
}
