//! `--debug` stops at each failure.

use crate::terminal::{Home, Terminal};
use crate::{CALL, RSPEC, Suite, holds, home_of, project};

const MEND: &str = "def add(sum, item) = sum + PRICES.fetch(item, 40)";

fn stopped(home: &Home, arguments: &[&str]) -> Terminal {
    let terminal = home.launch(arguments, 250);
    terminal.answers(CALL).shows("[0] Till#add >>");
    terminal
}

#[track_caller]
fn ends_with(terminal: &mut Terminal, entry: &str, status: i32) -> String {
    terminal.enter(entry);
    assert_eq!(
        terminal.status().code(),
        Some(status),
        "{}",
        terminal.text()
    );
    terminal.text()
}

pub fn suite(suite: Suite) {
    let home = project();
    let mut terminal = stopped(&home, &suite.with("--debug"));
    terminal
        .ask("up", "[1]")
        .ask("@drawer", "=> [:open]")
        .ask("continue", "price = 4206")
        .ask("price + 1", "=> 4207")
        .ask("rerun", "4155");
    let screen = ends_with(&mut terminal, "detach", 1);
    holds(&screen, &[(suite.summary, 1)]);

    let mut terminal = stopped(&home, &suite.with("--debug"));
    terminal.ask(MEND, "=> :add").ask("rerun", "=> 41");
    // Cucumber has a status of its own for a run that is cut short.
    let status = if suite.name == "cucumber" { 2 } else { 1 };
    holds(&ends_with(&mut terminal, "quit", status), &[("4206", 0)]);
}

pub fn rspec_keeps_its_mocks() {
    let home = project();
    stopped(&home, &RSPEC.with("--debug")).ask("File.size('none')", "=> 77");
    let arguments = [
        "--debug",
        "-S",
        "rspec",
        "spec/rarer_spec.rb",
        "-e",
        "never",
    ];
    home.start(&arguments).ask("@rings + 1", "=> 170");
}

pub fn a_breakpoint_does_not_pass_a_suite() {
    let spec = "RSpec.describe('a') { it('fails') { raise }; it('stops') { binding.irb } }";
    let home = Home::with(&[("spec/a_spec.rb", spec)]);
    for form in ["--trace=rich", "--trace=ruby"] {
        ends_with(&mut home.start(&[form, "-S", "rspec"]), "quit", 1);
    }
}

pub fn a_failed_rerun_is_reported_like_the_failure() {
    let body = "let(:size) { 40 + 1 }; def cost(n) = n.price; it('costs') { cost(size) }";
    let spec = format!("RSpec.describe('a') {{ {body} }}");
    let test = format!("require 'minitest/autorun'; describe('a') {{ {body} }}");
    let home = Home::with(&[("spec/a_spec.rb", &spec), ("a_test.rb", &test)]);
    for arguments in [&["--debug", "-S", "rspec"][..], &["--debug", "a_test.rb"]] {
        let terminal = home.launch(arguments, 250);
        terminal.answers("NoMethodError").ask("up", "[1] block");
        terminal.ask("rerun", "size = 41");
        let unwanted = [("Caused by", 0), ("Balas::", 0), ("balas/", 0)];
        holds(&terminal.text(), &unwanted);
        terminal.ask("up", "[1] block").ask("up", "[1] block");
        terminal.ask("cost(2)", "NoMethodError");
        holds(&terminal.text(), &unwanted);
    }
}

pub fn rake_stops() {
    let home = project();
    for task in ["add", "test"] {
        let mut terminal = stopped(&home, &["--debug", "-S", "rake", task]);
        terminal.ask(MEND, "=> :add").ask("rerun", "=> 41");
        ends_with(&mut terminal, "quit", 1);
    }
}

pub fn requests_stop() {
    let home = project();
    for script in ["shop.rb", "plain_rack.rb", "served.rb"] {
        let mut terminal = stopped(&home, &["--debug", script]);
        terminal.ask("item", "=> :cofee");
        assert!(ends_with(&mut terminal, "detach", 0).contains("500\n"));
        ends_with(&mut stopped(&home, &["--debug", script]), "quit", 1);
    }
}

/// Types the README's entries, and expects its other lines in their order. `...` stands for any lines.
pub fn the_readme_walks_through() {
    let (_, rest) = include_str!("../../README.md")
        .split_once("$ balas --debug -S rspec\n")
        .unwrap();
    let transcript = rest.split("```").next().unwrap();
    let home = home_of("examples/rspec");
    let mut terminal = home.launch(&["--debug", "-S", "rspec"], 250);
    let mut expected = String::new();
    for line in transcript.lines() {
        if let Some((prompt, entry)) = line.split_once(">> ") {
            terminal.answers(&expected).shows(&format!("{prompt}>>"));
            terminal.enter(entry);
            expected.clear();
        } else if line == "..." {
            terminal.shows(&expected);
            expected.clear();
        } else {
            expected += &format!("{line}\n");
        }
    }
    terminal.shows(&expected);
    assert_eq!(terminal.status().code(), Some(1));
}
