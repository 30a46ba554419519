//! On a terminal, a report stands with its failure, in place of the bare backtrace.

use crate::terminal::Home;
use crate::{CALL, HELP, RSPEC, SUITES, Suite, holds, project};

const BARE: &str = "in 'Till#add'";

fn screen_after(home: &Home, arguments: &[&str], status: i32) -> String {
    let mut terminal = home.launch(arguments, 250);
    assert_eq!(
        terminal.status().code(),
        Some(status),
        "{}",
        terminal.text()
    );
    terminal.text()
}

pub fn suite(suite: Suite) {
    let screen = screen_after(&project(), suite.arguments, 1);
    let (failures, after) = screen.split_once(suite.summary).expect(&screen);
    let parts = [
        (CALL, 1),
        (HELP, 1),
        ("price = 4206", 1),
        ("@drawer = [:open]", 2),
        ("\n── ", 0),
        // The second error from the same line keeps its backtrace.
        (BARE, 1),
        ("(fails where", 1),
    ];
    holds(failures, &parts);
    holds(after, &[(CALL, 0)]);
}

pub fn rspec_keeps_reports_out_of_files() {
    let home = project();
    let arguments = [RSPEC.arguments, &["--format=progress", "--out=log"]].concat();
    holds(&screen_after(&home, &arguments, 1), &[(CALL, 1)]);
    holds(&home.folder.read("log"), &[(CALL, 0), (BARE, 2)]);
}

pub fn colours_follow_the_runner() {
    let [rspec, _, test_unit, cucumber] = SUITES;
    let home = project();
    for (suite, option) in [
        (rspec, "--no-color"),
        (test_unit, "--no-use-color"),
        (cucumber, "--no-color"),
    ] {
        for options in [&[][..], &[option]] {
            let mut terminal = home.launch(&[suite.arguments, options].concat(), 250);
            terminal.status();
            let output = terminal.output();
            assert!(output.contains(HELP), "{output}");
            assert_eq!(
                output.contains("\x1b[1;36mHelp:"),
                options.is_empty(),
                "{output}"
            );
            assert!(options.is_empty() || !output.contains('\x1b'), "{output}");
        }
    }
}

pub fn rake_and_requests() {
    let home = project();
    let commands: [(&[&str], i32); 4] = [
        (&["-S", "rake", "add"], 1),
        (&["shop.rb"], 0),
        (&["plain_rack.rb"], 0),
        (&["served.rb"], 0),
    ];
    for (arguments, status) in commands {
        let screen = screen_after(&home, arguments, status);
        holds(&screen, &[(CALL, 1), (HELP, 1), (BARE, 0)]);
    }
}
