//! The history file.

use std::os::unix::fs::PermissionsExt;

use rustix::process::Signal;

use crate::terminal::*;

fn entries(home: &Home) -> Vec<String> {
    let text = home.folder.read(HISTORY);
    text.lines()
        .map(|line| {
            line.strip_prefix("v1 20")
                .unwrap()
                .split_once("Z ")
                .unwrap()
                .1
                .into()
        })
        .collect()
}

#[test]
fn an_entry_is_saved_before_it_runs() {
    let home = Home::new();
    let mut terminal = home.start(&[]);
    terminal
        .enter("if true\nputs \"a\\\\b\".upcase; sleep\nend")
        .shows("A\\B")
        .signal(Signal::KILL);
    terminal.status();
    assert_eq!(
        entries(&home),
        [r#""if true\n  puts \"a\\\\b\".upcase; sleep\nend""#]
    );
    assert_eq!(
        home.folder
            .0
            .join(HISTORY)
            .metadata()
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o600
    );
    home.start(&[])
        .send(UP)
        .shows(">> if true\n     puts \"a\\\\b\".upcase; sleep\n   end\n");
}

#[test]
fn two_prompts_keep_each_others_entries() {
    let home = Home::new();
    let (mut first, mut second) = (home.start(&[]), home.start(&[]));
    first.ask("1", "=> 1");
    second.ask("2", "=> 2");
    first.ask("3", "=> 3").send(CTRL_D);
    second.send(CTRL_D);
    assert!(first.status().success() && second.status().success());
    assert_eq!(entries(&home), ["\"1\"", "\"2\"", "\"3\""]);
}

#[test]
fn damage_costs_one_warning_and_no_readable_entry() {
    let home = Home::with(&[(HISTORY, "")]);
    let lines: [&[u8]; 5] = [
        b"v1 then \":first\"",
        b"\xff\x00 rubbish",
        b"v2 of a later kind",
        b"v1 then \":second\"",
        b"v1 then \"cut sh",
    ];
    std::fs::write(home.folder.0.join(HISTORY), lines.join(&b'\n')).unwrap();
    let terminal = home.start(&[]);
    terminal.shows("warning").ask(":third", "=> :third");
    assert_eq!(terminal.output().matches("warning").count(), 1);
    home.start(&[])
        .ask("history", "    1  :first\n    2  :second\n    3  :third\n");
}

#[test]
fn an_unwritable_history_costs_one_warning() {
    for blocker in ["state/balas", "state/balas/history/inside"] {
        let home = Home::with(&[(blocker, "")]);
        let terminal = home.start(&[]);
        terminal
            .ask("1 + 1", "=> 2")
            .ask("2 + 2", "=> 4")
            .ask(&[UP, UP].concat(), "=> 2");
        assert_eq!(terminal.output().matches("warning").count(), 1);
    }
}

#[test]
fn the_home_folder_stands_in_for_an_unset_variable() {
    let home = Home::new().env("XDG_STATE_HOME", "");
    home.start(&[]).ask(":kept", "=> :kept");
    assert!(
        home.folder
            .read(".local/state/balas/history")
            .ends_with(" \":kept\"\n")
    );
}
