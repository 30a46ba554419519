//! With no terminal, reports go to stderr and the runner's own output stays as it is.

use crate::terminal::Home;
use crate::{CALL, HELP, RSPEC, Suite, holds, project};

/// Timings differ from run to run.
fn without_numbers(text: &str) -> String {
    text.replace(|it: char| it.is_ascii_digit(), "")
        .replace("seconds", "second")
        .replace("e-", "")
}

pub fn suite(suite: Suite) {
    let home = project();
    let run = home.piped(suite.arguments, "").run();
    let parts = [
        (CALL, 1),
        (HELP, 1),
        ("price = 4206", 1),
        ("@drawer = [:open]", 2),
        ("TypeError at lib/till.rb:5: 2 failures", 1),
        ("IOError", 0),
        ("EOFError", 0),
        ("was run", 0),
        ("\n── ", 2),
    ];
    holds(&run.stderr, &parts);
    let plain = home.piped(&suite.with("--trace=ruby"), "").run();
    holds(&plain.stdout, &[(suite.summary, 1)]);
    holds(&plain.stderr, &[("Till#add", 0)]);
    assert_eq!(without_numbers(&run.stdout), without_numbers(&plain.stdout));
    assert_eq!((run.status, plain.status), (Some(1), Some(1)));
    let json = home.piped(&suite.with("--trace=json"), "").run().stderr;
    let drawer = r#"{"name":"@drawer","value":"[:open]"}"#;
    holds(&json, &[("\n", 3), (r#""title":"#, 3), (drawer, 3)]);
}

pub fn rspec_keeps_its_json() {
    let home = project();
    let [rich, plain] = ["--trace=rich", "--trace=ruby"].map(|form| {
        let arguments = [RSPEC.with(form), vec!["--format=json", "--backtrace"]].concat();
        without_numbers(&home.piped(&arguments, "").run().stdout)
    });
    holds(&rich, &[(r#""status":"failed""#, 3)]);
    assert_eq!(rich, plain);
}

pub fn rspec_reports_rarer_failures() {
    let home = project();
    let run = home.piped(&["-S", "rspec", "spec/rarer_spec.rb"], "").run();
    let parts = [
        ("step = 121", 1),
        ("step = 144", 1),
        ("@rings = 169", 1),
        ("password = [hidden]", 1),
        ("hunter2000", 0),
        ("Help: Did you mean first?", 1),
        ("Help: Did you mean length?", 1),
    ];
    holds(&run.stderr, &parts);
}

pub fn a_request_is_reported_only_with_a_failing_test() {
    let home = project();
    let commands: [&[&str]; 2] = [
        &["-S", "rspec", "spec/shop_spec.rb"],
        &["test/shop_minitest.rb"],
    ];
    for arguments in commands {
        let run = home.piped(arguments, "").run();
        holds(&run.stderr, &[(CALL, 1), ("GET /add", 1), (":cake", 0)]);
    }
}

pub fn a_first_failure_in_teardown_is_reported() {
    let code = "class T < Minitest::Test; def test_it = pass; def teardown = [7].frist; end";
    let home = project();
    let run = home.piped(&["-rminitest/autorun", "-e", code], "").run();
    holds(
        &run.stderr,
        &[("── T#test_it ──", 1), ("Did you mean first?", 1)],
    );
}

pub fn late_failures_let_go_of_their_frames() {
    let spec = r#"
        RSpec.describe("many") { 30.times { it("fails") { load = "x" * 1000; raise "no" } } }
        RSpec.configure do |config|
          config.after(:suite) do
            errors = config.reporter.failed_examples.map(&:exception)
            puts "whole: #{errors.count { |error| error.frames[0].locals.key?(:load) }}"
          end
        end"#;
    let home = Home::with(&[("spec/many_spec.rb", spec)]);
    let run = home.piped(&["-S", "rspec"], "").run();
    holds(&run.stdout, &[("whole: 11\n", 1)]);
}

pub fn rake_reports_and_hands_options_on() {
    let home = project();
    let report = home.piped(&["-S", "rake", "add"], "").fails(1, "aborted!");
    holds(&report, &[(CALL, 1), (HELP, 1), ("Tasks: TOP => add", 1)]);
    let unknown = home.piped(&["-S", "rake", "none"], "").fails(1, "aborted!");
    holds(&unknown, &[("──", 0)]);
    let json = home.piped(&["--trace=json", "-S", "rake", "test"], "");
    holds(&json.fails(1, "aborted!"), &[(r#""title":"TillTest#"#, 3)]);
}

pub fn requests_are_reported() {
    let home = project();
    for (script, stdout) in [
        ("shop.rb", "500\n500\n"),
        ("served.rb", "500\n"),
        (
            "plain_rack.rb",
            "500\nTypeError: nil can't be coerced into Integer\n",
        ),
    ] {
        let run = home.piped(&[script], "").run();
        holds(&run.stderr, &[(CALL, 1), (HELP, 1), ("── GET /add ──", 1)]);
        assert_eq!(run.stdout, stdout);
    }
}
