//! A `def` or a block that stands alone must give the same tree when it is read again.

use std::path::Path;

use super::super::ast::{Block, BlockArg, Expr, ExprKind, Name};
use super::super::parts::{block_standing_alone, def_stands_alone, parse_block, parse_def};
use super::super::{ParseOptions, Source, parse};
use super::source;

/// How many parts were compared. `class` has the locals of the class body in which `expr` stands directly.
fn compare(source: &Source, expr: &Expr, class: Option<&[Name]>, encoding: &str) -> usize {
    let assert_same = |first: String, again: String| {
        assert!(
            first == again,
            "{}:{}",
            source.path,
            source.line_of(expr.span.start)
        );
        1
    };
    let shown =
        |block: Option<&Block>| format!("{:?}", block.map(|block| (&block.params, &block.scope)));
    let class = match &expr.kind {
        ExprKind::Def(def) if def_stands_alone(source, def) => {
            let again = parse_def(source, def.span, encoding);
            return assert_same(format!("{:?}", Some(def)), format!("{again:?}"));
        }
        ExprKind::Call(call) if let Some(BlockArg::Literal(block)) = &call.block => {
            if let Some((locals, (span, visible))) = class.zip(block_standing_alone(source, call)) {
                let again = parse_block(source, span, locals[..visible].to_vec(), encoding);
                return assert_same(shown(Some(block)), shown(again.as_deref()));
            }
            None
        }
        ExprKind::Class { body, .. }
        | ExprKind::Module { body, .. }
        | ExprKind::SingletonClass { body, .. } => {
            return compare(source, &body.body, Some(&body.locals), encoding);
        }
        ExprKind::Def(_) => return 0,
        ExprKind::Lambda(_) | ExprKind::Super(_) | ExprKind::AtExit(_) => None,
        _ => class,
    };
    let mut count = 0;
    expr.each_child(&mut |child| count += compare(source, child, class, encoding));
    count
}

fn compare_all(source: &Source) -> usize {
    parse(source, &ParseOptions::default()).map_or(0, |program| {
        compare(
            source,
            &program.scope.body,
            None,
            program.encoding.as_deref().unwrap_or("UTF-8"),
        )
    })
}

fn compare_under(path: &Path) -> usize {
    match path.read_dir() {
        Ok(entries) => entries
            .flatten()
            .map(|entry| compare_under(&entry.path()))
            .sum(),
        Err(_) if path.extension().is_some_and(|extension| extension == "rb") => {
            let text = std::fs::read(path).unwrap_or_default();
            compare_all(&Source::from_file_bytes(path.display().to_string(), text))
        }
        Err(_) => 0,
    }
}

/// `BALAS_CORPUS` can name another folder of Ruby to try.
#[test]
fn the_parts_of_our_own_libraries_read_the_same_alone() {
    let folder =
        std::env::var("BALAS_CORPUS").unwrap_or(concat!(env!("CARGO_MANIFEST_DIR"), "/src").into());
    assert!(compare_under(Path::new(&folder)) > 1000);
}

#[test]
fn a_def_that_depends_on_its_surroundings_is_not_read_alone() {
    for text in [
        "a = 4; def (a /2).half; end",
        "def short = 1",
        "def text; <<TEXT; end\nbody\nTEXT\n",
        "puts <<TEXT; def after\nbody\nTEXT\nend",
    ] {
        super::accepted(text);
        assert_eq!(compare_all(&source(text)), 0, "{text}");
    }
    assert_eq!(
        compare_all(&source(
            "private def self.a(b) = b\nprivate def c(d)\n  d do end\nend"
        )),
        1
    );
}

#[test]
fn a_block_of_a_class_body_sees_only_the_locals_before_it() {
    let count = |text: &str| compare_all(&source(text));
    assert_eq!(
        count("class A; a = 1; rule :x do a /2; b /2/ end; b = rule('y') { b /2 }; end"),
        2
    );
    assert_eq!(
        count("class A; rule { 1 if a..b }; rule(<<TEXT) { }\nTEXT\nself.rule { }; end"),
        0
    );
}
