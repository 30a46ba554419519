//! A `def` that stands alone must give the same tree when it is read again.

use std::path::Path;

use super::super::ast::{Expr, ExprKind};
use super::super::{ParseOptions, Source, parse, parse_again, stands_alone};
use super::source;

/// How many of the `def`s outside other `def`s were compared.
fn compare(source: &Source, expr: &Expr, encoding: &str) -> usize {
    let ExprKind::Def(def) = &expr.kind else {
        let mut count = 0;
        expr.each_child(&mut |child| count += compare(source, child, encoding));
        return count;
    };
    if !stands_alone(source, def) {
        return 0;
    }
    let (again, line) = (
        parse_again(source, def.span, encoding),
        source.line_of(def.span.start),
    );
    assert!(
        format!("{again:?}") == format!("{:?}", Some(def)),
        "{}:{line}",
        source.path
    );
    1
}

fn compare_all(source: &Source) -> usize {
    parse(source, &ParseOptions::default()).map_or(0, |program| {
        compare(
            source,
            &program.scope.body,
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
fn the_methods_of_our_own_libraries_read_the_same_alone() {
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
