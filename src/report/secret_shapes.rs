//! Secrets that are known by their shape within a text, whatever holds the text.
//!
//! Each shape gives only the secret part, so that the host of a URL or the other keys of a JSON text stay readable.

use std::ops::Range;

use bstr::ByteSlice;

use super::secrets::Secrecy;

/// How the tokens of well-known services start. `eyJ` is a JSON Web Token.
const TOKEN_PREFIXES: &[&str] = &[
    "sk_live_",
    "sk_test_",
    "rk_live_",
    "sk-",
    "ghp_",
    "gho_",
    "ghs_",
    "github_pat_",
    "glpat-",
    "xoxb-",
    "xoxp-",
    "AKIA",
    "AIza",
    "eyJ",
];
const SCHEMES: &[&str] = &["Bearer ", "Basic "];
/// What stands under a secret's name when there is no secret.
const BLANKS: &[&str] = &["nil", "null", "true", "false"];

/// The secret stretches of a text, in any order. `of_name` tells which names suggest one.
pub fn find(text: &[u8], of_name: impl Fn(&str) -> Secrecy) -> Vec<Range<usize>> {
    let mut found = Vec::new();
    found.extend(
        text.find_iter("://")
            .filter_map(|at| url_password(text, at + 3)),
    );
    found.extend(
        text.find_iter("-----BEGIN ")
            .filter_map(|at| private_key(text, at)),
    );
    let mut at = 0;
    while at < text.len() {
        let word = at..run_end(text, at, is_name_byte);
        if !word.is_empty() {
            found.extend(token(text, &word).or_else(|| named_value(text, &word, &of_name)));
            found.extend(element(text, &word, &of_name));
        }
        at = word.end + 1;
    }
    found.retain(|range| !range.is_empty());
    found
}

fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-')
}

/// Where the bytes from `start` stop passing a test.
fn run_end(text: &[u8], start: usize, passes: impl Fn(u8) -> bool) -> usize {
    let rest = text.iter().skip(start);
    start + rest.take_while(|byte| passes(**byte)).count()
}

fn word_end(text: &[u8], start: usize) -> usize {
    run_end(text, start, |byte| {
        !byte.is_ascii_whitespace() && !b"&;,\"'`\\>)}".contains(&byte)
    })
}

/// `user:password@host`, or a token in place of both.
fn url_password(text: &[u8], start: usize) -> Option<Range<usize>> {
    let end = run_end(text, start, |byte| {
        !byte.is_ascii_whitespace() && byte != b'"'
    });
    let url = &text[start..end];
    let authority = url.find_byteset("/?").unwrap_or(url.len());
    let Some(colon) = url[..authority].find_byte(b':') else {
        let user = &url[..url[..authority].find_byte(b'@')?];
        return Secrecy::Unlikely
            .covers(user)
            .then_some(start..start + user.len());
    };
    // A password may hold a slash that nobody escaped, but digits before a slash are a port.
    let is_port = url[colon + 1..authority].iter().all(u8::is_ascii_digit);
    let sign = url[..authority].rfind_byte(b'@').or_else(|| {
        url.find_byte(b'@')
            .filter(|_| !is_port && !url.starts_with(b"["))
    })?;
    // So may it hold both: `p@ss/w0rd`. But an `@` in a query, in the next URL or after a slash is not its end.
    let rest = &url[sign..];
    let rest = &rest[..rest.find("://").unwrap_or(rest.len())];
    let rest = &rest[..rest.find_byte(b'=').unwrap_or(rest.len())];
    let later = rest
        .rfind_byte(b'@')
        .filter(|&at| !rest[..at].ends_with(b"/"));
    Some(start + colon + 1..start + sign + later.unwrap_or(0))
}

/// The content of `<name>...</name>`. The name may have a prefix, and the tag attributes.
fn element(
    text: &[u8],
    name: &Range<usize>,
    of_name: impl Fn(&str) -> Secrecy,
) -> Option<Range<usize>> {
    const LONGEST: usize = 4096;
    text[..name.start].strip_suffix(b"<")?;
    let text = &text[..text.len().min(name.end + LONGEST)];
    let tag = &text[name.start..run_end(text, name.end, |byte| is_name_byte(byte) || byte == b':')];
    let secrecy = Some(of_name(tag.to_str().ok()?)).filter(|it| *it != Secrecy::Open)?;
    let start = name.end + text[name.end..].find_byte(b'>')? + 1;
    let range = start..start + text[start..].find([b"</", tag].concat())?;
    secrecy.covers(&text[range.clone()]).then_some(range)
}

/// What lies between the first and the last line of a PEM key.
fn private_key(text: &[u8], start: usize) -> Option<Range<usize>> {
    let title = text[start + 5..].find("-----")?;
    let body = start + title + 10;
    let length = text[body..].find("-----END").unwrap_or(text.len() - body);
    let is_private = text[start..body].contains_str("PRIVATE KEY");
    (is_private && length >= 8).then_some(body..body + length)
}

/// A word that starts as a service's tokens do, or the one after `Bearer`.
fn token(text: &[u8], word: &Range<usize>) -> Option<Range<usize>> {
    let starts = |prefix: &&&str| text[word.start..].starts_with(prefix.as_bytes());
    let (start, secrecy) = match SCHEMES.iter().find(starts) {
        Some(&"Bearer ") => (word.end + 1, Secrecy::Doubtful),
        Some(_) => (word.end + 1, Secrecy::Unlikely),
        None => (
            word.start + TOKEN_PREFIXES.iter().find(starts)?.len(),
            Secrecy::Unlikely,
        ),
    };
    let range = start..word_end(text, start);
    secrecy.covers(&text[range.clone()]).then_some(range)
}

/// The value in `name=value`, `name: value`, `"name": "value"`, `"name" => "value"` or `--name value`.
fn named_value(
    text: &[u8],
    name: &Range<usize>,
    of_name: impl Fn(&str) -> Secrecy,
) -> Option<Range<usize>> {
    let past_blanks = |at| run_end(text, at, |byte| byte == b' ');
    let closed = run_end(text, name.end, |byte| b"\\\"']".contains(&byte));
    let sign = past_blanks(closed);
    let after = match &text[sign..] {
        [b'=', b'>', ..] => sign + 2,
        [b'=', b'=' | b'~', ..] => return None,
        [b'=', ..] | [b':', b' ' | b'"' | b'\'' | b'\\', ..] => sign + 1,
        [b':', b'0'..=b'9', ..] if closed > name.end => sign + 1,
        _ if text[name.clone()].starts_with(b"--") && sign > closed => sign,
        _ => return None,
    };
    let before = text[..name.start].last();
    let secrecy = match &text[name.clone()] {
        b"key" | b"sig" | b"signature" if matches!(before, Some(b'?' | b'&')) => Secrecy::Unlikely,
        spelling => of_name(spelling.to_str().ok()?),
    };
    if secrecy == Secrecy::Open {
        return None;
    }
    let start = past_blanks(after);
    let lead = text[..name.start].iter().rev();
    let opens_line = lead
        .take_while(|byte| **byte != b'\n')
        .all(|byte| b" \t-".contains(byte));
    let (range, secrecy) = match &text[start..] {
        // The quote in `undefined method 'password='` closes.
        [quote @ (b'"' | b'\''), ..] if before == Some(quote) && closed == name.end => return None,
        [b'"' | b'\'', ..] => (quoted(text, start, 1), secrecy),
        [b'+' | b'-', b'"' | b'\'', ..] => (quoted(text, start + 1, 1), secrecy),
        [b'\\', b'"', ..] => (quoted(text, start, 2), secrecy),
        [b'[' | b'{', ..] | [b'#', b'<', ..] => return None,
        _ if text[sign..start] == *b"=" || closed > name.end => {
            (start..word_end(text, start), secrecy)
        }
        _ if opens_line && after > sign => {
            let end = run_end(text, start, |byte| !matches!(byte, b'\r' | b'\n'));
            (start..end, secrecy)
        }
        // In a sentence, as in `bad password: too short`, only a word that looks like a credential is one.
        _ => (start..word_end(text, start), secrecy.min(Secrecy::Doubtful)),
    };
    let value = &text[range.clone()];
    let scheme = SCHEMES
        .iter()
        .find(|scheme| value.starts_with(scheme.as_bytes()));
    let is_blank = BLANKS.iter().any(|blank| blank.as_bytes() == value)
        || value.starts_with(super::secrets::HIDDEN.as_bytes())
        || value.iter().all(u8::is_ascii_punctuation);
    (!is_blank && secrecy.covers(value))
        .then(|| range.start + scheme.map_or(0, |scheme| scheme.len())..range.end)
}

/// The inside of a quotation whose opening mark is `length` bytes long.
fn quoted(text: &[u8], start: usize, length: usize) -> Range<usize> {
    let (mark, mut end) = (&text[start..start + length], start + length);
    while end < text.len() && !text[end..].starts_with(mark) && text[end] != b'\n' {
        end += if text[end] == b'\\' { 2 } else { 1 };
    }
    start + length..end.min(text.len())
}
