//! The mechanism itself.

use crate::support::{Folder, balas};
use crate::{CALL, HELP, holds, project};

pub fn any_framework_can_report() {
    let home = project();
    let run = home.piped(&["own_runner.rb"], "").run();
    let tally = "TypeError at lib/till.rb:5: 2 failures";
    let parts = [(CALL, 1), (HELP, 1), ("drawer = :open", 1), (tally, 1)];
    holds(&run.stderr, &parts);
    assert_eq!(run.status, Some(0));
}

pub fn an_unknown_version_runs_without_reports() {
    let folder = Folder::with(&[("rspec/core.rb", "module RSpec; end")]);
    let run = folder.balas(&["-I.", "-rrspec/core", "-e", "p 1"]).run();
    assert_eq!((&run.stdout[..], &run.stderr[..]), ("1\n", ""));
}

pub fn a_runner_in_a_checkout_is_no_code_of_yours() {
    let runner = "def check = yield\ndef refute = raise('no')";
    let folder = Folder::with(&[("checkout/rspec/support.rb", runner)]);
    let code = "def test(n) = refute\ncheck { test(7) }";
    let arguments = ["-Icheckout", "-rrspec/support", "-e", code];
    folder.balas(&arguments).fails(1, "╭─[ -e:1:");
}

pub fn a_joined_thread_is_reported_once() {
    let code = "def half(n) = 1 / n\ndef wait(job) = job.join\nwait(Thread.new { half(0) })";
    let report = balas(&["-e", code]).fails(1, "ended the program");
    let parts = [("divided by 0", 1), ("half(n = 0)", 1), ("wait(job = ", 1)];
    holds(&report, &parts);
    let quiet = format!("Thread.report_on_exception = false\n{code}");
    holds(&balas(&["-e", &quiet]).fails(1, "ZeroDivision"), &parts);
}

pub fn quit_keeps_a_failing_status() {
    let run = balas(&["--interactive", "-e", "exit 3"]).input("quit\n");
    assert_eq!(run.run().status, Some(3));
    let home = project();
    let run = home.piped(&["--debug", "own_runner.rb"], "exit(0)\n");
    assert_eq!(run.run().status, Some(1));
}
