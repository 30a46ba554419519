//! The magic comments at the top of a text.

use bstr::ByteSlice;

/// The encoding named on the first line, or on the second after a `#!` line.
pub fn encoding(text: &[u8]) -> Option<String> {
    let line = text.lines().nth(usize::from(text.starts_with(b"#!")))?;
    let name = setting(&comment(line)?, "coding")?;
    let line_end_styles = ["-unix", "-dos", "-mac"];
    let plain = line_end_styles
        .iter()
        .find_map(|suffix| name.strip_suffix(suffix));
    Some(
        plain
            .filter(|plain| !plain.eq_ignore_ascii_case("utf8"))
            .unwrap_or(&name)
            .to_owned(),
    )
}

/// The last `frozen_string_literal` setting before the first token.
pub fn frozen_string_literal(text: &[u8]) -> Option<bool> {
    let leading = text
        .lines()
        .filter(|line| !line.trim_ascii().is_empty())
        .map_while(comment);
    let values = leading.filter_map(|line| {
        let line = line.replace('-', "_");
        let starts_line = line
            .trim_start()
            .to_ascii_lowercase()
            .starts_with("frozen_");
        let is_setting = starts_line || line.contains("_*_");
        setting(&line, "frozen_string_literal").filter(|_| is_setting)
    });
    values
        .filter_map(|value| value.to_ascii_lowercase().parse().ok())
        .last()
}

fn comment(line: &[u8]) -> Option<String> {
    Some(
        line.trim_ascii_start()
            .strip_prefix(b"#")?
            .to_str_lossy()
            .into_owned(),
    )
}

/// The word after `key:` or `key=`.
fn setting(comment: &str, key: &str) -> Option<String> {
    comment
        .to_ascii_lowercase()
        .match_indices(key)
        .find_map(|(at, _)| {
            let value = comment[at + key.len()..]
                .trim_start()
                .strip_prefix([':', '='])?
                .trim_start();
            let end = value.find(|c: char| !c.is_ascii_alphanumeric() && !"-_".contains(c));
            Some(value[..end.unwrap_or(value.len())].to_owned()).filter(|value| !value.is_empty())
        })
}
