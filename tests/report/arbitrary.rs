//! Reports for arbitrary source text, spans and values: none panics, runs long or holds a control character.

use std::fmt::Write;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

const PROGRAMS: usize = 300;

/// Prints the report for each program in `PROGRAMS`, which is run with each of `VALUES` as `v`.
const DRIVER: &str = r#"
def attempt(text, v, password) = eval(text.force_encoding("UTF-8"), binding, text[0, 9].b.delete("\0"))
PROGRAMS.zip(VALUES) do |text, value|
  attempt(text, value, value.to_s[0, 5])
rescue Exception => error
  $stderr.print error.report, "=====\n"
end
"#;

/// Bytes that are awkward for a terminal or for counting columns.
fn text() -> impl Strategy<Value = Vec<u8>> {
    let pieces = [
        " ",
        "\t",
        "é",
        "日本",
        "e\u{301}",
        "👩‍🔬",
        "\x1b[2J",
        "\x0c",
        "\u{2028}",
        "\u{85}",
        "a",
        "│ 1",
    ];
    let piece = prop_oneof![
        8 => prop::sample::select(pieces.to_vec()).prop_map(|piece| piece.as_bytes().to_vec()),
        1 => any::<u8>().prop_map(|byte| vec![byte]),
        1 => (1..900usize).prop_map(|length| vec![b'x'; length]),
    ];
    prop::collection::vec(piece, 0..8).prop_map(|pieces| pieces.concat())
}

fn literal(bytes: &[u8]) -> String {
    format!(
        "+\"{}\"",
        bytes
            .iter()
            .map(|byte| format!("\\x{byte:02x}"))
            .collect::<String>()
    )
}

fn value() -> impl Strategy<Value = String> {
    let atoms = vec![
        "nil",
        "1.5",
        "2**70",
        ":a",
        "(1..)",
        "Object.new",
        "[].tap { it << it }",
        "Comparable",
        "proc { }",
    ];
    let leaf = prop_oneof![
        text().prop_map(|text| literal(&text)),
        prop::sample::select(atoms).prop_map(String::from)
    ];
    leaf.prop_recursive(4, 24, 5, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..5)
                .prop_map(|items| format!("[{}]", items.join(", "))),
            (inner.clone(), inner.clone())
                .prop_map(|(key, value)| format!("{{ ({key}) => {value} }}")),
            inner.prop_map(|value| format!("Struct.new(:secret, :b).new(nil, {value})")),
        ]
    })
}

/// A failing statement, or a fragment of one, with arbitrary text in place of each `T`.
fn program() -> impl Strategy<Value = Vec<u8>> {
    let shapes = vec![
        "'T'; v + 'T'.size # T",
        "\t['T', v].nope('T', v,\n  'T' * 2)",
        "x = {a: 'T'}; x[v].foo",
        "raise 'T'",
        "def m(a, b) = 'T'\nm('T'.dup)",
        "T",
        "if 'T'\n  [T",
        "'T'.b\n  .itself\n  .fetch(v)",
        "\"T",
        "v.T(T)",
        "Integer(v, 'T')",
    ];
    (
        prop::sample::select(shapes),
        prop::collection::vec(text(), 4),
    )
        .prop_map(|(shape, texts)| {
            let fillings = std::iter::once(&[][..]).chain(texts.iter().map(Vec::as_slice));
            shape
                .split('T')
                .zip(fillings)
                .flat_map(|(part, filling)| [filling, part.as_bytes()].concat())
                .collect()
        })
}

pub fn check() -> Result<(), std::io::Error> {
    let mut runner = TestRunner::deterministic();
    let mut script = String::from("PROGRAMS, VALUES = [], []\n");
    for _ in 0..PROGRAMS {
        let (program, value) = (program(), value())
            .new_tree(&mut runner)
            .unwrap()
            .current();
        writeln!(
            script,
            "PROGRAMS << {}\nVALUES << ({value})",
            literal(&program)
        )
        .unwrap();
    }
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("arbitrary_reports.rb");
    std::fs::write(&path, script + DRIVER)?;
    let output = super::balas().arg("-W0").arg(&path).output()?;
    let reports = String::from_utf8(output.stderr).expect("reports are UTF-8");
    assert!(
        output.status.success(),
        "{}",
        reports.rsplit("=====\n").next().unwrap_or_default()
    );
    assert!(reports.matches("=====\n").count() > PROGRAMS / 2);
    for report in reports.split("=====\n") {
        assert!(
            report.len() < 16 << 10
                && !report
                    .chars()
                    .any(|character| character.is_control() && character != '\n'),
            "{report}"
        );
    }
    Ok(())
}
