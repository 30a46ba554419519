//! Reports in test runners, rake and web apps, over the small project in `project/`.
//!
//! Those that need the installed gems are ignored unless `BALAS_TEST_GEMS=1`.

mod debugging;
mod inline;
mod piped;
#[path = "../support/mod.rs"]
mod support;
#[path = "../prompt/terminal.rs"]
#[allow(dead_code, reason = "the prompt's tests use the rest")]
mod terminal;
mod without_gems;

use std::path::Path;

use libtest_mimic::{Arguments, Trial};
use terminal::Home;

/// The same tests in each runner: two errors from one line, a failed comparison, and some that are no failures.
#[derive(Clone, Copy)]
struct Suite {
    name: &'static str,
    arguments: &'static [&'static str],
    summary: &'static str,
}

const RSPEC: Suite = Suite {
    name: "rspec",
    arguments: &["-S", "rspec", "spec/till_spec.rb"],
    summary: "6 examples, 3 failures, 2 pending",
};

const SUITES: [Suite; 4] = [
    RSPEC,
    Suite {
        name: "minitest",
        arguments: &["test/till_minitest.rb", "--seed=1"],
        summary: "1 failures, 2 errors, 1 skips",
    },
    Suite {
        name: "test_unit",
        arguments: &["test/till_test_unit.rb"],
        summary: "1 failures, 2 errors, 1 pendings, 1 omissions",
    },
    Suite {
        name: "cucumber",
        arguments: &["-S", "cucumber"],
        summary: "4 scenarios (3 failed, 1 pending)",
    },
];

impl Suite {
    fn with(&self, option: &'static str) -> Vec<&'static str> {
        [&[option], self.arguments].concat()
    }
}

const HELP: &str = "Did you mean :coffee?";
const CALL: &str = "Till#add(sum = 1, item = :cofee)";

fn copy(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for entry in from.read_dir().unwrap().flatten() {
        let (source, target) = (entry.path(), to.join(entry.file_name()));
        if source.is_dir() {
            copy(&source, &target);
        } else {
            std::fs::copy(source, target).unwrap();
        }
    }
}

/// A copy of a folder of the checkout.
fn home_of(folder: &str) -> Home {
    let home = Home::new();
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    copy(&source, &home.folder.0);
    home
}

fn project() -> Home {
    home_of("tests/runners/project")
}

/// Expects each part so many times in a text.
#[track_caller]
fn holds(text: &str, parts: &[(&str, usize)]) {
    for (part, times) in parts {
        assert_eq!(text.matches(part).count(), *times, "{part:?} in:\n{text}");
    }
}

fn trial(name: String, test: impl FnOnce() + Send + 'static) -> Trial {
    Trial::test(name, move || {
        test();
        Ok(())
    })
}

macro_rules! trials {
    ($($test:path),* $(,)?) => { vec![$(trial(stringify!($test).into(), $test)),*] };
}

fn main() -> std::process::ExitCode {
    let mut with_gems = trials![
        piped::rspec_keeps_its_json,
        piped::rspec_reports_rarer_failures,
        piped::a_request_is_reported_only_with_a_failing_test,
        piped::a_first_failure_in_teardown_is_reported,
        piped::late_failures_let_go_of_their_frames,
        piped::rake_reports_and_hands_options_on,
        piped::requests_are_reported,
        inline::rspec_keeps_reports_out_of_files,
        inline::rake_and_requests,
        inline::colours_follow_the_runner,
        debugging::rspec_keeps_its_mocks,
        debugging::a_breakpoint_does_not_pass_a_suite,
        debugging::a_failed_rerun_is_reported_like_the_failure,
        debugging::rake_stops,
        debugging::requests_stop,
        debugging::the_readme_walks_through,
    ];
    for suite in SUITES {
        let named = |kind: &str| format!("{kind}::{}", suite.name);
        with_gems.extend([
            trial(named("piped"), move || piped::suite(suite)),
            trial(named("inline"), move || inline::suite(suite)),
            trial(named("debugging"), move || debugging::suite(suite)),
        ]);
    }
    let wanted = std::env::var_os("BALAS_TEST_GEMS").is_some_and(|setting| setting == "1");
    let mut all = trials![
        without_gems::any_framework_can_report,
        without_gems::an_unknown_version_runs_without_reports,
        without_gems::a_runner_in_a_checkout_is_no_code_of_yours,
        without_gems::a_joined_thread_is_reported_once,
        without_gems::quit_keeps_a_failing_status,
    ];
    all.extend(
        with_gems
            .into_iter()
            .map(|it| it.with_ignored_flag(!wanted)),
    );
    libtest_mimic::run(&Arguments::from_args(), all).exit_code()
}
