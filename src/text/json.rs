//! Writing text as a JSON string.

/// The characters to escape besides those that JSON demands.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Escapes {
    pub non_ascii: bool,
    /// The slash and the line separators, which could end a `<script>` element or a JavaScript line.
    pub script_unsafe: bool,
    /// DEL and the C1 codes too, and of the short forms only `\n` and `\t`. The history file's format allows no others.
    pub all_controls: bool,
}

/// A JSON string that is safe to print.
pub fn quote(text: &str) -> String {
    let mut output = Vec::with_capacity(text.len() + 2);
    let escapes = Escapes {
        all_controls: true,
        ..Escapes::default()
    };
    write_quoted(&mut output, text.as_bytes(), escapes);
    String::from_utf8_lossy(&output).into_owned()
}

/// Appends `text`, which must be UTF-8, as a JSON string.
pub fn write_quoted(output: &mut Vec<u8>, mut text: &[u8], escapes: Escapes) {
    output.push(b'"');
    if escapes == Escapes::default() {
        while let Some(at) = text
            .iter()
            .position(|byte| matches!(byte, 0..0x20 | b'"' | b'\\'))
        {
            output.extend_from_slice(&text[..at]);
            write_escape(output, text[at].into());
            text = &text[at + 1..];
        }
        output.extend_from_slice(text);
    } else {
        for character in String::from_utf8_lossy(text).chars() {
            let is_special = matches!(character, '\0'..' ' | '"' | '\\')
                || escapes.non_ascii && !character.is_ascii()
                || escapes.script_unsafe && matches!(character, '/' | '\u{2028}' | '\u{2029}')
                || escapes.all_controls && character.is_control();
            if escapes.all_controls && matches!(character, '\u{8}' | '\u{c}' | '\r') {
                write_code(output, character);
            } else if is_special {
                write_escape(output, character);
            } else {
                output.extend(character.encode_utf8(&mut [0; 4]).bytes());
            }
        }
    }
    output.push(b'"');
}

fn write_escape(output: &mut Vec<u8>, character: char) {
    match character {
        '"' | '\\' | '/' => output.extend([b'\\', character as u8]),
        '\u{8}' => output.extend(b"\\b"),
        '\u{c}' => output.extend(b"\\f"),
        '\n' => output.extend(b"\\n"),
        '\r' => output.extend(b"\\r"),
        '\t' => output.extend(b"\\t"),
        _ => write_code(output, character),
    }
}

fn write_code(output: &mut Vec<u8>, character: char) {
    for unit in character.encode_utf16(&mut [0; 2]) {
        output.extend(format!("\\u{unit:04x}").bytes());
    }
}
