//! The terminal's size and abilities, colours for Ruby text, and writing past `$stdout`.

use std::io::{IsTerminal, Write};

use unicode_width::UnicodeWidthChar;

use super::commands::Takes;
use super::entry::Context;
use crate::os;
use crate::runtime::{Result, Vm};
use crate::syntax::{Span, TokenClass};

pub const BOLD: &str = "1";
pub const FAINT: &str = "90";
const MATCHING: &str = "7";

#[derive(Clone, Copy, Default)]
pub struct Screen {
    pub columns: usize,
    pub rows: usize,
    pub is_terminal: bool,
    /// Whether the cursor can be moved.
    pub is_capable: bool,
    pub has_colour: bool,
}

impl Screen {
    /// Standard output as it is now.
    pub fn current() -> Self {
        let size = rustix::termios::tcgetwinsize(std::io::stdout()).ok();
        let size = size.filter(|size| size.ws_col > 0 && size.ws_row > 0);
        let (columns, rows) =
            size.map_or((80, 24), |size| (size.ws_col.into(), size.ws_row.into()));
        let is_terminal = std::io::stdout().is_terminal();
        let kind = std::env::var("TERM")
            .unwrap_or_default()
            .to_ascii_lowercase();
        let is_capable = is_terminal && !["dumb", "cons25", "emacs"].contains(&&kind[..]);
        let has_colour =
            is_capable && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        Self {
            columns,
            rows,
            is_terminal,
            is_capable,
            has_colour,
        }
    }

    pub fn styled(self, style: &str, text: &str) -> String {
        if self.has_colour && !style.is_empty() {
            format!("\x1b[{style}m{text}\x1b[0m")
        } else {
            text.into()
        }
    }

    /// The longest start of a text that takes no more than `rows` rows.
    pub fn fitting(self, text: &str, rows: usize) -> &str {
        let (mut row, mut column) = (1, 0);
        for (at, character) in text.char_indices() {
            let width = if character == '\t' {
                8
            } else {
                character.width().unwrap_or(0)
            };
            column += width;
            if character == '\n' || column > self.columns {
                (row, column) = (row + 1, width);
            }
            if row > rows {
                return &text[..at];
            }
        }
        text
    }

    /// Colours the Ruby `text`, which follows the lines `above`, and the bracket that matches the one at `cursor`.
    pub fn highlight(
        self,
        context: &Context,
        above: &str,
        text: &str,
        cursor: Option<usize>,
    ) -> String {
        if !self.has_colour {
            return text.into();
        }
        if let Some((command, argument)) = context.command(text).filter(|_| above.is_empty()) {
            let (name, rest) = text.split_at(text.trim_end().len() - argument.len());
            let rest = if command.takes == Takes::Code {
                self.highlight(context, "\n", rest, None)
            } else {
                rest.into()
            };
            return self.styled(BOLD, name) + &rest;
        }
        let whole = [above, text].concat();
        let tokens = context.outline(whole.as_bytes()).tokens;
        let partner =
            cursor.and_then(|cursor| matching_bracket(&whole, &tokens, above.len() + cursor));
        self.paint(&whole, above.len(), &tokens, partner)
    }

    /// Colours what `inspect` gave.
    pub fn highlight_value(self, text: &str) -> String {
        if !self.has_colour || text.contains('\x1b') {
            return text.into();
        }
        // To the lexer, `#<` would open a comment.
        let tokens = Context::default()
            .outline(text.replace("#<", "  ").as_bytes())
            .tokens;
        self.paint(text, 0, &tokens, None)
    }

    fn paint(
        self,
        text: &str,
        from: usize,
        tokens: &[(Span, TokenClass)],
        marked: Option<Span>,
    ) -> String {
        let (mut painted, mut reached) = (String::new(), from);
        for &(span, class) in tokens {
            let (start, end) = (reached.max(span.start as usize), span.end as usize);
            if let (Some(gap), Some(token)) = (text.get(reached..start), text.get(start..end)) {
                painted += gap;
                let style = if marked == Some(span) {
                    MATCHING
                } else {
                    style_of(class)
                };
                // Line by line, so that a margin can be put before each.
                let lines: Vec<_> = token
                    .split('\n')
                    .map(|line| self.styled(style, line))
                    .collect();
                painted += &lines.join("\n");
                reached = end;
            }
        }
        painted + &text[reached..]
    }
}

fn style_of(class: TokenClass) -> &'static str {
    match class {
        TokenClass::Keyword => "35",
        TokenClass::KeywordValue | TokenClass::Variable => "36",
        TokenClass::DefinedMethod => BOLD,
        TokenClass::Constant => "1;34",
        TokenClass::Number => "34",
        TokenClass::Str => "32",
        TokenClass::Symbol => "33",
        TokenClass::Regexp | TokenClass::Interpolation => "31",
        TokenClass::Comment => FAINT,
        TokenClass::Identifier | TokenClass::Punctuation => "",
    }
}

/// The partner of the bracket that is just before the cursor, or else under it.
fn matching_bracket(text: &str, tokens: &[(Span, TokenClass)], cursor: usize) -> Option<Span> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for &(span, _) in tokens
        .iter()
        .filter(|(_, class)| *class == TokenClass::Punctuation)
    {
        match text.get(span.range()) {
            Some("(" | "[" | "{") => open.push(span),
            Some(")" | "]" | "}") => pairs.extend(
                open.pop()
                    .into_iter()
                    .flat_map(|opener| [(opener, span), (span, opener)]),
            ),
            _ => {}
        }
    }
    let before = pairs.iter().find(|(own, _)| own.end as usize == cursor);
    before
        .or_else(|| pairs.iter().find(|(own, _)| own.start as usize == cursor))
        .map(|&(_, partner)| partner)
}

/// Writes to standard output, whatever the program has made of `$stdout`.
pub fn write(text: &str) {
    let mut stdout = std::io::stdout().lock();
    // There is nowhere to tell of a failure, and the prompt ends with its input.
    let _ = stdout
        .write_all(text.as_bytes())
        .and_then(|()| stdout.flush());
}

/// Prints a text and a newline after what the program has printed. Ctrl-C stops it.
pub fn say(vm: &mut Vm, text: &str) -> Result<()> {
    const PIECE: usize = 4 << 10;
    os::flush_all(vm);
    let text = format!("{}\n", text.strip_suffix('\n').unwrap_or(text));
    let mut rest = &text[..];
    while !rest.is_empty() {
        let length = (PIECE..rest.len())
            .find(|&at| rest.is_char_boundary(at))
            .unwrap_or(rest.len());
        write(&rest[..length]);
        rest = &rest[length..];
        vm.poll()?;
    }
    Ok(())
}

/// Prints a line about the prompt itself to standard error.
pub fn complain(vm: &mut Vm, message: &str) {
    os::flush_all(vm);
    let _ = writeln!(std::io::stderr(), "{message}");
}

/// Moves to a new row unless the cursor is at the start of one: a row of blanks wraps only if it is not.
pub fn start_row(vm: &mut Vm) {
    os::flush_all(vm);
    let screen = Screen::current();
    if screen.is_capable {
        write(&format!("{}\r\x1b[K", " ".repeat(screen.columns)));
    }
}
