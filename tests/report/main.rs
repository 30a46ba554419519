//! Each `GROUP/NAME.rb` here is a failing program. Its snapshot shows it with its report in an 80-column terminal.
//!
//! Opening comments may give `# options:` for balas, `# arguments:` for the program, and a line of `# stdin:`.
//! A program under `causes` must get a hint, unless its name ends in `silent`, when it must not.

mod arbitrary;
#[path = "../support/pty.rs"]
mod pty;
mod terminal;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use libtest_mimic::{Arguments, Trial};

/// A test that fails by panicking.
fn asserting(name: &str, test: impl FnOnce() + Send + 'static) -> Trial {
    Trial::test(name, || {
        test();
        Ok(())
    })
}

fn main() {
    let mut trials = vec![
        asserting("colour_and_pipes", colour_and_pipes),
        asserting(
            "tall_reports_repeat_the_headline",
            tall_reports_repeat_the_headline,
        ),
        asserting("a_narrow_terminal", a_narrow_terminal),
        asserting("secret_names_can_be_changed", secret_names_can_be_changed),
        asserting("a_file_beside_the_script", a_file_beside_the_script),
        asserting("a_dying_thread_is_reported", a_dying_thread_is_reported),
        asserting("a_deadlock_shows_each_wait", a_deadlock_shows_each_wait),
        Trial::test("arbitrary_programs", || Ok(arbitrary::check()?)),
    ];
    for group in ["causes", "forms", "frames", "safety"] {
        let files = folder()
            .join(group)
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().path());
        for path in files.filter(|path| path.extension().is_some_and(|extension| extension == "rb"))
        {
            let name = path.file_stem().unwrap().to_str().unwrap().to_string();
            trials.push(asserting(&format!("{group}/{name}"), move || {
                snapshot(group, &name)
            }));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/report")
}

fn balas() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_balas"));
    command
        .env_clear()
        .env("LANG", "C.UTF-8")
        .stdin(Stdio::null())
        .stdout(Stdio::null());
    command
}

/// The source of a program, and the command that runs it.
fn program(group: &str, name: &str) -> (String, Command) {
    let (folder, file) = (folder().join(group), format!("{name}.rb"));
    let source = std::fs::read_to_string(folder.join(&file)).unwrap();
    let setting = |key: &str| {
        source
            .lines()
            .find_map(|line| line.strip_prefix(&format!("# {key}: ")))
            .unwrap_or_default()
    };
    let (input, mut writer) = std::io::pipe().unwrap();
    if !setting("stdin").is_empty() {
        writeln!(writer, "{}", setting("stdin")).unwrap();
    }
    let mut command = balas();
    command.current_dir(folder).stdin(input);
    command
        .args(setting("options").split_whitespace())
        .arg(file)
        .args(setting("arguments").split_whitespace());
    (source, command)
}

fn piped(command: &mut Command) -> String {
    String::from_utf8(command.output().unwrap().stderr).unwrap()
}

/// How deep a stack gets before it overflows depends on the build.
fn without_depths(report: &str) -> String {
    let masked = |word: &str| match word.parse::<u32>() {
        Ok(1000..) => "N".repeat(word.len()),
        _ => word.to_string(),
    };
    report.split(' ').map(masked).collect::<Vec<_>>().join(" ")
}

fn snapshot(group: &str, name: &str) {
    let (source, mut command) = program(group, name);
    command.env("NO_COLOR", "1");
    let (report, status) = match group {
        // These forms are for logs and tools.
        "forms" => command
            .output()
            .map(|output| (String::from_utf8(output.stderr).unwrap(), output.status))
            .unwrap(),
        _ => terminal::run(command, 80, 50),
    };
    assert_eq!(status.code(), Some(1), "{report}");
    if group == "causes" {
        // For a syntax error, the hint is a label on the opener.
        let has_label = name.starts_with("syntax") && report.contains("╰─");
        assert_eq!(
            has_label || report.contains("Help:"),
            !name.ends_with("silent"),
            "{report}"
        );
    }
    let report = match report.starts_with("SystemStackError") {
        true => without_depths(&report),
        false => report,
    };
    let shown = format!("{source}\n----- report -----\n\n{report}");
    insta::with_settings!({ snapshot_path => group, prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, shown);
    });
}

fn colour_and_pipes() {
    let run = |no_colour: &str| {
        let mut command = program("frames", "wide_call").1;
        command.env("NO_COLOR", no_colour);
        terminal::run(command, 80, 50).0
    };
    let coloured = run("");
    assert!(
        coloured.starts_with("\x1b[1;31mArgumentError"),
        "{coloured}"
    );
    let without_codes = coloured
        .split('\x1b')
        .map(|part| part.split_once('m').map_or(part, |(_, text)| text));
    assert_eq!(without_codes.collect::<String>(), run("1"));

    let report = piped(&mut program("frames", "wide_call").1);
    assert!(!report.contains('\x1b'), "{report}");
    assert!(
        report
            .lines()
            .any(|line| line.contains("book(passenger = ") && line.contains("&confirm)")),
        "{report}"
    );
}

fn a_narrow_terminal() {
    let source = "module Billing; class LineItemCalculator\n  \
                  def total_with_discount(name, prices) = name.center(30) + prices.map { it * 100 }\n\
                  end; end\nBilling::LineItemCalculator.new.total_with_discount('Ada', [*1..9])";
    let path = "app/services/billing/invoices/line_item_calculator.rb";
    let report_in = |columns| {
        let mut command = balas();
        let program = format!("eval(ARGV[0], binding, '{path}')");
        command.env("NO_COLOR", "1").args(["-e", &program, source]);
        terminal::run(command, columns, 200).0
    };
    for columns in [30, 40, 50, 60] {
        let report = report_in(columns);
        let fits = |line: &str| line.chars().count() <= columns.into();
        assert!(report.lines().all(fits), "in {columns} columns:\n{report}");
    }
    insta::with_settings!({ snapshot_path => "frames", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!("narrow_terminal", report_in(40));
    });
}

fn tall_reports_repeat_the_headline() {
    let (report, _) = terminal::run(program("frames", "recursion").1, 80, 10);
    assert_eq!(report.lines().next(), report.lines().last());
}

fn secret_names_can_be_changed() {
    let code = "def enter(pin, secret) = raise\nenter(6.times.to_a.join, 'no' * 3)";
    let report = piped(
        balas()
            .env("BALAS_SECRET_NAMES", "pin,-secret")
            .args(["-e", code]),
    );
    assert!(
        report.contains(r#"enter(pin = [hidden], secret = "nonono")"#),
        "{report}"
    );
}

fn a_dying_thread_is_reported() {
    let code =
        "def half(n) = 1 / n\nthread = Thread.new { half(0) }\nThread.pass while thread.alive?";
    let report = piped(balas().args(["-e", code]));
    assert!(
        report.contains("terminated with exception") && report.contains("half(n = 0)"),
        "{report}"
    );
}

fn a_file_beside_the_script() {
    let code = "eval('File.read(\"main.rs\")', binding, 'report/script.rb')";
    let report = piped(balas().current_dir(folder().join("..")).args(["-e", code]));
    assert!(
        report.contains(r#"File.join(__dir__, "main.rs")"#),
        "{report}"
    );
}

fn a_deadlock_shows_each_wait() {
    let code = "jobs = Queue.new\nworkers = Array.new(2) { Thread.new { jobs.pop } }\nworkers.each(&:join)";
    let report = piped(balas().args(["-e", code]));
    for part in [
        "2 threads wait here",
        "1 at -e:3 and 2 at -e:2",
        "#<Thread waiting at -e:2>",
    ] {
        assert!(report.contains(part), "{report}");
    }
}
