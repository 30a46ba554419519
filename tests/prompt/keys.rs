//! Keys that reach beyond one line, the history's, and vi's.

use crate::terminal::*;

const BACKSPACE: &str = "\x7f";
const UNDO: &str = "\x1f";
const VI: (&str, &str) = (".inputrc", "set editing-mode vi\n");

#[test]
fn moving_and_erasing_cross_lines() {
    at_prompt(|terminal| {
        terminal
            .paste("[1,\n2,\n3]")
            .send(format!("\x01{LEFT}0,{RIGHT}{BACKSPACE}"))
            .shows(">> [1,\n   2,0,3]\n")
            .send(format!("{UP}\x05{CTRL_D}"))
            .shows(">> [1,2,0,3]\n\n")
            .send("\r")
            .answers("=> [1, 2, 0, 3]");
    });
}

#[test]
fn ctrl_d_on_an_empty_line_of_an_entry_does_not_leave() {
    at_prompt(|terminal| {
        terminal
            .paste("[1,\n")
            .ask(&format!("{CTRL_D}2]"), "=> [1, 2]");
    });
}

#[test]
fn lines_are_cut_and_put_back_together() {
    at_prompt(|terminal| {
        terminal
            .paste("[\n1,\n2,\n3]")
            .send(format!("{UP}{UP}\x01\x0b\x0b\x0b\x0b"))
            .shows(">> [\n   3]\n")
            .send("\x19\x19\r")
            .answers("=> [1, 2, 1, 2, 3]");
    });
}

#[test]
fn undo_goes_back_through_all_lines() {
    at_prompt(|terminal| {
        terminal
            .paste("[1,\n2]")
            .send(format!(".sum{UP}\x05\x15"))
            .shows(">>\n   2].sum\n")
            .send(UNDO)
            .shows(">> [1,\n   2].sum\n")
            .send("\x18\x15")
            .shows(">> [1,\n   2]\n");
    });
}

#[test]
fn up_goes_to_entries_that_start_with_what_is_typed() {
    let home = Home::new().env("NO_COLOR", "1");
    let terminal = home.start(&[]);
    for entry in ["10 + 1", "20 + 2", "10 +\n3", "30 + 4"] {
        terminal.ask(entry, "=> ");
    }
    terminal.send("\x0c10").send(UP).shows(">> 10 +\n     3\n");
    terminal.send(UP.repeat(2)).shows(">> 10 + 1\n\n");
    terminal
        .send([UP, DOWN].concat())
        .shows(">> 10 +\n     3\n");
    terminal.send(DOWN).shows(">> 10\n\n");
    terminal.send("\x10").shows(">> 30 + 4\n");
    terminal.send(format!("\x0e9{UP}\r")).answers("=> 109");
}

#[test]
fn a_search_goes_on_to_older_entries_and_can_be_given_up() {
    at_prompt(|terminal| {
        terminal
            .ask(":red_one", "=> ")
            .ask(":blue", "=> ")
            .ask(":red_two", "=> ");
        terminal
            .send("\x0c[0\x12red")
            .shows(">> :red_two\n(reverse-i-search)`red'\n")
            .send("\x12")
            .shows(">> :red_one\n")
            .send("x")
            .shows("(failed reverse-i-search)`redx'")
            .send("\x07]\r")
            .answers(">> [0]\n=> [0]");
    });
}

/// Leaves vi's insert mode, which steps back to the column given.
#[track_caller]
fn escape(terminal: &Terminal, column: u16) -> &Terminal {
    terminal.wait("the typed text", |screen| {
        screen.cursor_position().1 == column + 1
    });
    terminal.send("\x1b").wait("command mode", |screen| {
        screen.cursor_position().1 == column
    })
}

#[test]
fn vi_keys_come_from_inputrc() {
    let home = Home::with(&[VI]);
    let terminal = home.start(&[]);
    escape(terminal.send("[10, 20, 30]"), 14)
        .send("0wdwx")
        .shows(">> [ 20, 30]\n")
        .send("uu")
        .shows(">> [10, 20, 30]\n")
        .send("A.sum\r")
        .answers("=> 60");
    escape(terminal.send("[1"), 4)
        .send("k")
        .shows("60\n>> [1\n");
    terminal.send("ddk0f2r5\r").answers("=> 90");
}

#[test]
fn vi_keys_work_on_an_entry_of_several_lines() {
    let home = Home::with(&[VI]);
    let terminal = home.start(&[]);
    escape(terminal.paste("[1,\n2,\n3].sum"), 8)
        .send("2ko40,")
        .shows(">> [1,\n     40,\n   2,\n");
    escape(&terminal, 7)
        .send("jdddd")
        .shows(">> [1,\n     40,\n   3].sum\n")
        .send("kkJ")
        .shows(">> [1, 40,\n   3].sum\n")
        .send("\r")
        .answers("=> 44");
}

#[test]
fn digits_are_text_in_a_paste_or_a_search_from_command_mode() {
    let home = Home::with(&[VI]);
    let terminal = home.start(&[]);
    escape(terminal.send("[]"), 4)
        .paste("12,\n34")
        .send("\r")
        .answers("=> [12, 34]");
    escape(terminal.ask("5", "=> 5").send("[]"), 4)
        .send("/12\r")
        .answers("=> [12, 34]");
}

#[test]
fn inputrc_has_conditions_and_includes() {
    let own = "$if Bash\nset editing-mode emacs\n$else\n$include ~/more\n$endif\n\
               $if term=vt52\nset editing-mode emacs\n$endif\n$include own";
    let files = [("own", own), ("more", "  SET editing-mode Vi # modal\n")];
    let home = Home::with(&files).env("INPUTRC", "~/own");
    let terminal = home.start(&[]);
    escape(terminal.send("123"), 5)
        .send("x\r")
        .answers("=> 12\n");

    let home = Home::with(&[(".inputrc", "$if Bash\nset editing-mode vi\n$endif")]);
    home.start(&[]).ask("23\x011", "=> 123");
}
