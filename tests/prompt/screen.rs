//! What the screen shows of an entry: margins, scrolling, resizing and suspending.

use rustix::process::Signal;

use crate::terminal::*;

const PAGE_UP: &str = "\x1b[5~";
const CTRL_A: &str = "\x01";
const CTRL_E: &str = "\x05";

fn numbered(range: std::ops::RangeInclusive<u32>, margin: &str) -> String {
    range.map(|number| format!("{margin}{number},\n")).collect()
}

#[track_caller]
fn is_exactly(terminal: &Terminal, text: &str, cursor: (u16, u16)) {
    terminal.wait(&format!("only {text:?}, at {cursor:?}"), |screen| {
        text_of(screen).trim_end() == text && screen.cursor_position() == cursor
    });
}

fn in_rows(home: &Home, rows: u16) -> Terminal {
    let terminal = home.launch(&[], rows);
    terminal.answers("").send("\x0c");
    is_exactly(&terminal, ">>", (0, 3));
    terminal
}

#[test]
fn lines_stand_under_the_first_whatever_the_prompt() {
    let home = Home::with(&[("t.rb", "def mean = 1 / 0\nmean")]);
    let terminal = home.start(&["--debug", "t.rb"]);
    terminal.send("\x0c<<A\r x\rA");
    is_exactly(
        &terminal,
        "[0] mean >> <<A\n             x\n            A",
        (2, 13),
    );
    terminal.send("\r").answers("            A\n=> \" x\\n\"");
}

#[test]
fn a_tall_entry_scrolls_and_every_line_can_be_changed() {
    let home = Home::new();
    let terminal = in_rows(&home, 6);
    terminal.paste(&format!("[\n{}].sum", numbered(101..=120, "")));
    let end = numbered(117..=120, "   ") + "   ].sum\nlines 18-22 of 22";
    is_exactly(&terminal, &end, (4, 8));
    terminal.send(UP.repeat(6));
    is_exactly(
        &terminal,
        &(numbered(115..=119, "   ") + "lines 16-20 of 22"),
        (0, 7),
    );
    terminal.send(PAGE_UP.repeat(3) + CTRL_E + "1,");
    is_exactly(
        &terminal,
        &format!(">> [1,\n{}lines 1-5 of 22", numbered(101..=104, "   ")),
        (0, 6),
    );
    terminal
        .send(DOWN.repeat(21) + "\r")
        .answers("   120,\n   ].sum\n=> 2211\n");
}

#[test]
fn a_tall_entry_follows_the_window_without_a_key() {
    let home = Home::new();
    let terminal = in_rows(&home, 8);
    terminal
        .paste(&format!("[\n{}].sum", numbered(101..=120, "")))
        .shows("lines 16-22 of 22")
        .resize(4, 40);
    let end = numbered(119..=120, "   ") + "   ].sum\nlines 20-22 of 22";
    is_exactly(&terminal, &end, (2, 8));
    terminal.send(" + 1\r").answers("=> 2211");
}

#[test]
fn a_recalled_entry_leaves_no_row_of_a_taller_one() {
    let home = Home::new();
    let terminal = in_rows(&home, 6);
    terminal
        .ask(":short", "=> :short")
        .paste(&format!("[\n{}].size", numbered(101..=120, "")))
        .send("\r")
        .answers("=> 20");
    terminal.send(UP).shows("].size\nlines 18-22 of 22");
    terminal.send(UP.repeat(22));
    is_exactly(&terminal, ">> :short", (0, 9));
    terminal.send(DOWN).shows("].size\nlines 18-22 of 22");
    terminal.send(DOWN);
    is_exactly(&terminal, ">>", (0, 3));
}

#[test]
fn one_line_can_be_taller_than_the_window() {
    let home = Home::new();
    let terminal = in_rows(&home, 4);
    terminal
        .paste(&format!("'{}'.size", "x".repeat(800)))
        .shows("x'.size\n")
        .send(format!("{CTRL_A}1+"));
    let row = "x".repeat(80);
    let start = format!(">> 1+'{}\n{row}\n{row}\nlines 1-1 of 1", &row[6..]);
    is_exactly(&terminal, &start, (0, 5));
    terminal.send("\r").answers("x'.size\n=> 801");
}

#[test]
fn a_line_that_fills_its_row_keeps_its_neighbours() {
    let home = Home::new();
    let terminal = in_rows(&home, 8);
    let full = "x".repeat(77);
    terminal
        .send("1\r")
        .answers("=> 1")
        .paste(&format!("%w[\n{full}\n]"));
    terminal.send(format!("{UP}{CTRL_E}"));
    is_exactly(
        &terminal,
        &format!(">> 1\n=> 1\n>> %w[\n   {full}\n\n   ]"),
        (4, 0),
    );
    terminal.send(format!("y{DOWN}"));
    is_exactly(
        &terminal,
        &format!(">> 1\n=> 1\n>> %w[\n   {full}\ny\n   ]"),
        (5, 4),
    );
}

#[test]
fn control_characters_are_shown_and_kept() {
    at_prompt(|terminal| {
        terminal
            .paste("'a\x07")
            .send("\x16\x01'.bytes")
            .shows(">> 'a␇␁'.bytes\n")
            .send("\r")
            .answers("=> [97, 7, 1]");
    });
}

#[test]
fn narrowing_a_window_that_rewraps_repeats_no_row() {
    let home = Home::new();
    let terminal = in_rows(&home, 12);
    let (first, second) = ("a".repeat(50), "b".repeat(50));
    terminal
        .send("1\r")
        .answers("=> 1")
        .paste(&format!("%w[{first}\n{second}"))
        .shows(&second)
        .rewrap(40);
    let wanted = format!(
        ">> 1\n=> 1\n>> %w[{}\n{}\n   {}\n{}]",
        &first[..34],
        &first[34..],
        &second[..37],
        &second[37..]
    );
    // The rewrapped screen has no colours until the entry is drawn again.
    terminal
        .signal_until(Signal::WINCH, "a new drawing", |screen| {
            cell_of(screen, ">> %w").is_some_and(|cell| cell.bold())
        })
        .send("]")
        .shows(&wanted)
        .signal_until(
            Signal::WINCH,
            "only the entry, and the cursor at its end",
            |screen| text_of(screen).trim_end() == wanted && screen.cursor_position() == (5, 14),
        );
}

#[test]
fn coming_back_from_the_shell_keeps_its_lines() {
    let home = Home::new().env("PS1", "shell$ ");
    let terminal = home.launch_program("/bin/sh", &["-i"], 30);
    terminal
        .shows("shell$")
        .send(format!("'{}'\r", crate::support::BALAS))
        .answers("`help`");
    terminal
        .send(format!("[1,\r2,\r3]{UP}"))
        .shows("3]")
        .send("\x1a")
        .wait("the shell", |screen| {
            text_of(screen).trim_end().ends_with("shell$")
        });
    terminal
        .send("echo one; echo two\r")
        .shows("one\ntwo\nshell$")
        .send("fg\r")
        .wait("the entry again", |screen| {
            text_of(screen).matches(">> [1,\n     2,\n").count() == 2
        });
    terminal
        .send(format!("{CTRL_E}9,{DOWN}\r"))
        .answers("=> [1, 2, 9, 3]")
        .shows("shell$ echo one; echo two\none\ntwo\nshell$ fg\n");
}
