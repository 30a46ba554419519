//! Which names are identifiers, and of which kind.

/// Whether a name starts with a capital, in any script.
/// Whether a word starts as a constant's name does.
pub fn starts_as_constant(name: &str) -> bool {
    // A title-case letter such as `ǅ` is not upper case, but it too has a lower-case form.
    name.chars()
        .next()
        .is_some_and(|first| first.is_uppercase() || first.to_lowercase().ne([first]))
}

pub fn is_local_name(name: &str) -> bool {
    is_identifier(name.as_bytes()) && !starts_as_constant(name)
}

pub fn is_constant_name(name: &str) -> bool {
    is_identifier(name.as_bytes()) && starts_as_constant(name)
}

pub fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// Whether the text after a sigil is the rest of a variable's name.
pub fn is_identifier(name: &[u8]) -> bool {
    name.first().is_some_and(|first| !first.is_ascii_digit())
        && name.iter().all(|&byte| is_word_byte(byte))
}
