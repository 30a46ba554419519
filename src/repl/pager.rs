//! Showing a command's output a screen at a time.
//!
//! A program such as `less` would take a paste for its own commands. This pager takes only a lone key that it knows.
//! Anything else ends it, and is left for the prompt to read.

use std::time::Duration;

use rustix::stdio::stdin;
use rustix::termios::{
    InputModes, LocalModes, OptionalActions, SpecialCodeIndex, Termios, tcgetattr, tcsetattr,
};
use unicode_width::UnicodeWidthChar;

use super::output::{self, FAINT, Screen};
use super::streams::{self, Feed};
use super::{preset, session, tenancy};
use crate::os::{self, terminal};
use crate::runtime::{Result, Vm};
use crate::scheduler;

/// How long the rest of an escape sequence or of a paste is given to follow its first byte.
const GATHERING: Duration = Duration::from_millis(15);
/// More bytes than this are no key. The mark that starts a paste has six.
const LONGEST_KEY: usize = 4;
/// In a lower window, even the source of a breakpoint would pause.
const FEWEST_ROWS: usize = 8;

/// Prints a text, and pauses after each screen if there is a user who has not typed ahead.
pub fn show(vm: &mut Vm, text: &str) -> Result<()> {
    let screen = Screen::current();
    let can_pause = screen.is_capable
        && screen.rows >= FEWEST_ROWS
        && streams::feed(vm) == Feed::Keyboard
        && !preset::is_pending(vm)
        && page_length(text, screen.columns, screen.rows - 1) < text.len();
    let mode = tcgetattr(stdin()).ok().filter(|_| can_pause);
    let Some(mode) = mode else {
        return output::say(vm, text);
    };
    tenancy::await_turn(vm)?;
    let has_keys = session::with_console(vm, |_, console| Ok(console.has_waiting_keys()))?;
    os::flush_all(vm);
    set_mode(&keys_mode(&mode), "\x1b[?2004h");
    terminal::Loan::prepare(mode.clone(), [-1, -1]).start();
    let result = match has_keys || unread_bytes() > 0 {
        true => output::say(vm, text),
        false => turn_pages(vm, text),
    };
    terminal::end_loan();
    set_mode(&mode, "\x1b[?2004l");
    result
}

fn keys_mode(usual: &Termios) -> Termios {
    let mut mode = usual.clone();
    mode.local_modes -= LocalModes::ICANON | LocalModes::ECHO | LocalModes::ISIG;
    mode.input_modes -= InputModes::ICRNL;
    mode.special_codes[SpecialCodeIndex::VMIN] = 1;
    mode.special_codes[SpecialCodeIndex::VTIME] = 0;
    mode
}

/// The `escape` asks the terminal to mark pastes, or to stop.
fn set_mode(mode: &Termios, escape: &str) {
    let _ = tcsetattr(stdin(), OptionalActions::Now, mode);
    output::write(escape);
}

fn unread_bytes() -> usize {
    rustix::io::ioctl_fionread(stdin()).map_or(0, |count| count as usize)
}

fn turn_pages(vm: &mut Vm, text: &str) -> Result<()> {
    let (mut rest, mut rows) = (text, usize::MAX);
    loop {
        let screen = Screen::current();
        let rows_shown = rows.min(screen.rows.saturating_sub(1));
        let (page, after) = rest.split_at(page_length(rest, screen.columns, rows_shown));
        output::say(vm, page)?;
        if after.is_empty() {
            return Ok(());
        }
        rest = after;
        let note = format!(
            "-- {} more: Space for a page, Enter for a line, q to stop --",
            rest.lines().count()
        );
        output::write(&screen.styled(FAINT, screen.fitting(&note, 1)));
        let asked = rows_asked_for(vm);
        output::write("\r\x1b[K");
        match asked? {
            Some(asked) => rows = asked,
            None => return Ok(()),
        }
    }
}

/// Waits for a key. `None` ends the paging.
fn rows_asked_for(vm: &mut Vm) -> Result<Option<usize>> {
    let input = streams::input(vm);
    input.wait(vm, libc::POLLIN, None)?;
    scheduler::sleep(vm, Some(GATHERING))?;
    let mut buffer = [0; LONGEST_KEY];
    let Some(room) = buffer.get_mut(..unread_bytes()) else {
        return Ok(None);
    };
    let count = rustix::io::read(stdin(), room).unwrap_or(0);
    Ok(match &buffer[..count] {
        b" " | b"\x1b[6~" => Some(usize::MAX),
        b"\r" | b"\n" | b"\x1b[B" | b"\x1bOB" => Some(1),
        b"" | b"q" => None,
        [first, ..] if first.is_ascii_control() => None,
        text => {
            let lines = text
                .iter()
                .map(|&byte| if byte == b'\r' { b'\n' } else { byte });
            input
                .input
                .borrow_mut()
                .push_front(&lines.collect::<Vec<_>>());
            None
        }
    })
}

/// How many bytes of a text, in whole lines and one at least, fit in so many rows.
fn page_length(text: &str, columns: usize, rows: usize) -> usize {
    let (mut length, mut taken) = (0, 0);
    for line in text.split_inclusive('\n') {
        taken += width_of(line).div_ceil(columns).max(1);
        if taken > rows && length > 0 {
            break;
        }
        length += line.len();
    }
    length
}

/// The columns that a line takes. Its colours take none.
fn width_of(line: &str) -> usize {
    let (mut width, mut is_in_escape) = (0, false);
    for character in line.chars() {
        match character {
            '\x1b' => is_in_escape = true,
            _ if is_in_escape => is_in_escape = !character.is_ascii_alphabetic(),
            '\t' => width += 8 - width % 8,
            _ => width += character.width().unwrap_or(0),
        }
    }
    width
}
