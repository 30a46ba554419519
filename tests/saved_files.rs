//! Scripts as people save them give the result of the clean file, or a message that names the cause and the place.

mod support;

use support::Folder;

const SCRIPT: &str =
    "text = <<~NOTE\n\tcafé\n\tcrème\nNOTE\np text, __LINE__\n\tp Integer(\"é\")\n";
const PRINTED: &str = "\"café\\ncrème\\n\"\n5\n";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(unit)
        .collect()
}

#[test]
fn other_forms_of_a_file_run_alike() {
    let forms = [
        ("clean.rb", SCRIPT.into()),
        ("mark.rb", format!("\u{feff}{SCRIPT}").into_bytes()),
        ("crlf.rb", SCRIPT.replace('\n', "\r\n").into()),
        ("cr.rb", SCRIPT.replace('\n', "\r").into()),
        (
            "little.rb",
            utf16(&SCRIPT.replace('\n', "\r\n"), u16::to_le_bytes),
        ),
        ("big.rb", utf16(SCRIPT, u16::to_be_bytes)),
        ("unended.rb", SCRIPT.trim_end().into()),
        ("my café/le script.rb", SCRIPT.into()),
    ];
    for (name, bytes) in forms {
        let folder = Folder::with(&[(name, bytes)]);
        let run = folder.balas(&["--trace=json", name]).run();
        assert_eq!(run.stdout, PRINTED, "{name}");
        assert!(
            run.stderr
                .contains(&format!("\"path\":\"{name}\",\"line\":6,\"column\":4")),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn a_magic_comment_names_the_encoding() {
    let folder = Folder::with(&[(
        "a.rb",
        b"# encoding: windows-1252\nputs \"caf\xe9\".encode(\"UTF-8\"), __ENCODING__\n",
    )]);
    folder.balas(&["a.rb"]).prints("café\nWindows-1252\n");
}

#[test]
fn pasted_and_undeclared_text_is_named() {
    for (text, cause) in [
        (&b"x = 1\nputs \"caf\xe9\"\n"[..], "Windows-1252"),
        ("x = 1\nputs \u{201c}tea\u{201d}\n".as_bytes(), "curly"),
        ("x = 1\nputs\u{a0}x\n".as_bytes(), "no-break space"),
        (b"x = 1\n\x1b[32mputs x\n", "colour"),
    ] {
        let report = Folder::with(&[("a.rb", text)])
            .balas(&["a.rb"])
            .fails(1, cause);
        assert!(report.contains("a.rb:2"), "{report}");
    }
}
