//! Nothing is lost to an interruption or an error, and every kind of terminal works.

use std::os::unix::process::ExitStatusExt;

use rustix::process::Signal;

use crate::terminal::*;

#[test]
fn ctrl_c_cancels_the_entry() {
    at_prompt(|terminal| {
        terminal
            .ask("kept = 1", "=> 1")
            .send("kept = [2,\r3")
            .shows("  3\n")
            .send(CTRL_C)
            .answers("  3\n>>\n");
        terminal.ask("kept", "=> 1");
    });
}

#[test]
fn ctrl_c_interrupts_whatever_runs() {
    at_prompt(|terminal| {
        terminal.ask("kept = 1", "=> 1");
        let endless = [
            "loop {}",
            "nil while true",
            "sleep",
            "gets",
            "IO.pipe.then { |r, w| r.read }",
            "Queue.new.pop(timeout: 999)",
            "[0].cycle.count(1)",
        ];
        for code in endless {
            terminal
                .enter(&format!("puts :busy.upcase; {code}"))
                .shows("BUSY")
                .send(CTRL_C)
                .answers("Interrupted");
        }
        terminal
            .enter("loop { puts :busy.upcase }")
            .shows("BUSY\nBUSY")
            .send(CTRL_C)
            .answers("Interrupted");
        terminal
            .ask("[7] * 50_000_000", "cut short")
            .enter("more")
            .shows(" 7,\n 7,")
            .send(CTRL_C)
            .answers("Interrupted");
        terminal.enter("slow = Object.new; def slow.inspect = (puts :busy.upcase; sleep); slow");
        terminal
            .shows("BUSY")
            .send(CTRL_C)
            .answers("Interrupted")
            .ask("kept", "=> 1");
    });
}

#[test]
fn variables_outlive_every_kind_of_error() {
    at_prompt(|terminal| {
        terminal
            .ask("kept = 1; made = 2; raise Exception", "Exception")
            .ask("def )", "SyntaxError");
        terminal.ask(
            "def down_for_ever = down_for_ever; down_for_ever",
            "stack level too deep",
        );
        terminal
            .ask("Queue.new.pop", "eadlock")
            .ask("throw :nowhere", "uncaught throw")
            .ask("redo", "SyntaxError")
            .ask("return; 1", "\n>>");
        terminal.ask("[kept, made]", "=> [1, 2]");
    });
}

#[test]
fn bytes_that_are_not_text_cost_nothing_typed() {
    at_prompt(|terminal| {
        terminal
            .send("40 + ")
            .shows("40 +")
            .send([0xff])
            .shows("skipped.\n>> 40 +")
            .send("2\r")
            .answers("=> 42");
    });
}

#[test]
fn a_signal_to_end_leaves_the_terminal_in_order() {
    at_prompt(|terminal| {
        terminal
            .ask("at_exit { puts :bye.upcase }; 1", "=> 1")
            .signal(Signal::TERM);
        assert_eq!(terminal.status().signal(), Some(libc::SIGTERM));
        assert!(terminal.shows("BYE").is_in_line_mode());
    });
}

#[test]
fn resizing_redraws_the_entry() {
    // Like xterm, this terminal cuts its rows instead of breaking them anew.
    let home = Home::new().env("XTERM_VERSION", "XTerm(390)");
    let terminal = home.start(&[]);
    terminal
        .send(format!("'{}'", "x".repeat(47)))
        .shows("x'")
        .resize(30, 40);
    terminal.signal_until(Signal::WINCH, "a second row", |screen| {
        screen.cursor_position() == (2, 12)
    });
    terminal.send(".size\r").answers("=> 47");
}

#[test]
fn no_color_keeps_the_editor_and_drops_the_colours() {
    let home = Home::new().env("NO_COLOR", "1");
    let terminal = home.start(&[]);
    terminal
        .ask(
            "if true\n[1, 'a'].fir\t\nend",
            "  [1, 'a'].first\n   end\n=> 1",
        )
        .ask("1 / 0", "ZeroDivisionError")
        .ask("help", "rerun");
    let is_style = |sequence: &str| {
        sequence
            .trim_start_matches(|it: char| it.is_ascii_digit() || it == ';')
            .starts_with('m')
    };
    assert!(!terminal.output().split("\x1b[").skip(1).any(is_style));
}

#[test]
fn a_dumb_terminal_gets_no_escape_sequence() {
    let home = Home::new().env("TERM", "dumb");
    let mut terminal = home.start(&[]);
    terminal
        .send("kept = [1,\r")
        .shows("\n..")
        .send("2]\r")
        .answers(".. 2]\n=> [1, 2]");
    terminal
        .ask("1 / 0", "ZeroDivisionError")
        .send("[3,\r")
        .shows("[3,\n..")
        .send(CTRL_C)
        .answers("^C\n>>");
    terminal.ask("kept", "=> [1, 2]").send(CTRL_D);
    assert_eq!(terminal.status().code(), Some(0));
    assert!(!terminal.output().contains('\x1b'));
}

#[test]
fn the_start_up_file_comes_from_the_config_folder_alone() {
    let stray = "puts :stray.upcase";
    let files = [
        ("config/balas/init.rb", "def mine = 7\nfirst = 1\noops"),
        ("balas/init.rb", stray),
        ("init.rb", stray),
        (".irbrc", stray),
    ];
    let home = Home::with(&files);
    home.start(&[])
        .shows("NameError")
        .ask("mine + first", "=> 8");
    let home = home.env("XDG_CONFIG_HOME", ".");
    assert!(
        !home
            .start(&[])
            .ask("defined?(mine)", "=> nil")
            .output()
            .contains("STRAY")
    );
}

#[test]
fn a_signal_from_outside_cancels_the_entry_too() {
    at_prompt(|terminal| {
        terminal
            .ask("kept = 1", "=> 1")
            .send("kept = 2")
            .shows("kept = 2")
            .signal_until(Signal::INT, "a new prompt", |screen| {
                text_of(screen).contains("kept = 2\n>>")
            });
        terminal.answers("kept = 2\n>>").ask("kept", "=> 1");
    });
}

#[test]
fn a_child_forked_while_the_prompt_waits_does_not_hold_it_up() {
    at_prompt(|terminal| {
        terminal
            .enter("t = Thread.new { sleep 0.3; $pid = fork { sleep }; puts 'fork' + 'ed' }; 0")
            .shows("forked")
            .ask(
                "Process.kill(:INT, $pid); Process.wait2($pid)[1].termsig",
                "=> 2",
            );
    });
}

#[test]
fn a_thread_that_ends_the_process_gives_the_terminal_back() {
    for ending in ["exit!(3)", "exec('exit 3')"] {
        at_prompt(|terminal| {
            terminal.enter(&format!("Thread.new {{ sleep 0.3; {ending} }}; 0"));
            assert_eq!(terminal.status().code(), Some(3));
            assert!(terminal.is_in_line_mode());
        });
    }
}
