//! `Readline.readline` on a terminal.

use crate::terminal::*;

#[test]
fn lines_are_completed_and_recalled() {
    let code = "Readline.completion_proc = proc { %w[apple pear] }
                while (line = Readline.readline('fruit>> ', true)) do p line end";
    let home = Home::new();
    let terminal = home.start(&["-rreadline", "-e", code]);
    terminal.shows("fruit>>").send("a pe\t").shows("a pear");
    terminal.send("pie\r").shows("\"a pear pie\"\nfruit>>");
    terminal.send("\x1b[A!\r").shows("\"a pear pie!\"");
}

#[test]
fn an_abandoned_read_takes_no_more_keys() {
    let code = "Timeout.timeout(2) { Readline.readline('>> ') } rescue puts 'too late'
                p gets";
    let home = Home::new();
    let terminal = home.start(&["-rreadline", "-rtimeout", "-e", code]);
    terminal.shows("too late").send("plain\r");
    terminal.shows("\"plain\\n\"");
}

#[test]
fn ctrl_c_raises_interrupt() {
    let code = "begin; Readline.readline('name>> '); rescue Interrupt; puts 'stopped'; end";
    let home = Home::new();
    let terminal = home.start(&["-rreadline", "-e", code]);
    terminal.shows("name>>").send(CTRL_C).shows("stopped");
}
